"""What a provider said to one request: data, or that it has none."""

import math
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from erpt.config.catalogue import GEO, Provider
from erpt.sources.live.replies import Observation, Unreadable, read_reply, series_key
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


def observations_in(body: bytes, question: Question) -> list[Observation]:
    """The series that was asked for, out of all those in a reply."""
    provider, key, code = question
    found = read_reply(body)
    codes = () if provider == "fred" else series_key(filled(key, [code]).split("/")[1].split("."))
    if provider != "bis":
        return found.get(codes, [])
    # The BIS's tables may have attributes among the dimensions.
    return [
        row for given, rows in found.items() if Counter(codes) <= Counter(given) for row in rows
    ]


def has_values(question: Question, answer: Answer) -> bool:
    rows = [] if answer.refusal else observations_in(answer.body, question)
    return not all(math.isnan(row.value) for row in rows)


def absence(response: Response) -> Answer:
    why = response.complaint()
    return Answer(response.url, response.status, response.retrieved, response.body, why)


def data(provider: Provider, key: str, codes: list[str], response: Response) -> Answer:
    """The answer in a response that should hold data, once it is seen to be whole."""
    if response.status != OK:
        raise DownloadError(provider, response.url, response.complaint())
    asked = (observations_in(response.body, Question(provider, key, code)) for code in codes)
    if read_reply(response.body) and not any(asked):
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
