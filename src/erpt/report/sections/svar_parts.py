"""Figures, tables and findings that suit any structural VAR."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from erpt.report import wording
from erpt.report.answer.readings import Reading, readings
from erpt.report.blocks import Cell, Figure, Table, Text, cell, point
from erpt.report.charts import INK, Grid, Line, Panel, over_horizons, over_time
from erpt.report.results import Job
from erpt.report.sections.common import horizon_label, sample_name

LEVEL_RESPONSE = "Response of the level, percent (interest rates: points)"
DECOMPOSITION_NOTE = "Means of the stable posterior draws, which add up to the data."


def shocks_of(job: Job) -> list[str]:
    return job.labels("irf", "shock")


def contributions(job: Job, variable: str = "fx") -> pd.DataFrame:
    """Each identified shock's mean contribution, by period."""
    curves = job.curves("decomposition_mean", variable=variable)
    return pd.DataFrame({c.shock: c.series() for c in curves if c.shock in shocks_of(job)})


def decomposition_panel(job: Job, title: str, variable: str = "fx") -> Panel:
    shocks = shocks_of(job)
    curves = job.curves("decomposition_mean", variable=variable)
    if not curves:
        return Panel(title)
    # The papers' shocks keep their colours from one model to the next.
    usual = list(wording.SHOCKS)[:INK]
    order = usual if set(shocks) <= set(usual) else shocks
    bars = [
        over_time(curve, wording.shock(curve.shock), order.index(curve.shock))
        for curve in curves
        if curve.shock in shocks
    ]
    total = replace(curves[0], bands=np.sum([curve.bands for curve in curves], axis=0))
    explained = np.sum([curve.bands for curve in curves if curve.shock in shocks], axis=0)
    bars.append(over_time(replace(total, bands=total.bands - explained), "All else", -1))
    lines: list[Line | None] = [over_time(total, "Actual", INK)]
    return Panel(title, lines, [bar for bar in bars if bar])


def decomposition(name: str, title: str, jobs: Sequence[Job], by_area: bool = False) -> Figure:
    """Of the exchange rate, with one wide panel for each job."""
    titles = [
        f"{wording.area(job.unit) if by_area else sample_name(job)}: {wording.exchange_rate(job)}"
        for job in jobs
    ]
    panels = [decomposition_panel(job, text) for job, text in zip(jobs, titles, strict=True)]
    grid = Grid(panels, 1, "Year", "Change in the period, percent")
    other = "All else is the constant, initial conditions and any exogenous variable."
    direction = wording.direction(jobs[0]) if jobs else ""
    return Figure(name, title, grid, f"{direction} {DECOMPOSITION_NOTE} {other}")


def responses(name: str, title: str, job: Job, unit: str = LEVEL_RESPONSE) -> Figure:
    """Every variable's response to every shock."""
    quantity = "irf_level" if "irf_level" in job.quantities else "irf"
    variables, shocks = job.labels(quantity, "variable"), shocks_of(job)
    panels = [
        Panel(wording.shock(s), [over_horizons(job.curve(quantity, variable=v, shock=s))])
        for v in variables
        for s in shocks
    ]
    rows = [wording.variable(variable) for variable in variables]
    grid = Grid(panels, len(shocks), horizon_label(job), unit, "row", rows)
    return Figure(
        name,
        title,
        grid,
        f"Each column is a shock of one standard deviation. {wording.direction(job)}",
    )


def ratios_by_shock(name: str, title: str, jobs: Sequence[Job]) -> Figure:
    """Each price's pass-through after each shock of the first job, with the others' beside it."""
    job = jobs[0]
    prices, shocks = job.labels("passthrough", "variable"), shocks_of(job)
    panels = [
        Panel(wording.shock(shock), overlaid(jobs, "passthrough", price, shock))
        for price in prices
        for shock in shocks
    ]
    rows = [wording.variable(price) for price in prices]
    grid = Grid(panels, len(shocks), horizon_label(job), wording.PER_ONE, "row", rows)
    note = (
        "The response of the price level over the depreciation at the same horizon, after the "
        "shock of each column. Where a shock hardly moves the exchange rate, the band is wide."
    )
    return Figure(name, title, grid, note)


def overlaid(jobs: Sequence[Job], quantity: str, variable: str, shock: str) -> list[Line | None]:
    return [
        over_horizons(job.curve(quantity, variable=variable, shock=shock), sample_name(job), style)
        for style, job in enumerate(jobs)
    ]


