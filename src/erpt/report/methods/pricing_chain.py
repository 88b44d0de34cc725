"""One exchange rate shock, from import prices to consumer prices."""

from collections.abc import Sequence
from dataclasses import replace

from erpt.report.methods import svar_impact as impact
from erpt.report.methods import svar_parts as parts
from erpt.report.methods import svar_ratios, svar_responses, svar_scenario
from erpt.report.methods import svar_readings as read
from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Figure, Section, Text, fold
from erpt.report.parts.charts import INK, Grid, Line, Panel, over_horizons, over_time, plain
from erpt.report.parts.method import Method
from erpt.report.parts.readings import SHOCK, YEAR_FIVE
from erpt.report.parts.results import Job, Results
from erpt.report.sections.common import horizon_label, section, with_estimates

MODEL, NON_EURO = "pricing_chain", "non_euro"
INTRODUCTION = (
    "Goods pass from importers through producers to consumers. This VAR follows one exchange rate "
    "shock along that chain of prices. The shock is identified by signs on each price's first "
    "responses. They set its direction and much of its size too, since a price that must move is "
    "given a part of its own volatility. Read every figure against its placebo."
)
NON_EURO_INTRODUCTION = (
    "The paper's footnote 17 follows the euro's moves against the dollar to the prices of members "
    "that do not have the euro. These figures are per 1% of that rate, not of their own "
    "currencies. Both prices have a sign here too."
)


def build(results: Results) -> Section:
    jobs = results.of(MODEL)
    euro = replace(results, jobs=[job for job in jobs if job.spec != NON_EURO])
    leading = with_estimates(euro.leading(MODEL))
    first, others = leading[:1], leading[1:]
    columns = impact.by_price(*leading)
    return section(
        MODEL,
        "Pricing chain: from the border to the shop",
        "Comunale and Kunovac (2017), section 4",
        jobs,
        Text(INTRODUCTION),
        *(block for job in first for block in _first(results, job)),
        *map(_speed_finding, first),
        _speed(leading),
        *map(_variance_finding, first),
        *map(_counterfactual, first),
        *svar_scenario.of_all(jobs),
        fold(
            "Countries, and ratios to the depreciation at each horizon",
            impact.figure(
                "chain-impact-countries",
                "Prices after a depreciation, by country",
                results,
                others,
                columns,
            ),
            *(_ratios(results, job) for job in first),
            svar_ratios.by_area(
                "chain-ratios-countries", "Pass-through ratios by country", others, columns
            ),
            _counterfactuals(others),
        ),
        fold("Members outside the euro area", *_non_euro(results.of(MODEL, NON_EURO))),
        fold(
            "Robustness: every specification",
            _relaxed(results, leading),
            *(
                svar_responses.responses("chain-responses", "Responses to the shock", job)
                for job in first
            ),
            impact.table(
                "chain-placebo",
                "Pass-through beside its placebo, by sample",
                _samples(euro),
                columns,
            ),
            parts.variants("chain-passthrough", "Pass-through in each specification", euro.jobs),
            parts.specifications("chain-specifications", jobs),
        ),
    )


def _samples(results: Results) -> list[Job]:
    return [own for job in results.leading(MODEL) for own in read.versions(results, job)]


def _first(results: Results, job: Job) -> list[Block | None]:
    title = f"{wording.area(job.unit)}: prices after a depreciation"
    return [
        _chain_finding(job),
        *impact.findings(results, job),
        impact.figure(
            "chain-impact", title, results, results.and_latest(job), impact.by_price(job)
        ),
    ]


def _non_euro(jobs: Sequence[Job]) -> list[Block]:
    title = "Pass-through from the euro-dollar rate, outside the euro area"
    table = impact.table("chain-non-euro", title, jobs, impact.by_price(*jobs))
    return [Text(NON_EURO_INTRODUCTION), table] if with_estimates(jobs) else []


def _chain_finding(job: Job) -> Text | None:
    by_price = {r.variable: r.year for r in impact.after_a_year(job, shock=SHOCK) if r.year}
    values = {price: by_price[price] for price in read.prices_of(job) if price in by_price}
    if not values:
        return None
    sizes = [value.estimate for value in values.values()]
    stages = wording.listing(
        f"{wording.with_band(value)} for {wording.variable_in_prose(price)}"
        for price, value in values.items()
    )
    falls = sizes == sorted(sizes, reverse=True)
    order = f" The median {'falls' if falls else 'does not fall'} at every step along the chain"
    overlap = max(v.lower for v in values.values()) <= min(v.upper for v in values.values())
    order += ", but the bands all overlap." if overlap else "."
    text = (
        f"In {wording.area_in_prose(job.unit)}, a year after a 1% depreciation on impact, the "
        f"change in percent is {stages}."
    )
    return Text(text + order * (len(sizes) > 1), [job])


