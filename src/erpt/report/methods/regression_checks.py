"""What stands beside the regression's answer: other states, times and estimators, and its tests."""

from collections.abc import Sequence

import numpy as np

from erpt.areas import EURO_SINCE
from erpt.report.parts import wording
from erpt.report.parts.blocks import (
    Block,
    Cell,
    Column,
    Figure,
    Number,
    Plain,
    Table,
    Text,
    cell,
    point,
)
from erpt.report.parts.charts import Grid, Panel, over_time
from erpt.report.parts.results import Job, Value

SIGNIFICANCE = 0.05
STATES = {
    "depreciation": "for depreciations",
    "large_move": "for large moves",
    "high_inflation": "in high inflation",
}
GUESSES = {"zero": "Zero", "own": "Own", "mean": "Common mean", "pooled": "Pooled"}
NO_EVIDENCE = "no evidence"

WORLD = "world"
ADVANCED = {*EURO_SINCE, "AU", "CA", "CH", "DK", "JP", "NO", "NZ", "SE", "UK", "US"}
PUBLISHED = {"Advanced economies": (25, 0.066), "Other economies": (73, 0.175)}
"""The count and the mean pass-through in Kohlscheen and Mehrotra (2026)."""


def _test(job: Job, name: str) -> tuple[Value, Value] | None:
    """The difference and its p-value."""
    difference, p = job.value(f"{name}_difference"), job.value(f"{name}_p")
    return (difference, p) if difference and p else None


def _verdict(difference: Value, p: Value) -> str:
    if p.estimate >= SIGNIFICANCE:
        return NO_EVIDENCE
    return "larger" if difference.estimate > 0 else "smaller"


def _p(p: Value) -> str:
    """With a third digit where rounding would seem to cross the threshold."""
    digits = 3 if round(p.estimate, 2) == SIGNIFICANCE else 2
    text = "p < 0.01" if p.estimate < 0.005 else f"p = {p.estimate:.{digits}f}"
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def splits_finding(jobs: Sequence[Job]) -> Text | None:
    first, price = jobs[0], wording.price_in_prose(jobs[0].unit)
    tests = {text: test for state, text in STATES.items() if (test := _test(first, state))}
    if not tests:
        return None
    quiet = [f"{s} ({_p(t[1])})" for s, t in tests.items() if _verdict(*t) == NO_EVIDENCE]
    sentences = [
        f"Pass-through to {price} is {_verdict(*test)} {state}: the difference is "
        f"{wording.with_band(test[0])}, {_p(test[1])}."
        for state, test in tests.items()
        if _verdict(*test) != NO_EVIDENCE
    ]
    if quiet:
        states = wording.listing(quiet, "or")
        sentences.append(f"There is no evidence that pass-through to {price} is larger {states}.")
    every = [_verdict(*test) for job in jobs for state in STATES if (test := _test(job, state))]
    rejected = wording.out_of(len(every) - every.count(NO_EVIDENCE), len(every), "tests")
    sentences.append(f"At 5%, a difference shows in {rejected}; one in twenty would by chance.")
    return Text(" ".join(sentences), jobs)


def splits(name: str, jobs: Sequence[Job]) -> Table:
    rows: list[list[Cell]] = [
        [
            wording.variable(job.unit),
            f"Larger {text}?",
            *(cell(job.value(f"{state}_{side}")) for side in ("inside", "outside")),
            *map(cell, test),
            _verdict(*test),
        ]
        for job in jobs
        for state, text in STATES.items()
        if (test := _test(job, state))
    ]
    columns = ["Price", "Question", "Then", "Otherwise", "Difference", "p-value", "Finding"]
    title = "When is pass-through larger? After one year, percent per 1% on impact"
    note = (
        "Local projections, averaged over the areas by precision. A large move exceeds one "
        "standard deviation; inflation is high if last period's annual rate is above the area's "
        "median. No evidence is not proof that there is no difference: see its band."
    )
    return Table(f"{name}-splits", title, columns, rows, note, stubs=2)


def rolling_finding(job: Job) -> Text | None:
    curve, test = job.curve("passthrough_rolling"), _test(job, "rolling")
    if not (curve and test):
        return None
    first, *_, last = curve.values()
    price = f"pass-through to {wording.price_in_prose(job.unit)}"
    whose = "the areas' mean" if len(job.labels("passthrough", "geo")) > 1 else "it"
    start = {
        NO_EVIDENCE: f"There is no evidence that {price} has risen or fallen",
        "larger": f"The {price} has risen",
        "smaller": f"The {price} has fallen",
    }[_verdict(*test)]
    return Text(
        f"{start} ({_p(test[1])}): {whose} is {wording.with_band(first)} in the window "
        f"that ends in {curve.periods[0]}, and {wording.with_band(last)} in that to "
        f"{curve.periods[-1]}.",
        [job],
    )


def rolling(name: str, jobs: Sequence[Job]) -> Figure:
    panels = [
        Panel(f"{wording.variable(job.unit)}, {_p(test[1])}", [over_time(curve, "Estimate")])
        for job in jobs
        if (curve := job.curve("passthrough_rolling")) and (test := _test(job, "rolling"))
    ]
    years = jobs[0].settings.get("window_years")
    grid = Grid(panels, 3, f"Last year of a window of {years} years", wording.PER_ONE)
    note = (
        "Per 1% of an area's own rate; several areas are averaged by precision. The p-value is for "
        "no change from the first window to the last."
    )
    return Figure(f"{name}-rolling", "Has it risen? Pass-through after one year", grid, note)


