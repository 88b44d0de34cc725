"""Countries outside the euro, in the hierarchical panel VAR."""

from collections.abc import Sequence

from erpt.report import wording
from erpt.report.blocks import Block, Cell, Figure, Section, Table, Text, cell, fold
from erpt.report.charts import INK, Grid, Line, Panel, over_horizons, over_time, plain
from erpt.report.results import Job, Results
from erpt.report.sections.common import horizon_label, sample_name, section, with_estimates

MODEL = "panel_bvar"
INTRODUCTION = (
    "Each country has its own VAR, drawn towards a common one as far as the data allow, which "
    "helps with short samples. The shock is to the country's currency against the euro, and is "
    "identified by the order of the variables. Pass-through is the cumulated response of annual "
    "inflation over that of annual depreciation."
)
RUNS = {"short": "First quarter", "medium": "Second year", "long": "Fifth year"}
REAL_RATES = {"rer_ppi": "By producer prices", "rer_hicp": "By consumer prices"}


def build(results: Results) -> Section:
    jobs = results.of(MODEL)
    blocks = (b for job in with_estimates(results.leading(MODEL)) for b in _group(results, job))
    return section(
        MODEL,
        "Panel VAR: countries with their own currency",
        "Nalban (2015)",
        jobs,
        Text(INTRODUCTION),
        *blocks,
    )


def _group(results: Results, job: Job) -> list[Block | None]:
    every = [own for own in with_estimates(results.of(MODEL)) if own.unit == job.unit]
    others, pair = (
        [own for own in every if own not in results.and_latest(job)],
        results.and_latest(job),
    )
    name = f"panel-{job.unit}"
    return [
        *map(_finding, pair),
        _average(f"{name}-average", "Average pass-through", pair),
        _runs(f"{name}-passthrough", "Pass-through by country", pair),
        _countries(name, pair),
        fold(
            "Robustness, pooling and the data",
            _medians(name, job),
            *(
                _average(
                    f"{name}-average-{other.spec}",
                    f"Average pass-through in another specification ({other.spec})",
                    [job, other],
                )
                for other in others
            ),
            _runs(f"{name}-variants", "Pass-through in the other specifications", others),
            _pooling(name, every),
            _real_rates(name, every),
            _data(name, job),
        ),
    ]


def _prices(job: Job) -> list[str]:
    return job.labels("passthrough", "variable")


def _members(jobs: Sequence[Job]) -> list[str]:
    geos = {geo for job in jobs for geo in job.labels("passthrough", "geo") if geo != job.unit}
    return sorted(geos, key=wording.area_order)


def _finding(job: Job) -> Text | None:
    price = _prices(job)[-1]
    runs = [job.value(f"passthrough_{run}", geo=job.unit, variable=price) for run in RUNS]
    if not all(runs):
        return None
    first, _, last = (wording.with_band(value) for value in runs if value)
    text = (
        f"{sample_name(job)}, {job.span}: the average pass-through to "
        f"{wording.variable_in_prose(price)} is {first} in the first quarter and {last} "
        "in the fifth year."
    )
    late = [c for c in job.curves("passthrough_long", variable=price) if c.geo != job.unit]
    if len(late) > 1:
        low, *_, high = (
            wording.area_in_prose(c.geo) for c in sorted(late, key=lambda c: c.bands[0, 0])
        )
        text += f" By then it is lowest in {low} and highest in {high}."
    return Text(text, [job])


def _profiles(jobs: Sequence[Job], geo: str, price: str) -> list[Line | None]:
    return [
        over_horizons(job.curve("passthrough", geo=geo, variable=price), sample_name(job), style)
        for style, job in enumerate(jobs)
    ]


def _average(name: str, title: str, jobs: Sequence[Job]) -> Figure:
    job = jobs[0]
    panels = [Panel(wording.variable(p), _profiles(jobs, job.unit, p)) for p in _prices(job)]
    return Figure(name, title, Grid(panels, 3, horizon_label(job), wording.PER_ONE, share_y="all"))


def _countries(name: str, jobs: Sequence[Job]) -> Figure:
    prices, geos = _prices(jobs[0]), _members(jobs)
    panels = [Panel(wording.variable(p), _profiles(jobs, geo, p)) for geo in geos for p in prices]
    areas = [wording.area(geo) for geo in geos]
    grid = Grid(panels, len(prices), horizon_label(jobs[0]), wording.PER_ONE, "all", areas)
    return Figure(f"{name}-countries", "Pass-through profiles by country", grid)


def _medians(name: str, job: Job) -> Figure:
    def lines(price: str) -> list[Line | None]:
        styles = [(geo, wording.area(geo), style) for style, geo in enumerate(_members([job]))]
        return [
            over_horizons(plain(job.curve("passthrough", geo=geo, variable=price)), label, style)
            for geo, label, style in [*styles, (job.unit, "Average", INK)]
        ]

    panels = [Panel(wording.variable(price), lines(price)) for price in _prices(job)]
    grid = Grid(panels, 3, horizon_label(job), wording.PER_ONE, share_y="all")
    return Figure(f"{name}-medians", "Median pass-through, on average and by country", grid)


def _runs(name: str, title: str, jobs: Sequence[Job]) -> Table:
    prices = list(dict.fromkeys(price for job in jobs for price in _prices(job)))
    rows: list[list[Cell]] = [
        [
            sample_name(job),
            "Average" if geo == job.unit else wording.area(geo),
            *(
                cell(job.value(f"passthrough_{r}", geo=geo, variable=p))
                for p in prices
                for r in RUNS
            ),
        ]
        for job in jobs
        for geo in [job.unit, *_members([job])]
    ]
    columns = [(wording.variable(price), run) for price in prices for run in RUNS.values()]
    note = "Percent per 1% depreciation: the paper's short, medium and long run."
    return Table(name, title, ["Specification", "Country", *columns], rows, note, stubs=2)


def _pooling(name: str, jobs: Sequence[Job]) -> Figure:
    lines: list[Line | None] = [
        Line(job, grid.bands[0], density.bands, sample_name(job), style)
        for style, job in enumerate(jobs)
        if (grid := job.curve("sqrt_tau_grid")) and (density := job.curve("sqrt_tau_density"))
    ]
    chart = Grid([Panel("", lines)], 1, "Square root of tau, a pure number", "Posterior density")
    note = "Tau scales the spread of the countries' coefficients. Lower means more alike."
    return Figure(f"{name}-pooling", "How alike the countries are", chart, note)


def _real_rates(name: str, jobs: Sequence[Job]) -> Table:
    geos = _members(jobs)
    rows: list[list[Cell]] = [
        [
            label,
            job.span,
            *(cell(job.value("observed_sd", geo=geo, variable=rate), 1) for geo in geos),
        ]
        for rate, label in REAL_RATES.items()
        for job in {
            job.span: job for job in jobs if job.curves("observed_sd", variable=rate)
        }.values()
    ]
    columns = ["Real rate", "Sample", *map(wording.area, geos)]
    title = "Standard deviation of the real exchange rate's annual change, percent"
    return Table(f"{name}-real-rates", title, columns, rows, stubs=2)


def _data(name: str, job: Job) -> Figure:
    panels = [
        Panel(
            wording.variable(variable),
            [
                over_time(job.curve("sample", geo=geo, variable=variable), wording.area(geo), style)
                for style, geo in enumerate(_members([job]))
            ],
        )
        for variable in job.labels("sample", "variable")
    ]
    grid = Grid(panels, 3, "Year", "Annual change, percent; interest rates in percent")
    return Figure(f"{name}-data", "The data, as they enter the model", grid)
