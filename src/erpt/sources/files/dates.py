"""Periods and dates as providers, spreadsheets and people write them."""

import calendar
import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from erpt.config.files import DateOrder
from erpt.sources.files.sheet import BadCell, Cell, text_of


class When(NamedTuple):
    """A day, month, quarter or year, by its first day."""

    frequency: str
    year: int
    month: int = 1
    day: int = 1


MONTH_NAMES = {
    name[:length]: number
    for number, name in enumerate(
        "january february march april may june july august september october november "  # noqa: SIM905
        "december".split(),
        start=1,
    )
    for length in (3, 4, len(name))
}

_YEAR = r"(?P<year>(?:1[6-9]|2[01])\d\d)"
_ANY_YEAR = r"(?P<year>(?:1[6-9]|2[01])?\d\d)"
_NAME = f"(?P<name>{'|'.join(MONTH_NAMES)})"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_GAP = r"[-_/.,:' ]{0,3}"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[-, ]+)?"
_TIME = r"(?:[t ](?P<hour>\d\d?):[\d:.]+ ?(?:[ap]m)?(?P<zone>z|utc|[-+]\d\d:?\d\d)?)?"

FORMS = tuple(
    re.compile(form)
    for form in (
        rf"{_YEAR}(?:[-/ ]|{_GAP}m)(?P<month>\d\d?)",
        rf"{_YEAR}{_GAP}q(?P<quarter>\d)",
        rf"{_YEAR}[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)\.?{_TIME}",
        rf"{_YEAR}{_GAP}{_NAME}(?:{_GAP}{_DAY})?",
        rf"{_YEAR}{_GAP}w(?P<week>\d\d?)",
        rf"q(?P<quarter>\d){_GAP}{_ANY_YEAR}",
        rf"(?P<quarter>\d)q{_GAP}{_ANY_YEAR}",
        rf"(?:m|(?=\d\d?[-/]))(?P<month>\d\d?)[-/ ]{_YEAR}",
        rf"{_NAME}{_GAP}{_ANY_YEAR}",
        rf"{_WEEKDAY}{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}{_TIME}",
        rf"{_WEEKDAY}{_NAME}{_GAP}{_DAY}[-/, ]+{_YEAR}{_TIME}",
        rf"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?P=mark) ?{_ANY_YEAR}{_TIME}",
    )
)
# These could as well be values, so they count only where a period is expected.
NUMBER_FORMS = tuple(
    re.compile(form)
    for form in (
        rf"{_YEAR}(?:(?P<month>\d\d)(?P<day>\d\d)?)?(?:[.,]0)?",
        rf"{_YEAR}\.(?P<month>\d\d)",
        rf"(?P<month>\d\d)\.{_YEAR}",
    )
)


def is_period(cell: Cell, *, numbers: bool = False) -> bool:
    """Whether it is written like a period. With `numbers`, 2019 and 201906 are too."""
    if isinstance(cell, float) and not numbers:
        return False
    parts = _parts(text_of(cell))
    return parts is not None and (numbers or "number" not in parts)


def read_periods(cells: Sequence[Cell], order: DateOrder | None = None) -> list[When]:
    """One column's periods. Whether days or months come first is settled for all of it at once."""
    texts = [text_of(cell) for cell in cells]
    order = order or _date_order(texts)
    periods = []
    for position, text in enumerate(texts):
        try:
            periods.append(_when(text, order))
        except ValueError as error:
            raise BadCell(position, f"{text!r} is not a period: {error}.") from None
    return periods


@lru_cache(maxsize=1 << 16)
def _parts(text: str) -> dict[str, str] | None:
    text = re.sub("[\u2010-\u2015]", "-", text.lower())
    for form in FORMS + NUMBER_FORMS:
        if found := form.fullmatch(text):
            parts = {name: part for name, part in found.groupdict().items() if part}
            return parts if form in FORMS else {**parts, "number": text}
    return None


@lru_cache(maxsize=1 << 16)
def _when(text: str, order: DateOrder | None) -> When:
    parts = _parts(text)
    if parts is None:
        if re.fullmatch(r"\d{5}(\.\d+)?", text):
            raise ValueError("if it is a spreadsheet's serial number, format the cells as dates")
        raise ValueError("write it like 2019-06, 2019-Q2 or 2019-06-30")
    year = _full_year(parts["year"])
    if "quarter" in parts:
        if parts["quarter"] not in "1234":
            raise ValueError("a quarter is 1 to 4")
        return When("Q", year, 3 * int(parts["quarter"]) - 2)
    if "week" in parts:
        thursday = datetime.date.fromisocalendar(year, int(parts["week"]), 1 + calendar.THURSDAY)
        return When("D", thursday.year, thursday.month, thursday.day)
    if parts.get("zone") in ("z", "utc", "+00:00", "+0000") and int(parts["hour"]) >= 21:
        raise ValueError("in Europe this time falls on the next day; write dates without times")
    month, day = parts.get("month"), parts.get("day")
    if "first" in parts:
        day, month = (parts["first"], parts["second"])[:: -1 if order == "month_first" else 1]
    if month is None and "name" not in parts:
        return When("Y", year)
    date = datetime.date(year, int(month or MONTH_NAMES[parts["name"]]), int(day or 1))
    return When("D" if day else "M", date.year, date.month, date.day)


def _full_year(digits: str) -> int:
    """Two digits stand for the latest such year that is not beyond the next."""
    latest = datetime.date.today().year + 1
    return int(digits) if len(digits) == 4 else latest - (latest - int(digits)) % 100


def _date_order(texts: list[str]) -> DateOrder | None:
    dates = {at: parts for at, parts in enumerate(map(_parts, texts)) if parts and "first" in parts}
    day_first = [at for at, parts in dates.items() if int(parts["first"]) > 12]
    month_first = [at for at, parts in dates.items() if int(parts["second"]) > 12]
    if day_first and month_first:
        usual, odd = sorted((day_first, month_first), key=len, reverse=True)
        raise BadCell(
            odd[0],
            f"{texts[odd[0]]!r} and {texts[usual[0]]!r} differ in the order of day and month.",
        )
    unclear = [at for at, parts in dates.items() if len(parts["year"]) == 2]
    # 01.06.2019 is how much of Europe writes a month, and nobody writes 6 January.
    first_days = all(parts["mark"] == "." and int(parts["first"]) == 1 for parts in dates.values())
    if not (day_first or month_first or first_days):
        unclear += [
            at for at, parts in dates.items() if int(parts["first"]) != int(parts["second"])
        ]
    if unclear:
        raise BadCell(
            unclear[0],
            f"{texts[unclear[0]]!r} is ambiguous: is the day or the month first? Write dates like "
            "2019-06-30, or set `date_order: day_first` or `month_first` for it under `files`.",
        )
    return "month_first" if month_first else "day_first"
