"""What stands above a block of numbers: titles for all of it, and headings for each column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from erpt.areas import area_code
from erpt.sources.files.cells.numbers import is_missing, is_number
from erpt.sources.files.cells.spellings import is_period
from erpt.sources.files.layout.block import Block
from erpt.sources.files.layout.roles import DESCRIPTIONS, LABELS, REMARKS, heads_periods, role
from erpt.sources.files.sheet import Cell, Sheet, text_of


@dataclass
class Heading:
    """What is said of one column. The fields are those of `Column`."""

    name: str = ""
    labels: dict[str, str] = field(default_factory=dict)
    identifiers: tuple[str, ...] = ()
    around: tuple[str, ...] = ()


@dataclass
class Headings:
    of: list[Heading]
    """For each column of the grid."""
    titles: list[str]
    main: int | None = None
    """The row that names the columns, if one does."""
    footnotes: list[str] = field(default_factory=list)


def read_headings(block: Block) -> Headings:
    return _beside(block) if block.axis.grid.turned else _above(block)


def stated_above(sheet: Sheet, header: int) -> dict[str, str]:
    """The dataset and the dimensions that Eurostat's workbooks list above a table."""
    filled = ([text_of(cell) for cell in row if cell != ""] for row in sheet.rows[:header])
    stated = {role(re.sub(r"\[.*", "", row[0])): row[1] for row in filled if len(row) > 1}
    return stated if "dataset" in stated else {}


def _above(block: Block) -> Headings:
    """One row names the columns. Those over it group them, and the others describe them."""
    grid, numeric = block.axis.grid, block.numeric
    first = next((at for at in numeric if at > block.axis.at), numeric[0])
    titles: list[str] = []
    rows: dict[int, list[str]] = {}
    for row in block.margins:
        cells = list(map(text_of, grid.row(row)))
        filled = [at for at, cell in enumerate(cells) if cell]
        is_title = filled == [first] and len([at for at in numeric if at >= first]) > 1
        if is_title or not any(
            cells[at] for at in range(numeric[0], len(cells)) if at not in block.axis.used
        ):
            titles += [" ".join(cells).strip()] * (not heads_periods(cells[block.axis.at]))
        else:
            rows[row] = cells
    stubs = {row: next(filter(None, reversed(cells[:first])), "") for row, cells in rows.items()}

    def claim(row: int) -> tuple[int, ...]:
        dated = any(heads_periods(rows[row][at]) for at in block.axis.used)
        names = sum(bool(rows[row][at]) if dated else _is_name(rows[row][at]) for at in numeric)
        return names, dated, not DESCRIPTIONS.fullmatch(role(stubs[row])), row

    main = max(rows, key=claim, default=None)
    headings = Headings([Heading() for _ in grid.columns], list(filter(None, titles)), main)
    if main is None:
        return headings
    # A row that starts with a column's name is its line in a legend, and heads no other column.
    named = {rows[main][at]: at for at in numeric if rows[main][at]}
    for row in [row for row in rows if row < main and stubs[row] in named]:
        headings.of[named[stubs[row]]].around += tuple(filter(None, rows.pop(row)[first:]))
    grouping = [row for row in rows if row < main and not DESCRIPTIONS.fullmatch(role(stubs[row]))]
    ends = [not stubs[row] or all(rows[row][at] for at in numeric) for row in grouping]
    _spread([rows[row] for row in grouping], ends, numeric, first)
    for at, heading in enumerate(headings.of):
        heading.name = rows[main][at]
        others = [(stubs[row], rows[row][at]) for row in rows if row != main and rows[row][at]]
        if at in numeric:
            _describe(heading, others)
        elif not heading.name:
            heading.name = next((text for _, text in others if role(text) in LABELS), "")
    return headings


def _describe(heading: Heading, cells: list[tuple[str, str]]) -> None:
    """`cells` are the column's other headings, each with the name of its row."""
    for stub, text in cells:
        name = role(stub)
        if name in ("geo", "place"):
            heading.labels["place"] = text
        # With its row's name, the `No` of `Adjusted: No` cannot pass for Norway.
        heading.around += (f"{stub}: {text}" if DESCRIPTIONS.fullmatch(name) else text,)


