"""One exchange rate shock, from import prices to consumer prices."""

from collections.abc import Callable, Sequence

from erpt.report import wording
from erpt.report.blocks import Figure, Section, Text, fold
from erpt.report.charts import INK, Grid, Line, Panel, over_horizons, over_time, plain
from erpt.report.results import Job, Results
from erpt.report.sections import svar_parts as parts
from erpt.report.sections.common import horizon_label, section, with_estimates

MODEL, SHOCK = "pricing_chain", "exchange_rate"
INTRODUCTION = (
    "Goods pass from importers through producers to consumers. This VAR follows one exchange rate "
    "shock along that chain of prices. The shock is identified by signs, which fix the direction "
    "of each price's first responses but not their size."
)
CORRECTION = (
    "A member's own effective rate includes its euro area partners, so it moves less than the "
    "euro's. The corrected estimate is per 1% of the euro's rate, and is comparable across areas."
)
PER_IMPACT = "Percent per 1% depreciation on impact"


def build(results: Results) -> Section:
    jobs = results.of(MODEL)
    leading = with_estimates(results.leading(MODEL))
    first, others = leading[:1], leading[1:]

    def beside_latest(quantity: str) -> Callable[[Job, str], list[Line | None]]:
        return lambda job, price: parts.overlaid(results.and_latest(job), quantity, price, SHOCK)

    impact, ratio = "passthrough_impact", "passthrough"
    return section(
        MODEL,
        "Pricing chain: from the border to the shop",
        "Comunale and Kunovac (2017), section 4",
        jobs,
        Text(INTRODUCTION),
        *map(_chain_finding, first),
        *map(_speed_finding, first),
        _by_price(
            "impact", "Prices after a depreciation", first, beside_latest(impact), PER_IMPACT
        ),
        _speed(leading),
        *map(_counterfactual, first),
        fold(
            "Countries, and ratios to the depreciation at each horizon",
            _by_price(
                "impact-countries",
                "Prices after a depreciation, by country",
                others,
                _corrected(impact),
                PER_IMPACT,
                CORRECTION,
            ),
            _by_price(
                "ratios", "Pass-through ratios", first, beside_latest(ratio), wording.PER_ONE
            ),
            _by_price(
                "ratios-countries",
                "Pass-through ratios by country",
                others,
                _corrected(ratio),
                wording.PER_ONE,
                CORRECTION,
            ),
            _counterfactuals(others),
        ),
        fold(
            "Robustness: every specification",
            _relaxed(results, leading),
            parts.variants("chain-passthrough", "Pass-through in each specification", jobs),
            parts.specifications("chain-specifications", jobs),
        ),
    )


def _prices(jobs: Sequence[Job]) -> list[str]:
    return list(dict.fromkeys(p for job in jobs for p in job.labels("passthrough", "variable")))


def _chain_finding(job: Job) -> Text | None:
    by_price = {r.variable: r.year for r in parts.after_a_year(job, shock=SHOCK) if r.year}
    values = {price: by_price[price] for price in _prices([job]) if price in by_price}
    if not values:
        return None
    sizes = [value.estimate for value in values.values()]
    stages = wording.listing(
        f"{wording.with_band(value)} for {wording.variable_in_prose(price)}"
        for price, value in values.items()
    )
    falls = sizes == sorted(sizes, reverse=True)
    order = f" The median {'falls' if falls else 'does not fall'} at every step along the chain."
    text = (
        f"In {wording.area_in_prose(job.unit)}, a year after a 1% depreciation on impact, the "
        f"change in percent is {stages}."
    )
    return Text(
        text + order * (len(sizes) > 1),
        [job],
    )


def _speed_finding(job: Job) -> Text | None:
    reached = [
        f"{wording.variable_in_prose(price)} {wording.number(100 * value.estimate, 0)}%"
        for price in _prices([job])
        if (value := job.value("speed", job.per_year, variable=price, shock=SHOCK))
    ]
    text = f"The share of the final response that is reached after a year: {', '.join(reached)}."
    return Text(text, [job]) if reached else None


