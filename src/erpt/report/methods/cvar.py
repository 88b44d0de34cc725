"""Equilibrium pass-through in the cointegrated VAR."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from erpt.report.methods import cvar_tables as tables
from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Figure, Section, Text, fold
from erpt.report.parts.charts import Forest, ForestRow, Grid, Mark, Panel, over_horizons, plain
from erpt.report.parts.method import Method
from erpt.report.parts.readings import SHOCK, Reading
from erpt.report.parts.results import Curve, Job, Results, Value
from erpt.report.sections.common import horizon_label, section

INTRODUCTION = (
    "If prices, the exchange rate and other variables are tied together in the long run, a lasting "
    "depreciation must come with lasting changes in some of the others. There is one equilibrium "
    "pass-through for each choice of them, named after the shock: nominal (foreign prices), "
    "financial (the interest rate spread) or real (GDP). It is a ratio whose denominator can be "
    "near zero. Where its confidence set is unbounded, or is wide and reaches beyond 2 either way, "
    "it is not identified, and no number is shown. A result is flagged if its price moves away "
    "from equilibrium, if its residuals fail the test of autocorrelation, or if it is beyond 2."
)
NOT_QUOTED = "not to be quoted"
IMPORTS = {
    "imports": (
        "This system of import prices, the exchange rate and foreign prices is not the paper's. It "
        "was the best of four that were tried, which its sets do not allow for. It leaves out oil."
    ),
    "imports_oil": (
        "This fifth system adds oil to the relation, and holds its dollar price fixed. In "
        "simulations where import prices follow oil, its sets cover the truth far more often."
    ),
}
VARIANTS = {"awm": ", AWM data", "imports": ", import prices", "imports_oil": ", imports and oil"}
SET_TICKS = (-2.0, -1.0, 0.0, 1.0, 2.0)


def build(results: Results) -> Section:
    jobs = results.of("cvar")
    tested = [job for job in jobs if "rank" in job.quantities]
    specs = list(dict.fromkeys(job.spec for job in tested))
    by_spec = [[job for job in tested if job.spec == spec] for spec in specs]
    alone = [own[0] for own in by_spec if len(own) == 1]
    many = [own for own in by_spec if len(own) > 1]
    shown = [own for own in many if own[0].spec in IMPORTS] or many[:1]
    return section(
        "cvar",
        "Cointegrated VAR: the equilibrium pass-through",
        "Masten (2015)",
        jobs,
        Text(INTRODUCTION),
        *map(_system_finding, alone),
        *map(_countries_finding, many),
        *(block for job in alone for block in _system(job)),
        *map(_sets, shown),
        *(_countries(results, own, with_figure=own not in shown) for own in many),
    )


def _label(job: Job) -> str:
    return f"{wording.area(job.unit)} ({job.spec})"


def _whole(job: Job, quantity: str) -> int:
    value = job.value(quantity)
    return round(value.estimate) if value else 0


def _system_finding(job: Job) -> Text:
    rank, chosen = _whole(job, "rank"), _whole(job, "rank_bootstrap")
    has = f"rank {rank} is assumed" if _whole(job, "rank_assumed") else f"the model has rank {rank}"
    text = f"{_label(job)}: {has}, and the bootstrap trace test chooses {chosen}."
    curves = job.curves("passthrough")
    open_ = [_shock(curve) for curve in curves if curve.values()[0].unbounded]
    for curve in curves:
        if not (value := curve.values()[0]).unbounded and not job.flag:
            text += (
                f" After the {_shock(curve)} shock the pass-through is {wording.with_band(value)}."
            )
    if open_:
        shocks = f"the {wording.listing(open_)} shock{'s' * (len(open_) > 1)}"
        text += f" After {shocks} the pass-through is {wording.NOT_IDENTIFIED}."
    if job.flag:
        text += f" Nothing here is to be quoted: {job.flag}."
    return Text(f"{text} {IMPORTS.get(job.spec, '')}".strip(), [job])


def _shock(curve: Curve) -> str:
    return wording.shock_in_prose(curve.shock)


def _identified(job: Job) -> list[Value]:
    values = (curve.values()[0] for curve in job.curves("passthrough"))
    return [value for value in values if not value.unbounded]


def _countries_finding(jobs: Sequence[Job]) -> Text:
    spec = jobs[0].spec
    solved = [job for job in jobs if job.curves("passthrough")]
    known = [job for job in solved if _identified(job)]
    sound = [job for job in known if not job.flag]
    if _whole(jobs[0], "rank_assumed"):
        picks = sorted(Counter(_whole(job, "rank_bootstrap") for job in jobs).items())
        choices = wording.listing(f"rank {rank} in {count}" for rank, count in picks)
        text = (
            f"rank {_whole(jobs[0], 'rank')} is assumed in {len(jobs)} areas, and the bootstrap "
            f"trace test chooses {choices}."
        )
    else:
        count = wording.out_of(len(solved), len(jobs), "areas that could be estimated")
        text = f"there is an equilibrium to measure in {count}."
    if sound:
        estimates = [value.estimate for job in sound for value in _identified(job)]
        ends = dict.fromkeys(map(wording.number, (min(estimates), max(estimates))))
        areas = wording.listing(wording.area_in_prose(job.unit) for job in sound)
        text += (
            f" A pass-through is identified and not flagged in {len(sound)}, at "
            f"{' to '.join(ends)} per 1%: {areas}."
        )
        clear = [job for job in sound if any(value.excludes_zero for value in _identified(job))]
        named = wording.listing(wording.area_in_prose(job.unit) for job in clear)
        text += f" A set excludes zero in {named or 'none of them'}."
        if untied := sum(_whole(job, "rank_bootstrap") == 0 for job in sound):
            text += (
                f" In {untied} of the {len(sound)} the test finds no cointegration, without which "
                "there is no equilibrium to measure."
            )
        if _whole(jobs[0], "rank_assumed"):
            text += (
                " Under an assumed rank, the sets that come out bounded can miss the truth far "
                "more often than their level says."
            )
    if flagged := len(known) - len(sound):
        more = " more" * bool(sound)
        text += f" In {flagged}{more} one is identified, but flagged as {NOT_QUOTED}."
    elif solved and not known:
        text += f" Every pass-through is {wording.NOT_IDENTIFIED}."
    longest = max(sorted(jobs, key=lambda job: job.start), key=lambda job: job.last)
    text = f"Specification {spec} (at most {longest.span}): {text} {IMPORTS.get(spec, '')}".strip()
    return Text(text, [job for job in jobs if not job.flag] or jobs)


def _system(job: Job) -> list[Block | None]:
    name, label = f"cvar-{job.spec}", _label(job)
    return [
        tables.passthrough(f"{name}-passthrough", f"{label}: equilibrium pass-through", [job]),
        tables.trace(f"{name}-rank", f"{label}: tests of the cointegration rank", job),
        fold(
            f"{label}: vectors, tests, confidence sets and responses",
            tables.relations(f"{name}-vectors", f"{label}: vectors and adjustment", [job]),
            tables.tests(f"{name}-tests", f"{label}: residuals, hypotheses and roots", job),
            tables.lags(f"{name}-lags", f"{label}: the choice of lags", job),
            _sets([job]),
            _responses(name, job),
        ),
    ]


def _countries(results: Results, jobs: Sequence[Job], with_figure: bool) -> Block:
    spec = jobs[0].spec
    name, jobs = f"cvar-{spec}", sorted(jobs, key=lambda job: wording.area_order(job.unit))
    return fold(
        f"Specification {spec}: ranks, confidence sets and vectors by country",
        _sets(jobs) if with_figure else None,
        tables.passthrough(f"{name}-passthrough", f"Equilibrium pass-through ({spec})", jobs),
        tables.surge(f"{name}-surge", [(job, results.twin(job)) for job in jobs if job.latest]),
        tables.ranks(f"{name}-rank", f"Cointegration ranks and residual tests ({spec})", jobs),
        tables.relations(f"{name}-vectors", f"Cointegrating vectors ({spec})", jobs),
    )


def _sets(jobs: Sequence[Job]) -> Figure:
    rows = []
    for job in sorted(jobs, key=lambda job: wording.area_order(job.unit)):
        for curve in job.curves("passthrough"):
            value = curve.values()[0]
            mark = Mark(value, "", hollow=bool(job.flag), pieces=tables.pieces(curve))
            label = wording.area(job.unit) + f": {_shock(curve)}" * (curve.shock != SHOCK)
            remark = wording.NOT_IDENTIFIED if value.unbounded else NOT_QUOTED * bool(job.flag)
            rows.append(ForestRow(label, [[mark]], [remark]))
    chart = Forest(
        [tables.set_name(jobs)],
        rows,
        wording.PER_ONE,
        SET_TICKS,
    )
    note = "A grey set does not identify it, and may have a gap. An arrow runs off the scale."
    if _whole(jobs[0], "rank_assumed"):
        note += f" Rank {_whole(jobs[0], 'rank')} is assumed, not tested."
    prices = {curve.variable for job in jobs for curve in job.curves("passthrough")}
    price = wording.listing(map(wording.variable, sorted(prices)))
    title = f"{price}: the pass-throughs that the data do not reject ({jobs[0].spec})"
    return Figure(f"cvar-{jobs[0].spec}-sets", title, chart, note)


def _responses(name: str, job: Job) -> Figure:
    variables, shocks = job.labels("irf", "variable"), job.curves("passthrough")
    panels = []
    for shock in shocks:
        for variable in variables:
            curve = job.curve("irf", variable=variable, shock=shock.shock)
            open_ = shock.values()[0].unbounded
            line = over_horizons(plain(curve) if open_ else curve, "Response")
            remark = wording.NOT_IDENTIFIED * (open_ and variable == shock.variable)
            panels.append(Panel(wording.variable(variable), [line], remark=remark))
    rows = [wording.shock(shock.shock) for shock in shocks]
    unit = "Percent (interest rates: points) per 1% lasting depreciation"
    grid = Grid(panels, len(variables), horizon_label(job), unit, row_titles=rows)
    note = (
        "Each row is a shock. Where the pass-through is not identified, neither is the scale of "
        "the row: it has no bands, and its end is no estimate."
    )
    return Figure(f"{name}-responses", f"{_label(job)}: responses to permanent shocks", grid, note)


def _equilibria(job: Job) -> Iterator[Reading]:
    for curve in job.curves("passthrough"):
        yield Reading(job, curve.geo, curve.variable, curve.shock, None, curve.values()[0])


def _by_identification(found: list[Reading]) -> list[Reading]:
    """The identified equilibria, with how many there are in all; else one that stands for all."""
    known = [r for r in found if r.long_run and not r.long_run.unbounded]
    share = f" ({len(known)} of {len(found)} identified)" * (len(known) < len(found))
    for job in {reading.job for reading in known}:
        share += ", rank assumed" * _whole(job, "rank_assumed") + f", {NOT_QUOTED}" * bool(job.flag)
    shocks = [wording.shock_in_prose(reading.shock) for reading in known]
    named = [replace(r, remark=f"{s} shock{share}") for r, s in zip(known, shocks, strict=True)]
    return named or found[:1]


METHOD = Method(
    name="Cointegrated VAR",
    style=6,
    shock="Permanent, with other variables moving too",
    measure="Equilibrium ratio, for a narrower price index. Its band is a confidence set.",
    section=build,
    readings=_equilibria,
    summary=_by_identification,
    usual=("awm", "country", *IMPORTS, "latest"),
    variant=lambda job: VARIANTS.get(job.spec, ""),
    bands="confidence sets of the cointegrated VAR",
)
