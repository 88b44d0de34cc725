"""Excel's workbooks, as the cells that they show."""

import io
import logging
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

from erpt.errors import InputError
from erpt.sources.files.cells.flags import flag_sheet_name
from erpt.sources.files.opening.limits import Budget
from erpt.sources.files.sheet import Cell, Sheet, as_cell, slug

# The other sheets of Krippner's workbook hold month-end, daily and policy rates.
MAIN_SHEET = "monthly_average_ssr_series"
TAGS_OF_A_VALUE = 7  # at most, with its formula and its share of a row

log = logging.getLogger(__name__)


def xlsx_sheets(data: bytes, path: Path, sheet: str | None, budget: Budget) -> list[Sheet]:
    import openpyxl  # slow to import, and most runs read no workbook

    archive = zipfile.ZipFile(io.BytesIO(data))
    budget.unpack(archive)
    budget.spend(blanks=_empty_tags(archive))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles and charts
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        visible = {page.title: page.sheet_state == "visible" for page in book.worksheets}
        sheets = []
        for name in chosen(path, visible, sheet):
            book[name].reset_dimensions()  # many writers state a wrong size
            rows = (
                ["" if c.value is None else _shown(c.value, c.number_format) for c in row]
                for row in book[name].rows
            )
            sheets.append(Sheet(path, budget.kept(rows), name))
    return sheets


def xls_sheets(data: bytes, path: Path, sheet: str | None, budget: Budget) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def read(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return as_cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _shown(cell.value, style and style.format_str)

    for name in chosen(path, {page.name: not page.visibility for page in book.sheets()}, sheet):
        rows = ([read(cell) for cell in row] for row in book.sheet_by_name(name).get_rows())
        yield Sheet(path, budget.kept(rows), name)


def chosen(path: Path, visible: dict[str, bool], sheet: str | None) -> list[str]:
    """Of a workbook's sheets or an archive's files, those to read."""
    if sheet is not None:
        if slug(sheet) in map(slug, visible):
            wanted = (slug(sheet), flag_sheet_name(sheet), "readme")
            return [name for name in visible if slug(name) in wanted]
        raise InputError(f"{path}: there is no sheet {sheet!r}. It has: {', '.join(visible)}.")
    if main := [name for name in visible if slug(name).endswith(MAIN_SHEET)]:
        return main
    if hidden := [name for name, shown in visible.items() if not shown]:
        log.warning("%s: hidden sheets are not read: %s.", path, ", ".join(hidden))
    return [name for name, shown in visible.items() if shown]


def _shown(value: object, number_format: str | None) -> Cell:
    """A cell that shows 2.5% stores 0.025."""
    cell = as_cell(value)
    if isinstance(cell, float) and number_format and "%" in number_format:
        is_literal = "\\%" in number_format or '%"' in number_format
        return f"{cell if is_literal else 100 * cell:.14e}%"
    return cell


def _empty_tags(archive: zipfile.ZipFile) -> int:
    """Counted in the bytes, since the library takes minutes to walk through millions."""
    empty = 0
    for xml in (archive.read(name) for name in archive.namelist() if name.endswith(".xml")):
        values = sum(
            xml.count(tag + b"></") - 2 * xml.count(b"<%s></" % tag) for tag in (b"v", b"t")
        )
        empty += max(xml.count(b"<") - TAGS_OF_A_VALUE * values, 0)
    return empty
