"""Every structural method's estimates for every area, each by its paper's own measure."""

from collections.abc import Sequence
from itertools import groupby, zip_longest

from erpt.report.answer.headline import A_MOVE, MOVE
from erpt.report.answer.summary import answers, method
from erpt.report.parts import wording
from erpt.report.parts.blocks import (
    Block,
    Cell,
    Figure,
    Number,
    Table,
    Text,
    filled,
)
from erpt.report.parts.charts import Forest, ForestRow, Mark, forest_ticks
from erpt.report.parts.readings import Reading
from erpt.report.parts.results import Results, Value

HORIZONS = ("After one year", "In the long run")
SAMPLES = ("Baseline samples", "Latest data")
AXIS = f"Change in consumer prices after {A_MOVE}, percent"


CAUTION = (
    "These are each paper's own measures, and they are not comparable. A ratio to the depreciation "
    "at the same horizon can be of any size, since that can be near zero. Where signs identify the "
    "shock, a band that excludes zero is no evidence of an effect."
)


def all_methods(results: Results) -> list[Block]:
    found = answers(results)
    consumer = [reading for reading in found if not reading.own_price]
    blocks = filled([_table(consumer), _chart(consumer), _measures(found)])
    return [Text(CAUTION), *blocks] if blocks else []


def _exchange_rate(reading: Reading) -> str:
    """With how its move is measured, unless by what is still in place."""
    return ", ".join(filter(None, [reading.exchange_rate, reading.basis]))


def _marks(found: Sequence[Reading]) -> list[list[Mark]]:
    return [
        [
            Mark(value.times(MOVE), f"{_method(r)}, {r.span}", r.job.method.style, r.latest)
            for r in found
            if (value := r.values[panel]) and not value.unbounded
        ]
        for panel in range(len(HORIZONS))
    ]


def _method(reading: Reading) -> str:
    job = reading.job
    usual = job.spec in job.method.usual or job.method.variant(job)
    return method(job) if usual else f"{method(job)} ({job.spec})"


def _chart(found: Sequence[Reading]) -> Figure:
    by_area = groupby(found, key=lambda reading: reading.geo)
    rows = [ForestRow(wording.area(geo), _marks(list(own))) for geo, own in by_area]
    rows = [row for row in rows if any(row.marks)]
    marks = [mark for row in rows for panel in row.marks for mark in panel]
    methods = dict.fromkeys(mark.value.job.method for mark in marks)
    legend = [(own.name, own.style, False) for own in methods]
    legend += [("Hollow: latest data", -1, True)] * any(mark.hollow for mark in marks)
    # One wide confidence set should not squeeze every other method into a corner.
    framed = [mark for row in rows for mark in row.marks[0]] or marks
    ticks = forest_ticks([mark.value for mark in framed])
    chart = Forest(HORIZONS, rows, AXIS, ticks, legend)
    note = "An arrow runs off the scale."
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
        shock, measure = own[0].job.method.shock, own[0].job.method.measure
        if any(reading.corrected and reading.geo != "EA" for reading in own):
            measure += " Members are rescaled from their own effective rate to the euro's."
        rows.append([name, rates[0].upper() + rates[1:], shock, measure, "; ".join(spans)])
    note = (
        "One year is four quarters or twelve months after the period of the move. Where signs "
        "identify the shock, they impose the direction of the first response of prices."
    )
    columns = ["Method", "Exchange rate", "Shock", "Measure", "Sample"]
    return Table("answer-methods", "The methods answer different questions", columns, rows, note)


def estimates(title: str, every: Sequence[Reading]) -> Table:
    several = len({reading.geo for reading in every}) > 1
    rows = [
        [
            *[wording.area(r.geo)] * several,
            r.job.method.name,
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
