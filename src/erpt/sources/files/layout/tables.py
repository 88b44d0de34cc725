"""Every series of a file: find the periods, then the numbers beside them, then their labels."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path

from erpt.errors import InputError
from erpt.sources.files.cells.flags import flag_sheet_name
from erpt.sources.files.cells.numbers import is_missing, is_numeric
from erpt.sources.files.cells.spellings import is_part, is_period
from erpt.sources.files.layout.axis import find_axis
from erpt.sources.files.layout.block import find_block
from erpt.sources.files.layout.calendars import unfolded
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.layout.grid import Grid
from erpt.sources.files.layout.roles import LABELS
from erpt.sources.files.layout.series import read_series
from erpt.sources.files.opening.formats import open_sheets
from erpt.sources.files.sheet import Cell, Sheet, slug, text_of

# The sheets of Eurostat's and FRED's workbooks that only describe the others.
ABOUT = re.compile(r"summary|structure|flags(_\d+)?|readme")
NOTES = re.compile(
    r"(\w*_)?(contents?|notes?|cover|about|info|meta_?data|inhalt\w*|sommaire|caract.ristiques)"
    r"(_\w*)?"
)
LONGEST_NOTES = 5  # dates
MOST_TABLES = 500  # in one sheet

log = logging.getLogger(__name__)


class NoTable(InputError):
    """The file has no periods with numbers: perhaps it is not meant as data."""


def read_columns(path: Path, sheet: str | None = None) -> list[Column]:
    """Every series of the file that has a value."""
    pages = open_sheets(path, sheet)
    sheets = {slug(page.name): page for page in pages}
    if len(sheets) > 1 and any(re.match("readme|structure|flags", name) for name in sheets):
        asked = slug(sheet or "")
        pages = [p for p in pages if slug(p.name) == asked or not ABOUT.fullmatch(slug(p.name))]
    found = _without_notes(pages, sheets)
    if not found:
        raise NoTable(
            f"{path}: found no table with periods (like 2019-06, 2019-Q2 or 2019-06-30) and "
            f"values.{_first_cell(pages)} Save it with a column of periods beside the numbers."
        )
    for page in pages:
        if page not in found and any(is_numeric(cell) for row in page.rows for cell in row):
            log.warning(
                "%s: not read, as it has no series. Name it in `sheet` if it has.", page.place
            )
    columns = [column for own in found.values() for column in _told_apart(own)]
    if "readme" in sheets:
        _describe(columns, sheets["readme"])
    return columns


def _first_cell(pages: list[Sheet]) -> str:
    """Of a row amid the numbers, where a period would be expected."""
    rows = [row for page in pages for row in page.rows if any(map(is_numeric, row[1:3]))]
    cell = text_of(rows[len(rows) // 2][0])[:40] if rows else ""
    return f" {cell!r} is not a month or quarter of a calendar year." if cell else ""


def _without_notes(pages: list[Sheet], sheets: dict[str, Sheet]) -> dict[Sheet, list[Column]]:
    """A contents sheet has dates and numbers too, but no run of them under one name."""
    found: dict[Sheet, list[Column]] = {}
    faults = []
    for page in pages:
        try:
            tables = list(_tables(page, sheets.get(flag_sheet_name(page.name))))
        except InputError as error:
            dates = {cell for row in page.rows for cell in row if is_period(cell, numbers=True)}
            if len(dates) > LONGEST_NOTES and not _is_named_as_notes(page):
                raise
            faults.append(error)
            continue
        if columns := [c for table in tables for c in table if not all(map(is_missing, c.values))]:
            found[page] = columns
    if faults and not found:
        raise faults[0]
    data = [page for page in pages if page in found and not _is_notes(page, found[page])]
    return {page: found[page] for page in data or found}


def _is_named_as_notes(page: Sheet) -> bool:
    return bool(NOTES.fullmatch(slug(page.name)))


def _is_notes(page: Sheet, columns: list[Column]) -> bool:
    """By its name, or as each of its dates has a row with a description of its own."""
    if _is_named_as_notes(page):
        return all(
            len(column.rows) <= LONGEST_NOTES or _is_list(page, column.rows) for column in columns
        )
    rows = [
        row for column in columns if column.position == columns[0].position for row in column.rows
    ]
    labels = {"series", "geo"} if len(columns[0].rows) == 1 else LABELS
    return not labels & columns[0].labels.keys() and _is_list(page, rows)


def _is_list(page: Sheet, rows: list[int]) -> bool:
    seen: set[tuple[Cell, ...]] = {()}
    for row in rows:
        cells = (cell for cell in page.rows[row] if not (is_missing(cell) or is_numeric(cell)))
        words = tuple(cell for cell in cells if not (is_period(cell) or is_part(cell)))
        if words in seen:
            return False
        seen.add(words)
    return True


def _tables(sheet: Sheet, flag_sheet: Sheet | None) -> Iterator[list[Column]]:
    grids = [Grid.of(sheet)]
    for grid in grids:
        if len(grids) > MOST_TABLES:
            raise InputError(f"{sheet.place}: this is over the limit of {MOST_TABLES} tables.")
        axis = find_axis(grid, follows=grid is not grids[0])
        if block := axis and find_block(axis):
            yield unfolded(read_series(block, flag_sheet))
            grids += block.rest


def _told_apart(columns: list[Column]) -> list[Column]:
    """Lengthen the titles that several series share, so that `column` can choose each."""
    for said in (lambda c: c.around, lambda c: c.titles, lambda c: (c.position,)):
        alike: dict[str, list[Column]] = {}
        for column in columns:
            alike.setdefault(column.title, []).append(column)
        for group in alike.values():
            common = set.intersection(*(set(said(column)) for column in group))
            for column in group:
                column.prefix += tuple(text for text in said(column) if text not in common)[:2]
    return columns


def _describe(columns: list[Column], readme: Sheet) -> None:
    """FRED's README gives each id a title, which says the unit and whether it is adjusted."""
    titles = {slug(row[0]): text_of(row[1]) for row in readme.rows if len(row) > 1}
    for column in columns:
        if title := titles.get(slug(column.heading)):
            column.labels = {**column.labels, "title": title}
