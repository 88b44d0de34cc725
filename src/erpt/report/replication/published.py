"""The papers' published figures, as config/published holds them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import yaml

from erpt.config.strict import Strict

_NUMBER = r"-?\d+(?:\.\d+)?"
_PRINTED = re.compile(
    rf"(?P<bound>[<>]?)(?P<value>{_NUMBER})"
    rf"(?: (?P<spread>\[(?P<lower>{_NUMBER}), (?P<upper>{_NUMBER})\]|\({_NUMBER}\)))?"
)


@dataclass(frozen=True)
class Printed:
    """`0.27`, `0.27 [0.25, 0.29]`, `-1.18 (0.17)` with a standard error, or a bound: `<0.2`."""

    value: float
    digits: int
    bound: str = ""
    spread: str = ""
    lower: float = math.nan
    upper: float = math.nan

    @classmethod
    def parse(cls, text: str) -> Self:
        found = _PRINTED.fullmatch(text)
        if found is None:
            raise ValueError(f"cannot read the published figure {text!r}")
        digits = len(found["value"].partition(".")[2])
        lower, upper = (float(found[end] or "nan") for end in ("lower", "upper"))
        return cls(
            float(found["value"]), digits, found["bound"], found["spread"] or "", lower, upper
        )


class Selection(Strict):
    """Which of our estimates answers to a published figure."""

    model: str
    """The job's model."""
    spec: str
    """The job's specification."""
    unit: str
    """The job's unit."""
    quantity: str
    """A quantity of the estimates table, or one that the comparison derives from them."""
    suffix: str = ""
    """Added to the quantity, so that rows can name a test and columns its parts."""
    geo: str | None = None
    """The area, where the job has several."""
    variable: str | None = None
    """The variable, where the quantity has several."""
    shock: str | None = None
    """The shock, where the quantity has several."""
    horizon: int | None = None
    """The horizon, where the quantity has several."""
    scale: float = 1.0
    """Turns our estimate into the paper's sign and unit."""


class PublishedTable(Strict):
    """Figures in rows and columns. Each one's selection joins the table's, row's and column's."""

    name: str
    """Where the paper prints them."""
    title: str
    """What they are, with the unit."""
    note: str = ""
    """What a reader must know to compare them."""
    select: dict[str, Any]
    """The part of the selection that all figures share."""
    columns: dict[str, dict[str, Any]] = {"": {}}
    """Each column's heading and part of the selection."""
    rows: dict[str, dict[str, Any]]
    """Each row's label and part of the selection, with its figures under `printed`."""
    perhaps_swapped: tuple[str, str] | None = None
    """Two rows whose labels the paper may have exchanged."""

    def figures(self) -> Iterator[tuple[str, str, Printed, Selection]]:
        for row, given in self.rows.items():
            own = {key: value for key, value in given.items() if key != "printed"}
            for (column, more), text in zip(self.columns.items(), given["printed"], strict=True):
                if text is not None:
                    yield row, column, Printed.parse(text), Selection(**self.select | own | more)


class Paper(Strict):
    """One file of config/published."""

    paper: str
    """Authors and year."""
    reference: str
    """Title and series."""
    sample: str
    """The paper's sample."""
    differences: tuple[str, ...]
    """Known differences between its data and method and ours."""
    counterparts: dict[str, str]
    """By the name of a figure or table of the report, the paper's that shows the same."""
    tables: tuple[PublishedTable, ...]
    """Its figures."""


def read_papers(folder: Path) -> dict[str, Paper]:
    """By the name of their file."""
    paths = sorted(folder.glob("*.yaml"))
    return {path.stem: Paper.model_validate(yaml.safe_load(path.read_bytes())) for path in paths}
