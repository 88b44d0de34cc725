"""Flags on observations, as Eurostat's letters: p provisional, e estimated, b break."""

import re

from erpt.sources.files.sheet import Cell, Sheet, slug, text_of

FLAG_WORDS = {"provisional": "p", "estimated": "e", "break": "b", "definition differs": "d"}
ECB_FLAGS = {"P": "p", "E": "e", "B": "b", "D": "d", "F": "f"}


def flag_sheet_name(sheet: str) -> str:
    """`flags_1` for `Sheet 1`, and `flags` for `Data`."""
    return re.sub(r"^(data|sheet)?", "flags", slug(sheet), count=1)


def flag_beside(sheet: Sheet, flag_sheet: Sheet | None, row: int, at: int) -> str:
    """A workbook has a value's flags in the next cell, or in the same cell of another sheet."""
    cell = flag_sheet.cell(row, at) if flag_sheet else sheet.cell(row, at + 1)
    return flag_letters(cell, "flag")


def flag_letters(cell: Cell, heading: str) -> str:
    text = text_of(cell)
    if heading == "obs_status":
        return ECB_FLAGS.get(text.upper(), "")
    if found := re.fullmatch(r"([bcdefimnprsuz]{1,4})(:.*)?", text.lower()):
        return found[1]
    return "".join(letter for word, letter in FLAG_WORDS.items() if word in text.lower())
