"""A user's own structural VARs, whatever their variables and shocks."""

from collections.abc import Iterator
from dataclasses import replace

from erpt.report.methods import svar_identification, svar_ratios, svar_responses, svar_scenario
from erpt.report.methods import svar_impact as impact
from erpt.report.methods import svar_parts as parts
from erpt.report.methods import svar_readings as read
from erpt.report.parts import wording
from erpt.report.parts.blocks import (
    Block,
    Cell,
    Column,
    Figure,
    Heading,
    Section,
    Table,
    Text,
    cell,
    fold,
    point,
)
from erpt.report.parts.charts import Grid, Panel, over_time
from erpt.report.parts.method import Method
from erpt.report.parts.readings import RATIO, SHOCK, Reading, consumer_prices
from erpt.report.parts.results import Job, Results
from erpt.report.sections.common import section, with_estimates

INTRODUCTION = "Structural VARs that your settings specify, under the model name svar."
UNIT = "Response of the level, in each variable's unit (percent if in logs)"
WEAK_F = 10
F_STATISTICS = ("first_stage_f", "first_stage_f_robust")


def build(results: Results) -> Section:
    jobs = results.of("svar")
    blocks = (block for job in with_estimates(jobs) for block in _job(results, job))
    return section("svar", "Your own SVARs", "", jobs, Text(INTRODUCTION), *blocks)


def _job(results: Results, job: Job) -> list[Block | None]:
    name, label = f"svar-{job.spec}-{job.unit}", f"{wording.area(job.unit)} ({job.spec})"
    return [
        Heading(label),
        Text(job.title),
        svar_identification.table(f"{name}-assumed", label, job),
        *_instrument(name, label, job),
        svar_responses.responses(
            f"{name}-responses", f"{label}: responses to each shock", job, UNIT
        ),
        *(block for p in read.prices_of(job) for block in _price(name, label, results, job, p)),
        _passthrough(name, label, job),
        *svar_scenario.blocks(job),
        _variance(name, label, job),
        *parts.episodes(f"{name}-episodes", job),
        _volatility(name, label, job),
        fold(
            "Ratios, exogenous variables, shocks and historical decomposition",
            svar_ratios.by_shock(f"{name}-ratios", f"{label}: pass-through by shock", [job]),
            svar_responses.to_exogenous(
                f"{name}-exogenous", f"{label}: responses to the exogenous variables", job, UNIT
            ),
            _shocks(name, label, job),
            _history(name, label, job),
        ),
    ]


def _price(name: str, label: str, results: Results, job: Job, price: str) -> list[Block | None]:
    title = f"{label}: {wording.variable_in_prose(price)} by shock"
    return [
        impact.by_shock_finding(job, price),
        *(impact.placebo_finding(job, price, shock) for shock in read.shocks_of(job)),
        impact.figure(f"{name}-impact-{price}", title, results, [job], impact.by_shock(price, job)),
    ]


def _strengths(job: Job) -> dict[str, float]:
    """The lower of the instrument's two F statistics, for each variable."""
    pairs = zip(*map(job.curves, F_STATISTICS), strict=True)
    return {usual.variable: min(usual.bands[0, 0], robust.bands[0, 0]) for usual, robust in pairs}


def _instrument(name: str, label: str, job: Job) -> list[Block]:
    strengths = _strengths(job)
    if not strengths:
        return []
    judged = dict.fromkeys([job.settings["instrument"]["variable"], *{"fx"} & set(strengths)])
    both = {v: [job.value(q, variable=v) for q in F_STATISTICS] for v in strengths}
    verdicts = wording.listing(
        f"{'weak' if strengths[v] < WEAK_F else 'strong'} for {read.the(v)} "
        f"(F = {', robust '.join(wording.number(f.estimate, 1) for f in both[v] if f)})"
        for v in judged
    )
    text = f"The instrument is {verdicts}."
    if strengths.get("fx", WEAK_F) < WEAK_F:
        text += " It hardly moves the exchange rate, so it says little about pass-through."
    if not any(map(read.bounded, job.curves("irf", shock=job.settings["instrument"]["shock"]))):
        text += " The responses to its shock are not identified, and are not drawn."
    rows: list[list[Cell]] = [
        [wording.variable(variable), *(cell(f, 1) for f in own)] for variable, own in both.items()
    ]
    title = f"{label}: the instrument's first stage"
    note = f"Each variable's residual on the instrument. It is weak if either F is below {WEAK_F}."
    table = Table(f"{name}-instrument", title, ["Variable", "F", "Robust F"], rows, note)
    return [Text(text, [job]), table]


