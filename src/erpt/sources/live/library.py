"""Single series of a provider: from the answers at hand, and by asking for what they lack."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

import pandas as pd

from erpt.config.catalogue import Provider, Query
from erpt.errors import InputError
from erpt.periods import period_index
from erpt.sources.frequency import Frequency, merged_flags, to_frequency
from erpt.sources.live.answer import Answers, Held, Question, expected_series, filled
from erpt.sources.live.providers import NAMES
from erpt.sources.live.replies import Observation, read_reply

Ask = Callable[[Provider, str, list[str]], Answers]
"""Answers for a key and the codes that stand for its `{geo}`."""


@dataclass(frozen=True)
class Found:
    """One area's series."""

    table: pd.DataFrame
    """`value`, `flag` and `source`, by period; never empty."""
    retrieved: datetime
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Absent:
    reasons: tuple[str, ...]


class Library:
    def __init__(self, held: Held, ask: Ask) -> None:
        self.held = dict(held)
        self._ask = ask

    def first_of(
        self, queries: Iterable[Query], areas: Iterable[str], frequency: Frequency
    ) -> dict[str, Found | Absent]:
        """For each area, the first query and code with data. A query is one request at most."""
        reasons: dict[str, list[str]] = {geo: [] for geo in areas}
        found: dict[str, Found] = {}
        for query in queries:
            open_areas = [geo for geo in reasons if geo not in found]
            self._ask_for(query, {code for geo in open_areas for code in query.codes_for(geo)})
            for geo in open_areas:
                for code in query.codes_for(geo):
                    try:
                        found[geo] = self._read(query, code, frequency, tuple(reasons[geo]))
                        break
                    except InputError as error:
                        reasons[geo].append(str(error).rstrip("."))
        return {geo: found.get(geo) or Absent(tuple(why)) for geo, why in reasons.items()}

    def _ask_for(self, query: Query, codes: set[str]) -> None:
        provider, key = query.provider, query.key
        if new := sorted(code for code in codes if Question(provider, key, code) not in self.held):
            answers = self._ask(provider, key, new)
            self.held |= {Question(provider, key, code): answers[code] for code in new}

    def _read(self, query: Query, code: str, frequency: Frequency, notes: tuple[str, ...]) -> Found:
        label = f"{NAMES[query.provider]} {filled(query.key, [code])}"
        answer = self.held[Question(query.provider, query.key, code)]
        if answer.refusal:
            raise InputError(f"{label}: {answer.refusal}")
        wanted = expected_series(query.provider, query.key, code)
        given = _by_period(read_reply(answer.body).get(wanted, []), label)
        values = to_frequency(given["value"].rename(label), frequency)
        if values.empty:
            raise InputError(f"{label}: no complete period")
        assert isinstance(values.index, pd.PeriodIndex)
        columns = {
            "value": values + query.add,
            "flag": merged_flags(given["flag"], values.index),
            "source": f"{label} {query.add:+g}" if query.add else label,
        }
        return Found(pd.DataFrame(columns), answer.retrieved, notes)


def _by_period(observations: list[Observation], label: str) -> pd.DataFrame:
    table = pd.DataFrame(observations, columns=Observation._fields).drop_duplicates()
    if table["value"].isna().all():
        raise InputError(f"{label}: no data")
    table.index = _periods(table["period"].tolist(), label)
    table = table.dropna()
    if table.index.has_duplicates:
        raise InputError(f"{label}: two values for {table.index[table.index.duplicated()][0]}")
    return table


def _periods(texts: list[str], label: str) -> pd.PeriodIndex:
    """FRED dates a month, a quarter or a year by its first day."""
    for pattern in (r"\d{4}-(0[1-9]|1[0-2])", r"\d{4}-Q[1-4]"):
        if all(re.fullmatch(pattern, text) for text in texts):
            return period_index(texts)
    days = pd.DatetimeIndex(pd.to_datetime(texts, format="%Y-%m-%d", errors="coerce"))
    if days.hasnans:
        odd = texts[days.isna().argmax()]
        raise InputError(f"{label}: {odd!r} is not a day, a month or a quarter")
    for frequency, starts in (("Y", days.is_year_start), ("Q", days.is_quarter_start)):
        if starts.all():
            return days.to_period(frequency)
    return days.to_period("M" if days.is_month_start.all() else "D")
