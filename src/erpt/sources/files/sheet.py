"""A grid of cells, whatever kind of file it came from."""

import datetime
import math
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from pathlib import Path

from erpt.errors import InputError

# Only a workbook's or a parquet file's numbers are floats. Their dates are ISO text.
Cell = str | float


@dataclass(frozen=True, eq=False)
class Sheet:
    path: Path
    rows: list[list[Cell]]
    name: str = ""
    """Of a workbook's sheet, or of a file inside a zip."""
    delimiter: str = ""
    """Empty unless it is a text file."""

    @property
    def place(self) -> str:
        return f"{self.path}, sheet {self.name!r}" if self.name else str(self.path)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else []
        return cells[column] if column < len(cells) else ""

    def error(self, row: int, cause: str) -> InputError:
        """`row` counts from 0; the message counts from 1, as editors do."""
        return InputError(f"{self.place}, row {row + 1}: {cause}")


class BadCell(ValueError):
    """The cell at `position` of a list cannot be read. The caller knows its row."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


@lru_cache(maxsize=1 << 16)  # also makes a label that is repeated on every row one object
def clean(text: str) -> str:
    """Without padding, and with no-break spaces and full-width characters made plain."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFKC", text).replace("\ufeff", "").replace("\u200b", "").strip()


def as_cell(value: object) -> Cell:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(value)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


@lru_cache(maxsize=4096)
def slug(cell: Cell) -> str:
    """The form in which names are compared: `TIME PERIOD` and `time_period` are one."""
    return re.sub(r"[\W_]+", "_", text_of(cell).casefold()).strip("_")


@lru_cache(maxsize=1 << 14)
def folded(text: str) -> str:
    """The form in which words are looked up: in lower case and without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
