"""Pass-through that drifts: the factor model, and the regressions for each country."""

from collections.abc import Iterator, Sequence

from erpt.report.methods import tvp_dfx_parts as parts
from erpt.report.methods import tvp_dfx_rise as rise
from erpt.report.methods import tvp_dfx_size as size
from erpt.report.methods.svar_readings import is_signed
from erpt.report.methods.tvp_dfx_parts import DETRENDED, FACTOR, POINTS, POOLED, UNIVARIATE
from erpt.report.parts import wording
from erpt.report.parts.blocks import (
    Block,
    Bullets,
    Cell,
    Column,
    Figure,
    Heading,
    Section,
    Table,
    Text,
    cell,
    fold,
)
from erpt.report.parts.charts import Forest, ForestRow, Grid, Mark, Panel, forest_ticks, over_time
from erpt.report.parts.method import Method
from erpt.report.parts.readings import ON_IMPACT, Reading
from erpt.report.parts.results import LATEST, Job, Results
from erpt.report.sections.common import section, with_estimates

INTRODUCTION = (
    "Each country's inflation loads on a common factor, which the exchange rate shock moves, and "
    "both links drift over time. Their product is the country's sensitivity: the effect of the "
    "shock on inflation in the same quarter, not after a year. It keeps the paper's sign, so it is "
    "negative if an appreciation lowers inflation. A regression for each country checks the result."
)
PARTS = {
    "sensitivity_change": "Total change",
    "sensitivity_change_country": "Country part (loading)",
    "sensitivity_change_common": "Common part",
}


def build(results: Results) -> Section:
    jobs = [*results.of(FACTOR), *results.of(UNIVARIATE)]
    factors = with_estimates(results.leading(FACTOR))
    leading = [*factors, *with_estimates(results.leading(UNIVARIATE))]
    units = dict.fromkeys(job.unit for job in leading)
    by_unit = [[job for job in leading if job.unit == unit] for unit in units]
    everything = [[job for job in with_estimates(jobs) if job.unit == unit] for unit in units]
    monetary = [job for job in with_estimates(results.of(FACTOR, "monetary")) if job not in leading]
    labels = {job: wording.variable(job.unit) for job in factors}
    return section(
        FACTOR,
        "Factor model: pass-through over time, by country and component",
        "Leiva-Leon, Martinez-Martin and Ortega (2020)",
        jobs,
        Text(INTRODUCTION),
        *(_rise(results, by_unit, everything[0]) if leading else ()),
        *(_size(results, [own[0] for own in by_unit]) if leading else ()),
        fold(
            "The common factors, their persistence and the shock's effect on them",
            parts.factors("drift-factors", "The common factors against actual inflation", labels),
            _common(factors),
        ),
        fold("The monetary policy shock (the paper's footnote 20)", *rise.monetary(monetary)),
        *(
            fold(
                f"{wording.variable(own[0].unit)}: more figures, and every specification",
                *([rise.table(variants), _sensitivities(own)] if index else ()),
                _split(own[0]),
                _loadings(own[0]),
                _means(variants),
            )
            for index, (own, variants) in enumerate(zip(by_unit, everything, strict=True))
        ),
    )


def _rise(
    results: Results, by_unit: Sequence[Sequence[Job]], variants: Sequence[Job]
) -> list[Block | None]:
    first, *others = (own[0] for own in by_unit)
    return [
        Heading("Has it risen?"),
        rise.finding(results, first),
        *rise.headline(results, first),
        rise.table(variants),
        _sensitivities(
            [*by_unit[0], *with_estimates([results.job(FACTOR, DETRENDED, first.unit)])]
        ),
        Bullets([text for job in others if (text := rise.finding(results, job))]),
    ]


def _size(results: Results, leading: Sequence[Job]) -> list[Block | None]:
    first = leading[0]
    shown = list(dict.fromkeys([first, *size.quoted(results, first)]))
    quoted = [size.with_twins(results, size.quoted(results, job)) for job in leading]
    return [
        Heading("How large is it?"),
        _caveats(results, first),
        *(size.finding(results, job) for job in shown),
        size.forest(results, shown),
        fold(
            "Pass-through by horizon, over the years and by component",
            *(size.by_horizon(results, job) for job in size.quoted(results, first)),
            size.over_the_years(quoted[0]),
            size.recent([job for own in quoted for job in own]),
        ),
    ]


