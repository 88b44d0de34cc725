"""The euro-dollar SVAR with drifting coefficients and volatility."""

import numpy as np

from erpt.report import wording
from erpt.report.blocks import Block, Figure, Section, Text, fold
from erpt.report.charts import Grid, Line, Panel, over_time, plain
from erpt.report.results import Curve, Job, Results
from erpt.report.sections import svar_parts as parts
from erpt.report.sections.common import section, with_estimates

MODEL, SHOCK = "tvp_svar", "exchange_rate"
INTRODUCTION = (
    "A check on the euro-dollar SVAR: the same signs, but coefficients and volatilities that may "
    "drift from quarter to quarter. It asks whether the exchange rate shock stays the same."
)


def build(results: Results) -> Section:
    jobs = results.of(MODEL)
    leading = with_estimates(results.leading(MODEL))
    variants = parts.variants("tvp-svar-passthrough", "Pass-through at the last date", jobs)
    return section(
        MODEL,
        "Drifting SVAR: is the shock stable?",
        "Leiva-Leon, Martinez-Martin and Ortega (2020), appendix A.2.3",
        jobs,
        Text(INTRODUCTION),
        *(block for job in leading for block in _area(results, job)),
        variants if len(jobs) > 1 else None,
    )


def _area(results: Results, job: Job) -> list[Block | None]:
    area, name = wording.area(job.unit), f"tvp-svar-decomposition-{job.unit}"
    return [
        _correlations(results, job),
        _passthrough_finding(job),
        _responses(job),
        fold(
            f"{area}: the shock, volatilities and the decomposition",
            _shocks(results, job),
            _volatility(job),
            parts.decomposition(name, f"{area}: the exchange rate by shock, with drift", [job]),
        ),
    ]


def _compared(results: Results, job: Job) -> dict[Job, float]:
    """The constant models, with the correlation of their shock with this job's."""
    return {
        other: float(curve.bands[0, 0])
        for curve in job.curves("shock_correlation")
        for other in results.jobs
        if other.name == f"{curve.variable}/{job.unit}"
    }


def _correlations(results: Results, job: Job) -> Text | None:
    compared = _compared(results, job)
    named = [f"{wording.number(r)} with that of {j.model}/{j.spec}" for j, r in compared.items()]
    text = f"Its median exchange rate shock correlates {wording.listing(named)}."
    return Text(text, [job, *compared]) if compared else None


def _passthrough_finding(job: Job) -> Text | None:
    for curve in job.curves("passthrough", shock=SHOCK):
        if values := curve.only(curve.horizons == job.per_year).values():
            first, last = min(curve.periods), max(curve.periods)
            return Text(
                f"The one-year pass-through to {wording.variable_in_prose(curve.variable)}, "
                f"in percent per 1%, is {wording.with_band(values[0])} in {first} and "
                f"{wording.with_band(values[-1])} in {last}.",
                [job],
            )
    return None


def _by_horizon(curve: Curve) -> list[Line | None]:
    """The first horizon with its band, and the medians of three more."""
    return [
        over_time(
            path if not style else plain(path),
            f"Horizon {horizon:.0f}" if horizon else "Impact",
            style,
        )
        for style, horizon in enumerate(np.unique(curve.horizons)[:4])
        for path in [curve.only(curve.horizons == horizon)]
    ]


def _responses(job: Job) -> Figure:
    curves = job.curves("irf", shock=SHOCK)
    panels = [Panel(wording.variable(curve.variable), _by_horizon(curve)) for curve in curves]
    grid = Grid(
        panels, 3, "Year of the shock", "Change in the period, percent (interest rates: level)"
    )
    title = f"{wording.area(job.unit)}: responses to the exchange rate shock, by its date"
    note = f"A shock of one standard deviation of that date. {wording.direction(job)}"
    return Figure(f"tvp-svar-responses-{job.unit}", title, grid, note)


def _shocks(results: Results, job: Job) -> Figure:
    lines = [
        over_time(plain(own.curve("shock", shock=SHOCK)), f"{own.model}/{own.spec}", style)
        for style, own in enumerate([job, *_compared(results, job)])
    ]
    grid = Grid([Panel("", lines)], 1, "Year", "Standard deviations")
    title = f"{wording.area(job.unit)}: the median exchange rate shock of each model"
    return Figure(f"tvp-svar-shocks-{job.unit}", title, grid)


def _volatility(job: Job) -> Figure:
    panels = [Panel(wording.variable(c.variable), [over_time(c)]) for c in job.curves("volatility")]
    grid = Grid(panels, 3, "Year", "Standard deviation, percentage points")
    title = f"{wording.area(job.unit)}: volatility of the residuals"
    return Figure(f"tvp-svar-volatility-{job.unit}", title, grid)
