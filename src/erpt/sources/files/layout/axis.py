"""The line of a sheet along which time runs. All else is found from there."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from erpt.sources.files.cells.dates import read_periods
from erpt.sources.files.cells.numbers import is_number, is_numeric
from erpt.sources.files.cells.spellings import is_part, is_period, is_year, parts_of
from erpt.sources.files.layout.grid import Grid
from erpt.sources.files.layout.roles import (
    CODES,
    LABELS,
    PERIOD_HEADINGS,
    REMARKS,
    SUMMARIES,
    heads_periods,
    role,
)
from erpt.sources.files.sheet import BadCell, Cell, slug, text_of

LINES_TO_SEARCH = 100
SAMPLE = 150  # rows from the top, and as many again from the rest
MOSTLY = 0.6


@dataclass(frozen=True)
class Axis:
    grid: Grid
    at: int
    """The column of the periods, or of their years."""
    parts: tuple[int, ...]
    """The columns of the months, quarters or days that go with those years."""
    periods: list[str]
    """For each row: its period, or what stands in its place."""

    @property
    def used(self) -> tuple[int, ...]:
        return (self.at, *self.parts)


def find_axis(grid: Grid, follows: bool = False) -> Axis | None:
    """The column or row that is most like a run of periods with numbers beside them.

    A table that `follows` another runs the same way, and starts soon after it.
    """
    ways = (grid,) if follows else (grid, grid.transposed())
    scored = [
        (score, way, at)
        for way in ways
        for at in range(min(len(way.columns), LINES_TO_SEARCH // (4 if follows else 1)))
        if (score := _score(way, at))
    ]
    if not scored:
        return None
    _, way, best = max(scored, key=lambda candidate: candidate[0])
    at = min(at for _, other, at in scored if other is way and _is_earlier_table(way, at, best))
    parts = _part_columns(way, at)
    periods = _periods(way, at, parts, range(way.height))
    _check_carried_years(way, at, periods)
    return Axis(way, at, tuple(parts), periods)


def _is_earlier_table(grid: Grid, at: int, best: int) -> bool:
    """Or the same: of tables side by side, the first is read first, though it be the shortest."""
    if at >= best:
        return at == best
    rows = [
        [row for row in _sample(grid.height) if is_period(grid.columns[line][row], numbers=True)]
        for line in (at, best)
    ]
    if not all(rows) or not are_alike(grid, at, best, rows[0][0], rows[1][0]):
        return False
    between = grid.columns[at + 1 : best]
    return len(rows[0]) > 1 and any(is_numeric(cells[row]) for cells in between for row in rows[0])


def are_alike(grid: Grid, at: int, other: int, first: int, others_first: int) -> bool:
    """Whether two columns have one heading, such as `Date` and `Date.1`, and one kind of cell."""
    tops = ((grid.columns[at], first), (grid.columns[other], others_first))
    names = {role(cells[row - 1] if row else "").partition("_")[0] for cells, row in tops}
    kinds = {(is_period(cells[row]), is_year(cells[row])) for cells, row in tops}
    return len(names) == len(kinds) == 1


def mostly(answers: Sequence[bool]) -> bool:
    return bool(answers) and sum(answers) >= MOSTLY * len(answers)


def _sample(count: int, size: int = SAMPLE) -> list[int]:
    return [*range(min(count, size)), *range(size, count, count // size + 1)]


def _score(grid: Grid, at: int) -> tuple[int, ...] | None:
    cells, rows = grid.columns[at], _sample(grid.height)
    first = next((row for row in rows if is_period(cells[row], numbers=True)), None)
    above = [role(cell) for cell in cells[: min(first or 0, LINES_TO_SEARCH) or LINES_TO_SEARCH]]
    ranks = [PERIOD_HEADINGS.index(name) for name in above if name in PERIOD_HEADINGS]
    if first is None:  # a `date` that cannot be read is reported, if there is no other table
        unread = ranks and not grid.turned and any(is_numeric(cells[row]) for row in rows)
        return (-1, -min(ranks)) if unread else None
    # Dates of release, say. In the first column, `Source` rather names the last row of headings.
    if not ranks and at and first and REMARKS.fullmatch(role(cells[first - 1])):
        return None
    parts = _part_columns(grid, at)
    others = range(at + 1 if grid.turned else 0, len(grid.columns))
    near = (others[number] for number in _sample(len(others), SAMPLE // 5))
    beside = [grid.columns[other] for other in near if other not in (at, *parts)]
    texts = [
        text
        for row, text in zip(rows, _periods(grid, at, parts, rows), strict=True)
        if (parts_of(text) or is_numeric(text))
        and (ranks or any(is_numeric(column[row]) for column in beside))
    ]
    periods = {text: spelt for text in texts if (spelt := parts_of(text))}
    evident = any("number" not in spelt for spelt in periods.values())
    years = sorted(int(spelt["year"]) % 100 for spelt in periods.values())
    close = sum(b - a <= 1 for a, b in pairwise(years))
    if not (ranks or evident):
        # Numbers that look like periods, which values may do by chance.
        numbers = [text in periods for text in texts if is_numeric(text)]
        few_years = close < 2 and all(map(is_year, periods))
        if not mostly(numbers) or (few_years and not _is_under_months(grid, first)):
            return None
    if not periods:
        return None
    headed = -min(ranks) if ranks and not grid.turned else -len(PERIOD_HEADINGS)
    is_run = close >= 2 and bool(ranks or evident)
    named = is_run or (first > 0 and heads_periods(cells[first - 1]))
    return (is_run, headed, named, close, evident, len(periods), not grid.turned, -at)


def _is_under_months(grid: Grid, row: int) -> bool:
    return row > 0 and len(set(filter(is_part, grid.row(row - 1)[:LINES_TO_SEARCH]))) >= 4


def _part_columns(grid: Grid, at: int) -> dict[int, str]:
    """Where the column `at` holds years: the columns that go with them, finest first, by role."""
    cells = grid.columns[at]
    dated = [row for row in _sample(grid.height) if is_period(cells[row], numbers=True)]
    years = [row for row in dated if is_year(cells[row])]
    values = [row for row in _sample(grid.height) if is_number(cells[row]) and row not in dated]
    if not mostly([row in years for row in dated]) or len(values) > max(len(years), 3):
        return {}  # among values, 2098.00 is no year
    if len(years) == 1 and sum(map(is_year, grid.row(years[0])[:LINES_TO_SEARCH])) > 1:
        return {}  # one of the years along a grid's other edge
    rows = [row for row in _sample(grid.height) if row >= years[0]]
    repeat = len({cells[row] for row in years}) < MOSTLY * len(rows)
    found = []
    for other, column in enumerate(grid.columns[:LINES_TO_SEARCH]):
        filled = [text_of(column[row]) for row in rows if column[row] != ""]
        heading = column[years[0] - 1] if years[0] else ""
        name, distinct = role(heading), set(filled)
        if other == at or not filled:
            continue
        if name in ("day", "month", "quarter"):
            fits = not mostly([is_period(text) for text in filled])
        elif not (repeat or heads_periods(heading)) or not mostly(
            [is_part(text) or bool(SUMMARIES.fullmatch(slug(text))) for text in filled]
        ):
            fits = False
        elif any(text.isdecimal() for text in distinct):  # small numbers could be anything
            is_cycle = len(distinct) in (4, 12) or (len(distinct) > 2 and not name)
            fits = heads_periods(heading) or (
                is_cycle
                and abs(other - at) == 1
                and not CODES.fullmatch(name)
                and name not in LABELS
            )
        else:
            fits = len(distinct) > 1
        if fits:
            found.append((name == "quarter", -len(distinct), other, name))
    return {other: name for *_, other, name in sorted(found)}


def _periods(grid: Grid, at: int, parts: dict[int, str], rows: Sequence[int]) -> list[str]:
    """A year holds for the rows below it, which then need only name their month or quarter."""
    cells = grid.columns[at]
    periods, year = [], ""
    days = [grid.columns[other] for other, name in parts.items() if name == "day"]
    for row in rows:
        text = text_of(cells[row])
        spelt = parts_of(text)
        year = spelt["year"] if spelt else year
        if parts and (not text or is_year(text)):
            pieces = (_piece(grid.columns[other][row], name) for other, name in parts.items())
            if piece := next(filter(None, pieces), ""):
                day = f"-{text_of(days[0][row])}" if days else ""
                joined = f"{year}-{piece.removeprefix('M')}{day}" if day else f"{year} {piece}"
                text = joined if year and (text or is_period(joined)) else piece
        elif not spelt and year and not text.isdecimal() and is_part(text):
            text = f"{year} {text}"
        periods.append(text)
    return periods


def _piece(cell: Cell, name: str) -> str:
    text = "" if name == "day" else text_of(cell).removesuffix(".0")
    return {"month": "M", "quarter": "Q"}.get(name, "") + text if text.isdecimal() else text


def _check_carried_years(grid: Grid, at: int, periods: list[str]) -> None:
    """Months that turn a year below one label, as in a fiscal year, cannot all belong to it."""
    cells = grid.columns[at]
    rows = [row for row, text in enumerate(periods) if parts_of(text)]
    if all(parts_of(text_of(cells[row])) for row in rows):
        return
    with contextlib.suppress(BadCell):  # reported when the series is read
        whens = dict(zip(rows, read_periods([periods[row] for row in rows]), strict=True))
        labelled = 0
        runs = {
            row: (labelled := row if parts_of(text_of(cells[row])) else labelled) for row in rows
        }
        for first, run in groupby(rows, runs.get):
            under = [whens[row] for row in run]
            months = list(dict.fromkeys(w for w in under if w.frequency == under[-1].frequency))
            if months not in (sorted(months), sorted(months, reverse=True)):
                cause = "the periods under this year are out of order. Give each its own year."
                raise grid.error(first or 0, at, cause)
