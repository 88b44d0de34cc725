"""A user's own structural VARs, whatever their variables and shocks."""

from erpt.report import wording
from erpt.report.answer.readings import readings
from erpt.report.blocks import Block, Figure, Heading, Section, Table, Text, cell, fold, point
from erpt.report.charts import Grid, Panel, over_time
from erpt.report.results import Job, Results
from erpt.report.sections import svar_parts as parts
from erpt.report.sections.common import section, with_estimates

INTRODUCTION = "Structural VARs that your settings specify, under the model name svar."
UNIT = "Response of the level, in each variable's unit (percent if in logs)"


def build(results: Results) -> Section:
    jobs = results.of("svar")
    blocks = (block for job in with_estimates(jobs) for block in _job(job))
    return section("svar", "Your own SVARs", "", jobs, Text(INTRODUCTION), *blocks)


def _job(job: Job) -> list[Block | None]:
    name, label = f"svar-{job.spec}-{job.unit}", f"{wording.area(job.unit)} ({job.spec})"
    return [
        Heading(label),
        Text(job.title),
        *(parts.by_shock_finding(job, price) for price in job.labels("passthrough", "variable")),
        parts.responses(f"{name}-responses", f"{label}: responses to each shock", job, UNIT),
        parts.ratios_by_shock(f"{name}-ratios", f"{label}: pass-through by shock", [job]),
        _passthrough(name, label, job),
        _variance(name, label, job),
        fold(
            "Shocks and historical decomposition",
            _shocks(name, label, job),
            _history(name, label, job),
        ),
    ]


def _passthrough(name: str, label: str, job: Job) -> Table:
    rows = [
        [wording.variable(r.variable), wording.shock(r.shock), *map(cell, r.values)]
        for r in readings(job)
    ]
    columns = ["Price", "Shock", "One year", "Five years"]
    title = f"{label}: pass-through, percent per 1% depreciation"
    return Table(f"{name}-passthrough", title, columns, rows, stubs=2)


def _variance(name: str, label: str, job: Job) -> Table:
    rows = [
        [
            wording.variable(variable),
            *(point(c.values()[-1], 0, times=100) for c in job.curves("fevd", variable=variable)),
        ]
        for variable in job.labels("fevd", "variable")
    ]
    columns = ["Variable", *map(wording.shock, job.labels("fevd", "shock"))]
    title = f"{label}: shares of the forecast error variance by shock, percent"
    return Table(f"{name}-variance", title, columns, rows, "Posterior means at the last horizon.")


def _shocks(name: str, label: str, job: Job) -> Figure:
    panels = [Panel(wording.shock(c.shock), [over_time(c)]) for c in job.curves("shock")]
    grid = Grid(panels, 2, "Year", "Standard deviations", share_y="all")
    return Figure(f"{name}-shocks", f"{label}: the shocks", grid)


def _history(name: str, label: str, job: Job) -> Figure:
    variables = job.labels("decomposition_mean", "variable")
    panels = [parts.decomposition_panel(job, wording.variable(v), v) for v in variables]
    grid = Grid(panels, 1, "Year", "Each variable as it enters the model")
    title = f"{label}: each variable by shock"
    return Figure(f"{name}-decomposition", title, grid, parts.DECOMPOSITION_NOTE)
