"""It depends on why the currency moved: the structural models, per 1% depreciation on impact."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from erpt.report.answer import numbers
from erpt.report.answer.headline import A_MOVE, MOVE
from erpt.report.answer.summary import method
from erpt.report.parts import wording
from erpt.report.parts.blocks import Figure, Text
from erpt.report.parts.charts import Forest, ForestRow, Mark, forest_ticks
from erpt.report.parts.readings import SHOCK, Reading
from erpt.report.parts.results import BAYESIAN_LEVEL, Job, Results, Value

TITLE = "It depends on why the currency moved"
ESTIMATE, CALM, PLACEBO = "Estimate", "Without 2020\N{EN DASH}23", "Placebo"
STYLE, PLACEBO_STYLE = 1, -1
SURGE = "2020"
"""A sample that ends before it has nothing to leave out."""
DOT = " \N{MIDDLE DOT} "


@dataclass(frozen=True)
class Cause:
    """Prices a year after one shock."""

    reading: Reading
    value: Value
    calm: Value | None
    """The same without the surge of inflation."""

    @property
    def name(self) -> str:
        return self.reading.label or method(self.value.job)

    @property
    def quotable(self) -> bool:
        return _quotable(self.value)


def causes(results: Results) -> dict[str, list[Cause]]:
    """By area, the newest sample first."""
    found: dict[str, list[Cause]] = {}
    for job in sorted(results.jobs, key=_recency, reverse=True):
        if job.status == "ok" and _opens(job):
            for cause in _causes_of(job, results.twin(job)):
                found.setdefault(cause.reading.geo, []).append(cause)
    return found


def _opens(job: Job) -> bool:
    return job.method.in_opening(job) and not job.without_surge


def _recency(job: Job) -> tuple[int, int]:
    year, _, part = (job.last or "0-0").partition("-")
    return int(year), int(part.lstrip("Q")) * 12 // job.per_year


def _causes_of(job: Job, twin: Job | None) -> Iterator[Cause]:
    found = list(job.method.on_impact(job))
    prices = {r.variable for r in found} & {*wording.CONSUMER_PRICES}
    prices = prices or {reading.variable for reading in job.method.summary(found)}
    others = (
        twin.method.on_impact(twin) if twin and twin.status == "ok" and job.last >= SURGE else ()
    )
    calm = {(r.geo, r.variable, r.shock): r.year for r in others}
    for r in found:
        if r.year and r.variable in prices:
            yield Cause(r, r.year, calm.get((r.geo, r.variable, r.shock)))


def _quotable(value: Value | None) -> bool:
    return value is not None and not (value.unbounded or value.job.flag)


def _own_shock(found: Sequence[Cause]) -> list[Cause]:
    return [cause for cause in found if cause.reading.shock == SHOCK]


def _by_shock(found: Sequence[Cause]) -> list[Cause]:
    """Every shock of one job: the newest of those that say the most about other shocks."""
    jobs = [cause.value.job for cause in found if cause.quotable and cause.reading.shock != SHOCK]
    best = max(jobs, key=lambda job: (_recency(job)[0], jobs.count(job)), default=None)
    return [cause for cause in found if cause.value.job is best]


def figure(found: Sequence[Cause], newest_only: bool = False) -> Figure | None:
    own, others = _own_shock(found), [c for c in _by_shock(found) if c.reading.shock != SHOCK]
    if newest_only:
        own = [c for c in own if c is next(o for o in own if o.name == c.name)]
    rows = [
        _row(cause, cause.name, _detail(cause), "A shock to the exchange rate itself" * (not index))
        for index, cause in enumerate(own)
    ]
    for index, cause in enumerate(others):
        group = f"Other causes, by {_the(cause)} to {cause.value.job.last}" * (not index)
        imposed = cause.reading.imposed and not cause.value.unbounded
        label = wording.shock(cause.reading.shock) + " (sign imposed)" * imposed
        rows.append(_row(cause, label, "", group))
    if not rows:
        return None
    marks = [mark for row in rows for mark in row.marks[0]]
    keys = [(ESTIMATE, STYLE, False), (CALM, STYLE, True), (PLACEBO, PLACEBO_STYLE, False)]
    legend = [key for key in keys if key[0] in {ESTIMATE, *(mark.label for mark in marks)}]
    prices = {wording.variable(cause.reading.variable) for cause in found}
    axis = (
        f"{prices.pop() if len(prices) == 1 else 'Prices'} a year after {A_MOVE} on impact, percent"
    )
    ticks = forest_ticks([mark.value for mark in marks])
    chart = Forest([""], rows, axis, ticks, legend, [label for label, _, _ in legend])
    notes = [
        "The placebo is the same model with noise in place of the exchange rate."
        * (PLACEBO in chart.numbers),
        "Not identified: the shock need not move the currency either way."
        * any(row.remarks for row in rows),
        "An arrow runs off the scale."
        * any(m.value.lower < ticks[0] or m.value.upper > ticks[-1] for m in marks),
    ]
    return Figure(f"causes-{found[0].reading.geo}", TITLE, chart, " ".join(filter(None, notes)))


def _row(cause: Cause, label: str, detail: str, group: str) -> ForestRow:
    if cause.value.unbounded:
        return ForestRow(label, [[]], ["not identified"], detail, group)
    beside = [
        (cause.value, ESTIMATE, STYLE, False),
        (cause.calm, CALM, STYLE, True),
        (cause.reading.placebo, PLACEBO, PLACEBO_STYLE, False),
    ]
    marks = [Mark(v.times(MOVE), *look) for v, *look in beside if v and not v.unbounded]  # type: ignore[arg-type]
    return ForestRow(label, [marks], (), detail, group)


def _detail(cause: Cause) -> str:
    reading = cause.reading
    consumer = reading.variable in wording.CONSUMER_PRICES
    parts = [
        reading.job.span,
        f"as of {reading.span}" * bool(reading.start),
        reading.exchange_rate,
        wording.variable_in_prose(reading.variable) * (not consumer),
        reading.remark,
        wording.band_name([reading.job]) * (reading.job.level != BAYESIAN_LEVEL),
        "sign imposed" * reading.imposed,
    ]
    return DOT.join(dict.fromkeys(filter(None, parts)))


def _the(cause: Cause) -> str:
    return name_in_prose(cause.value.job)


def name_in_prose(job: Job) -> str:
    label = next((reading.label for reading in job.method.on_impact(job)), "")
    return "the " * bool(job.method.usual) + wording.in_prose(label or method(job))


def sentences(results: Results, geo: str, found: Sequence[Cause]) -> list[Text]:
    own = [cause for cause in _own_shock(found) if cause.quotable]
    texts = [_spread(found), _unsigned(own), _signed(own), _surge(own), _absent(results, geo)]
    return [text for text in texts if text]


def _spread(found: Sequence[Cause]) -> Text | None:
    ranked = sorted((c for c in _by_shock(found) if c.quotable), key=lambda c: c.value.estimate)
    if len(ranked) < 2:
        return None
    low, high = ranked[0], ranked[-1]
    ends = [
        Markup("{}% after {}").format(
            numbers.scaled(end.value.estimate), wording.a_shock(end.reading.shock)
        )
        for end in (low, high)
    ]
    text = Markup("By {}, the change in prices that comes with {} runs from {} to {}.")
    caveats = [
        "signs set the direction of "
        + ("both" if low.reading.imposed == high.reading.imposed else "one")
        if low.reading.imposed or high.reading.imposed
        else "",
        "their bands overlap" * (low.value.upper >= high.value.lower),
    ]
    but = f" But {wording.listing(filter(None, caveats))}." * any(caveats)
    return Text(text.format(_the(low), A_MOVE, *ends) + but, [low.value.job])


def _unsigned(own: Sequence[Cause]) -> Text | None:
    cause = next((cause for cause in own if not cause.reading.imposed), None)
    if cause is None:
        return None
    text = Markup(
        "For a shock to the exchange rate itself, and with no sign on prices, {} gives {}."
    )
    return Text(text.format(_the(cause), numbers.with_band(cause.value)), [cause.value.job])


def _signed(own: Sequence[Cause]) -> Text | None:
    signed = [cause for cause in own if cause.reading.imposed]
    if not signed:
        return None
    text = "Where a sign is imposed, the direction is an assumption and no finding."
    tried = [(c.value, p) for c in signed if (p := c.reading.placebo) and not p.unbounded]
    like_noise = sum(value.estimate <= placebo.upper for value, placebo in tried)
    if len(tried) > 1:
        count = wording.out_of(like_noise, len(tried), "cases with a placebo")
        text += f" In {count}, noise in place of the exchange rate can give as much."
    elif tried:
        verb = "can give as much" if like_noise else "gives less"
        text += f" Noise in place of the exchange rate {verb}."
    return Text(text, [cause.value.job for cause in signed])


def _surge(own: Sequence[Cause]) -> Text | None:
    pairs = [(cause, cause.calm) for cause in own if cause.calm and _quotable(cause.calm)]
    if not pairs:
        return None
    cause, calm = max(pairs, key=lambda pair: abs(pair[0].value.estimate - pair[1].estimate))
    text = Markup(
        "Leaving out the inflation surge of 2020 to 2023 takes {} from {}% to {}%{}."
    ).format(
        _the(cause),
        *(numbers.scaled(value.estimate) for value in (cause.value, calm)),
        ", the largest such change" * (len(pairs) > 1),
    )
    return Text(text, [cause.value.job, calm.job])


def _absent(results: Results, geo: str) -> Text | None:
    jobs = [job for job in results.jobs if job.unit == geo and job.status != "ok" and _opens(job)]
    named = [f"{job.model}/{job.spec} ({job.status})" for job in jobs]
    return Text(f"Without an estimate: {wording.listing(named)}.") if jobs else None


def first_sentence(found: Sequence[Cause]) -> Text | None:
    """For want of the average move's: the newest estimate, if possible with no sign imposed."""
    own = [cause for cause in _own_shock(found) if cause.quotable]
    if not own:
        return None
    cause = min(own, key=lambda c: (c.reading.own_price, c.reading.imposed))
    reading, value = cause.reading, cause.value
    text = Markup(
        "In {}, {} on impact ({}) that comes from a shock to the exchange rate itself leaves {} {} "
        "after one year ({} {}), by {} on data to {}{}."
    ).format(
        wording.area_in_prose(reading.geo),
        A_MOVE,
        reading.exchange_rate,
        wording.price_in_prose(reading.variable),
        numbers.change(value.estimate),
        wording.band_name([value.job]),
        numbers.between(value.lower, value.upper),
        _the(cause),
        value.job.last,
        ", whose signs impose that direction" * reading.imposed,
    )
    return Text(text, [value.job])
