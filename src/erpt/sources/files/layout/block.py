"""The block of numbers beside a run of periods: its rows, its columns, and where it ends."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from erpt.sources.files.cells.languages import is_month
from erpt.sources.files.cells.numbers import is_missing, is_number, is_numeric
from erpt.sources.files.cells.spellings import is_part, is_period, parts_of
from erpt.sources.files.layout.axis import Axis, are_alike, mostly
from erpt.sources.files.layout.grid import Grid
from erpt.sources.files.layout.roles import SUMMARIES
from erpt.sources.files.sheet import Cell, folded, slug, text_of

log = logging.getLogger(__name__)


@dataclass
class Block:
    axis: Axis
    numeric: list[int]
    """The columns with numbers. Their headings may yet show some to be codes."""
    rows: list[int] = field(default_factory=list)
    margins: list[int] = field(default_factory=list)
    """The rows that label the columns."""
    sections: dict[int, str] = field(default_factory=dict)
    """By row: the last line of text that interrupts the numbers above it."""
    footnotes: list[str] = field(default_factory=list)
    rest: list[Grid] = field(default_factory=list)
    """What stands beside it or below it, and may hold further tables."""


def find_block(axis: Axis) -> Block | None:
    dated = [row for row, text in enumerate(axis.periods) if parts_of(text)]
    dated = dated or [row for row, text in enumerate(axis.periods) if is_numeric(text)]
    numeric = [at for at in range(len(axis.grid.columns)) if _has_numbers(axis, at, dated)]
    if not numeric:
        return None
    block = Block(axis, numeric)
    _cut_at_next_calendar(block, dated)
    columns = [block.axis.grid.columns[at] for at in block.numeric]
    start = next(row for row in dated if any(is_numeric(cells[row]) for cells in columns))
    _add_rows_above(block, start)
    _add_rows_from(block, start)
    grid = block.axis.grid
    block.numeric = [
        at for at in block.numeric if any(is_numeric(grid.columns[at][row]) for row in block.rows)
    ]
    return block if block.numeric else None


def _has_numbers(axis: Axis, at: int, dated: list[int]) -> bool:
    cells = axis.grid.columns[at]
    if at in axis.used or (axis.grid.turned and at < axis.at):
        return False
    if not any(map(is_numeric, {cells[row] for row in dated})):
        return False
    # The periods once more, as in Haver's 202101 beside 2021-01-31.
    spelt = ((parts_of(text_of(cells[row])), parts_of(axis.periods[row])) for row in dated)
    return len(dated) < 2 or not all(a and b and a["year"] == b["year"] for a, b in spelt)


def _cut_at_next_calendar(block: Block, dated: list[int]) -> None:
    """Vendors give each series its own dates, and offices stack tables with periods across."""
    axis, grid = block.axis, block.axis.grid
    own = grid.columns[axis.at]
    after = [at for at in block.numeric if at > axis.at]
    for at in range(min(after, default=0) + 1, max(after, default=0)):
        cells = grid.columns[at]
        rows = [row for row in dated[:20] if cells[row] != ""]
        alike = bool(rows) and are_alike(grid, axis.at, at, dated[0], rows[0])
        if not mostly([is_period(cells[row], numbers=alike) for row in rows]):
            continue
        if not (alike or grid.turned):
            for row in (row for row in dated if cells[row] not in ("", own[row])):
                cause = f"has a period of its own, {cells[row]!r}. Head both columns `date`."
                raise grid.error(row, at, f"column {grid.column_numbers[at] + 1} {cause}")
            continue
        end = max(other for other in block.numeric if other < at) + 1
        shared = (
            []
            if grid.turned
            else [n for n in range(axis.at) if n not in (*axis.used, *block.numeric)]
        )
        block.rest.append(grid.only([*shared, *range(end, len(grid.columns))]))
        block.axis = replace(
            axis, grid=grid.only(range(end)), parts=tuple(p for p in axis.parts if p < end)
        )
        block.numeric = [other for other in block.numeric if other < end]
        return


def _add_rows_above(block: Block, start: int) -> None:
    """Numbers among the headings are codes or weights, unless they stand by a faulty period."""
    grid, periods = block.axis.grid, block.axis.periods
    spelling = (parts_of(periods[start]) or {}).keys()
    for row in range(start):
        cells = [grid.columns[at][row] for at in block.numeric]
        numbers = [text_of(cell) for cell in cells if is_number(cell)]
        if (spelt := parts_of(periods[row])) and all(map(is_missing, cells)):
            continue
        if spelt:  # with text for a value, or else a date in the corner of the headings
            is_data = spelt.keys() == spelling
        elif not numbers or any(map(_is_word, cells)):
            is_data = False
        elif periods[row]:
            is_data = _resembles(periods[row])
        else:
            is_data = row == start - 1 and not grid.turned and not _are_codes(numbers)
        (block.rows if is_data else block.margins).append(row)


def _add_rows_from(block: Block, start: int) -> None:
    grid, periods = block.axis.grid, block.axis.periods
    columns = [grid.columns[at] for at in block.numeric]
    last = max(row for row in range(start, grid.height) if row == start or parts_of(periods[row]))
    known = [[slug(cells[row]) for cells in columns] for row in block.margins]
    section: list[str] = []
    for row in range(start, grid.height):
        text = periods[row]
        if parts_of(text):
            is_data = True
        elif any(is_number(cells[row]) for cells in columns):
            is_data = not SUMMARIES.fullmatch(slug(text)) and (
                row < last or not text or _resembles(text)
            )
            if not is_data:
                log.warning("%s: %r is no period, and is left out.", grid.sheet.place, text)
        else:
            is_data = False
            words = [text_of(cell) for cell in grid.row(row) if cell != ""]
            headed = any(_is_word(cells[row]) for cells in columns)
            if grid.turned:
                block.margins += [row] * bool(text and headed)
            elif re.search(r"\d[,;\t|]+ ?-?\d", " ".join(words)) and (
                row < last or _resembles(re.split(r"[,;\t|]", words[0])[0])
            ):
                raise grid.error(row, 0, "this row is not split into columns like the others.")
            elif [slug(cells[row]) for cells in columns] in known and headed:
                continue
            elif not headed or len(words) == 1 < len(columns):
                section = [*section, *words] if block.rows[-1] < row - 1 else words
                block.footnotes += words * (row > last)
            elif row < last:
                block.rest.append(grid.below(block.rows[-1] + 1))
                return
        if is_data:
            block.rows.append(row)
            if section:
                block.sections[row] = " / ".join(section)


def _are_codes(numbers: list[str]) -> bool:
    return all(map(str.isdecimal, numbers)) or any(re.match(r"0\d", text) for text in numbers)


def _is_word(cell: Cell) -> bool:
    return cell != "" and not is_number(cell) and (cell in ("x", "X") or not is_missing(cell))


def _resembles(text: str) -> bool:
    """Whether it is a period that is mistyped or lacks its year, rather than a label."""
    if is_part(text) and not text.isdecimal():
        return True
    letters = folded("".join(filter(str.isalpha, text)))
    has_digits = sum(map(str.isdigit, text)) >= 2 and "=" not in text
    return has_digits and (len(letters) <= 3 or (len(letters) < 10 and is_month(letters[:3])))


def check_lengths(block: Block, valued: Sequence[int], header: int | None) -> None:
    """In a text file, a line that has lost or gained a field has moved its other fields."""
    grid, sheet = block.axis.grid, block.axis.grid.sheet
    if not sheet.delimiter:
        return
    if grid.turned:
        for at in valued:
            if len(sheet.rows[grid.column_numbers[at]]) <= grid.row_numbers[block.rows[-1]]:
                raise grid.error(0, at, "this row has fewer fields than there are periods.")
        return
    lines = [sheet.rows[grid.row_numbers[row]] for row in block.rows]
    lengths = [min(len(line), grid.column_numbers[valued[-1]] + 1) for line in lines]
    headings = None if header is None else len(sheet.rows[grid.row_numbers[header]])
    for number, row in enumerate(block.rows):
        around = lengths[max(number - 1, 0) : number] + lengths[number + 1 : number + 2]
        short = around and lengths[number] < min(around)
        if short and any(is_numeric(grid.columns[at][row]) for at in valued):
            raise grid.error(row, 0, "this row has fewer fields than those around it.")
        if headings is not None and any(lines[number][headings:]):
            raise grid.error(row, 0, "this row has more fields than there are headings.")
