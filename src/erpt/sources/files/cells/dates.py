"""A column of periods. What one cell leaves open, the reading that is a regular series settles."""

import calendar
import contextlib
import datetime
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import NamedTuple, get_args

from erpt.config.files import DateOrder
from erpt.sources.files.cells.languages import are_english, month_numbers
from erpt.sources.files.cells.spellings import Parts, parts_of
from erpt.sources.files.sheet import BadCell, Cell, text_of


class When(NamedTuple):
    """A day, month, quarter, half-year or year, by its first day."""

    frequency: str
    year: int
    month: int = 1
    day: int = 1

    def __str__(self) -> str:
        if self.frequency == "Q":
            return f"{self.year}-Q{self.month // 3 + 1}"
        if self.frequency == "D":
            return f"{self.year}-{self.month:02d}-{self.day:02d}"
        return str(self.year) if self.frequency == "Y" else f"{self.year}-{self.month:02d}"

    @property
    def months(self) -> int:
        """Since the year 0."""
        return 12 * self.year + self.month - 1


def read_periods(cells: Sequence[Cell], order: DateOrder | None = None) -> list[When]:
    return list(_read(tuple(map(text_of, cells)), order))


def is_regular(whens: Iterable[When]) -> bool:
    """One date a month or a quarter, in any order; or days or weeks, in order."""
    dates = list(dict.fromkeys(whens))
    if len(dates) < 3:
        return False
    steps = [b - a for a, b in pairwise(sorted(when.months for when in dates))]
    if min(steps) > 0:
        return max(steps.count(1), steps.count(3)) >= 0.75 * len(steps)
    days = [datetime.date(*when[1:]).toordinal() for when in dates]
    steps = [(b - a) * (1 if days[0] < days[-1] else -1) for a, b in pairwise(days)]
    return min(steps) > 0 and sum(steps) <= 8 * len(steps) and median(steps) in (1, 7)


def unswapped(whens: list[When]) -> list[When] | None:
    """The dates with day and month exchanged, if only that makes them regular.

    A spreadsheet that expects the other order swaps each date it can, and saves the result.
    """
    if any(when.frequency != "D" for when in whens) or is_regular(whens):
        return None
    swapped = [When("D", w.year, w.day, w.month) if w.day <= 12 else w for w in whens]
    return swapped if is_regular(swapped) else None


@lru_cache(maxsize=64)  # the series of a table share their periods
def _read(texts: tuple[str, ...], order: DateOrder | None) -> tuple[When, ...]:
    spelt = []
    for position, text in enumerate(texts):
        if (parts := parts_of(text)) is None:
            advice = "write it like 2019-06, 2019-Q2 or 2019-06-30"
            if re.fullmatch(r"\d{5}(\.\d+)?", text):
                advice = "if it is a spreadsheet's serial number, format the cells as dates"
            elif re.search(r"\d{4}[-/]\d\d(\d\d)?\W+\w|FY", text):
                advice += ", in calendar years and not fiscal ones"
            raise BadCell(position, f"{text!r} is not a period: {advice}.")
        spelt.append(parts)
    spelt = _with_months(_with_counts(spelt))
    if order is None and any("first" in parts for parts in spelt):
        order = _date_order(texts, spelt)
    return _whens(texts, spelt, order)


def _whens(texts: Sequence[str], spelt: list[Parts], order: DateOrder | None) -> tuple[When, ...]:
    whens = []
    for position, parts in enumerate(spelt):
        try:
            whens.append(_when(parts, order))
        except ValueError as error:
            raise BadCell(position, f"{texts[position]!r} is not a period: {error}.") from None
    return tuple(whens)


def _with_counts(spelt: list[Parts]) -> list[Parts]:
    """Whether `2019:1` and `2019.25` count months or quarters, or are fractions of a year."""
    counted = [parts for parts in spelt if "count" in parts]
    if not counted:
        return spelt
    counts, marks = {parts["count"] for parts in counted}, {p.get("mark", "") for p in counted}
    numbers = set(map(int, counts))
    twelfths = [12 * float(f"0.{count}") for count in counts]
    fractions = all(abs(twelfth - round(twelfth)) < 0.06 for twelfth in twelfths)
    if marks == {"."} and len(counts) > 2 and max(numbers) > 12 and fractions:
        unit, per_year = ("quarter", 4) if len(counts) == 3 else ("month", 12)
        return [
            {"year": p["year"], unit: str(round(float(f"0.{p.get('count', 0)}") * per_year) + 1)}
            for p in spelt
        ]
    padded = any(count.startswith("0") for count in counts)
    turns = numbers == {1, 2, 3, 4} and len({parts["year"] for parts in counted}) > 1
    quarters = turns or (max(numbers) <= 4 and not padded and marks <= {"", ":", "."})
    width = 2 if padded and marks == {"."} else 0  # as a number, 2019.10 has become 2019.1
    unit = "quarter" if quarters else "month"
    return [p | {unit: p["count"].ljust(width, "0")} if "count" in p else p for p in spelt]


