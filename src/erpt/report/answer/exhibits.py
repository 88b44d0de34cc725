"""The opening's charts and tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest

from erpt.report import wording
from erpt.report.answer.readings import (
    CONSUMER_PRICES,
    DEFAULT_SPECS,
    Reading,
    answers,
    method,
    readings,
)
from erpt.report.answer.sentences import A_MOVE, MOVE, about_area, across_countries
from erpt.report.blocks import Block, Bullets, Cell, Figure, Heading, Number, Table, Text, filled
from erpt.report.charts import Forest, ForestRow, Mark, forest_ticks
from erpt.report.results import Results, Value

HORIZONS = ("After one year", "In the long run")
SAMPLES = ("Baseline samples", "Latest data")
AXIS = f"Change in consumer prices after {A_MOVE}, percent"
STYLES = {
    "svarx": 1,
    "tvp_svar": 4,
    "tvp_dfx": 0,
    "tvp_univariate": 5,
    "pricing_chain": 2,
    "shock_dependent": 3,
    "cvar": 6,
    "panel_bvar": 7,
    "svar": 8,
}

_FIVE = "the long run is the end of year five."
_RATIO = f"Price level over the depreciation that is still in place; {_FIVE}"
_DRIFT = (
    "Price level per 1% depreciation on impact, at the coefficients of the sample's last years."
)
MEASURES = {
    "svarx": ("Exogenous, by signs", _RATIO),
    "tvp_svar": (
        "Exogenous, by signs",
        "Price level over the depreciation still in place, at the last date's coefficients.",
    ),
    "tvp_dfx": ("An SVAR's, taken as given", _DRIFT),
    "tvp_univariate": ("An SVAR's, taken as given", _DRIFT),
    "pricing_chain": ("Exogenous, by signs", f"Price level per 1% depreciation on impact; {_FIVE}"),
    "shock_dependent": ("Exogenous, by signs and zeros", _RATIO),
    "cvar": (
        "Permanent, with other variables moving too",
        "Equilibrium ratio, for a narrower price index. Its band is a confidence set.",
    ),
    "panel_bvar": (
        "Exogenous, by ordering",
        "Ratio of the past twelve months' mean levels, which lags a rising path; the long run is "
        "the mean of year five.",
    ),
    "svar": ("Yours, named exchange_rate", _RATIO),
}


@dataclass(frozen=True)
class Area:
    """What the country picker shows."""

    geo: str
    sentences: Sequence[Text]
    figure: Figure
    estimates: Table


@dataclass(frozen=True)
class Answer:
    areas: Sequence[Area]
    """The first is shown at the start."""
    blocks: Sequence[Block]
    estimates: Table


def answer(results: Results) -> Answer:
    found = answers(results)
    every = [reading for job in results.jobs for reading in readings(job)]
    every.sort(key=lambda reading: wording.area_order(reading.geo))
    areas = [
        _area(geo, [r for r in found if r.geo == geo], [r for r in every if r.geo == geo])
        for geo in sorted({reading.geo for reading in (*found, *every)}, key=wording.area_order)
    ]
    consumer = [reading for reading in found if not reading.own_price]
    ranges = across_countries(consumer)
    first = next((area for area in areas if area.sentences[0].jobs), None)
    blocks: list[Block | None] = [
        Heading("Every country"),
        Text(
            "The change after one year, from each method's lowest country to its highest:"
            * bool(ranges)
        ),
        Bullets(ranges),
        _chart(consumer),
        _table(consumer),
        Heading("What each method measures") if found else None,
        _measures(found),
    ]
    areas.sort(key=lambda area: area is not first)
    return Answer(areas, filled(blocks), _estimates("Every pass-through estimate", every))


def _area(geo: str, found: Sequence[Reading], every: Sequence[Reading]) -> Area:
    rows = [_row(reading) for reading in found]
    values = [mark.value for row in rows for marks in row.marks for mark in marks]
    own_price = any(reading.own_price for reading in found)
    axis = AXIS.replace("consumer ", "") if own_price else AXIS
    chart = Forest(HORIZONS, rows, axis, forest_ticks(values))
    figure = Figure(f"answer-{geo}", wording.area(geo), chart)
    estimates = _estimates(f"Every estimate for {wording.area_in_prose(geo)}", every)
    return Area(geo, about_area(geo, found), figure, estimates)


def _row(reading: Reading) -> ForestRow:
    job = reading.job
    remarks = [wording.NOT_IDENTIFIED * bool(v and v.unbounded) for v in reading.values]
    if job.status != "ok":
        remarks[1] = reading.absence
    elif reading.long_run is None:
        remarks[1] = "no estimate"
    price = wording.variable_in_prose(reading.variable) * (reading.variable != CONSUMER_PRICES)
    detail = [
        "as of " * bool(reading.start) + reading.span,
        _exchange_rate(reading),
        price,
        reading.remark,
    ]
    label = _method(reading) + ", latest" * reading.latest
    return ForestRow(
        label, _marks([reading]), remarks, " \N{MIDDLE DOT} ".join(filter(None, detail))
    )


def _exchange_rate(reading: Reading) -> str:
    """With how its move is measured, unless by what is still in place."""
    annual = reading.job.model == "panel_bvar"
    return reading.exchange_rate + ", on impact" * reading.on_impact + ", annual means" * annual


def _marks(found: Sequence[Reading]) -> list[list[Mark]]:
    return [
        [
            Mark(value.times(MOVE), f"{_method(r)}, {r.span}", STYLES[r.job.model], r.latest)
            for r in found
            if (value := r.values[panel]) and not value.unbounded
        ]
        for panel in range(len(HORIZONS))
    ]


def _method(reading: Reading) -> str:
    job = reading.job
    usual = job.spec in DEFAULT_SPECS or job.model == "svar"
    return method(job) if usual else f"{method(job)} ({job.spec})"


def _chart(found: Sequence[Reading]) -> Figure:
    by_area = groupby(found, key=lambda reading: reading.geo)
    rows = [ForestRow(wording.area(geo), _marks(list(own))) for geo, own in by_area]
    rows = [row for row in rows if any(row.marks)]
    marks = [mark for row in rows for panel in row.marks for mark in panel]
    models = [model for model in STYLES if any(m.value.job.model == model for m in marks)]
    legend = [(wording.MODELS[model], STYLES[model], False) for model in models]
    legend += [("Hollow: latest data", -1, True)] * any(mark.hollow for mark in marks)
    # One wide confidence set should not squeeze every other method into a corner.
    framed = [mark for mark in marks if mark.value.job.model != "cvar"] or marks
    ticks = forest_ticks([mark.value for mark in framed])
    chart = Forest(HORIZONS, rows, AXIS, ticks, legend)
    note = "An arrow runs off the scale."
    if "cvar" in models:
        note += (
            " The cointegrated VAR has its own price index and exchange rate, and is drawn only "
            "where it is identified."
        )
    return Figure("answer", f"Consumer prices after {A_MOVE}, by country and method", chart, note)


def _table(found: Sequence[Reading]) -> Table:
    samples = sorted({reading.latest for reading in found})
    rows = []
    for (geo, _), group in groupby(found, key=lambda r: (r.geo, method(r.job))):
        own = list(group)
        for pair in zip_longest(*([r for r in own if r.latest == late] for late in samples)):
            cells = [entry for reading in pair for entry in _cells(reading)]
            rows.append([wording.area(geo), _method(own[0]), *cells])
    columns = [(SAMPLES[late], name) for late in samples for name in ("One year", "Long run")]
    title = f"Change in consumer prices after {A_MOVE}, percent"
    note = (
        "An appreciation has the opposite effect, since every model is linear. A cell is blank "
        "where the method gives no such estimate."
    )
    return Table("answer", title, ["Area", "Method", *columns], rows, note, stubs=2)


def _cells(reading: Reading | None) -> list[Cell]:
    if reading is None:
        return [None, None]
    if reading.job.status != "ok":
        return [None, reading.absence]
    return [_number(value, reading.remark) for value in reading.values]


def _number(value: Value | None, remark: str = "") -> Number | None:
    return Number(value.times(MOVE), 1, remark) if value else None


def _measures(found: Sequence[Reading]) -> Table:
    rows: list[list[Cell]] = []
    estimated = [reading for reading in found if any(reading.values)]
    for name in dict.fromkeys(method(reading.job) for reading in estimated):
        own = [reading for reading in estimated if method(reading.job) == name]
        rates = "; ".join(dict.fromkeys(reading.exchange_rate for reading in own))
        spans = [
            wording.widest_span([reading.job for reading in part]) + " (latest)" * late
            for late in (False, True)
            if (part := [reading for reading in own if reading.latest == late])
        ]
        shock, measure = MEASURES[own[0].job.model]
        if any(reading.corrected and reading.geo != "EA" for reading in own):
            measure += " Members are rescaled from their own effective rate to the euro's."
        if any(reading.job.given_shock and reading.job.spec == "baseline" for reading in own):
            measure += " Its baseline takes the median shock, which tends to overstate the effect."
        rows.append([name, rates[0].upper() + rates[1:], shock, measure, "; ".join(spans)])
    note = (
        "One year is four quarters or twelve months after the period of the move. Where signs "
        "identify the shock, they impose the direction of the first response of prices."
    )
    columns = ["Method", "Exchange rate", "Shock", "Measure", "Sample"]
    return Table("answer-methods", "The methods answer different questions", columns, rows, note)


def _estimates(title: str, every: Sequence[Reading]) -> Table:
    several = len({reading.geo for reading in every}) > 1
    rows = [
        [
            *[wording.area(r.geo)] * several,
            wording.MODELS[r.job.model],
            r.job.spec,
            wording.variable(r.variable),
            wording.shock(r.shock),
            _exchange_rate(r),
            *map(_number, r.values),
        ]
        for r in every
    ]
    stubs = [*["Area"] * several, "Method", "Specification", "Price", "Shock", "Exchange rate"]
    title = f"{title}: change in prices after {A_MOVE}, percent"
    return Table("all-estimates", title, [*stubs, "One year", "Long run"], rows, stubs=len(stubs))
