"""The distributed lag: what followed the average move of a currency."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from erpt.report.methods import regression_checks as checks
from erpt.report.parts import wording
from erpt.report.parts.averages import Average, Outlook
from erpt.report.parts.blocks import Block, Cell, Figure, Heading, Section, Table, Text, cell, fold
from erpt.report.parts.charts import INK, Grid, Panel, over_horizons, plain
from erpt.report.parts.method import Method
from erpt.report.parts.results import Curve, Job, Results
from erpt.report.sections.common import horizon_label, section, with_estimates

MODEL, LEVEL = "regression", 0.9
INTRODUCTION = (
    "The answer above comes from a regression of inflation on its own past and on the present and "
    "past changes of the exchange rate, with partners' prices and oil held fixed where the data "
    "have them. It imposes no sign, and does not ask why the currency moved."
)
POOLING = (
    " One country's estimate is about as uncertain as the effect is large, so it is drawn towards "
    "those of countries with similar inflation, the more so the less its own data say."
)


@lru_cache(maxsize=64)
def at_answer_level(job: Job) -> Job:
    """The job with its normal bands widened to those of the answer."""
    wide, stretch = replace(job, quantities={}), _reach(LEVEL) / _reach(job.level)
    for quantity, curves in job.quantities.items():
        factor = 1 if quantity == "passthrough_placebo" else stretch  # that band is not normal
        wide.quantities[quantity] = [
            replace(c, job=wide, bands=c.bands[0] + factor * (c.bands - c.bands[0])) for c in curves
        ]
    level = np.array([[LEVEL], [np.nan], [np.nan]])
    blank = np.array([np.nan]), np.array([""], dtype=object)
    wide.quantities["confidence_level"] = [Curve(wide, "", "", "", *blank, level)]
    return wide


def _reach(level: float) -> float:
    return NormalDist().inv_cdf((1 + level) / 2)


def _pooled_areas(job: Job) -> int:
    return int(job.curves("pooled_areas")[0].bands[0, 0])


def _averages(given: Job) -> Iterator[Average]:
    job = at_answer_level(given)
    by_area = {(q, c.geo): c for q, curves in job.quantities.items() for c in curves}
    pooled_areas = _pooled_areas(job)
    for row in (row for row in job.answers if row["months"] == "12"):
        geo = row["geo"]
        pooled, own = (by_area[f"passthrough_answer{kind}", geo].values() for kind in ("", "_own"))
        outlook = Outlook(
            past=by_area["outlook_past", geo],
            held=by_area["outlook_held", geo],
            per_one=by_area["outlook_per_one", geo],
            covariance=_reach(LEVEL) ** 2 * by_area["outlook_covariance", geo].bands[0],
            scenario=by_area.get(("outlook_scenario", geo)),
            moves=job.settings.get("scenario", {}).get(geo, ()),
        )
        year, slope = job.per_year, job.value("euro_slope", geo=geo)
        yield Average(row, pooled[year], pooled[2 * year], own[year], pooled_areas, slope, outlook)


def build(results: Results) -> Section:
    jobs = results.of(MODEL)
    by_spec: dict[str, list[Job]] = {}
    for job in with_estimates(jobs):
        by_spec.setdefault(job.spec, []).append(at_answer_level(job))
    return section(
        MODEL,
        "Regression: the average move, and the checks on it",
        "",
        jobs,
        Text(INTRODUCTION + POOLING * any(map(_pooled_areas, with_estimates(jobs)))),
        *(block for own in by_spec.values() for block in _specification(own, len(by_spec) > 1)),
    )


def _specification(jobs: Sequence[Job], among_others: bool) -> list[Block | None]:
    first, name = jobs[0], f"regression-{jobs[0].spec}"
    return [
        Heading(f"{first.title} ({first.spec})") if among_others else None,
        *checks.published_averages(name, first),
        checks.splits_finding(jobs),
        checks.splits(name, jobs),
        checks.rolling_finding(first),
        checks.rolling(name, jobs),
        checks.placebo_finding(first),
        checks.out_of_sample_finding(first),
        checks.placebo(name, jobs),
        checks.out_of_sample(name, jobs),
        checks.projections_finding(first),
        fold(
            "Each country: the path of prices, the local projections, and every price",
            _paths(name, first),
            _every_price(name, jobs),
            _estimators(name, first),
        ),
    ]


def _areas(jobs: Sequence[Job]) -> list[str]:
    geos = {geo for job in jobs for geo in job.labels("passthrough", "geo")}
    return sorted(geos, key=wording.area_order)


def _paths(name: str, job: Job) -> Figure:
    panels = [
        Panel(
            wording.area(geo),
            [
                over_horizons(job.curve("passthrough", geo=geo), "Distributed lag"),
                over_horizons(plain(job.curve("passthrough_projected", geo=geo)), "Projections", 1),
                over_horizons(plain(job.curve("passthrough_own", geo=geo)), "Lag, unpooled", INK),
            ],
        )
        for geo in _areas([job])
    ]
    title = f"{wording.variable(job.unit)} after a depreciation of each area's own rate"
    note = (
        "The lag is for a depreciation that lasts, the local projections for 1% on impact, however "
        "much of it remains. Members are not rescaled to the euro. Each panel has its own scale."
    )
    return Figure(
        f"{name}-paths", title, Grid(panels, 6, horizon_label(job), wording.PER_ONE), note
    )


def _every_price(name: str, jobs: Sequence[Job]) -> Table:
    rows: list[list[Cell]] = [
        [
            wording.area(geo),
            *(cell(job.value("passthrough_answer", job.per_year, geo=geo)) for job in jobs),
        ]
        for geo in _areas(jobs)
    ]
    columns = ["Area", *(wording.variable(job.unit) for job in jobs)]
    title = "Each price after one year, percent per 1% depreciation"
    note = "As in the answer: pooled where possible, and for members per 1% of the euro's rate."
    return Table(f"{name}-prices", title, columns, rows, note)


def _estimators(name: str, job: Job) -> Table:
    quantities = {
        "passthrough": ("Distributed lag", "Pooled"),
        "passthrough_own": ("Distributed lag", "Own"),
        "passthrough_projected": ("Local projection", "Pooled"),
        "passthrough_projected_own": ("Local projection", "Own"),
        "fx_projected": ("Local projection", "Share of the move left"),
    }
    rows: list[list[Cell]] = [
        [
            wording.area(geo),
            *(cell(job.value(quantity, job.per_year, geo=geo)) for quantity in quantities),
            cell(job.value("observations", geo=geo), 0),
        ]
        for geo in _areas([job])
    ]
    title = f"{wording.variable(job.unit)} after one year, percent per 1% of the area's own rate"
    return Table(f"{name}-own", title, ["Area", *quantities.values(), "Observations"], rows)


METHOD = Method(
    name="Regression",
    style=0,
    shock="None: the average move",
    measure="Price level after a lasting depreciation.",
    section=build,
    averages=_averages,
    bands="bands",
)
