"""Tables as CSV and in one workbook. Whatever a user named stays text in both."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from erpt.report import wording
from erpt.report.blocks import Cell, Number, Plain, Table, row_jobs, warnings
from erpt.report.typeset import footnote

SHEET_NAME_LENGTH = 31


def flat(table: Table, simulated: bool) -> pd.DataFrame:
    """Unrounded numbers, with the ends of their bands and any remarks in columns of their own."""
    columns: list[pd.Series[Any]] = []
    for heading, cells in zip(table.headings, zip(*table.rows, strict=True), strict=True):
        name = ": ".join(filter(None, heading))
        parts = zip(
            ("", ", lower", ", upper", ", remark"),
            zip(*map(_parts, cells), strict=True),
            strict=True,
        )
        columns += [
            pd.Series(values, name=name + suffix, dtype=object)
            for suffix, values in parts
            if not suffix or any(value is not None for value in values)
        ]
    flags = [
        "; ".join(dict.fromkeys(f"{j.name}: {j.flag}" for j in row_jobs(row) if j.flag))
        for row in table.rows
    ]
    if any(flags):
        columns.append(pd.Series(flags, name="Flag"))
    if simulated:
        columns.append(pd.Series([wording.SIMULATED] * len(flags), name="Warning"))
    return pd.concat(columns, axis=1)


def _parts(cell: Cell) -> tuple[float | str | None, float | None, float | None, str | None]:
    match cell:
        case Number(value=value) if value.unbounded:
            return wording.NOT_IDENTIFIED, None, None, cell.remark or None
        case Number(value=value) if value.has_band:
            return value.estimate, value.lower, value.upper, cell.remark or None
        case Number(value=value):
            return value.estimate, None, None, cell.remark or None
        case Plain():
            return cell.value, None, None, cell.remark or None
    return cell, None, None, None


def write_csv(path: Path, frame: pd.DataFrame) -> None:
    """With an apostrophe before any text that a spreadsheet would run as a formula."""

    def inert(value: Any) -> Any:
        is_formula = isinstance(value, str) and re.match(r"[\t\r]|\s*[=+\-@]", value)
        return f"'{value}" if is_formula else value

    frame.map(inert).rename(columns=inert).to_csv(path, index=False)


def write_workbook(path: Path, tables: Sequence[Table], simulated: bool) -> None:
    """A sheet of contents, then one for each table."""
    book = Workbook(write_only=True)
    names = _sheet_names(tables)
    contents = pd.DataFrame({"Sheet": names, "Table": [table.title for table in tables]})
    _add_sheet(book, "contents", ["Tables of the report", wording.SIMULATED * simulated], contents)
    for name, table in zip(names, tables, strict=True):
        above = [table.title, footnote(table), *warnings(table, simulated)]
        _add_sheet(book, name, above, flat(table, simulated=False))
    book.save(path)


def _sheet_names(tables: Sequence[Table]) -> list[str]:
    """The tables' names, cut and numbered where they are too long for Excel."""
    return [
        table.name
        if len(table.name) <= SHEET_NAME_LENGTH
        else f"{table.name[: SHEET_NAME_LENGTH - 4]}~{number}"
        for number, table in enumerate(tables, start=1)
    ]


def _add_sheet(book: Workbook, name: str, above: Sequence[str], frame: pd.DataFrame) -> None:
    sheet = book.create_sheet(name)

    def cell(value: Any, bold: bool = False) -> Any:
        if not isinstance(value, str):
            return value if value is not None and math.isfinite(value) else None
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"  # or a leading = would make it a formula
        if bold:
            text.font = Font(bold=True)
        return text

    for number, (heading, values) in enumerate(frame.items(), start=1):
        longest = max(len(text) for text in (heading, *values) if isinstance(text, str))
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 2, 60)
    for number, line in enumerate(filter(None, above)):
        sheet.append([cell(line, bold=not number)])
    sheet.append([])
    sheet.append([cell(heading, bold=True) for heading in frame.columns])
    for row in frame.itertuples(index=False):
        sheet.append(list(map(cell, row)))
