"""Sort the numbers of a block into series, by the labels of their rows and their columns."""

import logging
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from erpt.areas import area_code
from erpt.sources.files.cells.flags import flag_beside, flag_letters
from erpt.sources.files.cells.numbers import is_missing, is_number
from erpt.sources.files.cells.spellings import is_period, is_year
from erpt.sources.files.layout.block import Block, check_lengths
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.layout.headings import Headings, read_headings, stated_above
from erpt.sources.files.layout.roles import CODES, LABELS, REMARKS, role
from erpt.sources.files.sheet import Cell, Sheet, slug, text_of

# With one of these beside `value`, a table is long, and any other number is a code.
LONG_TABLE = {"series", "key", "dataset", "time_period"}
STATUS = re.compile(
    r"\W*\w?\W*|(provis|prelim|final|defin|estim|revis|vorl|endg|normal)\w*.*", re.I
)

log = logging.getLogger(__name__)


def read_series(block: Block, flag_sheet: Sheet | None) -> list[Column]:
    grid, rows = block.axis.grid, block.rows
    headings = read_headings(block)
    roles = [role(heading.name) for heading in headings.of]
    valued = _value_columns(block, headings, roles)
    if not valued:
        return []
    check_lengths(block, valued, headings.main)
    others = [at for at in range(len(roles)) if at not in (*valued, *block.axis.used)]
    labels = [(roles[at], _label_cells(block, at, roles[at])) for at in others]
    titles = headings.titles
    if block.sections:
        opening = titles[-1] if titles else ""
        labels.append(("", [block.sections.get(row, opening) for row in rows]))
    periods = [block.axis.periods[row] for row in rows]
    keys = _keys(labels, periods, "value" in roles)
    if block.sections and len(labels) - 1 in keys:
        titles = titles[:-1]
    header = grid.in_sheet(headings.main or 0, block.axis.at)[0]
    stated = stated_above(grid.sheet, header)
    flags = [""] * len(rows)
    for name, cells in labels:
        if name in ("flag", "obs_status"):
            flags = [
                flag + flag_letters(cell, name) for flag, cell in zip(flags, cells, strict=True)
            ]
    columns = []
    for group in _groups([labels[key][1] for key in keys], len(rows)):
        # Reversed, so that of a code and its label the code is kept.
        said = stated | {name: cells[group[0]] for name, cells in reversed(labels) if name}
        identifiers = tuple(labels[key][1][group[0]] for key in keys)
        for at in valued:
            heading = headings.of[at]
            places = [grid.in_sheet(rows[n], at) for n in group]
            beside = (flag_beside(grid.sheet, flag_sheet, *p) if stated else "" for p in places)
            column = Column(
                grid.sheet,
                "" if roles[at] == "value" else heading.name,
                said | heading.labels,
                identifiers + heading.identifiers,
                heading.around + (heading.name,) * (roles[at] == "value"),
                tuple(titles),
                (*block.footnotes, *headings.footnotes),
                f"{'row' if grid.turned else 'column'} {grid.column_numbers[at] + 1}",
                rows=[row for row, _ in places],
                periods=[periods[n] for n in group],
                values=[grid.columns[at][rows[n]] for n in group],
                flags=[flags[n] + flag for n, flag in zip(group, beside, strict=True)],
            )
            columns.append(column)
    return columns


def _value_columns(block: Block, headings: Headings, roles: list[str]) -> list[int]:
    grid = block.axis.grid
    numeric = [at for at in block.numeric if _may_hold_values(roles[at])]
    if grid.turned:
        return numeric
    if "value" in roles and LONG_TABLE & set(roles):
        return [at for at in numeric if roles[at] == "value"][:1]
    valued = []
    for at in numeric:
        cells = [grid.columns[at][row] for row in block.rows]
        if roles[at] != "value" and _holds_codes(block, cells, roles[at], "value" in roles):
            continue
        heading = headings.of[at]
        if not heading.name and _counts_rows(cells, before_periods=at < block.axis.at):
            continue
        if headings.main is not None and not (heading.name or _is_headed(block, at)):
            row = next(row for row in block.rows if not is_missing(grid.columns[at][row]))
            raise grid.error(
                row,
                at,
                f"{text_of(grid.columns[at][row])!r} stands in column {grid.column_numbers[at] + 1}"
                ", which has no heading. Is a decimal comma splitting a number in two, or is a "
                "heading missing?",
            )
        valued.append(at)
    wordy = (at for at in range(len(roles)) if at not in (*block.numeric, *block.axis.used))
    without = [
        repr(headings.of[at].name) for at in wordy if roles[at] and _may_hold_values(roles[at])
    ]
    if without and "value" not in roles:
        log.warning("%s: no numbers under %s.", grid.sheet.place, ", ".join(without))
    return valued


