"""Tables with a column for each period: Eurostat's TSV and workbooks, and others like them."""

import re

from erpt.sources.files.columns import REMARKS, ROWS_TO_SEARCH, Column, role
from erpt.sources.files.dates import is_period
from erpt.sources.files.eurostat import flag_beside, stated_above
from erpt.sources.files.numbers import is_missing, is_numeric
from erpt.sources.files.sheet import Cell, Sheet, slug, text_of


def period_row(sheet: Sheet) -> int | None:
    """The first row that is a run of periods, if it comes before any row with a value."""
    for row, cells in enumerate(sheet.rows[:ROWS_TO_SEARCH]):
        periods = [cell for cell in cells if is_period(cell, numbers=True)]
        numbers = [cell for cell in cells if is_numeric(cell) and cell not in periods]
        says_time = any(slug(cell).endswith(("time", "time_period")) for cell in cells)
        alike = len({is_period(cell) for cell in periods}) == 1
        if len(periods) > len(numbers) and alike and (says_time or len(periods) > 2):
            return row
        if periods and numbers:
            return None
    return None


def read_across(sheet: Sheet, header: int, flag_sheet: Sheet | None) -> list[Column]:
    top = sheet.rows[header]
    dated = _period_columns(sheet, header)
    labelled = [at for at, cell in enumerate(top) if at not in dated and (cell or at < dated[0])]
    headings = [top[at] for at in labelled]
    stated = stated_above(sheet, header)
    columns: list[Column] = []
    for row in range(header + 1, len(sheet.rows)):
        names = [sheet.cell(row, at) for at in labelled]
        values = [sheet.cell(row, at) for at in dated]
        if not any(is_numeric(cell) or (cell and is_missing(cell)) for cell in values):
            if row == header + 1 and "time" in map(slug, headings):
                headings = names  # `GEO (Labels)` stands below `TIME`
            continue
        _check_alignment(sheet, header, row, dated)
        labels = _labels(headings, names)
        identifiers = tuple(text for name, text in labels.items() if not REMARKS.fullmatch(name))
        column = Column(sheet, "", stated | labels, identifiers)
        for at, value in zip(dated, values, strict=True):
            flag = flag_beside(sheet, flag_sheet, row, at) if stated else ""
            column.add(row, top[at], value, flag)
        columns.append(column)
    return columns


def _period_columns(sheet: Sheet, header: int) -> list[int]:
    """Those with a misspelt period too, so that it is reported and its value is not lost."""
    dated: list[int] = []
    for at, cell in enumerate(sheet.rows[header]):
        below = (sheet.cell(row, at) for row in range(header + 1, len(sheet.rows)))
        suspect = cell != "" and (dated or re.search(r"\d\d\d", text_of(cell)))
        if is_period(cell, numbers=True) or (suspect and any(map(is_numeric, below))):
            dated.append(at)
    return dated


def _labels(headings: list[Cell], names: list[Cell]) -> dict[str, str]:
    """Eurostat's TSV has all dimensions in one cell: `freq,unit,geo\\TIME_PERIOD`."""
    labels: dict[str, str] = {}
    for heading, name in zip(map(text_of, headings), map(text_of, names), strict=True):
        if "\\" in heading and heading.count(",") == name.count(","):
            pairs = list(zip(heading.split(","), name.split(","), strict=True))
        else:
            pairs = [(heading, name)]
        for dimension, code in pairs:
            is_corner = role(dimension) in ("", "time", "date", "period")
            labels.setdefault(
                f"label_{len(labels)}" if is_corner else role(dimension), code.strip()
            )
    return labels


def _check_alignment(sheet: Sheet, header: int, row: int, dated: list[int]) -> None:
    cells = sheet.rows[row]
    if sheet.delimiter and len(cells) <= dated[-1]:
        raise sheet.error(row, "this row has fewer fields than there are periods.")
    for at in range(dated[0], len(cells)):
        if is_numeric(cells[at]) and sheet.cell(header, at) == "":
            raise sheet.error(row, f"the number in column {at + 1} has no period above it.")
