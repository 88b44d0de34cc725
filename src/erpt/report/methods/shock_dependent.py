"""Pass-through after each of six shocks."""

from collections.abc import Sequence

from erpt.report.methods import svar_impact as impact
from erpt.report.methods import svar_parts as parts
from erpt.report.methods import svar_ratios, svar_responses, svar_scenario
from erpt.report.methods import svar_readings as read
from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Cell, Figure, Section, Table, Text, fold
from erpt.report.parts.charts import Grid, Line, Panel, over_time, plain
from erpt.report.parts.method import Method
from erpt.report.parts.readings import CONSUMER_PRICES, RATIO
from erpt.report.parts.results import Job, Results
from erpt.report.sections.common import sample_name, section, with_estimates

MODEL, NON_EURO = "shock_dependent", "non_euro"
INTRODUCTION = (
    "The same depreciation can come with rising or falling prices, depending on what caused it. "
    "This VAR identifies a shock for each of its variables, by signs and by zeros on impact and in "
    "the long run, and measures pass-through after each. Weighting these ratios by what moved the "
    "exchange rate in each quarter gives a pass-through that varies over time. The paper's "
    "interest rate is the euro area's shadow rate less that of the United States."
)
NON_EURO_INTRODUCTION = (
    "The paper does not estimate this model for them. Each has its own effective rate, its "
    "three-month rate less the euro's, and its partners' consumer prices as foreign prices."
)
VARYING = {
    "passthrough_impact_varying": (
        "The one-year figures per 1% on impact, weighted by each shock's share in that quarter's "
        "surprise in the exchange rate."
    ),
    "passthrough_varying": (
        "The paper's measure: the one-year ratios, weighted by each shock's share in that "
        "quarter's exchange rate move. It is not identified if one of its ratios is not."
    ),
}
PER_IMPACT, PAPERS = VARYING


def build(results: Results) -> Section:
    jobs = results.of(MODEL)
    distinct = read.without_repeats(results, jobs)
    leading = with_estimates(results.leading(MODEL))
    first = leading[:1]
    members = [job for job in leading[1:] if not job.spec.startswith(NON_EURO)]
    outside = [job for job in leading[1:] if job not in members]
    domestic = [
        job for job in with_estimates(results.of(MODEL, "domestic_rate")[:1]) if job not in leading
    ]
    prices = read.prices_of(*leading)
    samples = [own for job in leading for own in read.versions(results, job)]
    return section(
        MODEL,
        "Six-shock SVAR: does it matter why the currency moves?",
        "Comunale and Kunovac (2017), section 5",
        jobs,
        Text(INTRODUCTION),
        *(block for job in first for block in _first(results, job)),
        parts.decomposition("shocks-decomposition", "The exchange rate by shock", first, True),
        *svar_scenario.of_all(jobs),
        *(_papers_measures(results, job) for job in first),
        fold(
            "Countries",
            *(
                impact.table(
                    f"shocks-impact-{price}",
                    f"Pass-through to {wording.variable_in_prose(price)} beside its placebo",
                    samples,
                    impact.by_shock(price, *leading),
                )
                for price in prices
            ),
            *(_country_ratios(members, price) for price in prices),
            _country_varying(members, prices),
            parts.decomposition(
                "shocks-decomposition-countries",
                "The exchange rate by shock and country",
                members,
                True,
            ),
        ),
        fold(
            "Members outside the euro area",
            Text(NON_EURO_INTRODUCTION) if outside else None,
            impact.figure(
                "shocks-impact-non-euro",
                "Consumer prices by shock, outside the euro area",
                results,
                outside,
                impact.by_shock(CONSUMER_PRICES, *outside),
            ),
            parts.decomposition(
                "shocks-decomposition-non-euro", "Their exchange rates by shock", outside, True
            ),
        ),
        fold(
            "Impulse responses, and the median-target draw",
            *map(_responses, [*first, *members]),
            *(block for job in first for block in _target(job)),
        ),
        fold(
            "Robustness: every specification",
            *(_one_year(distinct, price) for price in prices),
            *(block for job in domestic for block in _domestic_rate(job)),
            parts.variance_shares("shocks-variance", distinct),
            parts.specifications("shocks-specifications", jobs),
        ),
    )


def _first(results: Results, job: Job) -> list[Block | None]:
    area, pair = wording.area(job.unit), results.and_latest(job)
    title = f"{area}: pass-through as the mix of shocks changes"
    return [
        impact.by_shock_finding(job),
        *impact.findings(results, job),
        *(
            impact.figure(
                f"shocks-impact-{price}-{job.unit}",
                f"{area}: {wording.variable_in_prose(price)} by shock",
                results,
                pair,
                impact.by_shock(price, job),
            )
            for price in reversed(read.prices_of(job))
        ),
        _varying("shocks-impact-varying", title, read.versions(results, job), PER_IMPACT),
        parts.variance_finding(job),
    ]


