"""What the parts of the factor model's section share."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from erpt.report.parts import wording
from erpt.report.parts.blocks import Figure
from erpt.report.parts.charts import INK, Grid, Panel, over_time
from erpt.report.parts.results import Job, Value

FACTOR, UNIVARIATE = "tvp_dfx", "tvp_univariate"
DETRENDED, POOLED = "detrended", "shock_uncertainty"
POINTS = "Points of inflation in the period, for a shock of one"


def countries(jobs: Iterable[Job], quantity: str = "sensitivity") -> list[str]:
    geos = {geo for job in jobs for geo in job.labels(quantity, "geo")}
    return sorted(geos, key=wording.area_order)


def by_country(job: Job, quantity: str, horizon: int | None = None) -> dict[str, Value]:
    found = {geo: job.value(quantity, horizon, geo=geo) for geo in job.labels(quantity, "geo")}
    return {geo: value for geo, value in found.items() if value}


def median_of(values: Iterable[Value]) -> float:
    return float(np.median([value.estimate for value in values]))


def prices(job: Job) -> str:
    return wording.variable_in_prose(job.unit)


def split_year(job: Job) -> str:
    starts = [str(curve.periods[0]) for curve in job.curves("sensitivity_since")]
    return min(starts)[:4] if starts else "the split"


def multiples(
    name: str, title: str, labels: dict[Job, str], quantity: str, unit: str, note: str
) -> Figure:
    """A panel for each country, with a line for each job. Only the first two have bands."""

    def panel(geo: str) -> Panel:
        curves = {job: job.curve(quantity, geo=geo) for job in labels}
        lines = [
            over_time(c.without_band() if style > 1 else c, labels[job], style)
            for style, (job, c) in enumerate(curves.items())
            if c
        ]
        return Panel(wording.area(geo), lines)

    panels = list(map(panel, countries(labels, quantity)))
    return Figure(name, title, Grid(panels, 5, "Year", unit), note)


def factors(name: str, title: str, labels: dict[Job, str]) -> Figure:
    """A panel for each job's factor, with the euro area's inflation."""
    panels = [_factor_panel(job, label) for job, label in labels.items()]
    grid = Grid(panels, 2, "Year", "Change in the period, percent")
    note = "Each factor is rescaled to the mean and standard deviation of actual inflation."
    return Figure(name, title, grid, note)


def _factor_panel(job: Job, name: str) -> Panel:
    factor, actual = job.curve("factor"), job.curve("observed", geo="EA")
    if not (factor and actual):
        return Panel(
            f"{name}: not rescaled, for want of the area's index", [over_time(factor, "Factor")]
        )
    fitted, seen = factor.series().align(actual.series(), join="inner")
    rescaled = (factor.bands - fitted.mean()) * seen.std() / fitted.std() + seen.mean()
    lines = [
        over_time(replace(factor, bands=rescaled), "Factor"),
        over_time(actual, "Euro area inflation", INK),
    ]
    return Panel(f"{name}: correlation {wording.number(fitted.corr(seen))}", lines)
