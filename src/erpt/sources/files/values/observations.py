"""From a column's cells to observations at one frequency."""

import logging
import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from erpt.config.files import FileSource
from erpt.notes import announce
from erpt.sources.files.cells.dates import When, read_periods, unswapped
from erpt.sources.files.cells.numbers import is_missing, read_numbers
from erpt.sources.files.cells.spellings import parts_of
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.sheet import BadCell, Sheet, text_of
from erpt.sources.frequency import FREQUENCY_NAMES, Frequency, merged_flags, to_frequency

SAME = 1e-6  # two values that differ by less are one, rounded differently
MONTHS_IN = {"D": 1, "M": 1, "Q": 3, "H": 6, "Y": 12}

log = logging.getLogger(__name__)


class Observation(NamedTuple):
    value: float
    flag: str
    sheet: Sheet
    row: int
    percent: bool = False


Observations = dict[When, Observation]
"""Of one frequency, and in order."""


def read_observations(
    column: Column, label: str, wanted: Frequency, options: FileSource
) -> Observations:
    """At the file's frequency. Where it has several, at the `wanted` one or else the finest."""
    present = [not is_missing(cell) for cell in column.values]
    dated = [at for at, cell in enumerate(column.periods) if present[at] or parts_of(text_of(cell))]
    with _located(column, dated):
        whens = read_periods([column.periods[at] for at in dated], options.date_order)
    if swapped := unswapped(whens):
        if not options.checked:
            seen, meant = next(
                pair for pair in zip(whens, swapped, strict=True) if len(set(pair)) > 1
            )
            announce(
                f"{column.sheet.place}: day and month look swapped for {label}, so {seen} is read "
                f"as {meant}, and so on. Correct the dates, or confirm with `checked: true`."
            )
        whens = swapped
    filled = [at for at in dated if present[at]]
    with _located(column, filled):
        readings = read_numbers([column.values[at] for at in filled], column.sheet, options.decimal)
        kept = _of_one_frequency(
            [w for at, w in zip(dated, whens, strict=True) if present[at]], wanted
        )
    if len(kept) < len(filled):
        log.warning("%s: %s has periods of other frequencies, left out.", column.sheet.place, label)
    observations: Observations = {}
    for number, when in kept.items():
        at, (value, flags, percent) = filled[number], readings[number]
        one = Observation(value, column.flags[at] + flags, column.sheet, column.rows[at], percent)
        if observations.setdefault(when, one) is not one:
            check_same(label, when, observations[when], one, "Keep one of them.")
    return dict(sorted(observations.items()))


def frequency_of(observations: Observations) -> str:
    return next(iter(observations)).frequency


def refusal(observation: Observation, cause: str) -> Exception:
    return observation.sheet.error(observation.row, cause)


def check_same(
    label: str, when: When, first: Observation, second: Observation, advice: str
) -> None:
    if not math.isclose(first.value, second.value, rel_tol=SAME):
        where = "" if first.sheet is second.sheet else f"{first.sheet.place}, "
        raise refusal(
            second,
            f"two different values for {label} in {when}: {text_of(second.value)} here, and "
            f"{text_of(first.value)} in {where}row {first.row + 1}. {advice}",
        )


def averaged(seen: Observations, series: str, label: str, wanted: Frequency) -> Observations:
    given, first = frequency_of(seen), next(iter(seen.values()))
    if given == wanted:
        return seen
    if MONTHS_IN[given] > MONTHS_IN[wanted]:
        remedy = "Download months or quarters."
        if given == "Q":
            remedy = f"For quarterly models only, set `catalogue: {{{series}: {{frequency: Q}}}}`."
        cause = f"the data is {FREQUENCY_NAMES[given]}, but {series} is {FREQUENCY_NAMES[wanted]}."
        raise refusal(first, f"{cause} {remedy}")
    index = pd.PeriodIndex(list(map(str, seen)), freq=given)
    table = pd.DataFrame(list(seen.values()), index)
    means = to_frequency(table["value"].rename(f"{first.sheet.place}: {label}"), wanted)
    if means.empty:
        whole = "month" if wanted == "M" else "quarter"
        raise refusal(
            first,
            f"the data, from {min(seen)} to {max(seen)}, covers no whole {whole}. Supply a longer "
            "span, or correct the dates if day and month are swapped.",
        )
    periods = pd.PeriodIndex(means.index)
    rows = table["row"].groupby(index.asfreq(wanted)).min()[periods]
    flags, starts = merged_flags(table["flag"], periods), periods.asfreq("M", "S")
    return {
        When(wanted, start.year, start.month): Observation(value, flag, first.sheet, row)
        for start, value, flag, row in zip(starts, means, flags, rows, strict=True)
    }


@contextmanager
def _located(column: Column, positions: list[int]) -> Iterator[None]:
    try:
        yield
    except BadCell as error:
        raise column.sheet.error(column.rows[positions[error.position]], str(error)) from None


def _of_one_frequency(whens: list[When], wanted: Frequency) -> dict[int, When]:
    """By position. Periods of another frequency are left out if they only repeat some of these."""
    dated = {at: when for at, when in enumerate(whens) if when.frequency in "DM"}
    if not _are_daily(list(dated.values())):
        whens = list((dict(enumerate(whens)) | _as_periods(dated)).values())
    kinds = Counter(when.frequency for when in whens)
    best = min(kinds, key=lambda kind: (kind != wanted, list(MONTHS_IN).index(kind)))
    kept = {at: when for at, when in enumerate(whens) if when.frequency == best}
    for kind in kinds.keys() - {best}:
        length = max(MONTHS_IN[kind], MONTHS_IN[best])
        own = {when.months // length for when in kept.values()}
        others = {at: when for at, when in enumerate(whens) if when.frequency == kind}
        repeats = own & {when.months // length for when in others.values()}
        # One stray period must not displace a whole series.
        if not repeats or (MONTHS_IN[kind] <= MONTHS_IN[best] and kinds[best] < 2):
            names = " and ".join(sorted(FREQUENCY_NAMES[one] for one in (kind, best)))
            odd = max(min(kept), min(others))
            raise BadCell(odd, f"the series mixes {names} periods. Give it one frequency.")
    return kept


def _are_daily(whens: list[When]) -> bool:
    days = [when for when in whens if when.frequency == "D"]
    if len(set(days)) < 1.5 * max(len({when.months for when in days}), 1):
        return False
    monthly = sum(abs(b.month - a.month) == 1 and a.day == b.day for a, b in pairwise(days))
    if monthly > 0.8 * len(days):
        raise BadCell(
            0,
            f"the dates step by months, yet {days[0]} is a day. Has a spreadsheet taken Jan-21 "
            "for 21 January? Write the months like 2021-01.",
        )
    return True


def _as_periods(whens: dict[int, When]) -> dict[int, When]:
    """Dates stand for the months, quarters or years they fall in, if those have one each."""
    months = {when.months for when in whens.values()}
    frequency = "M"
    for kind in "QHY":
        if len(months) > 2 and len({month % MONTHS_IN[kind] for month in months}) == 1:
            frequency = kind
    if len(months) > 5 and {month % 12 for month in months} == {0, 1, 2, 3}:
        raise BadCell(0, "the months run from 1 to 4 only. If they are quarters, write 2019-Q2.")
    if all(when.frequency == frequency for when in whens.values()):
        return whens
    length = MONTHS_IN[frequency]
    return {
        at: When(frequency, when.year, (when.month - 1) // length * length + 1)
        for at, when in whens.items()
    }
