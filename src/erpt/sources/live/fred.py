"""FRED: its API through fredapi where FRED_API_KEY is set, else the keyless CSV."""

from functools import partial
from urllib.parse import quote
from xml.etree.ElementTree import Element

from erpt.sources.live.answer import OK, Answer, Answers, absence, data
from erpt.sources.live.fred_client import FredClient
from erpt.sources.live.providers import address
from erpt.sources.live.replies import summary
from erpt.sources.live.secret import fred_key
from erpt.sources.live.transport import DownloadError, Response, Transport, TryAgain

BAD_REQUEST, NOT_FOUND = 400, 404


def fetch(http: Transport, key: str, codes: list[str]) -> Answers:
    answer = _with_key(http, key) if fred_key() else _without_key(http, key)
    return dict.fromkeys(codes, answer)


def _with_key(http: Transport, series: str) -> Answer:
    answers = []

    def keep(url: str) -> Element:
        url += f"&api_key={quote(fred_key(), safe='')}"
        answers.append(http.get("fred", url, partial(_judge, series)))
        return Element("observations")  # the bytes are kept, and read like any stored reply

    FredClient(address("fred", "https://api.stlouisfed.org"), keep).get_series(series)
    return answers[0]


def _without_key(http: Transport, series: str) -> Answer:
    url = f"{address('fred', 'https://fred.stlouisfed.org')}/graph/fredgraph.csv?id={series}"
    try:
        return http.get("fred", url, partial(_judge, series))
    except DownloadError as error:
        advice = "its keyless route often fails, and a free key in FRED_API_KEY avoids it"
        raise type(error)("fred", url, f"{error.cause}; {advice}") from None


def _judge(series: str, response: Response) -> Answer:
    words = summary(response.body) if response.status != OK else ""
    if response.status == NOT_FOUND or "does not exist" in words:
        return absence(response)
    if response.status == BAD_REQUEST and "api_key" in words:
        cause = f"correct or unset FRED_API_KEY ({response.complaint()})"
        raise DownloadError("fred", response.url, cause)
    if response.status == OK and not response.body.strip():
        raise TryAgain("the reply was empty")
    return data("fred", series, [""], response)