def _may_hold_values(name: str) -> bool:
    return name not in LABELS and not REMARKS.fullmatch(name)


def _is_headed(block: Block, at: int) -> bool:
    """By a cell that spans both rows of headings, or by the row just above the numbers."""
    return any(block.axis.grid.columns[at][row] != "" for row in block.margins[-2:])


def _holds_codes(block: Block, cells: list[Cell], name: str, has_value: bool) -> bool:
    """Whether a column with digits labels the rows: it then has one value for each series."""
    counts = Counter(block.axis.periods[row] for row in block.rows)
    distinct = {cell for cell in cells if not is_missing(cell)}
    if len(counts) < 2 or len(distinct) > max(counts.values()):
        return False
    is_code = any(not is_number(cell) or re.match(r"0\d", text_of(cell)) for cell in distinct)
    return is_code or (has_value and len(counts) > 2) or bool(CODES.fullmatch(name))


def _counts_rows(cells: list[Cell], before_periods: bool) -> bool:
    """Row numbers, as R, pandas and Krippner write them."""
    texts = [text_of(cell).removesuffix(".0") for cell in cells]
    if not all(text.isdecimal() for text in texts):
        return False
    return before_periods or texts == [str(number + 1) for number in range(len(texts))]


def _label_cells(block: Block, at: int, name: str) -> list[str]:
    """Before the periods, a label that is written once holds for the rows below it."""
    cells = [text_of(block.axis.grid.columns[at][row]) for row in block.rows]
    once = cells[0] and "" in cells and not any(a and a == b for a, b in pairwise(cells))
    if once and at < block.axis.at and not REMARKS.fullmatch(name):
        for number in range(1, len(cells)):
            cells[number] = cells[number] or cells[number - 1]
    return cells


def _keys(labels: list[tuple[str, list[str]]], periods: list[str], long: bool) -> list[int]:
    """The labels that tell series apart: by their role, or since periods repeat without them."""
    names = {name for name, _ in labels}
    known = {"key", "series", "geo", "s_adj"} if names & {"key", "series"} else LABELS
    keys, spare = [], []
    for number, (name, cells) in enumerate(labels):
        distinct = set(cells)
        if name in known or _are_bases(distinct):
            keys.append(number)
        elif REMARKS.fullmatch(name) or distinct == {""} or _are_periods(distinct):
            continue
        elif (name and long and known is LABELS and not _is_status(distinct)) or _are_areas(
            distinct
        ):
            keys.append(number)
        elif not _is_status(distinct) or "" not in distinct:
            spare.append(number)

    def count(chosen: list[int]) -> int:
        return len(set(zip(periods, *(labels[number][1] for number in chosen), strict=True)))

    for number in spare:
        if len(periods) > (before := count(keys)) and count([*keys, number]) > before:
            keys.append(number)
    return sorted(keys)


def _is_status(distinct: set[str]) -> bool:
    """Like `p` for the last few observations."""
    return len(distinct) > 1 and all(STATUS.fullmatch(text) for text in distinct)


def _are_bases(distinct: set[str]) -> bool:
    return len({base for text in distinct for base in re.findall(r"(\d{4}) ?= ?100", text)}) > 1


def _are_periods(distinct: set[str]) -> bool:
    coded = len(distinct) > 2 and all(is_period(t, numbers=True) for t in distinct)
    return any(map(is_period, distinct)) or (coded and not any(map(is_year, distinct)))


def _are_areas(distinct: set[str]) -> bool:
    return len(distinct) > 1 and all(len(text) > 3 and area_code(text) for text in distinct)


def _groups(keys: Sequence[list[str]], count: int) -> list[list[int]]:
    groups: dict[tuple[str, ...], list[int]] = {}
    spelt = zip(*(map(slug, cells) for cells in keys), strict=True) if keys else [()] * count
    for number, key in enumerate(spelt):
        groups.setdefault(key, []).append(number)
    return list(groups.values())