def _by_price(
    name: str,
    title: str,
    jobs: Sequence[Job],
    lines: Callable[[Job, str], list[Line | None]],
    unit: str,
    note: str = "",
) -> Figure | None:
    """A row for each area and a column for each price."""
    if not jobs:
        return None
    prices = _prices(jobs)
    panels = [Panel(wording.variable(price), lines(job, price)) for job in jobs for price in prices]
    areas = [wording.area(job.unit) for job in jobs]
    grid = Grid(panels, len(prices), horizon_label(jobs[0]), unit, "row", areas)
    return Figure(f"chain-{name}", title, grid, note)


def _corrected(quantity: str) -> Callable[[Job, str], list[Line | None]]:
    def lines(job: Job, price: str) -> list[Line | None]:
        own, euro = (
            job.curve(q, variable=price, shock=SHOCK) for q in (quantity, f"{quantity}_corrected")
        )
        return [
            over_horizons(euro, "Corrected", 0),
            over_horizons(plain(own) if euro else own, "Uncorrected", 1),
        ]

    return lines


def _relaxed(results: Results, jobs: Sequence[Job]) -> Figure | None:
    def lines(job: Job, price: str) -> list[Line | None]:
        free = results.job(MODEL, f"relaxed_{price}", job.unit)
        if free is None or free is job:
            return []
        curves = [
            own.curve("passthrough_impact", variable=price, shock=SHOCK) for own in (job, free)
        ]
        return [over_horizons(curves[0], "With its sign"), over_horizons(curves[1], "Without", 1)]

    title = "Each price's response when its own sign is not imposed"
    return _by_price("relaxed", title, jobs, lines, PER_IMPACT, "Members are not corrected.")


def _speed(jobs: Sequence[Job]) -> Figure | None:
    panels = [
        Panel(
            wording.area(job.unit),
            [
                over_horizons(plain(curve), wording.variable(curve.variable), style)
                for style, curve in enumerate(job.curves("speed", shock=SHOCK))
            ],
        )
        for job in jobs
    ]
    if not jobs:
        return None
    grid = Grid(panels, 5, horizon_label(jobs[0]), "Share of the final response", share_y="all")
    note = "Posterior medians. The final response is that at the last horizon."
    return Figure("chain-speed", "Speed of the pass-through", grid, note)


def _without_shock(job: Job, price: str) -> list[Line | None]:
    without = plain(job.curve("counterfactual", variable=price, shock=SHOCK))
    actual = job.curve("observed", variable=price)
    return [over_time(without, "Without exchange rate shocks", 1), over_time(actual, "Actual", INK)]


def _counterfactual(job: Job) -> Figure:
    prices = _prices([job])
    gaps = [job.curve("decomposition", variable=price, shock=SHOCK) for price in prices]
    panels = [Panel(wording.variable(price), _without_shock(job, price)) for price in prices]
    panels += [Panel("", [over_time(gap, "Actual less counterfactual")]) for gap in gaps]
    rows = ["Inflation", "Difference"]
    grid = Grid(panels, len(prices), "Year", "Change in the period, percent", row_titles=rows)
    title = f"{wording.area(job.unit)}: inflation with and without exchange rate shocks"
    return Figure("chain-counterfactual", title, grid)


def _counterfactuals(jobs: Sequence[Job]) -> Figure:
    prices = _prices(jobs)
    panels = [Panel(wording.variable(p), _without_shock(job, p)) for job in jobs for p in prices]
    areas = [wording.area(job.unit) for job in jobs]
    grid = Grid(panels, len(prices), "Year", "Change in the period, percent", row_titles=areas)
    title = "Inflation with and without exchange rate shocks, by country"
    return Figure("chain-counterfactual-countries", title, grid)
