"""Delimited text in any usual encoding, as rows of cells."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from erpt.errors import InputError
from erpt.sources.files.opening.limits import Budget
from erpt.sources.files.sheet import Cell, Sheet, clean

# In order of preference: a comma also occurs inside the cells of the others.
DELIMITERS = "\t;|,"
LINES_TO_SNIFF = 200
COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$).|```")  # but not #N/A or #DIV/0!
# Windows code pages in order of preference, with the letters of their languages.
ALPHABETS = {
    "cp1252": ("äöüß", "àâçéèêëîïôùûœ", "áéíóúñüº", "áàâãçéêíóôõúº", "àèéìòù", "åæøé", "åäöé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıöşü",),
    "cp1257": ("āčēģīķļņšūž", "ąčęėįšųūž"),
    "cp1253": ("".join(map(chr, range(0x3AC, 0x3CF))).replace("\u03b0", ""),),
    "cp1251": ("".join(map(chr, range(0x430, 0x458))),),
}
NOT_LATIN = ("cp1253", "cp1251")
SIGNS = "€£°\xa0\u2013\u2019"
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def text_sheet(text: str, path: Path, name: str, budget: Budget) -> Sheet:
    if "\0" in text:
        raise InputError(f"{path}: this format is not read. Save it as CSV or xlsx.")
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter(text)
    lines = max(text.count("\n"), text.count("\r"))
    budget.spend(rows=lines, cells=text.count(delimiter) // (4 if delimiter == " " else 1) + lines)
    if delimiter == " ":
        return Sheet(path, [list(clean(line).split()) for line in text.splitlines()], name, " ")
    sheet = Sheet(path, [], name, delimiter)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for fields in reader:
            _append(sheet, list(map(clean, fields)) if any(fields) else [], reader.line_num)
    except csv.Error as error:
        raise sheet.error(len(sheet.rows), f"{error}. Is a quotation mark left open?") from None
    return sheet


def decode(data: bytes) -> str:
    """Only words depend on the guess of a code page: dates, numbers and codes are ASCII."""
    marked = (name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark))
    unmarked = "utf-16-le" if data[1:8:2] == bytes(4) else None
    if wide := next(marked, unmarked):
        return data.decode(wide, errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
        page = max(ALPHABETS, key=lambda page: _fit(data[:100_000], page))
        return data.decode(page, errors="replace")


def _fit(data: bytes, page: str) -> int:
    """How many of the letters beyond ASCII the best of the code page's languages has."""
    text = data.decode(page, errors="replace").lower()
    if page in NOT_LATIN:
        text = re.sub(r"[a-z][^\0-\x7f]+|[^\0-\x7f]+[a-z]", "", text)
    counts = Counter(text)
    return max(sum(counts[letter] for letter in letters + SIGNS) for letters in ALPHABETS[page])


def _append(sheet: Sheet, cells: list[Cell], last_line: int) -> None:
    """Keeps a row's position equal to its line, though a quoted cell may span lines."""
    extra_lines = last_line - len(sheet.rows) - 1
    if extra_lines:
        swallowed = "".join(map(str, cells)).splitlines()[1:]
        if any(re.search(rf"\d{re.escape(sheet.delimiter)}-?\d", line) for line in swallowed):
            raise sheet.error(len(sheet.rows), "a quotation mark is left open.")
    if cells and COMMENT.match(str(cells[0])):
        # Those at the top are titles, and may say what the data is.
        at_the_top = len(sheet.rows) < LINES_TO_SNIFF and all(len(row) < 2 for row in sheet.rows)
        cells = [sheet.delimiter.join(map(str, cells))] * at_the_top
    sheet.rows.append(cells)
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
