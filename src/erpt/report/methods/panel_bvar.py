"""Countries outside the euro, in the hierarchical panel VAR."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from erpt.report.methods import panel_bvar_tables as tables
from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Figure, Section, Text, fold
from erpt.report.parts.charts import INK, Grid, Line, Panel, over_horizons, over_time, plain
from erpt.report.parts.method import Method
from erpt.report.parts.readings import ON_IMPACT, Reading, along_horizons
from erpt.report.parts.results import Curve, Job, Results, Value
from erpt.report.sections.common import horizon_label, sample_name, section, with_estimates

MODEL = "panel_bvar"
EXOGENOUS_OIL = "exogenous_oil"
INTRODUCTION = (
    "Each country has its own VAR, drawn towards a common one as far as the data allow, which "
    "helps with short samples. The shock is to the country's currency against the euro, and is "
    "identified by the order of the variables. Pass-through is the response of prices over that "
    "of the exchange rate; if the variables are changes, as in the paper, both are cumulated first."
)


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
    main = results.and_latest(job)
    twins = with_estimates(results.twin(own) for own in main if own.latest)
    others = [own for own in every if own not in (*main, *twins)]
    main += [twin for twin in twins if twin.span != main[-1].span]  # else the data end before it
    name = f"panel-{job.unit}"
    return [
        *map(_finding, main),
        *(_exogenous_finding(own) for own in others if own.spec == EXOGENOUS_OIL),
        _average(f"{name}-average", "Average pass-through", main),
        tables.runs(f"{name}-passthrough", "Pass-through by country", main),
        _countries(name, main),
        fold("Every shock", _shocks(name, job), tables.variance(name, job)),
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
            tables.runs(f"{name}-variants", "Pass-through in the other specifications", others),
            _pooling(name, [*main, *others]),
            tables.halves(name, job),
            tables.openness(name, every),
            tables.real_rates(name, every),
            _data(name, job),
        ),
    ]


def _finding(job: Job) -> Text | None:
    price = tables.prices(job)[-1]
    runs = [job.value(f"passthrough_{run}", geo=job.unit, variable=price) for run in tables.RUNS]
    if not all(runs):
        return None
    first, _, last = (_in_words(value) for value in runs if value)
    text = (
        f"{sample_name(job)}, {job.span}: the average pass-through to "
        f"{wording.variable_in_prose(price)} is {first} in the first quarter and {last} "
        "in the fifth year."
    )
    late = [c for c in job.curves("passthrough_long", variable=price) if c.geo != job.unit]
    if len(late) > 1 and not any(curve.values()[0].unbounded for curve in late):
        low, *_, high = sorted(late, key=lambda c: c.bands[0, 0])
        text += (
            f" By then it is lowest in {wording.area_in_prose(low.geo)} and highest in "
            f"{wording.area_in_prose(high.geo)}"
        )
        text += ", but their bands overlap." if low.bands[2, 0] >= high.bands[1, 0] else "."
    return Text(text, [job])


def _in_words(value: Value) -> str:
    return wording.NOT_IDENTIFIED if value.unbounded else wording.with_band(value)


def _exogenous_finding(other: Job) -> Text | None:
    price = tables.prices(other)[-1]
    value = other.value("passthrough_long", geo=other.unit, variable=price)
    text = (
        "In the paper's model each country's shocks move the world oil price. With oil exogenous, "
        f"the average pass-through to {wording.variable_in_prose(price)} in the fifth year is "
    )
    return Text(f"{text}{_in_words(value)}.", [other]) if value else None


def _shocks(name: str, job: Job) -> Figure:
    shocks, variables = (job.labels("irf_by_shock", key) for key in ("shock", "variable"))
    panels = [
        Panel(
            tables.shock_name(shock),
            [
                over_horizons(
                    job.curve("irf_by_shock", geo=job.unit, variable=variable, shock=shock)
                )
            ],
        )
        for variable in variables
        for shock in shocks
    ]
    rows = list(map(wording.variable, variables))
    grid = Grid(panels, len(shocks), horizon_label(job), "Each variable's own unit", "row", rows)
    note = (
        "Each column is a shock of one standard deviation; the exchange rate's is a depreciation."
    )
    return Figure(f"{name}-shocks", "Average responses to every shock", grid, note)


def _identified(job: Job, geo: str, price: str) -> Curve | None:
    """The pass-through, with a gap where it is not identified."""
    curve = job.curve("passthrough", geo=geo, variable=price)
    return curve and replace(curve, bands=np.where(np.isinf(curve.bands[1]), np.nan, curve.bands))


def _profiles(jobs: Sequence[Job], geo: str, price: str) -> list[Line | None]:
    return [
        over_horizons(_identified(job, geo, price), sample_name(job), style)
        for style, job in enumerate(jobs)
    ]


def _average(name: str, title: str, jobs: Sequence[Job]) -> Figure:
    job, prices = jobs[0], dict.fromkeys(p for job in jobs[::-1] for p in tables.prices(job))
    panels = [Panel(wording.variable(p), _profiles(jobs, job.unit, p)) for p in prices]
    grid = Grid(panels, 3, horizon_label(job), wording.PER_ONE, share_y="all")
    return Figure(name, title, grid, tables.samples_note(jobs))


def _countries(name: str, jobs: Sequence[Job]) -> Figure:
    prices, geos = tables.prices(jobs[0]), tables.members(jobs)
    panels = [Panel(wording.variable(p), _profiles(jobs, geo, p)) for geo in geos for p in prices]
    areas = [wording.area(geo) for geo in geos]
    grid = Grid(panels, len(prices), horizon_label(jobs[0]), wording.PER_ONE, "all", areas)
    return Figure(
        f"{name}-countries", "Pass-through profiles by country", grid, tables.samples_note(jobs)
    )


def _medians(name: str, job: Job) -> Figure:
    def lines(price: str) -> list[Line | None]:
        styles = [
            (geo, wording.area(geo), style) for style, geo in enumerate(tables.members([job]))
        ]
        return [
            over_horizons(plain(_identified(job, geo, price)), label, style)
            for geo, label, style in [*styles, (job.unit, "Average", INK)]
        ]

    panels = [Panel(wording.variable(price), lines(price)) for price in tables.prices(job)]
    grid = Grid(panels, 3, horizon_label(job), wording.PER_ONE, share_y="all")
    return Figure(f"{name}-medians", "Median pass-through, on average and by country", grid)


def _pooling(name: str, jobs: Sequence[Job]) -> Figure:
    lines: list[Line | None] = [
        Line(job, grid.bands[0], density.bands, sample_name(job), style)
        for style, job in enumerate(jobs)
        if (grid := job.curve("sqrt_tau_grid")) and (density := job.curve("sqrt_tau_density"))
    ]
    chart = Grid([Panel("", lines)], 1, "Square root of tau, a pure number", "Posterior density")
    note = "Tau scales the spread of the countries' coefficients. Lower means more alike."
    return Figure(f"{name}-pooling", "How alike the countries are", chart, note)


def _data(name: str, job: Job) -> Figure:
    panels = [
        Panel(
            wording.variable(variable),
            [
                over_time(job.curve("sample", geo=geo, variable=variable), wording.area(geo), style)
                for style, geo in enumerate(tables.members([job]))
            ],
        )
        for variable in job.labels("sample", "variable")
    ]
    changes = "Annual change, percent" if job.settings.get("annual") else "As transformed"
    grid = Grid(panels, 3, "Year", f"{changes}; interest rates in percent")
    return Figure(f"{name}-data", "The data, as they enter the model", grid)


def _readings(job: Job) -> Iterator[Reading]:
    for curve in job.curves("passthrough"):
        late = job.value("passthrough_long", geo=curve.geo, variable=curve.variable)
        year = curve.at(job.per_year)
        basis = "annual means" * (curve.variable in (job.settings.get("annual") or ()))
        yield Reading(job, curve.geo, curve.variable, curve.shock, year, late, basis=basis)


METHOD = Method(
    name="Panel VAR",
    style=7,
    shock="Exogenous, by ordering",
    measure="Ratio of the past twelve months' mean levels, which lags a rising path; the long run "
    "is the mean of year five.",
    section=build,
    on_impact=lambda job: along_horizons(job, "passthrough_impact", ON_IMPACT),
    readings=_readings,
    shows_sample=True,
)
