"""The ECB Data Portal, asked for its default format, generic SDMX-ML."""

from functools import partial

from erpt.sources.live.answer import Answer, Answers, absence, data, filled
from erpt.sources.live.providers import address
from erpt.sources.live.replies import is_web_page, summary
from erpt.sources.live.transport import DownloadError, Exhausted, Response, Transport, TryAgain

MALFORMED, NOT_FOUND = 400, 404
NO_SERIES, NO_FLOW = "No Series was returned", "No results found"
KNOWN_KEY = "EXR/M.USD.EUR.SP00.A"


def fetch(http: Transport, key: str, codes: list[str]) -> Answers:
    """Unknown codes are left out of the reply without a word; they show up as absent later."""
    url = f"{address('ecb', 'https://data-api.ecb.europa.eu')}/service/data/{filled(key, codes)}"
    answer = http.get("ecb", url, partial(_judge, key, codes))
    # Valid keys have been told this in an outage, so a key that exists must be served after it.
    if NO_FLOW in answer.refusal and fetch(http, KNOWN_KEY, [""])[""].refusal:
        raise Exhausted("ecb", url, answer.refusal)
    return dict.fromkeys(codes, answer)


def _judge(key: str, codes: list[str], response: Response) -> Answer:
    if response.status == MALFORMED:
        cause = "the key is malformed, whatever the page says about security: count its parts"
        raise DownloadError("ecb", response.url, f"{cause} ({response.complaint()})")
    if response.status == NOT_FOUND:
        words = summary(response.body)
        no_flow = words.startswith(NO_FLOW) and response.attempt > 1 and key != KNOWN_KEY
        if (no_flow or words.startswith(NO_SERIES)) and not is_web_page(response.body):
            return absence(response)
        raise TryAgain(response.complaint())
    return data("ecb", key, codes, response)
