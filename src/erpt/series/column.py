"""One variable over a span: its terms added up, adjusted and transformed."""

from collections.abc import Collection
from functools import reduce
from operator import add

import pandas as pd

from erpt.config.sample import SampleSpec, Term
from erpt.errors import InputError
from erpt.notes import Note
from erpt.series.filters import HISTORY_YEARS, Seasonal, hp_cycle, seasonally_adjusted
from erpt.series.terms import Path, excluded, periods_of

Parts = list[tuple[Term, Path]]
Column = tuple["pd.Series[float]", list[Note]]


def make_column(
    name: str,
    spec: SampleSpec,
    unit: str,
    terms: Parts,
    first: pd.Period,
    last: pd.Period,
    seasonal: Seasonal,
    published_adjusted: Collection[str],
) -> Column:
    variable, lookback, per_year = spec.variables[name], spec.lookback(name), spec.periods_per_year
    parts: dict[bool, pd.Series[float]] = {}
    notes: list[Note] = []
    for term, path in terms:
        values = term.weight * _history(name, spec, path, first - lookback, last)
        remarks = [remark.within(first - lookback, last) for remark in path.remarks]
        notes += [*path.notes, *filter(None, remarks)]
        expected = term.candidates(unit)[0] in published_adjusted
        adjust = _needs_adjusting(path, variable.adjust or expected)
        if adjust and not variable.adjust:
            text = f"{path.label} came unadjusted, and is seasonally adjusted here"
            notes.append(Note(text, "patch"))
        parts[adjust] = parts[adjust] + values if adjust in parts else values
    if True in parts:
        recent = parts[True].loc[first - HISTORY_YEARS * per_year :]
        parts[True] = seasonally_adjusted(recent, per_year, seasonal)
    level = reduce(add, parts.values())
    if variable.transform == "gap":
        level = hp_cycle(level, per_year)
    return (level.diff(lookback) if lookback else level).loc[first:last], notes


def _history(
    name: str, spec: SampleSpec, path: Path, first: pd.Period, last: pd.Period
) -> "pd.Series[float]":
    """The unbroken values up to `last`: filters use the past, but never the future."""
    if gaps := [text for gap in path.gaps if (text := gap.within(first, last))]:
        raise InputError(
            f"{'; '.join(gaps)}. Complete the data, change the sample, or give the "
            f"variable {name} `fill: interpolate`."
        )
    values = path.values.loc[:last]
    if not values.hasnans:
        return values
    periods = periods_of(values)
    gone = periods[values.isna().to_numpy() & ~excluded(periods, spec)]
    return values.loc[gone[-1] + 1 :] if len(gone) else values


def _needs_adjusting(path: Path, wanted: bool) -> bool:
    if wanted and len(path.adjusted) > 1:
        raise InputError(
            f"{path.label} joins seasonally adjusted and unadjusted data, so a part of it "
            "would be adjusted twice or not at all. Use series that agree."
        )
    return wanted and False in path.adjusted
