"""What a provider said to one request: data, or that it has none."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from erpt.config.catalogue import GEO, Provider
from erpt.sources.live.replies import SeriesKey, Unreadable, read_reply, series_key
from erpt.sources.live.transport import DownloadError, Response, TryAgain

OK = 200


class Question(NamedTuple):
    provider: Provider
    key: str
    code: str
    """What stands for `{geo}` in the key."""


@dataclass(frozen=True)
class Answer:
    url: str
    status: int
    retrieved: datetime
    body: bytes = field(repr=False)
    refusal: str = ""
    """The provider's words, where it said that it has no such series."""


Answers = dict[str, Answer]
"""By the code that stood for `{geo}`."""

Held = dict[Question, Answer]


def filled(key: str, codes: list[str]) -> str:
    return key.replace(GEO, "+".join(codes))


def expected_series(provider: Provider, key: str, code: str) -> SeriesKey:
    return () if provider == "fred" else series_key(filled(key, [code]).split("/")[1].split("."))


def absence(response: Response) -> Answer:
    why = response.complaint()
    return Answer(response.url, response.status, response.retrieved, response.body, why)


def data(provider: Provider, key: str, codes: list[str], response: Response) -> Answer:
    """The answer in a response that should hold data, once it is seen to be whole."""
    if response.status != OK:
        raise DownloadError(provider, response.url, response.complaint())
    found = read_reply(response.body)
    if found and not any(expected_series(provider, key, code) in found for code in codes):
        raise Unreadable("the reply holds other series than those asked for")
    if not response.body.rstrip().endswith((b">", b"}")):
        _require_whole_table(response)
    return Answer(response.url, response.status, response.retrieved, response.body)


def _require_whole_table(response: Response) -> None:
    """Unlike XML and JSON, a table still parses if cut after a row or inside its last number."""
    ended = not response.body or response.body.endswith(b"\n")
    if not ended and not response.framed:
        raise TryAgain("the reply was cut off")
    if not (ended and response.framed) and not response.repeated:
        raise TryAgain("the reply may be cut off, and is believed once it comes twice")