def _beside(block: Block) -> Headings:
    """Where periods run across, each column of labels has a role, and a bare row is a group."""
    grid, axis = block.axis.grid, block.axis
    corner = max(axis.used)
    names = [
        text_of(grid.columns[corner][row] or grid.columns[axis.at][row]) for row in block.margins
    ]
    lines = [list(map(text_of, grid.row(row))) for row in block.margins]
    bare = [
        at
        for at in range(corner + 1, len(grid.columns))
        if all(grid.columns[at][row] == "" for row in block.rows)
    ]
    below = [line[corner + 1] for line in lines] if corner + 1 in bare else []
    if any(role(name) in LABELS for name in below) or (below and any(map(heads_periods, names))):
        names = below  # `GEO (Labels)` stands below `TIME`
        bare.remove(corner + 1)
    # Among countries, a bare row is one more country, which has no data.
    if any(len(line[at]) > 3 and area_code(line[at]) for line in lines for at in block.numeric):
        bare = [at for at in bare if not any(area_code(line[at]) for line in lines)]
    groups = {at: next(filter(None, (line[at] for line in lines)), "") for at in bare}
    _spread(lines[:-1], [True] * len(lines), block.numeric, corner + 1)
    above = (grid.columns[at] for at in range(corner) if at not in axis.used)
    titles = [" / ".join(text_of(cell) for cell in cells if cell != "") for cells in above]
    headings = Headings([Heading() for _ in grid.columns], titles)
    headings.footnotes = [text for at, text in groups.items() if at > block.numeric[-1]]
    group = ""
    for at, heading in enumerate(headings.of):
        group = groups.get(at) or group
        if at in block.numeric:
            heading.labels = _by_role(names, [line[at] for line in lines])
            named = (text for name, text in heading.labels.items() if not REMARKS.fullmatch(name))
            heading.identifiers, heading.around = tuple(named), (group,) * bool(group)
    return headings


def _is_name(cell: Cell) -> bool:
    has_letter = any(map(str.isalpha, text_of(cell)))
    return has_letter and not (
        is_number(cell) or is_period(cell) or (is_missing(cell) and cell != "x")
    )


def _spread(lines: list[list[str]], ends: Sequence[bool], numeric: list[int], first: int) -> None:
    """Write a merged heading over each column of its group, in place.

    A group stops where the next starts, in its own line or in an earlier one that `ends` groups.
    """
    columns = [at for at in numeric if at >= first]
    starts: set[int] = set()
    for line, is_end in zip(lines, ends, strict=False):
        _uncentre(line, columns)
        own = {at for at in range(first, len(line)) if line[at]}
        for at in range(first + 1, len(line)):
            if not line[at] and at not in starts:
                line[at] = line[at - 1]
        if is_end:
            starts |= own


def _uncentre(line: list[str], columns: list[int]) -> None:
    """Move headings that stand over the middle of equal groups to the start of each."""
    written = [number for number, at in enumerate(columns) if line[at]]
    size, rest = divmod(len(columns), max(len(written), 1))
    if len(written) > 1 and not rest and written == list(range(written[0], len(columns), size)):
        for number in written:
            start, middle = columns[number - written[0]], columns[number]
            line[start], line[middle] = line[middle], line[start]


def _by_role(headings: list[str], names: list[str]) -> dict[str, str]:
    """Eurostat's TSV has all dimensions in one cell: `freq,unit,geo\\TIME_PERIOD`."""
    labels: dict[str, str] = {}
    for heading, name in zip(headings, names, strict=True):
        if "\\" in heading and heading.count(",") == name.count(","):
            pairs = list(zip(heading.split(","), name.split(","), strict=True))
        else:
            pairs = [(heading, name)]
        for dimension, code in pairs:
            is_corner = not role(dimension) or heads_periods(dimension)
            labels.setdefault(
                f"label_{len(labels)}" if is_corner else role(dimension), code.strip()
            )
    return labels
