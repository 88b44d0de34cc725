"""Open a file by what it is, not by its name, also if it is packed."""

import gzip
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath

from erpt.errors import InputError
from erpt.sources.files.listing import is_clutter
from erpt.sources.files.opening.frames import parquet_sheet, stata_sheet
from erpt.sources.files.opening.limits import LIMITS, Budget
from erpt.sources.files.opening.messages import json_sheet, xml_sheet
from erpt.sources.files.opening.text import decode, text_sheet
from erpt.sources.files.opening.workbooks import chosen, xls_sheets, xlsx_sheets
from erpt.sources.files.sheet import Sheet

ZIP = b"PK\x03\x04"
# Before Stata 13: the version, the byte order, and two fixed bytes.
STATA = (b"<stata_dta>", *(bytes([v, order, 1, 0]) for v in range(104, 116) for order in (1, 2)))


def open_sheets(path: Path, sheet: str | None = None) -> list[Sheet]:
    """Every visible sheet of the file, or the one named and those that describe it."""
    budget = Budget(path)
    try:
        budget.check("bytes", path.stat().st_size)
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    try:
        sheets = list(_unpacked(data, path, sheet, budget))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each format's library has its own errors for a damaged file
        raise InputError(
            f"{path}: the file is damaged, cut off or encrypted ({error}). Save it anew."
        ) from error
    # Tables are searched as rectangles, which one long row among many short ones makes vast.
    budget.check("cells", sum(len(s.rows) * max(map(len, s.rows), default=0) for s in sheets))
    return sheets


def _unpacked(data: bytes, path: Path, sheet: str | None, budget: Budget) -> Iterator[Sheet]:
    if data.startswith(b"\x1f\x8b"):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(LIMITS["bytes"] + 1)
        budget.check("bytes", len(data))
    if data.startswith(ZIP):
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = archive.namelist()
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise InputError(f"{path}: this kind of workbook is not read. Save it as xlsx or CSV.")
        if "xl/workbook.xml" not in names:
            budget.unpack(archive)
            members = [n for n in names if not any(map(is_clutter, PurePath(n).parts))]
            for name in chosen(path, {n: True for n in members if n[-1] != "/"}, sheet):
                yield from _sheets(archive.read(name), path, None, name, budget)
            return
    yield from _sheets(data, path, sheet, "", budget)


def _sheets(
    data: bytes, path: Path, sheet: str | None, member: str, budget: Budget
) -> Iterable[Sheet]:
    if data.startswith(ZIP):
        return xlsx_sheets(data, path, sheet, budget)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return xls_sheets(data, path, sheet, budget)
    if sheet is not None:
        raise InputError(f"{path}: `sheet` is set, but this is not a workbook. Leave it out.")
    if data.startswith(b"PAR1"):
        return [parquet_sheet(data, path, member, budget)]
    if data.startswith(STATA):
        return [stata_sheet(data, path, member, budget)]
    text = decode(data).rstrip("\0\x1a")
    start = "".join(text[:1000].split())
    if start.startswith("<"):
        return [xml_sheet(text.lstrip(), path, member, budget)]
    if start.startswith(("{", "[{")):
        return [json_sheet(text, path, member, budget)]
    if re.match(r"(CHARSET|AXIS-VERSION)=", start):
        raise InputError(f"{path}: PC-Axis is not read. Download the data as CSV or JSON-stat.")
    return [text_sheet(text, path, member, budget)]
