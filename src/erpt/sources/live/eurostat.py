"""Eurostat's SDMX 2.1 service, with its faults and its queue."""

import logging
import re
from dataclasses import dataclass, replace
from functools import partial

from erpt.sources.live import transport
from erpt.sources.live.answer import Answer, Answers, absence, data, filled
from erpt.sources.live.providers import address
from erpt.sources.live.replies import Unreadable, is_web_page, summary
from erpt.sources.live.transport import DownloadError, Exhausted, Response, Transport, Unreachable

SUBMISSIONS = 3
LONGEST_QUEUE = 1800.0
LONGEST_POLL = 30.0
NOTHING_THERE = ("NO_RESULTS", "ERR_NOT_FOUND")
UNKNOWN_CODE, TOO_BIG = "150", "413"
LOST_STATES = ("EXPIRED", "UNKNOWN_REQUEST", "ERROR")
WAITING_STATES = ("SUBMITTED", "PROCESSING", "DATA_NOT_YET_AVAILABLE")

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Job:
    """A request in the queue."""

    state: str
    id: str = ""


def fetch(http: Transport, key: str, codes: list[str]) -> Answers:
    """One unknown code fails a whole request, so the others are asked for again without it."""
    answer = _request(http, key, codes)
    fault = _element(answer.body, "faultcode") if answer.refusal else ""
    if fault == TOO_BIG and len(codes) == 1:
        raise DownloadError("eurostat", answer.url, answer.refusal)
    named = _refused_codes(answer.body) if fault == UNKNOWN_CODE else set()
    if fault in (UNKNOWN_CODE, TOO_BIG) and not named and len(codes) > 1:
        half = len(codes) // 2
        return fetch(http, key, codes[:half]) | fetch(http, key, codes[half:])
    others = [code for code in codes if code not in named]
    again = fetch(http, key, others) if 0 < len(others) < len(codes) else {}
    return dict.fromkeys(codes, answer) | again


def _request(http: Transport, key: str, codes: list[str]) -> Answer:
    url = f"{_root()}/sdmx/2.1/data/{filled(key, codes)}?format=SDMX-CSV"
    for _ in range(SUBMISSIONS):
        outcome = http.get("eurostat", url, partial(_judge, key, codes))
        if isinstance(outcome, Job):
            log.info("Eurostat has queued the request for %s.", key)
            outcome = _await(http, outcome.id, key, codes)
        if isinstance(outcome, Answer):
            return replace(outcome, url=url)
        cause = f"the queue lost the request {SUBMISSIONS} times ({outcome.state})"
    raise Exhausted("eurostat", url, cause)


def _await(http: Transport, job: str, key: str, codes: list[str]) -> Answer | Job:
    """The answer to a queued request, or the job in the state in which it was lost."""
    status_url, data_url = (f"{_root()}/1.0/async/{part}/{job}" for part in ("status", "data"))
    waited, interval = 0.0, 1.0
    while waited < LONGEST_QUEUE:
        transport.pause(interval)
        waited, interval = waited + interval, min(1.5 * interval, LONGEST_POLL)
        outcome = http.get("eurostat", status_url, _judge_status)
        if outcome == Job("AVAILABLE"):
            outcome = http.get("eurostat", data_url, partial(_judge, key, codes))
        if isinstance(outcome, Answer) or outcome.state in LOST_STATES:
            return outcome
    cause = f"the request for {key} is still queued after {LONGEST_QUEUE / 60:.0f} minutes"
    raise Unreachable("eurostat", status_url, cause)


def _judge(key: str, codes: list[str], response: Response) -> Answer | Job:
    if _element(response.body, "faultcode"):
        return _judge_fault(response)
    if re.search(rb"<(\w+:)?queued>", response.body[:2000]):
        if not (job := _element(response.body, "id")):
            raise Unreadable("the queue's reply was cut off")
        return Job("SUBMITTED", job)
    if is_web_page(response.body):  # in outages, under any status
        raise Unreadable(f"a web page came in place of data ({response.complaint()})")
    return data("eurostat", key, codes, response)


def _judge_status(response: Response) -> Answer | Job:
    if _element(response.body, "faultcode"):
        return _judge_fault(response)
    state = _element(response.body, "status")
    if state not in ("AVAILABLE", *WAITING_STATES, *LOST_STATES):
        raise Unreadable(f"the queue gave no state ({response.complaint()})")
    return Job(state)


def _judge_fault(response: Response) -> Answer | Job:
    words = summary(response.body)
    for state in (*WAITING_STATES, *LOST_STATES):
        if words.startswith(f"{state}:"):
            return Job(state)
    fault = _element(response.body, "faultcode")
    if fault in (UNKNOWN_CODE, TOO_BIG) or any(sign in words for sign in NOTHING_THERE):
        return absence(response)
    raise DownloadError("eurostat", response.url, response.complaint())


def _refused_codes(body: bytes) -> set[str]:
    """The codes in `... not allowed: GEO=XX,YY, UNIT=ZZ.`"""
    listed = _element(body, "faultstring").partition("=")[2]
    return set(re.findall(r"[\w@$-]+", re.sub(r"\w+=", " ", listed).upper()))


def _element(body: bytes, name: str) -> str:
    """The text of the first XML element of this name that has any, whatever its namespace."""
    found = re.search(rf"<(?:\w+:)?{name}>\s*([^<\s][^<]*)<", body[:5000].decode(errors="replace"))
    return found[1].strip() if found else ""


def _root() -> str:
    return f"{address('eurostat', 'https://ec.europa.eu')}/eurostat/api/dissemination"
