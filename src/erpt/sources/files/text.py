"""Delimited text in any usual encoding, as rows of cells."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from erpt.errors import InputError
from erpt.sources.files.sheet import Cell, Sheet, clean

# In order of preference: a comma also occurs inside the cells of the others.
DELIMITERS = "\t;|,"
LINES_TO_SNIFF = 200
COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$).|```")  # but not #N/A or #DIV/0!
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def text_sheet(data: bytes, path: Path, name: str) -> Sheet:
    text = decode(data).rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file, a workbook or a parquet file.")
    if text.lstrip()[:1] in ("<", "{"):
        raise InputError(f"{path}: this is a web page, XML or JSON. Download the data as CSV.")
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter(text)
    if delimiter == " ":
        return Sheet(path, [list(clean(line).split()) for line in text.splitlines()], name, " ")
    sheet = Sheet(path, [], name, delimiter)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for fields in reader:
            _append(sheet, list(map(clean, fields)), reader.line_num)
    except csv.Error as error:
        raise sheet.error(len(sheet.rows), f"{error}. Is a quotation mark left open?") from None
    return sheet


def decode(data: bytes) -> str:
    """Dates, numbers and codes are the same in every Windows code page, so any one will do."""
    marked = (name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark))
    unmarked = "utf-16-le" if data[1:8:2] == bytes(4) else None
    if wide := next(marked, unmarked):
        return data.decode(wide, errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def _append(sheet: Sheet, cells: list[Cell], last_line: int) -> None:
    """Keeps a row's position equal to its line, though a quoted cell may span lines."""
    extra_lines = last_line - len(sheet.rows) - 1
    if extra_lines:
        swallowed = "".join(map(str, cells)).splitlines()[1:]
        if any(re.search(rf"\d{re.escape(sheet.delimiter)}-?\d", line) for line in swallowed):
            raise sheet.error(len(sheet.rows), "a quotation mark is left open.")
    sheet.rows.append([] if cells and COMMENT.match(str(cells[0])) else cells)
    for _ in range(extra_lines):
        sheet.rows.append([])


def _delimiter(text: str) -> str:
    """The first that splits about as many lines as the best does; else spaces."""
    lines = (line for line in io.StringIO(text[:1_000_000], newline=None) if line.strip())
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in islice(lines, LINES_TO_SNIFF)]
    split = Counter(mark for line in unquoted for mark in DELIMITERS if mark in line.strip("\n"))
    most = max(split.values(), default=0)
    if most < len(unquoted) / 4:
        return " "
    return next(mark for mark in DELIMITERS if split[mark] >= 0.8 * most)