def variance_shares(name: str, jobs: Sequence[Job]) -> Table:
    """Of the exchange rate, at each job's last horizon."""
    shocks = list(dict.fromkeys(shock for job in jobs for shock in shocks_of(job)))
    rows: list[list[Cell]] = []
    for job in sorted(jobs, key=lambda job: wording.area_order(job.unit)):
        curves = [job.curve("fevd", variable="fx", shock=shock) for shock in shocks]
        shares = [point(curve.values()[-1], 0, times=100) if curve else None for curve in curves]
        rows += [[wording.area(job.unit), job.spec, *shares]] * any(curves)
    columns = ["Area", "Specification", *map(wording.shock, shocks)]
    title = "Shares of the exchange rate's forecast error variance by shock, percent"
    note = "Posterior means at the last horizon, which is 20 quarters by default."
    return Table(name, title, columns, rows, note, stubs=2)


def variants(name: str, title: str, jobs: Sequence[Job]) -> Table:
    """The exchange rate shock's pass-through in each job."""
    found = {job: [r for r in readings(job) if r.shock == "exchange_rate"] for job in jobs}
    prices = list(dict.fromkeys(reading.variable for own in found.values() for reading in own))
    rows: list[list[Cell]] = []
    for job in sorted(jobs, key=lambda job: wording.area_order(job.unit)):
        by_price = {reading.variable: reading.values for reading in found[job]}
        cells = [cell(value) for price in prices for value in by_price.get(price, (None, None))]
        rows += [[wording.area(job.unit), job.spec, *cells]] * bool(by_price)
    columns = [(wording.variable(p), when) for p in prices for when in ("One year", "Five years")]
    on_impact = any(reading.on_impact for own in found.values() for reading in own)
    note = f"{wording.PER_ONE}{' on impact' * on_impact}, after an exchange rate shock."
    if any(r.corrected and r.geo != "EA" for own in found.values() for r in own):
        note += " Members' ratios are corrected to the euro's rate, where a correction is set."
    return Table(name, title, ["Area", "Specification", *columns], rows, note, stubs=2)


def specifications(name: str, jobs: Sequence[Job]) -> Table:
    first = {job.spec: job for job in reversed(jobs)}
    specs = dict.fromkeys(job.spec for job in jobs)
    rows = [[spec, first[spec].title, first[spec].span] for spec in specs]
    return Table(name, "The specifications", ["Specification", "What it is", "Sample"], rows)


def after_a_year(job: Job, **labels: str) -> list[Reading]:
    """The job's readings that have these labels and a one-year value, from lowest to highest."""
    found = [r for r in readings(job) if all(getattr(r, k) == v for k, v in labels.items())]
    dated = [(reading.year.estimate, reading) for reading in found if reading.year]
    return [reading for _, reading in sorted(dated, key=lambda pair: pair[0])]


def by_shock_finding(job: Job, price: str = "hicp") -> Text | None:
    ranked = after_a_year(job, variable=price)
    if len(ranked) < 2:
        return None
    low, high = (
        f"{wording.with_band(end.year)} after the {wording.shock_in_prose(end.shock)} shock"
        for end in (ranked[0], ranked[-1])
        if end.year
    )
    clear = sum(reading.year.excludes_zero for reading in ranked if reading.year)
    return Text(
        f"In {wording.area_in_prose(job.unit)}, the one-year pass-through to "
        f"{wording.variable_in_prose(price)}, in percent per 1%, runs from {low} to {high}. "
        f"The band excludes zero for {wording.out_of(clear, len(ranked), 'shocks')}.",
        [job],
    )


def variance_finding(job: Job) -> Text | None:
    shares = {curve.shock: curve.bands[0, -1] for curve in job.curves("fevd", variable="fx")}
    if "exchange_rate" not in shares:
        return None
    text = (
        f"The exchange rate's own shock explains {shares['exchange_rate']:.0%} of its forecast "
        f"error variance in {wording.area_in_prose(job.unit)}"
    )
    if others := {name: share for name, share in shares.items() if name != "exchange_rate"}:
        most = max(others, key=lambda name: others[name])
        name = wording.shock_in_prose(most)
        text += f"; among the other shocks, {name} explains most ({others[most]:.0%})"
    return Text(f"{text}.", [job])