def placebo_finding(job: Job) -> Text | None:
    miss, count = job.value("placebo_miss"), job.value("placebo_rotations")
    if not (miss and count):
        return None
    real = [c.at(job.per_year) for c in job.curves("passthrough")]
    share = np.mean([value.excludes_zero for value in real if value])
    single = "the band misses zero" if share else "the band includes zero"
    true = f"{share:.0%} do" if len(real) > 1 else single
    narrow = " So these bands are too narrow." * (miss.estimate > 0.15)
    return Text(
        f"Placebo: with the exchange rates shifted through time, in {count.estimate:.0f} ways, "
        f"{miss.estimate:.0%} of the 90% bands for {wording.price_in_prose(job.unit)} miss zero, "
        f"where chance allows 10%.{narrow} With the true dates, {true}.",
        [job],
    )


def placebo(name: str, jobs: Sequence[Job]) -> Table:
    shares: dict[str, Column] = {
        "miss": ("90% bands that miss zero", "Pooled"),
        "miss_own": ("90% bands that miss zero", "Own"),
        **{
            f"reject_{s}": ("5% tests that reject", text.capitalize()) for s, text in STATES.items()
        },
    }
    rows: list[list[Cell]] = [
        [wording.variable(j.unit), *(point(j.value(f"placebo_{s}"), 0, 100) for s in shares)]
        for j in jobs
    ]
    title = "Placebo: false findings with the exchange rates shifted through time, percent"
    note = "Sound bands and tests give about 10 and 5."
    return Table(f"{name}-placebo", title, ["Price", *shares.values()], rows, note)


def _gaps(job: Job) -> dict[str, Value]:
    return {name: gap for name in GUESSES if (gap := job.value(f"out_of_sample_{name}"))}


def _second_part(job: Job) -> str:
    return str(job.curves("out_of_sample_zero")[0].periods[0])


def out_of_sample_finding(job: Job) -> Text | None:
    if not (gaps := _gaps(job)):
        return None
    zero, own, pooled = (gaps[name].estimate for name in ("zero", "own", "pooled"))
    verbs = ["beats" if pooled < other else "does not beat" for other in (zero, own)]
    return Text(
        f"Out of sample, from {_second_part(job)} on, the pooled estimate for "
        f"{wording.price_in_prose(job.unit)} misses by {pooled:.3f}. That {verbs[0]} a guess of "
        f"zero ({zero:.3f}) and {verbs[1]} each country's own earlier estimate ({own:.3f}).",
        [job],
    )


def out_of_sample(name: str, jobs: Sequence[Job]) -> Table:
    rows: list[list[Cell]] = [
        [
            wording.variable(job.unit),
            _second_part(job),
            *(Number(gap, 3, "best" * (gap.estimate == least)) for gap in gaps.values()),
        ]
        for job in jobs
        if (gaps := _gaps(job))
        for least in [min(gap.estimate for gap in gaps.values())]
    ]
    title = "Out of sample: how far each early guess is from the countries' later estimates"
    note = (
        "Root mean squared gap in the one-year pass-through, weighted by the later estimates' "
        "precision. Those are noisy themselves, so even the truth would miss them."
    )
    columns = ["Price", "Later part from", *GUESSES.values()]
    return Table(f"{name}-forecast", title, columns, rows, note)


def projections_finding(job: Job) -> Text | None:
    pairs = [
        (lag.estimate, projected.estimate)
        for curve in job.curves("passthrough_projected")
        if (projected := curve.at(job.per_year))
        and (lag := job.value("passthrough", job.per_year, geo=curve.geo))
    ]
    if not pairs:
        return None
    by_lag, by_projection = (wording.number(median) for median in np.median(pairs, axis=0))
    where = ", in the median area," * (len(pairs) > 1)
    return Text(
        f"Local projections assume no shape for the lags. For {wording.price_in_prose(job.unit)} "
        f"after one year{where} they give {by_projection} per 1% on impact, where the "
        f"distributed lag gives {by_lag} per 1% that lasts.",
        [job],
    )


def published_averages(name: str, job: Job) -> list[Block]:
    if job.spec != WORLD:
        return []
    geos = [geo for geo in job.labels("passthrough", "geo") if geo != "EA"]
    groups = [[geo for geo in geos if (geo in ADVANCED) == advanced] for advanced in (True, False)]
    rows: list[list[Cell]] = [
        [
            label,
            Plain(len(group)),
            *(_mean(job, quantity, group) for quantity in ("passthrough", "passthrough_own")),
            Plain(count),
            Plain(published, 3),
        ]
        for (label, (count, published)), group in zip(PUBLISHED.items(), groups, strict=True)
        if group
    ]
    columns: list[Column] = [
        "Group",
        *(("Ours", part) for part in ("Economies", "Pooled", "Own")),
        *(("BIS", part) for part in ("Economies", "Published")),
    ]
    note = (
        "Published: Kohlscheen and Mehrotra, BIS Working Paper 1371 (2026). Their economies, years "
        "and method are not ours, so only the order of size should agree. Ours are plain means "
        "after one year. As advanced we count the euro's members, Australia, Canada, Denmark, "
        "Japan, New Zealand, Norway, Sweden, Switzerland, the United Kingdom and the United States."
    )
    title = "Our averages beside the BIS's, percent per 1% of the own effective rate"
    return [Table(f"{name}-bis", title, columns, rows, note)]


def _mean(job: Job, quantity: str, geos: Sequence[str]) -> Number:
    values = [job.value(quantity, job.per_year, geo=geo) for geo in geos]
    return Number(Value(job, float(np.mean([value.estimate for value in values if value]))), 3)