def _with_months(spelt: list[Parts]) -> list[Parts]:
    names = {parts["name"] for parts in spelt if "name" in parts}
    if "avg" in names and are_english(names - {"avg"}):  # the year's mean, not Slovene for August
        spelt = [{"year": p["year"]} if p.get("name") == "avg" else p for p in spelt]
        names -= {"avg"}
    numbers = month_numbers(names)
    return [
        p | {"month": str(numbers[p["name"]])} if p.get("name") in numbers else p for p in spelt
    ]


def _when(parts: Parts, order: DateOrder | None) -> When:
    year, month, day = parts["year"], parts.get("month"), parts.get("day")
    if "first" in parts:
        day, month = (parts["first"], parts["second"])[:: -1 if order == "month_first" else 1]
        if order == "year_first":
            year, day = day, year
    full_year = _full_year(year)
    if "quarter" in parts:
        if not 1 <= int(parts["quarter"]) <= 4:
            raise ValueError("a quarter is 1 to 4")
        return When("Q", full_year, 3 * int(parts["quarter"]) - 2)
    if "half" in parts:
        return When("H", full_year, 6 * int(parts["half"]) - 5)
    if "week" in parts:
        date = datetime.date.fromisocalendar(full_year, int(parts["week"]), 1 + calendar.THURSDAY)
        return When("D", date.year, date.month, date.day)
    if parts.get("zone") in ("z", "utc", "+00:00", "+0000") and int(parts["hour"]) >= 21:
        raise ValueError("in Europe this time falls on the next day; write dates without times")
    if month is None and "name" in parts:
        raise ValueError("languages differ on which month that is; write it like 2019-06")
    # The US Bureau of Labor Statistics calls a year's mean M13.
    if month is None or (month == "13" and parts.keys() == {"year", "month"}):
        return When("Y", full_year)
    if len(month) > 2 or not 1 <= int(month) <= 12:
        raise ValueError("month must be in 1..12")
    datetime.date(full_year, int(month), int(day or 1))
    return When("D" if day else "M", full_year, int(month), int(day or 1))


def _full_year(digits: str) -> int:
    """Two digits stand for the latest such year that is not beyond the next."""
    if len(digits) == 4:
        return int(digits)
    latest = datetime.date.today().year + 1
    return latest - (latest - int(digits)) % 100


def _date_order(texts: Sequence[str], spelt: list[Parts]) -> DateOrder:
    dates = {at: parts for at, parts in enumerate(spelt) if "first" in parts}
    unclear = [at for at, parts in dates.items() if len(parts["year"]) == 2]
    if not unclear:
        day_first = [at for at, parts in dates.items() if int(parts["first"]) > 12]
        month_first = [at for at, parts in dates.items() if int(parts["second"]) > 12]
        if day_first and month_first:
            usual, odd = sorted((day_first, month_first), key=len, reverse=True)
            raise BadCell(
                odd[0],
                f"{texts[odd[0]]!r} and {texts[usual[0]]!r} differ in the order of day and month. "
                "Write all dates like 2019-06-30.",
            )
        unclear = [at for at, parts in dates.items() if int(parts["first"]) != int(parts["second"])]
        # 01.06.2019 is how much of Europe writes a month, and nobody writes 6 January.
        first_days = all(p["mark"] == "." and int(p["first"]) == 1 for p in dates.values())
        if day_first or month_first or first_days or not unclear:
            return "month_first" if month_first else "day_first"
    regular: list[DateOrder] = []
    for order in get_args(DateOrder):
        with contextlib.suppress(BadCell):
            regular += [order] * is_regular(_whens(texts, spelt, order))
    if len(regular) != 1:
        raise BadCell(
            unclear[0],
            f"{texts[unclear[0]]!r} is ambiguous: is the day or the month first? Write dates like "
            "2019-06-30, or set `date_order: day_first` or `month_first` for it under `files`.",
        )
    return regular[0]
