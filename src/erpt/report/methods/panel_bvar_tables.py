"""The panel VAR's tables."""

from collections.abc import Sequence

from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Table, Text, cell
from erpt.report.parts.readings import SHOCK
from erpt.report.parts.results import Job
from erpt.report.sections.common import sample_name

RUNS = {"short": "First quarter", "medium": "Second year", "long": "Fifth year"}
REAL_RATES = {"rer_ppi": "By producer prices", "rer_hicp": "By consumer prices"}


def prices(job: Job) -> list[str]:
    return job.labels("passthrough", "variable")


def members(jobs: Sequence[Job]) -> list[str]:
    geos = {geo for job in jobs for geo in job.labels("passthrough", "geo") if geo != job.unit}
    return sorted(geos, key=wording.area_order)


def samples_note(jobs: Sequence[Job]) -> str:
    """Each job's periods, and the countries that it lacks."""
    texts = []
    for job in jobs:
        absent = (wording.area(geo) for geo in members(jobs) if geo not in members([job]))
        without = wording.listing(absent)
        texts.append(f"{sample_name(job)}: {job.span}" + f", without {without}" * bool(without))
    return f"{'. '.join(texts)}." * bool(texts)


def runs(name: str, title: str, jobs: Sequence[Job]) -> Table:
    shown = list(dict.fromkeys(price for job in jobs for price in prices(job)))
    rows: list[list[Cell]] = [
        [
            sample_name(job),
            "Average" if geo == job.unit else wording.area(geo),
            *(
                cell(job.value(f"passthrough_{r}", geo=geo, variable=p))
                for p in shown
                for r in RUNS
            ),
        ]
        for job in jobs
        for geo in [job.unit, *members([job])]
    ]
    columns = [(wording.variable(price), run) for price in shown for run in RUNS.values()]
    note = f"{wording.PER_ONE}: the paper's short, medium and long run. {samples_note(jobs)}"
    return Table(name, title, ["Specification", "Country", *columns], rows, note, stubs=2)


def real_rates(name: str, jobs: Sequence[Job]) -> Table:
    geos = members(jobs)
    rows: list[list[Cell]] = [
        [
            label,
            job.span,
            *(cell(job.value("observed_sd", geo=geo, variable=rate), 1) for geo in geos),
        ]
        for rate, label in REAL_RATES.items()
        for job in _by_span(jobs, "observed_sd", rate)
    ]
    columns = ["Real rate", "Sample", *map(wording.area, geos)]
    title = "Standard deviation of the real exchange rate's annual change, percent"
    return Table(f"{name}-real-rates", title, columns, rows, stubs=2)


def openness(name: str, jobs: Sequence[Job]) -> Table | Text:
    geos = members(jobs)
    rows: list[list[Cell]] = [
        [job.span, *(cell(job.value("observed_mean", geo=g, variable="openness"), 1) for g in geos)]
        for job in _by_span(jobs, "observed_mean", "openness")
    ]
    if not rows:
        return Text("Openness is not shown: it needs the series import_share and export_share.")
    title = "Openness: imports plus exports, percent of GDP"
    return Table(f"{name}-openness", title, ["Sample", *map(wording.area, geos)], rows)


def _by_span(jobs: Sequence[Job], quantity: str, variable: str) -> list[Job]:
    """One job for each sample in which `variable` is described."""
    return list({job.span: job for job in jobs if job.curves(quantity, variable=variable)}.values())


def halves(name: str, job: Job) -> Table:
    parts = {"split_first": "First 40%", "split_last": "Last 40%", "split_pvalue": "p-value"}
    rows: list[list[Cell]] = [
        [
            "Average" if curve.geo == job.unit else wording.area(curve.geo),
            wording.variable(curve.variable),
            *(
                cell(job.value(part, int(horizon), geo=curve.geo, variable=curve.variable))
                for horizon in curve.horizons
                for part in parts
            ),
        ]
        for curve in job.curves("split_pvalue")
    ]
    columns = [(run, part) for run in RUNS.values() for part in parts.values()]
    pvalues = [value.estimate for curve in job.curves("split_pvalue") for value in curve.values()]
    note = (
        "Median pass-through in the early and the late draws of each chain, and a test that they "
        f"agree. It rejects at 5% in {sum(p < 0.05 for p in pvalues)} of {len(pvalues)} cases; "
        f"chance gives {0.05 * len(pvalues):.1f} on average."
    )
    title = "Convergence: early draws against late ones"
    return Table(f"{name}-halves", title, ["Country", "Price", *columns], rows, note, stubs=2)


def variance(name: str, job: Job) -> Table:
    shocks, horizon = job.labels("fevd", "shock"), 2 * job.per_year - 1
    rows: list[list[Cell]] = [
        [
            wording.variable(variable),
            *(
                cell(job.value("fevd", horizon, geo=job.unit, variable=variable, shock=s))
                for s in shocks
            ),
        ]
        for variable in job.labels("fevd", "variable")
    ]
    columns = [("Shock", shock_name(shock)) for shock in shocks]
    title = "Shares of the forecast error variance over two years, on average"
    note = "Of each variable as it enters the model, such as an annual change, not of its level."
    return Table(f"{name}-variance", title, ["Variable", *columns], rows, note)


def shock_name(shock: str) -> str:
    """All but the exchange rate's are named after their variable."""
    return wording.variable("fx" if shock == SHOCK else shock)
