"""The size of pass-through, beside its placebo and without the surge of inflation."""

from collections.abc import Sequence

from erpt.periods import describe_periods, period_index
from erpt.report.methods import tvp_dfx_parts as parts
from erpt.report.methods.svar_impact import PER_IMPACT
from erpt.report.methods.svar_readings import bounded
from erpt.report.methods.tvp_dfx_parts import DETRENDED, POOLED
from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Figure, Table, Text, cell
from erpt.report.parts.charts import (
    Forest,
    ForestRow,
    Grid,
    Mark,
    Panel,
    forest_ticks,
    over_horizons,
)
from erpt.report.parts.results import Job, Results, Value
from erpt.report.sections.common import horizon_label, with_estimates

CUMULATED, PLACEBO = "passthrough_cumulated", "passthrough_cumulated_placebo"
KEYS = {"Data": (0, False), "Without the surge": (0, True), "Placebo": (-1, False)}
WHAT_A_PLACEBO_IS = (
    "A placebo is the same model on the shocks that the SVAR finds when the exchange rate's "
    "changes are shifted in time, so that they have no link to prices."
)


def quoted(results: Results, job: Job) -> list[Job]:
    """What to quote in place of `job`, pooled over the shock's draws, and that on newest data."""
    pooled = with_estimates(results.job(job.model, spec, job.unit) for spec in (DETRENDED, POOLED))
    return results.and_latest([*pooled, job][0])


def with_twins(results: Results, jobs: Sequence[Job]) -> list[Job]:
    return with_estimates(own for job in jobs for own in (job, _twin(results, job)))


def _twin(results: Results, job: Job) -> Job | None:
    twin = results.twin(job)
    return twin if twin and twin.status == "ok" else None


def recent_span(job: Job) -> str:
    """The periods over which the `recent` means are taken."""
    starts = [curve.periods[0] for curve in job.curves("sensitivity_recent")]
    periods = {period for curve in job.curves("sensitivity") for period in curve.periods}
    recent = sorted(period for period in periods if starts and period >= min(starts))
    return describe_periods(period_index(recent)) if recent else job.span


def _after_a_year(job: Job | None, quantity: str = CUMULATED) -> dict[str, Value]:
    return parts.by_country(job, quantity, job.per_year) if job else {}


def _bounded(values: dict[str, Value]) -> dict[str, Value]:
    return {geo: value for geo, value in values.items() if not value.unbounded}


def finding(results: Results, job: Job) -> Text | None:
    found = _bounded(_after_a_year(job))
    if len(found) < 2:
        return None
    text = (
        f"In {job.spec}, at the coefficients of {recent_span(job)}, the median country's one-year "
        f"pass-through to {parts.prices(job)} is {wording.number(parts.median_of(found.values()))}"
        " per 1% on impact."
    )
    twin = _twin(results, job)
    calm = _bounded(_after_a_year(twin))
    if calm:
        text += f" Without the surge it is {wording.number(parts.median_of(calm.values()))}."
    placebo = _bounded(_after_a_year(job, PLACEBO))
    if above := [found[geo].estimate > own.upper for geo, own in placebo.items() if geo in found]:
        text += (
            f" On placebos it is {wording.number(parts.median_of(placebo.values()))}; the data "
            f"give more than the top of the placebo's band in "
            f"{wording.out_of(sum(above), len(above), 'countries')}."
        )
    return Text(text, with_estimates([job, twin if calm else None]))


def forest(results: Results, jobs: Sequence[Job]) -> Figure | None:
    """A panel for each job, with each country's pass-through after a year."""
    jobs = [job for job in jobs if CUMULATED in job.quantities]
    if not jobs:
        return None
    panels = [
        [_after_a_year(job), _after_a_year(_twin(results, job)), _after_a_year(job, PLACEBO)]
        for job in jobs
    ]
    rows = [
        ForestRow(wording.area(geo), [_marks(geo, panel) for panel in panels], geo=geo)
        for geo in parts.countries(jobs, CUMULATED)
    ]
    marks = [mark for row in rows for own in row.marks for mark in own]
    legend = [
        (label, *look) for label, look in KEYS.items() if any(m.label == label for m in marks)
    ]
    ticks = forest_ticks([mark.value for mark in marks])
    chart = Forest([job.spec for job in jobs], rows, PER_IMPACT, ticks, legend)
    spans = "; ".join(f"{job.spec}, {recent_span(job)}" for job in with_twins(results, jobs))
    note = f"At the mean coefficients of each sample's last years: {spans}."
    note += f" {WHAT_A_PLACEBO_IS}" * any(PLACEBO in job.quantities for job in jobs)
    title = f"Pass-through to {parts.prices(jobs[0])} after a year"
    return Figure("drift-year", title, chart, note)


def _marks(geo: str, panel: Sequence[dict[str, Value]]) -> list[Mark]:
    return [
        Mark(values[geo], label, *look)
        for values, (label, look) in zip(panel, KEYS.items(), strict=True)
        if geo in values
    ]


def by_horizon(results: Results, job: Job) -> Figure:
    twin = _twin(results, job)

    def panel(geo: str) -> Panel:
        own, placebo, calm = (
            bounded(source.curve(quantity, geo=geo)) if source else None
            for source, quantity in ((job, CUMULATED), (job, PLACEBO), (twin, CUMULATED))
        )
        lines = [
            over_horizons(own, "Data"),
            over_horizons(calm and calm.without_band(), "Without the surge", 1),
            over_horizons(placebo, "Placebo", -1),
        ]
        return Panel(wording.area(geo), lines, remark="not identified" * (own is None))

    panels = list(map(panel, parts.countries([job], CUMULATED)))
    title = f"The level of {parts.prices(job)} after a depreciation ({job.spec})"
    note = f"At the mean coefficients of {recent_span(job)}. Each panel has its own scale."
    note += f" {WHAT_A_PLACEBO_IS}" * (PLACEBO in job.quantities)
    grid = Grid(panels, 5, horizon_label(job), PER_IMPACT)
    return Figure(f"drift-level-{job.spec}", title, grid, note)


def over_the_years(jobs: Sequence[Job]) -> Figure:
    title = f"Pass-through to {parts.prices(jobs[0])} within the period of the shock"
    spans = "; ".join(f"{job.spec}, {job.span}" for job in jobs)
    note = f"The sensitivity over the depreciation that the shock brings on impact: {spans}."
    labels = {job: job.spec for job in jobs}
    return parts.multiples("drift-passthrough", title, labels, "passthrough", PER_IMPACT, note)


def recent(jobs: Sequence[Job]) -> Table:
    """A row for each country and specification, and a column for each component."""
    jobs = [job for job in jobs if "passthrough_recent" in job.quantities]
    units = list(dict.fromkeys(job.unit for job in jobs))
    samples: dict[tuple[str, str], dict[str, Job]] = {}
    for job in jobs:
        samples.setdefault((job.spec, recent_span(job)), {})[job.unit] = job
    rows: list[list[Cell]] = []
    for geo in parts.countries(jobs):
        for sample, own in samples.items():
            found = [
                own[u].value("passthrough_recent", geo=geo) if u in own else None for u in units
            ]
            rows += [[wording.area(geo), *sample, *map(cell, found)]] * any(found)
    columns = ["Country", "Specification", "Mean over", *map(wording.variable, units)]
    title = "Pass-through within the period of the shock, percent per 1% depreciation"
    return Table("drift-recent", title, columns, rows, stubs=3)
