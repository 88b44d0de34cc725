"""What a section is made of.

Every block knows the jobs behind its numbers, so that it is flagged wherever it is shown or saved.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from erpt.report.parts import wording
from erpt.report.parts.charts import Forest, Grid
from erpt.report.parts.results import Job, Value


@dataclass(frozen=True)
class Text:
    text: str
    jobs: Sequence[Job] = ()
    """A text with jobs is a finding."""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Figure:
    name: str
    """Of its files."""
    title: str
    chart: Grid | Forest
    note: str = ""

    @property
    def jobs(self) -> list[Job]:
        return list(dict.fromkeys(self.chart.jobs))


@dataclass(frozen=True)
class Number:
    """A table cell with an estimate."""

    value: Value
    digits: int = 2
    remark: str = ""


@dataclass(frozen=True)
class Plain:
    """A table cell with a number that is no estimate."""

    value: float
    digits: int = 0
    remark: str = ""


Cell = str | Number | Plain | None
Column = str | tuple[str, str]


@dataclass(frozen=True)
class Table:
    name: str
    """Of its files and its sheet: at most 31 characters."""
    title: str
    columns: Sequence[Column]
    """Headings. Neighbours with the same first of two share that as a heading above theirs."""
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    stubs: int = 1
    """The number of leading columns that label a row."""

    @property
    def headings(self) -> list[tuple[str, str]]:
        return [("", column) if isinstance(column, str) else column for column in self.columns]

    @property
    def numeric(self) -> list[bool]:
        """Whether each column holds numbers."""
        columns = zip(*self.rows, strict=True)
        return [any(isinstance(cell, Number | Plain) for cell in column) for column in columns]

    @property
    def jobs(self) -> list[Job]:
        return list(dict.fromkeys(job for row in self.rows for job in row_jobs(row)))


@dataclass(frozen=True)
class Fold:
    """Long material, closed until the reader opens it or prints."""

    title: str
    blocks: Sequence["Block"]


Block = Text | Heading | Bullets | Figure | Table | Fold


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    source: str
    blocks: Sequence[Block]


def cell(value: Value | None, digits: int = 2, remark: str = "") -> Number | None:
    return Number(value, digits, remark) if value else None


def point(value: Value | None, digits: int = 2, times: float = 1.0) -> Number | None:
    """A cell without the band."""
    return Number(Value(value.job, times * value.estimate), digits) if value else None


def row_jobs(row: Iterable[Cell]) -> list[Job]:
    return [entry.value.job for entry in row if isinstance(entry, Number)]


def filled(blocks: Iterable[Block | None]) -> list[Block]:
    """The blocks that have something to show, so that a section need not ask which jobs ran."""
    kept = [block for block in blocks if block and not _empty(block)]
    ends = [isinstance(block, Heading) for block in kept[1:]] + [True]
    return [b for b, end in zip(kept, ends, strict=False) if not (end and isinstance(b, Heading))]


def fold(title: str, *blocks: Block | None) -> Fold:
    return Fold(title, filled(blocks))


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield from walk(block.blocks) if isinstance(block, Fold) else [block]


def warnings(block: Figure | Table, simulated: bool) -> list[str]:
    """What must stay with a figure or table, wherever it goes."""
    return list(filter(None, [wording.SIMULATED * simulated, wording.flag_warning(block.jobs)]))


def _empty(block: Block) -> bool:
    match block:
        case Figure():
            return not block.jobs
        case Table():
            return not any(entry for row in block.rows for entry in row[block.stubs :])
        case Fold():
            return not block.blocks
        case Bullets():
            return not block.items
    return not block.text