def _caveats(results: Results, job: Job) -> Text:
    source = next((own for own in results.jobs if own.name == job.shock_source), None)
    signed = source and any(
        is_signed(source, price, job.given_shock or "") for price in wording.CONSUMER_PRICES
    )
    median = job.shock_source and not job.settings.get("shock_draws")
    sentences = [
        "The SVAR tells its shock apart by the sign of its effect on consumer prices, so a band "
        "away from zero is no evidence of pass-through here: compare it with a placebo."
        * bool(signed),
        f"The specification {job.spec} takes the median of the shock's draws, which overstates "
        "the effect: quote one that pools over them." * bool(median),
    ]
    return Text(" ".join(filter(None, sentences)))


def _sensitivities(jobs: Sequence[Job]) -> Figure:
    job = jobs[0]
    shock = wording.shock_in_prose(job.given_shock or "")
    title = f"Sensitivity of {parts.prices(job)} to the {shock} shock"
    labels = {own: f"{own.method.name}, {own.spec}" for own in jobs}
    name, note = f"drift-sensitivity-{job.unit}", "Each panel has its own scale."
    return parts.multiples(name, title, labels, "sensitivity", POINTS, note)


def _loadings(job: Job) -> Figure:
    title = f"The country part: loadings of {parts.prices(job)} on the common factor"
    unit = "Standard deviations of inflation for one unit of the factor"
    return parts.multiples(f"drift-loading-{job.unit}", title, {job: ""}, "loading", unit, "")


def _split(job: Job) -> Figure:
    rows = [
        ForestRow(
            wording.area(geo),
            [
                [Mark(v, name) for v in filter(None, [job.value(q, geo=geo)])]
                for q, name in PARTS.items()
            ],
        )
        for geo in parts.countries([job], "sensitivity_change")
    ]
    ticks = forest_ticks([mark.value for row in rows for marks in row.marks for mark in marks])
    year = parts.split_year(job)
    title = f"{wording.variable(job.unit)}: the change in sensitivity since {year} ({job.spec})"
    note = "The later mean less the earlier. The parts add up in each draw; their medians need not."
    return Figure(
        f"drift-split-{job.unit}", title, Forest(list(PARTS.values()), rows, POINTS, ticks), note
    )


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


def _means(jobs: Sequence[Job]) -> Table:
    years = list(dict.fromkeys(map(parts.split_year, jobs)))
    year = years[0] if len(years) == 1 else "the split"
    windows = {"sensitivity_before": f"before {year}", "sensitivity_since": f"from {year}"}
    rows: list[list[Cell]] = [
        [wording.area(geo), window, *(cell(job.value(quantity, geo=geo)) for job in jobs)]
        for geo in parts.countries(jobs)
        for quantity, window in windows.items()
    ]
    columns: list[Column] = [(job.method.name, job.spec) for job in jobs]
    title = f"Mean sensitivity of {parts.prices(jobs[0])} in each specification"
    titles = " ".join(f"{j.spec}: {j.title} ({j.span})." for j in jobs if j.model == FACTOR)
    note = f"{POINTS}. {titles}"
    return Table(f"drift-{jobs[0].unit}", title, ["Country", "Mean", *columns], rows, note, 2)


def _cumulated(job: Job) -> Iterator[Reading]:
    for curve in job.curves("passthrough_cumulated"):
        yield Reading(
            job,
            curve.geo,
            curve.variable,
            job.given_shock or "",
            curve.at(job.per_year),
            job.value("passthrough_long_run", geo=curve.geo),
            start=curve.periods[0],
            basis=ON_IMPACT,
            placebo=job.value("passthrough_cumulated_placebo", job.per_year, geo=curve.geo),
            imposed=bool(job.shock_source),
        )


METHOD = Method(
    name="Factor model",
    style=0,
    shock="An SVAR's, taken as given",
    measure="Price level per 1% depreciation on impact, at the coefficients of the sample's last "
    "years. The median shock, which the baseline takes, tends to overstate the effect.",
    section=build,
    on_impact=_cumulated,
    # The median shock overstates the effect, and constant means make it seem to rise.
    opens=lambda job: job.spec in (DETRENDED, LATEST),
    readings=_cumulated,
    usual=(DETRENDED, POOLED, "baseline", LATEST),
)
