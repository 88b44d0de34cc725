"""Each published figure beside ours, and the rule that judges the gap."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from erpt.report.parts import wording
from erpt.report.parts.results import Results, Value
from erpt.report.replication import select
from erpt.report.replication.published import Paper, Printed, PublishedTable, Selection

MATCH, IN_BAND, MISS, NOT_ESTIMATED = "match", "within band", "miss", "not estimated"
TOO_WIDE = "too wide to tell"
OUTCOMES = (MATCH, IN_BAND, TOO_WIDE, MISS, wording.NOT_IDENTIFIED, NOT_ESTIMATED)
TOLERANCE = 0.10
SIGNIFICANCE = 0.05

RULE = (
    f"Match: ours is within {TOLERANCE:.0%} of the published figure, plus half its last printed "
    "digit. A published bound matches if ours meets it, and a p-value if both lead to the same "
    f"decision at the {SIGNIFICANCE:.0%} level.",
    "Within band: no match, but the published figure lies in our band. If the band also holds that "
    "figure with its sign reversed, it is too wide to tell, and is counted apart.",
    "Miss: neither.",
    "A pass-through whose confidence set is unbounded is not identified by the data, and counts "
    "neither way.",
)


@dataclass(frozen=True)
class Comparison:
    paper: Paper
    table: PublishedTable
    row: str
    column: str
    printed: Printed
    selection: Selection
    ours: Value | None
    """In the paper's sign and unit."""
    verdict: str
    """Empty on simulated data."""

    @property
    def too_wide(self) -> bool:
        """Our band holds the published figure with either sign."""
        size = abs(self.printed.value)
        return bool(self.ours and self.ours.lower <= -size and size <= self.ours.upper)

    @property
    def outcome(self) -> str:
        """The verdict, with those that a wide band gave for free set apart."""
        return TOO_WIDE if self.verdict == IN_BAND and self.too_wide else self.verdict


def compare(paper: Paper, results: Results) -> list[Comparison]:
    comparisons = []
    for table in paper.tables:
        for row, column, printed, selection in table.figures():
            ours = select.ours(selection, results)
            is_pvalue = "pvalue" in selection.quantity + selection.suffix
            judged = "" if results.simulated else verdict(printed, ours, is_pvalue)
            comparisons.append(
                Comparison(paper, table, row, column, printed, selection, ours, judged)
            )
    return comparisons


def verdict(printed: Printed, ours: Value | None, is_pvalue: bool = False) -> str:
    if ours is None:
        return NOT_ESTIMATED
    if ours.unbounded:
        return wording.NOT_IDENTIFIED
    if is_pvalue:
        return MATCH if (ours.estimate <= SIGNIFICANCE) == (printed.value <= SIGNIFICANCE) else MISS
    if printed.bound:
        matches = (
            ours.estimate < printed.value if printed.bound == "<" else ours.estimate > printed.value
        )
    else:
        allowed = TOLERANCE * abs(printed.value) + 0.5 * 10.0**-printed.digits
        matches = abs(ours.estimate - printed.value) <= allowed
    if matches:
        return MATCH
    return IN_BAND if ours.lower <= printed.value <= ours.upper else MISS


def replication_table(comparisons: Iterable[Comparison], simulated: bool) -> pd.DataFrame:
    """What replication.csv holds."""
    return pd.DataFrame(
        {
            "paper": c.paper.paper,
            "item": "; ".join(filter(None, (c.table.name, c.table.title, c.row, c.column))),
            "published": c.printed.value,
            "estimate": c.ours and c.ours.estimate,
            "lower": c.ours and c.ours.lower,
            "upper": c.ours and c.ours.upper,
            "verdict": c.verdict,
            "published_is": {"<": "upper bound", ">": "lower bound"}.get(
                c.printed.bound, "estimate"
            ),
            "published_lower": c.printed.lower,
            "published_upper": c.printed.upper,
            "job": f"{c.selection.model}/{c.selection.spec}/{c.selection.unit}",
            "flag": c.ours and c.ours.job.flag,
            "data": "simulated" if simulated else "observed",
            "too_wide": c.too_wide,
        }
        for c in comparisons
    )
