"""The euro-dollar SVAR with drifting coefficients and volatility."""

from collections.abc import Iterator

import numpy as np

from erpt.report.methods import svar_parts as parts
from erpt.report.methods.svar_impact import PER_IMPACT
from erpt.report.methods.svar_readings import IMPACT, is_signed
from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Figure, Section, Text, fold
from erpt.report.parts.charts import Grid, Line, Panel, over_time, plain
from erpt.report.parts.method import Method
from erpt.report.parts.readings import ON_IMPACT, Reading, year_and_long_run
from erpt.report.parts.results import Curve, Job, Results
from erpt.report.sections.common import section, with_estimates

MODEL, SHOCK = "tvp_svar", "exchange_rate"
INTRODUCTION = (
    "A structural VAR whose coefficients and volatilities may drift from period to period. With "
    "the signs of the euro-dollar SVAR, it asks whether the exchange rate shock stays the same."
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
        _passthrough(job),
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
    for curve in job.curves(IMPACT, shock=SHOCK):
        if values := curve.only(curve.horizons == job.per_year).values():
            first, last = (
                f"{wording.NOT_IDENTIFIED if v.unbounded else wording.with_band(v)} in {date}"
                for v, date in ((values[0], min(curve.periods)), (values[-1], max(curve.periods)))
            )
            text = (
                f"The one-year pass-through to {wording.variable_in_prose(curve.variable)}, "
                f"in percent per 1% on impact, is {first} and {last}."
            )
            imposed = " The signs set its direction on impact, so that is no finding."
            return Text(text + imposed * is_signed(job, curve.variable, SHOCK), [job])
    return None


def _passthrough(job: Job) -> Figure:
    panels = [
        Panel(wording.variable(c.variable), [over_time(year)])
        for c in job.curves(IMPACT, shock=SHOCK)
        for year in [c.only((c.horizons == job.per_year) & np.isfinite(c.bands[1]))]
        if len(year.periods)
    ]
    grid = Grid(panels, len(panels), "Year of the shock", PER_IMPACT)
    title = f"{wording.area(job.unit)}: one-year pass-through, by the date of the shock"
    return Figure(f"tvp-svar-year-{job.unit}", title, grid)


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


def _last_date(job: Job) -> Iterator[Reading]:
    for curve in job.curves(IMPACT):
        date = max(curve.periods)
        values = year_and_long_run(curve.only(curve.periods == date))
        labels = curve.geo, curve.variable, curve.shock
        imposed = is_signed(job, curve.variable, curve.shock)
        yield Reading(job, *labels, *values, start=date, basis=ON_IMPACT, imposed=imposed)


METHOD = Method(
    name="Drifting SVAR",
    style=4,
    shock="Exogenous, by signs",
    measure="Price level per 1% depreciation on impact, at the last date's coefficients.",
    section=build,
    readings=_last_date,
)
