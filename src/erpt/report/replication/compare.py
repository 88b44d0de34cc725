"""Each published figure beside ours, and the rule that judges the gap."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import pandas as pd

from erpt.report import wording
from erpt.report.replication.published import Paper, Printed, PublishedTable, Selection
from erpt.report.results import Job, Results, Value
from erpt.report.sections.svar_parts import contributions

MATCH, IN_BAND, MISS, NOT_ESTIMATED = "match", "within band", "miss", "not estimated"
VERDICTS = (MATCH, IN_BAND, MISS, wording.NOT_IDENTIFIED, NOT_ESTIMATED)
TOLERANCE = 0.10
SIGNIFICANCE = 0.05
RECENT_YEARS = 6

RULE = (
    f"Match: ours is within {TOLERANCE:.0%} of the published figure, plus half its last printed "
    "digit. A published bound matches if ours meets it, and a p-value if both lead to the same "
    f"decision at the {SIGNIFICANCE:.0%} level.",
    "Within band: no match, but the published figure lies in our band. With a wide band this is "
    "weak agreement.",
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


def compare(paper: Paper, results: Results) -> list[Comparison]:
    comparisons = []
    for table in paper.tables:
        for row, column, printed, selection in table.figures():
            ours = _ours(selection, results)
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
        }
        for c in comparisons
    )


def _ours(chosen: Selection, results: Results) -> Value | None:
    job = results.job(chosen.model, chosen.spec, chosen.unit)
    if job is None or not job.quantities:
        return None
    quantity, labels = (
        chosen.quantity + chosen.suffix,
        chosen.model_dump(include={"geo", "variable", "shock"}),
    )
    if quantity in DERIVED:
        number = DERIVED[quantity](job, chosen.shock or "")
        return None if number is None else Value(job, number * chosen.scale)
    value = job.value(quantity, chosen.horizon, **labels)
    if value and (error := job.value(f"{quantity}_se", chosen.horizon, **labels)):
        value = Value(
            job, value.estimate, value.estimate - error.estimate, value.estimate + error.estimate
        )
    return value and value.times(chosen.scale)


def _share_of_moves(job: Job, shock: str) -> float | None:
    sizes = contributions(job).abs().sum()
    return float(sizes[shock] / sizes.sum()) if shock in sizes else None


def _recently_dominant(job: Job, shock: str) -> float | None:
    sizes = contributions(job).abs().tail(RECENT_YEARS * job.per_year)
    return float((sizes[shock] > sizes.sum(axis=1) / 2).mean()) if shock in sizes else None


def _aggregate_impact(job: Job, _: str) -> float | None:
    """The mean common effect, from units of the factor to euro area inflation per 1%."""
    effect, factor, actual = (job.curve(q) for q in ("common_effect", "factor", "observed"))
    per_one, per_shock = (job.curves(q) for q in ("passthrough_mean", "sensitivity_mean"))
    if not (effect and factor and actual and per_one):
        return None
    fitted, seen = factor.series().align(actual.series(), join="inner")
    slope = fitted.cov(seen) / fitted.cov(fitted)
    return float(effect.bands[0].mean() * slope * per_one[0].bands[0, 0] / per_shock[0].bands[0, 0])


DERIVED: dict[str, Callable[[Job, str], float | None]] = {
    "share_of_moves": _share_of_moves,
    "recently_dominant": _recently_dominant,
    "aggregate_impact": _aggregate_impact,
}
