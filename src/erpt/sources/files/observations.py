"""From a column's cells to checked observations at the series' frequency."""

import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from erpt.config.catalogue import SeriesEntry
from erpt.config.files import FileSource
from erpt.errors import InputError
from erpt.periods import period_texts
from erpt.sources.files import plausible
from erpt.sources.files.columns import Column
from erpt.sources.files.dates import When, read_periods
from erpt.sources.files.identity import Identity
from erpt.sources.files.numbers import is_missing, read_numbers
from erpt.sources.files.sheet import BadCell, Sheet, text_of
from erpt.sources.frequency import FREQUENCY_NAMES, merged_flags, to_frequency
from erpt.sources.tidy import COLUMNS, tidy

SAME = 1e-6  # two values that differ by less are one, rounded differently
SMALLEST_BREAK = 0.03  # in logs

log = logging.getLogger(__name__)


class Observation(NamedTuple):
    value: float
    flag: str
    sheet: Sheet
    row: int


class Collected:
    """The observations of any number of columns. Those that overlap must agree."""

    def __init__(self) -> None:
        self._series: dict[tuple[str, str], dict[str, Observation]] = {}
        self._adjusted: dict[tuple[str, str], bool] = {}
        self._simulated: set[Sheet] = set()

    def add(self, identity: Identity, entry: SeriesEntry, options: FileSource) -> None:
        assert identity.series is not None
        assert identity.geo is not None
        key, column = (identity.series, identity.geo), identity.column
        label = "{} ({})".format(*key)
        new = _read(column, *key, entry, options)
        adjusted = _is_adjusted(identity, entry, options)
        if self._adjusted.setdefault(key, adjusted) != adjusted:
            raise column.sheet.error(
                column.rows[0], f"{label} is given both with and without seasonal adjustment."
            )
        known = self._series.setdefault(key, {})
        if known and entry.kind == "index" and not known.keys() & new.keys():
            _check_joint(label, known, new)
        for period, observation in new.items():
            if known.setdefault(period, observation) is not observation:
                _check_same(label, period, known[period], observation)
        if column.labels.get("source") == "simulated":
            self._simulated.add(column.sheet)
        if identity.source and identity.source.note:
            log.warning(
                "%s: %s is a stand-in: %s.", column.sheet.place, label, identity.source.note
            )

    def frame(self) -> pd.DataFrame:
        rows = [
            (*key, period, seen.value, seen.flag, self._adjusted[key], self._source(seen.sheet))
            for key, observations in self._series.items()
            for period, seen in observations.items()
        ]
        return tidy([pd.DataFrame(rows, columns=list(COLUMNS))])

    def _source(self, sheet: Sheet) -> str:
        return "simulated" if sheet in self._simulated else sheet.path.name


def _read(
    column: Column, series: str, geo: str, entry: SeriesEntry, options: FileSource
) -> dict[str, Observation]:
    label = f"{series} ({geo})"
    with _located(column.sheet, column.rows):
        whens = read_periods(column.periods, options.date_order)
    filled = [at for at, cell in enumerate(column.values) if not is_missing(cell)]
    with _located(column.sheet, [column.rows[at] for at in filled]):
        readings = read_numbers([column.values[at] for at in filled], column.sheet, options.decimal)
        frequency, whens = _common_frequency([whens[at] for at in filled])
        if frequency in ("Y", "Q") and frequency != entry.frequency:
            raise BadCell(0, _too_coarse(series, frequency, entry))
        plausible.check_values(series, entry, readings)
        seen: dict[When, Observation] = {}
        for at, when, reading in zip(filled, whens, readings, strict=True):
            flag = column.flags[at] + reading.flags
            one = Observation(reading.value, flag, column.sheet, column.rows[at])
            if seen.setdefault(when, one) is not one:
                _check_same(label, _text(when), seen[when], one)
        ordered = dict(sorted(seen.items()))
        observations = _averaged(ordered, entry, f"{column.sheet.place}: {label}")
        if entry.kind == "index" and not options.levels:
            plausible.check_labels(series, column)
            plausible.check_movement(series, geo, entry, [o.value for o in observations.values()])
    return observations


@contextmanager
def _located(sheet: Sheet, rows: list[int]) -> Iterator[None]:
    try:
        yield
    except BadCell as error:
        raise sheet.error(rows[error.position], str(error)) from None


