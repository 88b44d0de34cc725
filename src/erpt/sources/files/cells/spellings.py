"""The ways in which one cell may spell a period, or the part of one that goes with a year."""

import re
from functools import lru_cache

from erpt.sources.files.cells.languages import is_month
from erpt.sources.files.sheet import Cell, folded, text_of

Parts = dict[str, str]

_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
ROMAN = {numeral: str(number) for number, numeral in enumerate(_NUMERALS, 1)}

_YEAR = r"(?P<year>(?:1[6-9]|2[01])\d\d)"
_ANY_YEAR = r"(?P<year>(?:1[6-9]|2[01])?\d\d)"
_NAME = r"(?P<name>[^\W\d_]{3,12})"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?"
_GAP = r"[-_/.,:' ]{0,3}"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[-, ]+)?"
_TIME = r"(?:[t ](?P<hour>\d\d?):[\d:.]+ ?(?:[ap]m)?(?P<zone>z|utc|[-+]\d\d:?\d\d)?)?"
_MONTH = r"(?:m|mm|month|monat|mes) ?(?P<month>\d\d?)"
_QUARTER = r"(?P<quarter>0?\d|i{1,3}|iv)"
_QUARTER_WORD = (
    r"(?:[qtk]|qtr|qrt|quart(?:al|er)?|k[vw](?!i)(?:arta+[lł]\w?)?|trim(?:estr(?:e|ul))?|vj"
    r"|vierteljahr|ctvrtleti|stvrtrok|negyedev|кв(?:артал)?)"
)
_NTH_QUARTER = rf"{_QUARTER}(?:st|nd|rd|th|er|e|eme|o)?{_GAP}{_QUARTER_WORD}"
_QUARTER_N = rf"{_QUARTER_WORD}[. ]{{0,2}}{_QUARTER}"
# A number with no letter beside it counts months or quarters: only the whole column tells which.
_COUNT = rf"(?P<count>\d\d?|{'|'.join(ROMAN)})"

FORMS = tuple(
    re.compile(form)
    for form in (
        rf"{_YEAR}(?P<mark>[-/ :_]|\. ){_COUNT}",
        rf"{_YEAR}{_GAP}{_QUARTER_N}",
        rf"{_YEAR}[-/.] ?(?P<month>\d\d?)[-/.] ?(?P<day>\d\d?){_TIME}",
        rf"{_YEAR}{_GAP}{_MONTH}(?:d(?P<day>\d\d))?",
        rf"{_YEAR}{_GAP}{_NTH_QUARTER}",
        rf"{_YEAR}{_GAP}{_NAME}(?:{_GAP}{_DAY})?",
        rf"{_YEAR}{_GAP}w(?P<week>\d\d?)",
        rf"{_YEAR}{_GAP}(?:[hs]|s0|half)(?P<half>[12])",
        rf"{_YEAR}{_GAP}(?:jj00|a01)",
        rf"{_QUARTER_N}{_GAP}{_ANY_YEAR}",
        rf"{_NTH_QUARTER}{_GAP}{_ANY_YEAR}",
        rf"{_MONTH}[-/ ]{_YEAR}",
        rf"(?!\d+\.\d){_COUNT}(?P<mark>[-/ .]|\. ){_YEAR}",
        rf"{_NAME}{_GAP}{_ANY_YEAR}",
        rf"(?P<year>\d\d)(?:-{_NAME}|-?q(?P<quarter>\d)|m(?P<month>\d\d))",
        rf"{_WEEKDAY}{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}{_TIME}",
        rf"{_WEEKDAY}{_NAME}{_GAP}{_DAY}[-/, ]+{_YEAR}{_TIME}",
        rf"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?P=mark) ?{_ANY_YEAR}{_TIME}",
    )
)
# These could as well be values, so they count only where a period is expected.
NUMBER_FORMS = tuple(
    re.compile(form)
    for form in (
        rf"{_YEAR}(?:(?P<month>\d\d)(?P<day>\d\d)?)?(?:[.,]0+)?",
        rf"(?=19|20){_YEAR}(?P<count>[1-9])(?:[.,]0)?",
        rf"{_YEAR}(?P<mark>\.)(?P<count>\d+)",
        rf"(?P<month>0?[1-9]|1[012])\.{_YEAR}",
    )
)
# Footnote marks, the World Bank's `[YR2019]`, and words for "of" and "year".
_DECORATION = re.compile(
    r" ?(\[.*\]|\(\w{1,12}\.?\)|\*+| \d\)| [per]| ?(?<=[\d ])(r|г)\.)$|\.$|^luna |(?<= )(del?|of) "  # noqa: RUF001
)
_MAY_BE_ONE = re.compile(r"(?!-?\d{1,3}[.,]\d{1,3}$).{0,32}\d\d.{0,32}")


@lru_cache(maxsize=1 << 16)
def parts_of(text: str) -> Parts | None:
    """The named pieces of a period, with `number` among them if it could also be a value."""
    if not _MAY_BE_ONE.fullmatch(text):
        return None
    text = _DECORATION.sub("", re.sub("[\u2010-\u2015]", "-", " ".join(folded(text).split())))
    for form in FORMS + NUMBER_FORMS:
        if (found := form.fullmatch(text)) is None:
            continue
        parts = {name: ROMAN.get(part, part) for name, part in found.groupdict().items() if part}
        if "name" not in parts or is_month(parts["name"]):
            return parts if form in FORMS else {**parts, "number": text}
    return None


def is_period(cell: Cell, *, numbers: bool = False) -> bool:
    """Whether it is written like a period. With `numbers`, 2019 and 201906 are too."""
    if isinstance(cell, float) and not numbers:
        return False
    parts = parts_of(text_of(cell))
    return parts is not None and (numbers or "number" not in parts)


def is_year(cell: Cell) -> bool:
    parts = parts_of(text_of(cell))
    return parts is not None and parts.keys() <= {"year", "number"}


def is_part(cell: Cell) -> bool:
    """Whether it is a month or quarter without its year: `Jan`, `M01`, `Q1`, `IV`, or 1 to 12."""
    parts = parts_of(f"2000 {text_of(cell)}") if cell != "" else None
    if parts is None or "day" in parts or is_year(f"2000 {text_of(cell)}"):
        return False
    return 1 <= int(parts.get("count", 1)) <= 12
