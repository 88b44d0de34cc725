"""A part of a sheet, turned if need be so that time runs down it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Self

from erpt.errors import InputError
from erpt.sources.files.cells.spellings import is_period
from erpt.sources.files.sheet import Cell, Sheet

HEADING_ROWS = 30
_WITH_WORDS = re.compile(r"(|.* )(\d{4}[MQKT]\d\d?\*?)(| .*)|(X)(\d{4}[.MQ]+\d\d?)()")


@dataclass(frozen=True, eq=False)
class Grid:
    sheet: Sheet
    columns: Sequence[Sequence[Cell]]
    """All of one length."""
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    """Both count in the sheet, where a turned grid's columns are rows."""
    turned: bool = False

    @classmethod
    def of(cls, sheet: Sheet) -> Self:
        numbers = [number for number, row in enumerate(sheet.rows) if row.count("") < len(row)]
        rows = [sheet.rows[number] for number in numbers]
        for at in reversed(range(min(len(rows), HEADING_ROWS))):
            if two := _periods_and_words(rows[at]):
                rows[at : at + 1], numbers[at : at + 1] = two, [numbers[at]] * 2
        columns = list(zip_longest(*rows, fillvalue=""))
        used = [at for at, cells in enumerate(columns) if cells.count("") < len(cells)]
        return cls(sheet, [columns[at] for at in used], numbers, used)

    @property
    def height(self) -> int:
        return len(self.row_numbers)

    def row(self, row: int) -> list[Cell]:
        return [cells[row] for cells in self.columns]

    def transposed(self) -> Self:
        columns = list(zip(*self.columns, strict=True))
        return type(self)(
            self.sheet, columns, self.column_numbers, self.row_numbers, not self.turned
        )

    def only(self, columns: Iterable[int]) -> Self:
        kept = list(columns)
        numbers = [self.column_numbers[at] for at in kept]
        return replace(self, columns=[self.columns[at] for at in kept], column_numbers=numbers)

    def below(self, row: int) -> Self:
        """From `row` on."""
        columns = [cells[row:] for cells in self.columns]
        return replace(self, columns=columns, row_numbers=self.row_numbers[row:])

    def in_sheet(self, row: int, at: int) -> tuple[int, int]:
        numbers = self.row_numbers[row], self.column_numbers[at]
        return (numbers[1], numbers[0]) if self.turned else numbers

    def error(self, row: int, at: int, cause: str) -> InputError:
        return self.sheet.error(self.in_sheet(row, at)[0], cause)


def _periods_and_words(row: list[Cell]) -> list[list[Cell]]:
    """Two rows of headings from one such as PxWeb's `Index 2019M06`, or R's `X2019.06`."""
    found = [isinstance(c, str) and not is_period(c) and _WITH_WORDS.fullmatch(c) for c in row]
    if len({match[2] or match[5] for match in found if match}) < max(3, len(row) / 20):
        return []
    periods = [m[2] or m[5] if m else cell for m, cell in zip(found, row, strict=True)]
    return [periods, [(m[1] + m[3]).strip() if m and m[2] else "" for m in found]]
