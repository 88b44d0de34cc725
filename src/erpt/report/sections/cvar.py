"""Equilibrium pass-through in the cointegrated VAR."""

from collections.abc import Sequence
from dataclasses import replace

from erpt.report import wording
from erpt.report.blocks import Block, Figure, Section, Text, fold
from erpt.report.charts import Forest, ForestRow, Grid, Mark, Panel, over_horizons
from erpt.report.results import Curve, Job, Results
from erpt.report.sections import cvar_tables as tables
from erpt.report.sections.common import horizon_label, section

INTRODUCTION = (
    "If prices, the exchange rate and other variables are tied together in the long run, a lasting "
    "depreciation must come with lasting changes in some of the others. There is one equilibrium "
    "pass-through for each choice of them, named after the shock: nominal (foreign prices), "
    "financial (the interest rate spread) or real (GDP). It is a ratio whose denominator can be "
    "near zero. Where its confidence set is unbounded, the data allow values of any size, and no "
    "number is shown."
)
SET_TICKS = (-2.0, -1.0, 0.0, 1.0, 2.0)


def build(results: Results) -> Section:
    jobs = results.of("cvar")
    tested = [job for job in jobs if "rank" in job.quantities]
    specs = list(dict.fromkeys(job.spec for job in tested))
    by_spec = [[job for job in tested if job.spec == spec] for spec in specs]
    alone = [own[0] for own in by_spec if len(own) == 1]
    many = [own for own in by_spec if len(own) > 1]
    return section(
        "cvar",
        "Cointegrated VAR: the equilibrium pass-through",
        "Masten (2015)",
        jobs,
        Text(INTRODUCTION),
        *map(_system_finding, alone),
        *map(_countries_finding, many),
        *(block for job in alone for block in _system(job)),
        *map(_sets, many[:1]),
        *(_countries(own, with_figure=own is not many[0]) for own in many),
    )


def _label(job: Job) -> str:
    return f"{wording.area(job.unit)} ({job.spec})"


def _system_finding(job: Job) -> Text:
    rank, chosen = (int(job.curves(q)[0].bands[0, 0]) for q in ("rank", "rank_bootstrap"))
    curves = job.curves("passthrough")
    text = (
        f"{_label(job)}: the model has rank {rank}, and the bootstrap trace test chooses {chosen}."
    )
    open_ = [_shock(curve) for curve in curves if curve.values()[0].unbounded]
    for curve in curves:
        if not (value := curve.values()[0]).unbounded:
            text += (
                f" After the {_shock(curve)} shock the pass-through is {wording.with_band(value)}."
            )
    if open_:
        shocks = f"the {wording.listing(open_)} shock{'s' * (len(open_) > 1)}"
        text += f" After {shocks} the pass-through is {wording.NOT_IDENTIFIED}."
    return Text(text, [job])


def _shock(curve: Curve) -> str:
    return wording.shock_in_prose(curve.shock)


def _countries_finding(jobs: Sequence[Job]) -> Text:
    solved = [job for job in jobs if job.curves("passthrough")]
    known = [j for j in solved if any(not c.values()[0].unbounded for c in j.curves("passthrough"))]
    count = wording.out_of(len(solved), len(jobs), "areas that could be estimated")
    text = f"Specification {jobs[0].spec}: there is an equilibrium to measure in {count}."
    if known:
        areas = wording.listing(wording.area_in_prose(job.unit) for job in known)
        text += f" At least one pass-through is identified in {len(known)}: {areas}."
    elif solved:
        text += f" Every pass-through is {wording.NOT_IDENTIFIED}."
    return Text(text, jobs)


def _system(job: Job) -> list[Block | None]:
    name, label = f"cvar-{job.spec}", _label(job)
    return [
        tables.passthrough(f"{name}-passthrough", f"{label}: equilibrium pass-through", [job]),
        tables.trace(f"{name}-rank", f"{label}: tests of the cointegration rank", job),
        fold(
            f"{label}: vectors, tests, confidence sets and responses",
            tables.relations(f"{name}-vectors", f"{label}: vectors and adjustment", [job]),
            tables.tests(f"{name}-tests", f"{label}: residuals, hypotheses and roots", job),
            tables.lags(f"{name}-lags", f"{label}: information criteria", job),
            _sets([job]),
            _responses(name, job),
        ),
    ]


def _countries(jobs: Sequence[Job], with_figure: bool) -> Block:
    spec = jobs[0].spec
    name, jobs = f"cvar-{spec}", sorted(jobs, key=lambda job: wording.area_order(job.unit))
    return fold(
        f"Specification {spec}: ranks, confidence sets and vectors by country",
        _sets(jobs) if with_figure else None,
        tables.passthrough(f"{name}-passthrough", f"Equilibrium pass-through ({spec})", jobs),
        tables.ranks(f"{name}-rank", f"Cointegration ranks and residual tests ({spec})", jobs),
        tables.relations(f"{name}-vectors", f"Cointegrating vectors ({spec})", jobs),
    )


def _sets(jobs: Sequence[Job]) -> Figure:
    rows = []
    for job in sorted(jobs, key=lambda job: wording.area_order(job.unit)):
        for curve in job.curves("passthrough"):
            value = curve.values()[0]
            mark = Mark(value, "", pieces=tables.pieces(curve))
            label = f"{wording.area(job.unit)}: {_shock(curve)}"
            rows.append(ForestRow(label, [[mark]], [wording.NOT_IDENTIFIED * value.unbounded]))
    chart = Forest(
        [tables.set_name(jobs)],
        rows,
        wording.PER_ONE,
        SET_TICKS,
    )
    note = "A grey set is unbounded, and may have a gap. An arrow runs off the scale."
    title = f"The pass-throughs that the data do not reject ({jobs[0].spec})"
    return Figure(f"cvar-{jobs[0].spec}-sets", title, chart, note)


def _responses(name: str, job: Job) -> Figure:
    variables, shocks = job.labels("irf", "variable"), job.curves("passthrough")
    panels = []
    for shock in shocks:
        for variable in variables:
            line = over_horizons(job.curve("irf", variable=variable, shock=shock.shock), "Response")
            panel = Panel(wording.variable(variable), [line])
            open_ = variable == shock.variable and shock.values()[0].unbounded
            panels.append(replace(panel, remark=wording.NOT_IDENTIFIED * open_))
    rows = [wording.shock(shock.shock) for shock in shocks]
    unit = "Percent (interest rates: points) per 1% lasting depreciation"
    grid = Grid(panels, len(variables), horizon_label(job), unit, row_titles=rows)
    note = (
        "Each row is a shock. Where the pass-through is not identified, neither is the scale of "
        "the row: its bootstrap bands understate the uncertainty, and its end is no estimate."
    )
    return Figure(f"{name}-responses", f"{_label(job)}: responses to permanent shocks", grid, note)
