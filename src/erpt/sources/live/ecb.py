"""The ECB Data Portal, asked for its default format, generic SDMX-ML."""

from functools import partial

from erpt.sources.live.answer import Answer, Answers, absence, data, filled
from erpt.sources.live.providers import address
from erpt.sources.live.replies import summary
from erpt.sources.live.transport import DownloadError, Response, Transport, TryAgain

MALFORMED, NOT_FOUND = 400, 404


def fetch(http: Transport, key: str, codes: list[str]) -> Answers:
    """Unknown codes are left out of the reply without a word; they show up as absent later."""
    url = f"{address('ecb', 'https://data-api.ecb.europa.eu')}/service/data/{filled(key, codes)}"
    return dict.fromkeys(codes, http.get("ecb", url, partial(_judge, key, codes)))


def _judge(key: str, codes: list[str], response: Response) -> Answer:
    if response.status == MALFORMED:
        cause = "the key is malformed, whatever the page says about security: count its parts"
        raise DownloadError("ecb", response.url, f"{cause} ({response.complaint()})")
    if response.status == NOT_FOUND:
        words = summary(response.body)
        # This is said of an unknown flow, but valid keys have been given it too.
        if words.startswith("No results found") and response.attempt == 1:
            raise TryAgain(response.complaint())
        if words.startswith(("No results found", "No Series was returned")):
            return absence(response)
    return data("ecb", key, codes, response)
