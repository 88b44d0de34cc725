"""Numbers with a decimal point or comma, grouped digits, Eurostat's flags, and missing marks."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from erpt.config.files import DecimalMark
from erpt.sources.files.cells.spellings import is_period
from erpt.sources.files.sheet import BadCell, Cell, Sheet

MISSING = {"", ":", ".", "..", "...", "-", "--", "\u2013", "\u2014"} | {
    *("na", "n/a", "n.a.", "n.a", "#n/a", "#na", "#nv", "<na>", "nan", "nd", "null", "none"),
    *("n.d.", "n.d", "(nd)", "nc", "x", "/", "#n/a n/a", "#n/d", "na_real_", "missing"),
    *("_", "n/d", "n/e", "s/d"),
}
# Eurostat's flags follow a space; `@` leads a confidentiality status.
_FLAGS = r"(?: (?P<flags>[bcdefimnprsuz]{1,4}))?(?: ?@[a-z])?"
_NOT_AVAILABLE = re.compile(rf":{_FLAGS}", re.IGNORECASE)
_NUMBER = re.compile(
    rf"(?P<sign>[-+\u2212\u2013]?)(?P<digits>[.,]?\d[\d.,' \u2019]*?)(?P<exponent>[eE][-+]?\d+)?"
    rf"(?P<percent> ?%)?(?i:{_FLAGS}| ?[(\[](?P<noted>[bepr])[)\]]| ?\*+)"
)
_PLAIN = re.compile(r"-?\d+\.\d+")
_STARTS_AS_NUMBER = re.compile(r"[-+\u2212\u2013($€£]{0,2} ?[.,]?\d")
_DIGITS = {
    name: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' \u2019])\d{{3}}((?P=gap)\d{{3}})*)"
        rf"([{mark}](?P<fraction>\d*))?"
    )
    for name, mark, other in (("point", ".", ","), ("comma", ",", "."))
}


class Reading(NamedTuple):
    value: float
    """NaN if missing."""
    flags: str = ""
    percent: bool = False


def is_missing(cell: Cell) -> bool:
    if isinstance(cell, float):
        return False
    return cell.lower() in MISSING or (cell[0] == ":" and bool(_NOT_AVAILABLE.fullmatch(cell)))


def is_numeric(cell: Cell) -> bool:
    """Whether it is meant as a number, readable or not."""
    if isinstance(cell, float) or _PLAIN.fullmatch(cell):
        return True
    return bool(_STARTS_AS_NUMBER.match(cell)) and not is_period(cell)


def is_number(cell: Cell) -> bool:
    """Whether it can be read as one, unlike `3M WIBOR` or `2015=100`."""
    return isinstance(cell, float) or (is_numeric(cell) and bool(_NUMBER.fullmatch(cell)))


def read_numbers(cells: Sequence[Cell], sheet: Sheet, mark: DecimalMark | None) -> list[Reading]:
    """One column's values. The decimal mark is settled for all of it at once."""
    mark = mark or _decimal_mark(cells, sheet)
    readings = []
    for position, cell in enumerate(cells):
        reading = _read(cell, mark)
        if reading is None or math.isinf(reading.value):
            other = _read(cell, "comma" if mark == "point" else "point")
            why = f" with a decimal {mark}" if reading is None and other else ""
            raise BadCell(
                position, f"{cell!r} is not a number{why}. Correct it, or leave it empty."
            )
        readings.append(reading)
    return readings


def _read(cell: Cell, mark: DecimalMark) -> Reading | None:
    if isinstance(cell, float) or (mark == "point" and _PLAIN.fullmatch(cell)):
        return Reading(float(cell))
    if is_missing(cell):
        return Reading(math.nan)
    number = _NUMBER.fullmatch(cell)
    digits = number and _DIGITS[mark].fullmatch(number["digits"])
    if not (number and digits):
        return None
    whole = re.sub(r"\D", "", digits["whole"])
    size = float(f"0{whole}.{digits['fraction'] or 0}{number['exponent'] or ''}")
    negative = number["sign"] not in ("", "+")
    flags = (number["flags"] or number["noted"] or "").lower()
    return Reading(-size if negative else size, flags, bool(number["percent"]))


def _decimal_mark(cells: Sequence[Cell], sheet: Sheet) -> DecimalMark:
    """From the column if it tells, else from the rest of the sheet, else from the delimiter."""
    if mark := _evident_mark(cells):
        return mark
    either = [at for at, cell in enumerate(cells) if isinstance(cell, str) and _is_either(cell)]
    if not either:
        return "point"
    others = (cell for row in sheet.rows for cell in row if not is_period(cell, numbers=True))
    if mark := _evident_mark(others):
        return mark
    if sheet.delimiter != ";" and not any("," in str(cells[at]) for at in either):
        return "point"
    raise BadCell(
        either[0],
        f"{cells[either[0]]!r} is ambiguous: does the mark set off decimals or thousands? "
        "Set `decimal: point` or `decimal: comma` for the file under `files`.",
    )


def _evident_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """By the first number that can be read in one way only."""
    for cell in cells:
        if isinstance(cell, str):
            point, comma = _read(cell, "point"), _read(cell, "comma")
            if (point is None) != (comma is None):
                return "point" if comma is None else "comma"
    return None


def _is_either(cell: str) -> bool:
    return not is_missing(cell) and _read(cell, "point") != _read(cell, "comma")