def _common_frequency(whens: list[When]) -> tuple[str, list[When]]:
    """Dates stand for the months or quarters they fall in, if those have about one each."""
    kinds = {when.frequency for when in whens}
    months = {(when.year, when.month) for when in whens}
    if kinds == {"D"} and len(set(whens)) >= 1.5 * len(months):
        return "D", whens
    if len(kinds) > 1 and (kinds != {"D", "M"} or len(set(whens)) >= 1.5 * len(months)):
        odd = next(at for at, when in enumerate(whens) if when.frequency != whens[0].frequency)
        names = " and ".join(sorted(FREQUENCY_NAMES[kind] for kind in kinds))
        raise BadCell(odd, f"the series mixes {names} periods.")
    if kinds <= {"Q", "Y"}:
        return whens[0].frequency, whens
    seasons = {month for _, month in months}
    if len(months) > 2 and len(seasons) == 1:
        return "Y", [When("Y", when.year) for when in whens]
    if len(months) > 2 and len({month % 3 for month in seasons}) == 1:
        return "Q", [When("Q", when.year, (when.month - 1) // 3 * 3 + 1) for when in whens]
    if len(months) > 5 and seasons == {1, 2, 3, 4}:
        raise BadCell(0, "the months run from 1 to 4 only. If they are quarters, write 2019-Q2.")
    return "M", [When("M", when.year, when.month) for when in whens]


def _too_coarse(series: str, frequency: str, entry: SeriesEntry) -> str:
    needed = FREQUENCY_NAMES[entry.frequency]
    cause = f"the data is {FREQUENCY_NAMES[frequency]}, but {series} is {needed}."
    remedy = f" For quarterly models only, set `catalogue: {{{series}: {{frequency: Q}}}}`."
    return cause + remedy * (frequency == "Q")


def _averaged(
    seen: dict[When, Observation], entry: SeriesEntry, name: str
) -> dict[str, Observation]:
    given = next(iter(seen)).frequency
    if given == entry.frequency:
        return {_text(when): observation for when, observation in seen.items()}
    index = pd.PeriodIndex([_text(when) for when in seen], freq=given)
    table = pd.DataFrame(list(seen.values()), index)
    means = to_frequency(table["value"].rename(name), entry.frequency)
    if means.empty:
        whole = "month" if entry.frequency == "M" else "quarter"
        raise BadCell(0, f"the data covers no whole {whole}, so it gives no value.")
    periods = pd.PeriodIndex(means.index)
    rows = table["row"].groupby(index.asfreq(entry.frequency)).min()[periods]
    flags, sheet = merged_flags(table["flag"], periods), table["sheet"].iloc[0]
    return {
        period: Observation(value, flag, sheet, row)
        for period, value, flag, row in zip(period_texts(periods), means, flags, rows, strict=True)
    }


def _text(when: When) -> str:
    if when.frequency == "Q":
        return f"{when.year}-Q{when.month // 3 + 1}"
    month = f"{when.year}-{when.month:02d}"
    return {"Y": str(when.year), "M": month}.get(when.frequency) or f"{month}-{when.day:02d}"


def _is_adjusted(identity: Identity, entry: SeriesEntry, options: FileSource) -> bool:
    if {identity.adjusted, options.adjusted} == {True, False}:
        raise InputError(
            f"{identity.column.sheet.place}: the file says that {identity.series} is "
            f"{'' if identity.adjusted else 'not '}seasonally adjusted; `adjusted` says otherwise."
        )
    by_key = identity.source.adjusted if identity.source else None
    said = (identity.adjusted, options.adjusted, by_key, entry.adjusted)
    return next(answer for answer in said if answer is not None)


def _check_same(label: str, period: str, first: Observation, second: Observation) -> None:
    if not math.isclose(first.value, second.value, rel_tol=SAME):
        where = "" if first.sheet is second.sheet else f"{first.sheet.place}, "
        raise second.sheet.error(
            second.row,
            f"two different values for {label} in {period}: {text_of(second.value)} here, and "
            f"{text_of(first.value)} in {where}row {first.row + 1}.",
        )


def _check_joint(label: str, known: dict[str, Observation], new: dict[str, Observation]) -> None:
    """Pieces of an index that share no period might not share a base year either."""
    ordered = sorted((known | new).items())
    steps = [
        (abs(math.log(b.value / a.value)), (before in new) != (after in new), a, b)
        for (before, a), (after, b) in pairwise(ordered)
    ]
    usual = max((size for size, is_joint, _, _ in steps if not is_joint), default=math.inf)
    for size, is_joint, a, b in steps:
        if is_joint and size > max(2 * usual, SMALLEST_BREAK):
            raise b.sheet.error(
                b.row,
                f"{label} jumps to {b.value:g} from {a.value:g} in {a.sheet.place}, "
                f"row {a.row + 1}. Do the two parts have different base years?",
            )