def _volatility(name: str, label: str, job: Job) -> Figure:
    grid = Grid(
        [Panel("", [over_time(job.curve("volatility_scale"))])], 1, "Year", "Usual size = 1"
    )
    return Figure(f"{name}-volatility", f"{label}: the size of the errors", grid)


def _passthrough(name: str, label: str, job: Job) -> Table:
    first = {(r.variable, r.shock): r.values for r in read.on_impact(job)}
    rows: list[list[Cell]] = [
        [
            wording.variable(r.variable),
            wording.shock(r.shock),
            *read.marked_cells(r),
            *map(cell, first.get((r.variable, r.shock), (None, None))),
        ]
        for r in read.printed_ratios(job)
    ]
    measures = ("Per 1% at that horizon", "Per 1% on impact")
    years = [(measure, when) for measure in measures for when in ("One year", "Five years")]
    columns: list[Column] = ["Price", "Shock", *years]
    title = f"{label}: pass-through, percent per 1% depreciation"
    return Table(f"{name}-passthrough", title, columns, rows, stubs=2)


def _variance(name: str, label: str, job: Job) -> Table:
    """A variable that enters as a change has a row for that, and one for its level."""
    changes = job.settings.get("differenced") or ()
    rows = [
        [
            wording.variable(variable) + form,
            *(point(c.values()[-1], 0, times=100) for c in job.curves(quantity, variable=variable)),
        ]
        for variable in job.labels("fevd", "variable")
        for quantity, form in (
            {"fevd": ", change", "fevd_level": ", level"} if variable in changes else {"fevd": ""}
        ).items()
    ]
    columns = ["Variable", *map(wording.shock, job.labels("fevd", "shock"))]
    title = f"{label}: shares of the forecast error variance by shock, percent"
    note = f"Posterior means at the last horizon.{_weak_warning(job)}"
    return Table(f"{name}-variance", title, columns, rows, note)


def _weak_warning(job: Job) -> str:
    instrument = job.settings.get("instrument")
    weak = bool(instrument and _strengths(job)[instrument["variable"]] < WEAK_F)
    return " The instrument is weak, and these figures do not allow for that." * weak


def _shocks(name: str, label: str, job: Job) -> Figure:
    panels = [Panel(wording.shock(c.shock), [over_time(c)]) for c in job.curves("shock")]
    grid = Grid(panels, 2, "Year", "Standard deviations", share_y="all")
    return Figure(f"{name}-shocks", f"{label}: the shocks", grid, _weak_warning(job).strip())


def _history(name: str, label: str, job: Job) -> Figure:
    variables = job.labels("decomposition_mean", "variable")
    panels = [parts.decomposition_panel(job, wording.variable(v), v) for v in variables]
    grid = Grid(panels, 1, "Year", "Each variable as it enters the model")
    title = f"{label}: each variable by shock"
    return Figure(
        f"{name}-decomposition", title, grid, parts.DECOMPOSITION_NOTE + _weak_warning(job)
    )


def _consumer_or_last_price(found: list[Reading]) -> list[Reading]:
    return consumer_prices(found) or [r for r in found if r.shock == SHOCK][-1:]


def _on_impact(job: Job) -> Iterator[Reading]:
    weak = _strengths(job).get("fx", WEAK_F) < WEAK_F
    for reading in read.on_impact(job):
        instrumented = weak and reading.shock == job.settings["instrument"]["shock"]
        yield replace(reading, remark="weak instrument" * instrumented)


METHOD = Method(
    name="Your own SVAR",
    style=8,
    shock="Yours, named exchange_rate",
    measure=RATIO,
    section=build,
    on_impact=_on_impact,
    opens=lambda job: True,
    readings=read.ratios,
    summary=_consumer_or_last_price,
    usual=(),
    variant=lambda job: f" ({job.spec})",
)
