"""Open a file by what it is, not by its name: text, a workbook, parquet, or one of them packed."""

import datetime
import gzip
import io
import logging
import math
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path, PurePath

import pandas as pd

from erpt.errors import InputError
from erpt.sources.files.eurostat import flag_sheet_name
from erpt.sources.files.sheet import Cell, Sheet, clean, slug
from erpt.sources.files.text import text_sheet

MAX_BYTES = 100_000_000
MAX_CELLS = 20_000_000
# The other sheets of Krippner's workbook hold month-end, daily and policy rates.
MAIN_SHEET = "monthly_average_ssr_series"

log = logging.getLogger(__name__)


def open_sheets(path: Path, sheet: str | None = None) -> list[Sheet]:
    """Every visible sheet of the file, or the one named and those that describe it."""
    try:
        _check_size(path, path.stat().st_size)
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    try:
        return list(_unpacked(data, path, sheet))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each format's library has its own errors for a damaged file
        raise InputError(f"{path}: the file is damaged, cut off or encrypted ({error}).") from error


def is_clutter(name: str) -> bool:
    """What systems and people leave beside data: hidden and lock files, a README."""
    starts = (".", "~$", "__macosx", "readme", "license", "licence", "thumbs.db", "desktop.ini")
    return name.casefold().startswith(starts)


def _unpacked(data: bytes, path: Path, sheet: str | None) -> Iterator[Sheet]:
    if data.startswith(b"\x1f\x8b"):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        _check_size(path, len(data))
    if data.startswith(b"PK\x03\x04"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = archive.namelist()
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise InputError(f"{path}: this kind of workbook is not read. Save it as xlsx or CSV.")
        if "xl/workbook.xml" not in names:
            _check_size(path, _unzipped_size(archive))
            members = [n for n in names if not any(map(is_clutter, PurePath(n).parts))]
            for name in _chosen(path, {n: True for n in members if n[-1] != "/"}, sheet):
                yield from _sheets(archive.read(name), path, None, name)
            return
    yield from _sheets(data, path, sheet, "")


def _sheets(data: bytes, path: Path, sheet: str | None, member: str) -> Iterable[Sheet]:
    if data.startswith(b"PK\x03\x04"):
        _check_size(path, _unzipped_size(zipfile.ZipFile(io.BytesIO(data))))
        return _xlsx(data, path, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _xls(data, path, sheet)
    if sheet is not None:
        raise InputError(f"{path}: `sheet` is set, but this is not a workbook.")
    if data.startswith(b"PAR1"):
        return [_parquet(data, path, member)]
    return [text_sheet(data, path, member)]


def _xlsx(data: bytes, path: Path, sheet: str | None) -> list[Sheet]:
    import openpyxl  # slow to import, and most runs read no workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles and charts
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        visible = {page.title: page.sheet_state == "visible" for page in book.worksheets}
        sheets = []
        for name in _chosen(path, visible, sheet):
            book[name].reset_dimensions()  # many writers state a wrong size
            rows = ([_shown(c.value, c.number_format) for c in row] for row in book[name].rows)
            sheets.append(Sheet(path, _bounded(path, rows), name))
    return sheets


def _xls(data: bytes, path: Path, sheet: str | None) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def read(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _shown(cell.value, style and style.format_str)

    for name in _chosen(path, {page.name: not page.visibility for page in book.sheets()}, sheet):
        rows = ([read(cell) for cell in row] for row in book.sheet_by_name(name).get_rows())
        yield Sheet(path, _bounded(path, rows), name)


def _parquet(data: bytes, path: Path, name: str) -> Sheet:
    from pyarrow import parquet

    about = parquet.read_metadata(io.BytesIO(data))
    groups = (about.row_group(number) for number in range(about.num_row_groups))
    _check_size(path, sum(group.total_byte_size for group in groups))
    _check_cells(path, about.num_rows * about.num_columns)
    frame = pd.read_parquet(io.BytesIO(data))
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    columns = (
        [_cell(heading), *map(_cell, column.astype(object).where(column.notna(), None))]
        for heading, column in frame.items()
    )
    return Sheet(path, [list(row) for row in zip(*columns, strict=True)], name)


def _chosen(path: Path, visible: dict[str, bool], sheet: str | None) -> list[str]:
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
    cell = _cell(value)
    if isinstance(cell, float) and number_format and "%" in number_format:
        is_literal = "\\%" in number_format or '%"' in number_format
        return f"{cell if is_literal else 100 * cell:.14e}%"
    return cell


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(value)


def _bounded(path: Path, rows: Iterable[list[Cell]]) -> list[list[Cell]]:
    """A small workbook can stand for a vast grid of empty cells."""
    kept, cells = [], 0
    for row in rows:
        cells += len(row) + 1
        _check_cells(path, cells)
        kept.append(row)
    return kept


def _unzipped_size(archive: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


def _check_size(path: Path, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{path}: the file, or what it unpacks to, is over the limit of "
            f"{MAX_BYTES // 1_000_000} MB. Download only the series you need."
        )


def _check_cells(path: Path, cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"{path}: the table is over the limit of {MAX_CELLS:,} cells.")
