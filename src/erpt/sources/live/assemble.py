"""A catalogue series from its sources: fallbacks, conversions and splices."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import pandas as pd

from erpt.config.catalogue import Catalogue, Query, SeriesEntry, Source
from erpt.periods import period_text, period_texts
from erpt.sources.live.library import Absent, Found, Library

Wanted = Mapping[str, Iterable[str]]
"""The areas of each series."""

STALE_AFTER_MONTHS = {"M": 6, "Q": 9}  # effective rates and accounts are often three months late
LARGEST_SPLICE_STEP = 0.05


@dataclass(frozen=True)
class Downloaded:
    """One series for one area. Without `found`, no provider has it and `notes` say why."""

    series: str
    geo: str
    notes: tuple[str, ...]
    found: Found | None = None
    source_name: str = ""
    adjusted: bool = False

    @property
    def stale(self) -> bool:
        """Judged by the time of retrieval, so that a vintage reads the same for ever."""
        if self.found is None:
            return False
        last, now = self.found.table.index[-1], self.found.retrieved
        months_without = (now.year - last.year) * 12 + now.month - last.asfreq("M").month - 1
        return bool(months_without > STALE_AFTER_MONTHS[last.freqstr[0]])

    @property
    def remark(self) -> str:
        """All that a user should know, in one line; empty if nothing is amiss."""
        if self.found is None:
            return f"not available: {'; '.join(self.notes)}"
        end = period_text(self.found.table.index[-1])
        stale = [f"has stopped updating: it ends in {end}"] if self.stale else []
        return "; ".join([*stale, *self.notes])

    def observations(self) -> pd.DataFrame:
        if self.found is None:
            return pd.DataFrame()
        table = self.found.table.assign(series=self.series, geo=self.geo, adjusted=self.adjusted)
        return table.assign(period=period_texts(table.index)).reset_index(drop=True)


def assemble(library: Library, catalogue: Catalogue, wanted: Wanted) -> list[Downloaded]:
    return [
        item
        for name, areas in wanted.items()
        for item in _series(library, name, catalogue[name], list(areas))
    ]


def _series(library: Library, name: str, entry: SeriesEntry, areas: list[str]) -> list[Downloaded]:
    done: dict[str, Downloaded] = {}
    reasons: dict[str, list[str]] = {geo: [] for geo in areas}
    for source_name, source in entry.sources.items():
        open_areas = [geo for geo in areas if geo not in done and entry.serves(source, geo)]
        for geo, outcome in _from_source(library, entry, source, open_areas).items():
            if isinstance(outcome, Absent):
                reasons[geo] += outcome.reasons
                continue
            fallback = [f"fallback, after {'; '.join(reasons[geo])}"] if reasons[geo] else []
            notes = tuple(filter(None, [source.note, *fallback, *outcome.notes]))
            adjusted = entry.adjusted if source.adjusted is None else source.adjusted
            done[geo] = Downloaded(name, geo, notes, outcome, source_name, adjusted)
    advice = f"no provider has it; name a file under `files.{name}`"
    advice += f": {entry.obtain}" if entry.obtain else ""
    return [
        done.get(geo) or Downloaded(name, geo, tuple(reasons[geo] or [advice])) for geo in areas
    ]


def _from_source(
    library: Library, entry: SeriesEntry, source: Source, areas: list[str]
) -> dict[str, Found | Absent]:
    outcomes = library.first_of([source], areas, entry.frequency)
    steps: list[tuple[tuple[Query, ...], Callable[[Found, Found | Absent], Found | Absent]]] = [
        (source.divide_by, partial(_combined, "/")),
        (source.multiply_by, partial(_combined, "*")),
        (source.earlier, partial(_spliced, "earlier", entry)),
        (source.later, partial(_spliced, "later", entry)),
    ]
    for queries, step in steps:
        if queries:
            so_far = {geo: found for geo, found in outcomes.items() if isinstance(found, Found)}
            others = library.first_of(queries, so_far, entry.frequency)
            outcomes |= {geo: step(found, others[geo]) for geo, found in so_far.items()}
    return {geo: _checked(outcome, entry) for geo, outcome in outcomes.items()}


def _combined(sign: Literal["/", "*"], found: Found, other: Found | Absent) -> Found | Absent:
    if isinstance(other, Absent):
        return other
    left, right = found.table.align(other.table, join="inner", axis=0)
    if left.empty:
        return Absent((f"{_label(found)} and {_label(other)} have no period in common",))
    value = 100 * left["value"] / right["value"] if sign == "/" else left["value"] * right["value"]
    columns = {
        "value": value,
        "flag": ["".join(sorted(set(letters))) for letters in left["flag"] + right["flag"]],
        "source": f"{_label(found)} {sign} {_label(other)}",
    }
    return replace(found, table=pd.DataFrame(columns), notes=found.notes + other.notes)


def _spliced(
    side: Literal["earlier", "later"], entry: SeriesEntry, found: Found, other: Found | Absent
) -> Found:
    if isinstance(other, Absent):
        return _noted(found, f"no {side} values: {'; '.join(other.reasons)}")
    own, more = found.table, other.table
    ratios = (more["value"] / own["value"]).dropna()
    if entry.kind == "index" and len(ratios):
        step = abs(ratios.iloc[0 if side == "earlier" else -1] - 1)
        if step > LARGEST_SPLICE_STEP:
            why = f"{_label(other)} differs by {step:.0%} where the two meet"
            return _noted(found, f"no {side} values: {why}")
    more = more[more.index < own.index[0] if side == "earlier" else more.index > own.index[-1]]
    table = pd.concat([own, more]).sort_index()
    return replace(found, table=table, notes=found.notes + other.notes)


def _checked(outcome: Found | Absent, entry: SeriesEntry) -> Found | Absent:
    if isinstance(outcome, Absent) or entry.kind != "index":
        return outcome
    values = outcome.table["value"]
    wrong = values[~values.between(0, float("inf"), inclusive="neither")]
    if wrong.empty:
        return outcome
    where = f"{wrong.iloc[0]:g} in {period_text(wrong.index[0])}"
    return Absent((f"{_label(outcome)}: an index must be positive, but it is {where}",))


def _noted(found: Found, note: str) -> Found:
    return replace(found, notes=(*found.notes, note))


def _label(found: Found) -> str:
    return str(found.table["source"].iloc[0])
