"""Tables as CSV and in one workbook. Whatever a user named stays text in both."""

import csv
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from erpt.report.output.typeset import footnote
from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Number, Plain, Table, row_jobs, warnings
from erpt.workflow.files import replacing
from erpt.workflow.storage import FORMULA

SHEET_NAME_LENGTH = 31
SUFFIXES = ("", ", lower", ", upper", ", remark")


def flat(table: Table, simulated: bool) -> pd.DataFrame:
    """Unrounded numbers, with the ends of their bands and any remarks in columns of their own."""
    columns: list[tuple[str, Sequence[Any]]] = []
    for heading, cells in zip(table.headings, zip(*table.rows, strict=True), strict=True):
        name = ": ".join(filter(None, heading))
        parts = zip(SUFFIXES, zip(*map(_parts, cells), strict=True), strict=True)
        columns += [
            (name + suffix, values)
            for suffix, values in parts
            if not suffix or any(value is not None for value in values)
        ]
    flags = [
        "; ".join(dict.fromkeys(f"{j.name}: {j.flag}" for j in row_jobs(row) if j.flag))
        for row in table.rows
    ]
    columns += [("Flag", flags)] * any(flags)
    columns += [("Warning", [wording.SIMULATED] * len(flags))] * simulated
    names, values = zip(*columns, strict=True)
    return pd.DataFrame(np.array(values, dtype=object).T, columns=list(names), dtype=object)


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
        if isinstance(value, str):
            return f"'{value}" if FORMULA.match(value) else value
        return None if pd.isna(value) else value

    with replacing(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        rows = [frame.columns, *frame.to_numpy(object)]
        csv.writer(file, lineterminator="\n").writerows(map(inert, row) for row in rows)


def write_workbook(path: Path, tables: Sequence[Table], simulated: bool) -> None:
    """A sheet of contents, then one for each table."""
    book = Workbook(write_only=True)
    names = _sheet_names(tables)
    contents = pd.DataFrame({"Sheet": names, "Table": [table.title for table in tables]})
    _add_sheet(book, "contents", ["Tables of the report", wording.SIMULATED * simulated], contents)
    for name, table in zip(names, tables, strict=True):
        above = [table.title, footnote(table), *warnings(table, simulated)]
        _add_sheet(book, name, above, flat(table, simulated=False))
    with replacing(path) as partial:
        book.save(partial)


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
        value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
        if not (bold or value.startswith(("=", "#"))):
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type = "s"  # or a leading = would make it a formula
        if bold:
            text.font = Font(bold=True)
        return text

    rows = frame.to_numpy(object)
    for number, (heading, values) in enumerate(zip(frame.columns, rows.T, strict=True), start=1):
        longest = max(len(text) for text in (heading, *values) if isinstance(text, str))
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 2, 60)
    for number, line in enumerate(filter(None, above)):
        sheet.append([cell(line, bold=not number)])
    sheet.append([])
    sheet.append([cell(heading, bold=True) for heading in frame.columns])
    for row in rows:
        sheet.append(list(map(cell, row)))
