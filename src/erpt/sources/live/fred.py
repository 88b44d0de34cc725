"""FRED: its API through fredapi where FRED_API_KEY is set, else the keyless CSV."""

from functools import partial
from urllib.parse import quote
from xml.etree.ElementTree import Element

from erpt.sources.live.answer import OK, Answer, Answers, absence, data
from erpt.sources.live.fred_client import FredClient
from erpt.sources.live.providers import address
from erpt.sources.live.replies import is_web_page, summary
from erpt.sources.live.secret import fred_key
from erpt.sources.live.transport import DownloadError, Response, Transport, TryAgain

BAD_REQUEST, NOT_FOUND = 400, 404
KNOWN_IDS = ("MCOILBRENTEU", "GDPC1", "FEDFUNDS", "TB3MS")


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
    """This route answers an unknown id as it does in an outage, with a 404 page.

    So the page is believed only at a second attempt, and if an id that exists is then served.
    """
    url = f"{address('fred', 'https://fred.stlouisfed.org')}/graph/fredgraph.csv?id={series}"
    answer = http.get("fred", url, partial(_judge_keyless, series))
    if answer.refusal:
        _without_key(http, KNOWN_IDS[0])
    return answer


def _judge_keyless(series: str, response: Response) -> Answer:
    if response.status == NOT_FOUND and response.attempt > 1 and series not in KNOWN_IDS:
        return absence(response)
    return _judge(series, response)


def _judge(series: str, response: Response) -> Answer:
    words = summary(response.body) if response.status != OK else ""
    if "series does not exist" in words and not is_web_page(response.body):
        return absence(response)
    if response.status == NOT_FOUND:
        raise TryAgain(response.complaint())
    if response.status == BAD_REQUEST and "api_key" in words:
        cause = f"correct or unset FRED_API_KEY ({response.complaint()})"
        raise DownloadError("fred", response.url, cause)
    if response.status == OK and not response.body.strip():
        raise TryAgain("the reply was empty")
    return data("fred", series, [""], response)
