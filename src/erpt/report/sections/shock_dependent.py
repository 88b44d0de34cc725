"""Pass-through after each of six shocks."""

from collections.abc import Sequence

from erpt.report import wording
from erpt.report.answer.readings import readings
from erpt.report.blocks import Cell, Figure, Section, Table, Text, cell, fold
from erpt.report.charts import Grid, Line, Panel, over_horizons, over_time, plain
from erpt.report.results import Job, Results
from erpt.report.sections import svar_parts as parts
from erpt.report.sections.common import horizon_label, sample_name, section, with_estimates
from erpt.report.sections.pricing_chain import CORRECTION

MODEL = "shock_dependent"
INTRODUCTION = (
    "The same depreciation can come with rising or falling prices, depending on what caused it. "
    "This VAR identifies a shock for each of its variables, by signs and by zeros on impact and in "
    "the long run, and measures pass-through after each. Weighting these ratios by what moved the "
    "exchange rate in each quarter gives a pass-through that varies over time. The paper's "
    "interest rate is the euro area's shadow rate less that of the United States."
)
VARYING = (
    "The one-year ratios, weighted by each shock's share in that quarter's exchange rate move."
)


def build(results: Results) -> Section:
    jobs = results.of(MODEL)
    leading = with_estimates(results.leading(MODEL))
    first, others = leading[:1], leading[1:]
    domestic = [
        job for job in with_estimates(results.of(MODEL, "domestic_rate")[:1]) if job not in leading
    ]
    prices = list(
        dict.fromkeys(p for job in leading for p in job.labels("passthrough", "variable"))
    )
    return section(
        MODEL,
        "Six-shock SVAR: does it matter why the currency moves?",
        "Comunale and Kunovac (2017), section 5",
        jobs,
        Text(INTRODUCTION),
        *map(parts.by_shock_finding, first),
        *map(parts.variance_finding, first),
        *(_ratios(results, job) for job in first),
        *(_varying_beside_latest(results, job) for job in first),
        parts.decomposition("shocks-decomposition", "The exchange rate by shock", first, True),
        fold(
            "Countries",
            *(_country_ratios(others, price) for price in prices),
            _country_varying(others, prices),
            parts.decomposition(
                "shocks-decomposition-countries",
                "The exchange rate by shock and country",
                others,
                True,
            ),
        ),
        fold("Impulse responses", *map(_responses, leading)),
        fold(
            "Robustness: every specification",
            *(_one_year(jobs, price) for price in prices),
            *(block for job in domestic for block in _domestic_rate(job)),
            parts.variance_shares("shocks-variance", jobs),
            parts.specifications("shocks-specifications", jobs),
        ),
    )


def _ratios(results: Results, job: Job) -> Figure:
    title = f"{wording.area(job.unit)}: pass-through by shock"
    return parts.ratios_by_shock("shocks-ratios", title, results.and_latest(job))


def _responses(job: Job) -> Figure:
    title = f"{wording.area(job.unit)}: responses to each shock"
    return parts.responses(f"shocks-responses-{job.unit}", title, job)


def _varying(name: str, title: str, jobs: Sequence[Job]) -> Figure:
    def lines(price: str) -> list[Line | None]:
        curves = [job.curve("passthrough_varying", variable=price) for job in jobs]
        return [over_time(c, sample_name(c.job), style) for style, c in enumerate(curves) if c]

    prices = jobs[0].labels("passthrough", "variable")
    panels = [Panel(wording.variable(price), lines(price)) for price in prices]
    return Figure(name, title, Grid(panels, 2, "Year", wording.PER_ONE), VARYING)


def _varying_beside_latest(results: Results, job: Job) -> Figure:
    title = f"{wording.area(job.unit)}: pass-through as the mix of shocks changes"
    return _varying("shocks-varying", title, results.and_latest(job))


def _domestic_rate(job: Job) -> list[Figure]:
    start = f"{wording.area(job.unit)}, with the domestic interest rate"
    return [
        parts.ratios_by_shock("shocks-domestic-ratios", f"{start}: pass-through by shock", [job]),
        _varying("shocks-domestic-varying", f"{start}: pass-through over time", [job]),
        parts.decomposition(
            "shocks-domestic-decomposition", f"{start}: the exchange rate", [job], True
        ),
        parts.responses("shocks-domestic-responses", f"{start}: responses to each shock", job),
    ]


def _country_ratios(jobs: Sequence[Job], price: str) -> Figure | None:
    def lines(job: Job, shock: str) -> list[Line | None]:
        own = job.curve("passthrough", variable=price, shock=shock)
        euro = job.curve("passthrough_corrected", variable=price, shock=shock)
        return [
            over_horizons(euro, "Corrected"),
            over_horizons(plain(own) if euro else own, "Uncorrected", 1),
        ]

    if not jobs:
        return None
    shocks = parts.shocks_of(jobs[0])
    panels = [Panel(wording.shock(shock), lines(job, shock)) for job in jobs for shock in shocks]
    areas = [wording.area(job.unit) for job in jobs]
    grid = Grid(panels, len(shocks), horizon_label(jobs[0]), wording.PER_ONE, "row", areas)
    title = f"Pass-through to {wording.variable_in_prose(price)} by shock and country"
    return Figure(f"shocks-ratios-countries-{price}", title, grid, CORRECTION)


def _country_varying(jobs: Sequence[Job], prices: Sequence[str]) -> Figure:
    def lines(job: Job, price: str) -> list[Line | None]:
        own = job.curve("passthrough_varying", variable=price)
        euro = job.curve("passthrough_varying_corrected", variable=price)
        return [
            over_time(euro, "Corrected"),
            over_time(plain(own) if euro else own, "Uncorrected", 1),
        ]

    panels = [Panel(wording.variable(price), lines(job, price)) for job in jobs for price in prices]
    areas = [wording.area(job.unit) for job in jobs]
    grid = Grid(panels, len(prices), "Year", wording.PER_ONE, row_titles=areas)
    return Figure("shocks-varying-countries", "Pass-through over time, by country", grid, VARYING)


def _one_year(jobs: Sequence[Job], price: str) -> Table:
    shocks = list(dict.fromkeys(shock for job in jobs for shock in parts.shocks_of(job)))
    rows: list[list[Cell]] = []
    for job in sorted(jobs, key=lambda job: wording.area_order(job.unit)):
        if year := {r.shock: r.year for r in readings(job) if r.variable == price}:
            rows.append([wording.area(job.unit), job.spec, *(cell(year.get(s)) for s in shocks)])
    title = f"One-year pass-through to {wording.variable_in_prose(price)}, by shock"
    columns = ["Area", "Specification", *map(wording.shock, shocks)]
    note = "Percent per 1% depreciation. Members are corrected, where a correction is set."
    return Table(f"shocks-{price}", title, columns, rows, note, stubs=2)
