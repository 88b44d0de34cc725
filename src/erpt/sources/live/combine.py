"""One source of a series: its key, with the conversions and splices that it names."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from erpt.config.catalogue import Factor, Query, SeriesEntry, Source
from erpt.periods import period_text
from erpt.sources.condition import REPEATED, repeats_quarters
from erpt.sources.live.library import Absent, Found, Library, questions_of

Outcomes = dict[str, Found | Absent]
Step = Callable[[Found, Found | Absent], Found | Absent]

LARGEST_SPLICE_STEP = 0.05


def from_source(
    library: Library, entry: SeriesEntry, source: Source, areas: Iterable[str]
) -> Outcomes:
    outcomes = library.first_of([source], areas, entry.frequency)
    steps: list[tuple[tuple[Query, ...], Step]] = [
        (source.divide_by, partial(_combined, "/")),
        (source.multiply_by, partial(_combined, "*")),
        (source.earlier, partial(_spliced, "earlier", entry)),
        (source.later, partial(_spliced, "later", entry)),
    ]
    for queries, step in steps:
        outcomes |= _after(library, entry, outcomes, queries, step)
    return {geo: _checked(outcome, entry) for geo, outcome in outcomes.items()}


def _after(
    library: Library,
    entry: SeriesEntry,
    outcomes: Mapping[str, Found | Absent],
    queries: tuple[Query, ...],
    step: Step,
) -> Outcomes:
    """What `step` makes of each series that was found, and the first of `queries` with data."""
    if not queries:
        return {}
    so_far = {geo: found for geo, found in outcomes.items() if isinstance(found, Found)}
    others = library.first_of(queries, so_far, entry.frequency)
    for query in queries:
        if isinstance(query, Factor):
            own = {g: o for g, o in others.items() if o.questions[-1] in questions_of(query, g)}
            splice = partial(_spliced, "earlier", entry)
            others |= _after(library, entry, own, query.earlier, splice)
    return {
        geo: replace(step(found, others[geo]), questions=found.questions + others[geo].questions)
        for geo, found in so_far.items()
    }


def _combined(sign: Literal["/", "*"], found: Found, other: Found | Absent) -> Found | Absent:
    if isinstance(other, Absent):
        return other
    left, right = found.table.align(other.table, join="inner", axis=0)
    if left.empty:
        return Absent((f"{label(found)} and {label(other)} have no period in common",))
    value = 100 * left["value"] / right["value"] if sign == "/" else left["value"] * right["value"]
    columns = {
        "value": value,
        "flag": ["".join(sorted(set(letters))) for letters in left["flag"] + right["flag"]],
        "source": left["source"] + f" {sign} " + right["source"],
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
            why = f"{label(other)} differs by {step:.0%} where the two meet"
            return _noted(found, f"no {side} values: {why}")
    more = more[more.index < own.index[0] if side == "earlier" else more.index > own.index[-1]]
    table = pd.concat([own, more]).sort_index()
    return replace(found, table=table, notes=found.notes + other.notes)


def _checked(outcome: Found | Absent, entry: SeriesEntry) -> Found | Absent:
    if isinstance(outcome, Absent) or entry.kind != "index":
        return outcome
    values = outcome.table["value"]
    fit = np.isfinite(values.to_numpy()) & (values.to_numpy() > 0)
    if fit.all():
        assert isinstance(values.index, pd.PeriodIndex)
        repeats = repeats_quarters(values.index.asfreq("Q").asi8, values.to_numpy())
        return _noted(outcome, REPEATED) if repeats else outcome
    first = int(fit.argmin())
    where = f"{values.iloc[first]:g} in {period_text(values.index[first])}"
    return Absent(
        (f"{label(outcome)}: an index must be positive, but it is {where}",), outcome.questions
    )


def _noted(found: Found, note: str) -> Found:
    return replace(found, notes=(*found.notes, note))


def label(found: Found) -> str:
    return str(found.table["source"].iloc[0])