def _speed_finding(job: Job) -> Text | None:
    shares = {
        wording.variable_in_prose(curve.variable): value
        for curve in job.curves("speed", shock=SHOCK)
        if (value := curve.at(job.per_year))
    }
    reached = wording.listing(
        f"{wording.number(100 * value.estimate, 0)}% for {price}" for price, value in shares.items()
    )
    text = f"The median after a year, as a share of the median at the last horizon, is {reached}."
    if open_ := [price for price, value in shares.items() if value.unbounded]:
        text += (
            f" For {wording.listing(open_)} the band at the last horizon includes zero, so the "
            "speed is not identified."
        )
    return Text(text, [job]) if shares else None


def _variance_finding(job: Job) -> Text | None:
    share = job.value("fevd_median", variable="fx", shock=SHOCK)
    if share is None:
        return None
    return Text(
        f"The shock's median share of {read.variance_of(job)}, in percent, is "
        f"{wording.with_band(share.times(100), 0)}. {parts.share_by_chance(job)}",
        [job],
    )


def _ratios(results: Results, job: Job) -> Figure:
    versions = read.versions(results, job)
    panels = [
        svar_ratios.samples_panel(head, versions, *rest) for head, *rest in impact.by_price(job)
    ]
    grid = Grid(panels, len(panels), horizon_label(job), wording.PER_ONE, "row")
    title = f"{wording.area(job.unit)}: pass-through ratios"
    return Figure("chain-ratios", title, grid, svar_ratios.NOTE)


def _relaxed(results: Results, jobs: Sequence[Job]) -> Figure | None:
    def lines(job: Job, price: str) -> list[Line | None]:
        free = results.job(MODEL, f"relaxed_{price}", job.unit)
        if free is None or free is job:
            return []
        curves = [own.curve(read.IMPACT, variable=price, shock=SHOCK) for own in (job, free)]
        return [over_horizons(curves[0], "With its sign"), over_horizons(curves[1], "Without", 1)]

    if not jobs:
        return None
    prices = read.prices_of(*jobs)
    panels = [Panel(wording.variable(price), lines(job, price)) for job in jobs for price in prices]
    areas = [wording.area(job.unit) for job in jobs]
    grid = Grid(panels, len(prices), horizon_label(jobs[0]), impact.PER_IMPACT, "row", areas)
    title = "Each price's response when its own sign is not imposed"
    note = "The other prices keep their signs, and move with it. Members are not corrected."
    return Figure("chain-relaxed", title, grid, note)


def _speed(jobs: Sequence[Job]) -> Figure | None:
    def panel(job: Job) -> Panel:
        curves = job.curves("speed", shock=SHOCK)
        lines = [
            over_horizons(plain(curve), wording.variable(curve.variable), style)
            for style, curve in enumerate(curves)
        ]
        open_ = sum(not read.bounded(curve) for curve in curves)
        remark = f"{open_} of {len(curves)} {read.UNIDENTIFIED}" * bool(open_)
        return Panel(wording.area(job.unit), lines, remark=remark)

    if not jobs:
        return None
    grid = Grid([*map(panel, jobs)], 5, horizon_label(jobs[0]), "Share of the final response")
    note = (
        "The median response over the median at the last horizon. Where the band at that horizon "
        "includes zero, the share is not identified."
    )
    return Figure("chain-speed", "Speed of the pass-through", grid, note)


def _without_shock(job: Job, price: str) -> list[Line | None]:
    without = plain(job.curve("counterfactual", variable=price, shock=SHOCK))
    actual = job.curve("observed", variable=price)
    return [over_time(without, "Without exchange rate shocks", 1), over_time(actual, "Actual", INK)]


def _counterfactual(job: Job) -> Figure:
    prices = read.prices_of(job)
    gaps = [job.curve("decomposition", variable=price, shock=SHOCK) for price in prices]
    panels = [Panel(wording.variable(price), _without_shock(job, price)) for price in prices]
    panels += [Panel("", [over_time(gap, "Actual less counterfactual")]) for gap in gaps]
    rows = ["Inflation", "Difference"]
    grid = Grid(panels, len(prices), "Year", "Change in the period, percent", row_titles=rows)
    title = f"{wording.area(job.unit)}: inflation with and without exchange rate shocks"
    return Figure("chain-counterfactual", title, grid)


def _counterfactuals(jobs: Sequence[Job]) -> Figure:
    prices = read.prices_of(*jobs)
    panels = [Panel(wording.variable(p), _without_shock(job, p)) for job in jobs for p in prices]
    areas = [wording.area(job.unit) for job in jobs]
    grid = Grid(panels, len(prices), "Year", "Change in the period, percent", row_titles=areas)
    title = "Inflation with and without exchange rate shocks, by country"
    return Figure("chain-counterfactual-countries", title, grid)


METHOD = Method(
    name="Pricing chain",
    style=2,
    shock="Exogenous, by signs",
    measure=f"Price level per 1% depreciation on impact; {YEAR_FIVE}",
    section=build,
    on_impact=read.on_impact,
    readings=read.on_impact,
    variant=lambda job: ", from the euro-dollar rate" * (job.spec == NON_EURO),
)
