"""Single series of a provider: from the answers at hand, and by asking for what they lack."""

import math
import re
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

import pandas as pd

from erpt.config.catalogue import Provider, Query
from erpt.errors import InputError
from erpt.periods import period_index
from erpt.sources.frequency import Frequency, merged_flags, to_frequency
from erpt.sources.live.answer import Answer, Held, Question, filled, observations_in
from erpt.sources.live.providers import NAMES
from erpt.sources.live.replies import Observation

Ask = Callable[[Provider, str, list[str]], Mapping[str, Answer | str]]
"""For each code that stands for a key's `{geo}`: an answer, or why there is none."""


@dataclass(frozen=True)
class Found:
    """One area's series."""

    table: pd.DataFrame
    """`value`, `flag` and `source`, by period; never empty."""
    retrieved: datetime
    notes: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()
    """All that were put on the way to it, in order."""


@dataclass(frozen=True)
class Absent:
    reasons: tuple[str, ...]
    questions: tuple[Question, ...] = ()


class Library:
    """Threads may share it: each provider is asked for one thing at a time, and only once."""

    def __init__(self, held: Held, ask: Ask) -> None:
        self.held = dict(held)
        self.unanswered: dict[Question, str] = {}
        self._ask = ask
        self._turns = {provider: threading.Lock() for provider in NAMES}

    def first_of(
        self, queries: Iterable[Query], areas: Iterable[str], frequency: Frequency
    ) -> dict[str, Found | Absent]:
        """For each area, the first query and code with data. A query is one request at most."""
        tried: dict[str, dict[Question, str]] = {geo: {} for geo in areas}
        found: dict[str, Found] = {}
        for query in queries:
            asked = {geo: questions_of(query, geo) for geo in tried if geo not in found}
            self._ask_for(query, {question for own in asked.values() for question in own})
            for geo, questions in asked.items():
                for question in questions:
                    try:
                        table = self._read(question, query.add, frequency)
                    except InputError as error:
                        tried[geo][question] = str(error).rstrip(".")
                        continue
                    notes, path = tuple(tried[geo].values()), (*tried[geo], question)
                    found[geo] = Found(table, self.held[question].retrieved, notes, path)
                    break
        return {
            geo: found.get(geo) or Absent(tuple(why.values()), tuple(why))
            for geo, why in tried.items()
        }

    def _ask_for(self, query: Query, questions: set[Question]) -> None:
        if all(question in self.held for question in questions):
            return
        with self._turns[query.provider]:
            new = sorted(q for q in questions if q not in self.held and q not in self.unanswered)
            answers = self._ask(query.provider, query.key, [q.code for q in new]) if new else {}
            for question in new:
                if isinstance(answer := answers[question.code], Answer):
                    self.held[question] = answer
                else:
                    self.unanswered[question] = answer

    def _read(self, question: Question, add: float, frequency: Frequency) -> pd.DataFrame:
        label = f"{NAMES[question.provider]} {filled(question.key, [question.code])}"
        answer = self.held.get(question)
        if answer is None or answer.refusal:
            raise InputError(f"{label}: {answer.refusal if answer else self.unanswered[question]}")
        given = _by_period(observations_in(answer.body, question), label)
        values = to_frequency(given["value"].rename(label), frequency)
        if values.empty:
            raise InputError(f"{label}: no complete period")
        assert isinstance(values.index, pd.PeriodIndex)
        columns = {
            "value": values + add,
            "flag": merged_flags(given["flag"], values.index),
            "source": f"{label} {add:+g}" if add else label,
        }
        return pd.DataFrame(columns)


def questions_of(query: Query, geo: str) -> list[Question]:
    return [Question(query.provider, query.key, code) for code in query.codes_for(geo)]


def _by_period(observations: list[Observation], label: str) -> pd.DataFrame:
    rows = list(dict.fromkeys(observations))
    given = [not math.isnan(row.value) for row in rows]
    if not any(given):
        raise InputError(f"{label}: no data")
    periods, values, flags = map(list, zip(*rows, strict=True))
    table = pd.DataFrame({"value": values, "flag": flags}, _periods(periods, label))
    table = table if all(given) else table[given]
    if table.index.has_duplicates:
        raise InputError(f"{label}: two values for {table.index[table.index.duplicated()][0]}")
    return table


def _periods(texts: list[str], label: str) -> pd.PeriodIndex:
    """FRED dates a month, a quarter or a year by its first day."""
    for pattern in (r"\d{4}-(0[1-9]|1[0-2])", r"\d{4}-Q[1-4]"):
        if all(map(re.compile(pattern).fullmatch, texts)):
            return period_index(texts)
    days = pd.DatetimeIndex(pd.to_datetime(texts, format="%Y-%m-%d", errors="coerce"))
    if days.hasnans:
        odd = texts[days.isna().argmax()]
        raise InputError(f"{label}: {odd!r} is not a day, a month or a quarter")
    for frequency, starts in (("Y", days.is_year_start), ("Q", days.is_quarter_start)):
        if starts.all():
            return days.to_period(frequency)
    return days.to_period("M" if days.is_month_start.all() else "D")
