"""Find the table in each sheet of a file, and the series in each table."""

import logging
import re
from pathlib import Path

from erpt.errors import InputError
from erpt.sources.files.columns import Column
from erpt.sources.files.eurostat import flag_sheet_name
from erpt.sources.files.numbers import is_missing, is_numeric
from erpt.sources.files.opening import open_sheets
from erpt.sources.files.periods_across import period_row, read_across
from erpt.sources.files.periods_down import headed_layout, read_down, unheaded_layout
from erpt.sources.files.sheet import Sheet, slug, text_of

# The sheets of Eurostat's and FRED's workbooks that only describe the others.
ABOUT = re.compile(r"summary|structure|flags(_\d+)?|readme")

log = logging.getLogger(__name__)


class NoTable(InputError):
    """The file has no periods with numbers: perhaps it is not meant as data."""


def read_columns(path: Path, sheet: str | None = None) -> list[Column]:
    """Every series of the file that has a value."""
    pages = open_sheets(path, sheet)
    sheets = {slug(page.name): page for page in pages}
    described = len(sheets) > 1 and any(re.match("readme|structure|flags", n) for n in sheets)
    columns, without = [], []
    for page in pages:
        if described and ABOUT.fullmatch(slug(page.name)) and slug(page.name) != slug(sheet or ""):
            continue
        found = _read_sheet(page, sheets.get(flag_sheet_name(page.name)))
        columns += [column for column in found if not all(map(is_missing, column.values))]
        if not found and any(is_numeric(cell) for row in page.rows for cell in row):
            without.append(page.place)
    if not columns:
        raise NoTable(
            f"{path}: found no table with periods (like 2019-06, 2019-Q2 or 2019-06-30) and values."
        )
    for place in without:
        log.warning("%s: not read, as it has no table with periods.", place)
    if "readme" in sheets:
        _describe(columns, sheets["readme"])
    return columns


def _read_sheet(sheet: Sheet, flag_sheet: Sheet | None) -> list[Column]:
    layout = headed_layout(sheet)
    if layout is None and (header := period_row(sheet)) is not None:
        return read_across(sheet, header, flag_sheet)
    layout = layout or unheaded_layout(sheet)
    return read_down(sheet, layout, flag_sheet) if layout else []


def _describe(columns: list[Column], readme: Sheet) -> None:
    """FRED's README gives each id a title, which says the unit and whether it is adjusted."""
    titles = {slug(row[0]): text_of(row[1]) for row in readme.rows if len(row) > 1}
    for column in columns:
        if title := titles.get(slug(column.heading)):
            column.labels = {**column.labels, "title": title}