def _papers_measures(results: Results, job: Job) -> Block:
    area, versions = wording.area(job.unit), read.versions(results, job)
    return fold(
        "The paper's ratios, to the depreciation at each horizon",
        svar_ratios.by_shock("shocks-ratios", f"{area}: pass-through by shock", versions),
        _varying("shocks-varying", f"{area}: the ratios as the mix of shocks changes", versions),
    )


def _responses(job: Job) -> Figure:
    title = f"{wording.area(job.unit)}: responses per 1% appreciation after a year"
    return svar_responses.per_appreciation(f"shocks-responses-{job.unit}", title, job)


def _target(job: Job) -> list[Figure]:
    title = f"{wording.area(job.unit)}: responses to shocks of one standard deviation"
    return [
        svar_responses.responses("shocks-responses-target", title, job),
        parts.target_decomposition("shocks-decomposition-target", job),
    ]


def _remark(jobs: Sequence[Job], quantity: str) -> str:
    marked = any(job.curves("not_identified", variable=quantity) for job in jobs)
    return read.UNIDENTIFIED * marked


def _varying(name: str, title: str, jobs: Sequence[Job], quantity: str = PAPERS) -> Figure:
    """Only the first job has a band, which the others' would hide."""

    def lines(price: str) -> list[Line | None]:
        curves = filter(None, (read.preferred(job, quantity, price) for job in jobs))
        return [
            over_time(plain(curve) if style else curve, sample_name(curve.job), style)
            for style, curve in enumerate(curves)
        ]

    remark = _remark(jobs, quantity)
    panels = [Panel(wording.variable(p), lines(p), remark=remark) for p in read.prices_of(jobs[0])]
    unit = wording.PER_ONE if quantity == PAPERS else impact.PER_IMPACT
    return Figure(name, title, Grid(panels, 2, "Year", unit), VARYING[quantity])


def _domestic_rate(job: Job) -> list[Figure]:
    start = f"{wording.area(job.unit)}, with the domestic interest rate"
    return [
        svar_ratios.by_shock("shocks-domestic-ratios", f"{start}: pass-through by shock", [job]),
        _varying("shocks-domestic-varying", f"{start}: pass-through over time", [job]),
        parts.decomposition(
            "shocks-domestic-decomposition", f"{start}: the exchange rate", [job], True
        ),
        svar_responses.per_appreciation(
            "shocks-domestic-responses", f"{start}: responses per 1% appreciation", job
        ),
    ]


def _country_ratios(jobs: Sequence[Job], price: str) -> Figure | None:
    title = f"Pass-through to {wording.variable_in_prose(price)} by shock and country"
    columns = impact.by_shock(price, *jobs)
    return svar_ratios.by_area(f"shocks-ratios-countries-{price}", title, jobs, columns)


def _country_varying(jobs: Sequence[Job], prices: Sequence[str]) -> Figure:
    def panel(job: Job, price: str) -> Panel:
        own, euro = (job.curve(q, variable=price) for q in (PAPERS, f"{PAPERS}_corrected"))
        lines = [
            over_time(euro, "Corrected"),
            over_time(plain(own) if euro else own, "Uncorrected", 1),
        ]
        return Panel(wording.variable(price), lines, remark=_remark([job], PAPERS))

    panels = [panel(job, price) for job in jobs for price in prices]
    areas = [wording.area(job.unit) for job in jobs]
    grid = Grid(panels, len(prices), "Year", wording.PER_ONE, row_titles=areas)
    title = "Pass-through over time, by country"
    return Figure("shocks-varying-countries", title, grid, VARYING[PAPERS])


def _one_year(jobs: Sequence[Job], price: str) -> Table:
    shocks = list(dict.fromkeys(shock for job in jobs for shock in read.shocks_of(job)))
    rows: list[list[Cell]] = []
    for job in sorted(jobs, key=lambda job: wording.area_order(job.unit)):
        found = [reading for reading in read.printed_ratios(job) if reading.variable == price]
        if year := {reading.shock: read.marked_cells(reading)[0] for reading in found}:
            rows.append([wording.area(job.unit), job.spec, *map(year.get, shocks)])
    title = f"One-year pass-through to {wording.variable_in_prose(price)}, by shock"
    columns = ["Area", "Specification", *map(wording.shock, shocks)]
    return Table(
        f"shocks-{price}", title, columns, rows, f"{svar_ratios.NOTE} {impact.CORRECTED}", 2
    )


METHOD = Method(
    name="Six-shock SVAR",
    style=3,
    shock="Exogenous, by signs and zeros",
    measure=RATIO,
    section=build,
    on_impact=read.on_impact,
    opens=lambda job: job.spec in ("baseline", "latest", NON_EURO),
    readings=read.ratios,
)
