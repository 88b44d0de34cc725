"""The papers' published figures, as config/published holds them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

import yaml

from erpt.config.strict import Strict

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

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
    period: str | None = None
    """The period, where the quantity has several."""
    scale: float = 1.0
    """Turns our estimate into the paper's sign and unit."""

    @property
    def labels(self) -> dict[str, str | None]:
        return {"geo": self.geo, "variable": self.variable, "shock": self.shock}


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


class Condition(Strict):
    """What our estimates must show, in one case or in many."""

    label: str
    """Introduces its figures in the evidence."""
    of: dict[str, Any] = {}
    """With the claim's, the selection that is tested."""
    each: dict[str, list[Any] | Literal["all"]] = {}
    """The cases: every combination of these values of a key, or of these parts of a selection."""
    less: dict[str, Any] | None = None
    """Test the difference to the selection that differs in this."""
    correlated_with: dict[str, Any] | None = None
    """Test the correlation over time with the selection that differs in this."""
    sizes: bool = False
    """Take absolute values first."""
    above: float = -math.inf
    """The estimate must exceed this."""
    below: float = math.inf
    """The estimate must stay under this."""
    band: Literal["includes_zero", "below_zero"] | None = None
    """What the band must do."""
    share: float = 1.0
    """The least share of the cases that must meet it."""
    where_estimated: bool = False
    """Count only the cases that have an estimate."""


class Claim(Strict):
    """A conclusion that a paper states. It holds if all its tests are met."""

    claim: str
    """In our words."""
    where: str
    """Where the paper states it."""
    rule: str
    """The tests, in words."""
    select: dict[str, Any]
    """The part of the selection that all tests share."""
    tests: tuple[Condition, ...]
    """Its conditions."""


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
    claims: tuple[Claim, ...] = ()
    """Its conclusions."""


def read_papers(folder: Path) -> dict[str, Paper]:
    """By the name of their file."""
    paths = sorted(folder.glob("*.yaml"))
    return {path.stem: Paper.model_validate(yaml.load(path.read_bytes(), LOADER)) for path in paths}
