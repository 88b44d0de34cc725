"""Pass-through that drifts: the factor model, and the regressions for each country."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from erpt.report import wording
from erpt.report.blocks import Cell, Column, Figure, Section, Table, Text, cell, fold
from erpt.report.charts import INK, Forest, ForestRow, Grid, Mark, Panel, forest_ticks, over_time
from erpt.report.results import LATEST, Job, Results
from erpt.report.sections.common import section, with_estimates

FACTOR, UNIVARIATE = "tvp_dfx", "tvp_univariate"
INTRODUCTION = (
    "Each country's inflation loads on a common factor, which the exchange rate shock moves, and "
    "both links drift over time. Their product is the country's sensitivity: the effect of the "
    "shock on inflation in the same quarter, not after a year. It keeps the paper's sign, so it is "
    "negative if an appreciation lowers inflation. A regression for each country checks the result."
)
POINTS = "Points of inflation in the period, for a shock of one"
PARTS = {
    "sensitivity_change": "Total change",
    "sensitivity_change_country": "Country part (loading)",
    "sensitivity_change_common": "Common part",
}


def build(results: Results) -> Section:
    jobs = [*results.of(FACTOR), *results.of(UNIVARIATE)]
    factors = with_estimates(results.leading(FACTOR))
    leading = [*factors, *with_estimates(results.leading(UNIVARIATE))]
    by_unit = [[job for job in leading if job.unit == unit] for unit in _units(leading)]
    return section(
        FACTOR,
        "Factor model: pass-through over time, by country and component",
        "Leiva-Leon, Martinez-Martin and Ortega (2020)",
        jobs,
        Text(INTRODUCTION),
        *(_change_finding(own[0]) for own in by_unit),
        *(_sensitivities(own) for own in by_unit[:1]),
        *(_split(job) for job in factors[:1]),
        _factors(factors),
        _recent(results, factors or leading),
        fold("The common effect and persistence", _common(factors)),
        *(
            fold(
                f"{wording.variable(own[0].unit)}: more figures, and every specification",
                _sensitivities(own) if index else None,
                _split(own[0]) if index else None,
                _loadings(own[0]),
                _beside_latest(results, own[0]) if not index else None,
                _means([job for job in with_estimates(jobs) if job.unit == own[0].unit]),
            )
            for index, own in enumerate(by_unit)
        ),
    )


def _units(jobs: Iterable[Job]) -> list[str]:
    return list(dict.fromkeys(job.unit for job in jobs))


def _countries(jobs: Iterable[Job], quantity: str = "sensitivity") -> list[str]:
    geos = {geo for job in jobs for geo in job.labels(quantity, "geo")}
    return sorted(geos, key=wording.area_order)


def _prices(job: Job) -> str:
    return wording.variable_in_prose(job.unit)


def _split_year(job: Job) -> str:
    starts = [str(curve.periods[0]) for curve in job.curves("sensitivity_since")]
    return min(starts)[:4] if starts else "the split"


def _change_finding(job: Job) -> Text | None:
    pairs = [
        (before, since)
        for geo in _countries([job])
        if (before := job.value("sensitivity_before", geo=geo))
        and (since := job.value("sensitivity_since", geo=geo))
    ]
    if len(pairs) < 2:
        return None
    early, late = (wording.number(np.median([p[i].estimate for p in pairs])) for i in (0, 1))
    clear = wording.out_of(sum(since.excludes_zero for _, since in pairs), len(pairs), "countries")
    return Text(
        f"{wording.variable(job.unit)}: the median country's sensitivity is {early} before "
        f"{_split_year(job)} and {late} from then on, when its band excludes zero in {clear}.",
        [job],
    )


def _multiples(
    name: str, title: str, labels: dict[Job, str], quantity: str, unit: str, note: str
) -> Figure:
    """A panel for each country, with a line for each job."""
    panels = [
        Panel(
            wording.area(geo),
            [
                over_time(job.curve(quantity, geo=geo), label, style)
                for style, (job, label) in enumerate(labels.items())
            ],
        )
        for geo in _countries(labels, quantity)
    ]
    return Figure(name, title, Grid(panels, 5, "Year", unit), note)


def _sensitivities(jobs: Sequence[Job]) -> Figure:
    job = jobs[0]
    shock = wording.shock_in_prose(job.given_shock or "")
    title = f"Sensitivity of {_prices(job)} to the {shock} shock"
    labels = {own: wording.MODELS[own.model] for own in jobs}
    note = "Each panel has its own scale."
    return _multiples(f"drift-sensitivity-{job.unit}", title, labels, "sensitivity", POINTS, note)


def _loadings(job: Job) -> Figure:
    title = f"The country part: loadings of {_prices(job)} on the common factor"
    unit = "Standard deviations of inflation for one unit of the factor"
    return _multiples(f"drift-loading-{job.unit}", title, {job: ""}, "loading", unit, "")


def _pooled_and_latest(results: Results, job: Job) -> list[Job]:
    """`latest` pools over draws of the shock, so it stands beside the job that does too."""
    pooled = with_estimates([results.job(job.model, "shock_uncertainty", job.unit)])
    return results.and_latest(pooled[0] if pooled else job)


def _beside_latest(results: Results, job: Job) -> Figure:
    labels = {own: f"{own.spec}, {own.span}" for own in _pooled_and_latest(results, job)}
    title = f"Pass-through to {_prices(job)} within the period of the shock"
    note = "The sensitivity over the depreciation that the shock brings on impact."
    return _multiples("drift-passthrough", title, labels, "passthrough", wording.PER_ONE, note)


def _split(job: Job) -> Figure:
    rows = [
        ForestRow(
            wording.area(geo),
            [
                [Mark(v, name) for v in filter(None, [job.value(q, geo=geo)])]
                for q, name in PARTS.items()
            ],
        )
        for geo in _countries([job], "sensitivity_change")
    ]
    ticks = forest_ticks([mark.value for row in rows for marks in row.marks for mark in marks])
    title = f"{wording.variable(job.unit)}: the change in sensitivity since {_split_year(job)}"
    note = "The later mean less the earlier. The parts add up in each draw; their medians need not."
    return Figure(
        f"drift-split-{job.unit}", title, Forest(list(PARTS.values()), rows, POINTS, ticks), note
    )


def _factor_panel(job: Job) -> Panel:
    name = wording.variable(job.unit)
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


def _factors(jobs: Sequence[Job]) -> Figure:
    grid = Grid([_factor_panel(job) for job in jobs], 2, "Year", "Change in the period, percent")
    note = "Each factor is rescaled to the mean and standard deviation of actual inflation."
    return Figure("drift-factors", "The common factors against actual inflation", grid, note)


def _common(jobs: Sequence[Job]) -> Figure:
    rows = {"common_effect": "Effect of the shock", "persistence": "Persistence"}
    panels = [
        Panel(wording.variable(job.unit), [over_time(job.curve(quantity))])
        for quantity in rows
        for job in jobs
    ]
    unit = "Units of the factor, for one of the shock or of its own lag"
    grid = Grid(panels, len(jobs), "Year", unit, row_titles=list(rows.values()))
    return Figure("drift-common", "The common part: the factor's drifting coefficients", grid)


def _recent(results: Results, leading: Sequence[Job]) -> Table:
    jobs = [own for job in leading for own in _pooled_and_latest(results, job)]
    jobs = [job for job in jobs if "passthrough_recent" in job.quantities]
    rows = [
        [wording.area(geo), *(cell(job.value("passthrough_recent", geo=geo)) for job in jobs)]
        for geo in _countries(jobs)
    ]
    columns = [
        (wording.variable(job.unit), f"{'latest, ' * (job.spec == LATEST)}to {job.end[:4]}")
        for job in jobs
    ]
    title = "Pass-through within the period of the shock, percent per 1% depreciation"
    note = "Means over the last years of each sample (five by default)."
    return Table("drift-recent", title, ["Country", *columns], rows, note)


def _means(jobs: Sequence[Job]) -> Table:
    years = list(dict.fromkeys(map(_split_year, jobs)))
    year = years[0] if len(years) == 1 else "the split"
    windows = {"sensitivity_before": f"before {year}", "sensitivity_since": f"from {year}"}
    rows: list[list[Cell]] = [
        [wording.area(geo), window, *(cell(job.value(quantity, geo=geo)) for job in jobs)]
        for geo in _countries(jobs)
        for quantity, window in windows.items()
    ]
    columns: list[Column] = [(wording.MODELS[job.model], job.spec) for job in jobs]
    title = f"Mean sensitivity of {_prices(jobs[0])} in each specification"
    titles = " ".join(f"{job.spec}: {job.title}." for job in jobs if job.model == FACTOR)
    note = f"{POINTS}. {titles}"
    return Table(f"drift-{jobs[0].unit}", title, ["Country", "Mean", *columns], rows, note, 2)
