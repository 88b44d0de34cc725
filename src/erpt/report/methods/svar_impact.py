"""Pass-through per 1% on impact, beside what the restrictions give on placebo exchange rates."""

from collections.abc import Sequence

from erpt.report.methods import svar_readings as read
from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Figure, Table, Text, cell
from erpt.report.parts.charts import Grid, Panel, over_horizons, plain
from erpt.report.parts.readings import CONSUMER_PRICES, SHOCK, Reading
from erpt.report.parts.results import Job, Results
from erpt.report.sections.common import horizon_label, sample_name, with_estimates

PER_IMPACT = "Percent per 1% depreciation on impact"
PLACEBO = f"{read.IMPACT}_placebo"
WHAT_A_PLACEBO_IS = (
    "A placebo is the exchange rate's own changes, shifted in time so that they have no link to "
    "prices: it shows what the restrictions give by themselves."
)
CORRECTED = "Members of the euro area are corrected to the euro's rate, where a correction is set."

Column = tuple[str, str, str]
"""A heading, a price and a shock."""


def by_price(*jobs: Job, shock: str = SHOCK) -> list[Column]:
    return [(wording.variable(price), price, shock) for price in read.prices_of(*jobs)]


def by_shock(price: str, *jobs: Job) -> list[Column]:
    shocks = dict.fromkeys(s for job in jobs for s in job.labels(read.IMPACT, "shock"))
    return [(wording.shock(shock), price, shock) for shock in shocks]


def _notes(jobs: Sequence[Job]) -> str:
    placebos = any(PLACEBO in job.quantities for job in jobs)
    corrected = any(job.settings.get("correction") not in (None, 1) for job in jobs)
    return " ".join([WHAT_A_PLACEBO_IS] * placebos + [CORRECTED] * corrected)


def panel(results: Results, job: Job, column: Column) -> Panel:
    """The estimate, its twin without the surge, and its placebo."""
    title, price, shock = column
    own = read.preferred(job, read.IMPACT, price, shock)
    if not read.bounded(own):
        return Panel(title, remark=read.UNIDENTIFIED * bool(own))
    twins = [
        plain(read.bounded(read.preferred(twin, read.IMPACT, price, shock)))
        for twin in with_estimates([read.calm(results, job)])
    ]
    placebo = read.bounded(read.preferred(job, PLACEBO, price, shock))
    lines = [over_horizons(twin, "Without the surge", 1) for twin in twins]
    return Panel(title, [over_horizons(own, "Data"), *lines, over_horizons(placebo, "Placebo", -1)])


def figure(
    name: str, title: str, results: Results, jobs: Sequence[Job], columns: Sequence[Column]
) -> Figure | None:
    """A row for each job, titled by its area if they differ, and else by its sample."""
    if not (jobs and columns):
        return None
    by_area = len({job.unit for job in jobs}) > 1
    rows = [wording.area(job.unit) if by_area else sample_name(job) for job in jobs]
    panels = [panel(results, job, column) for job in jobs for column in columns]
    grid = Grid(panels, len(columns), horizon_label(jobs[0]), PER_IMPACT, "row", rows)
    return Figure(name, title, grid, _notes(jobs))


def table(name: str, title: str, jobs: Sequence[Job], columns: Sequence[Column]) -> Table:
    """After a year. A column in which nothing is identified is named in the note instead."""
    jobs = sorted(with_estimates(jobs), key=lambda job: wording.area_order(job.unit))
    found = {(job, r.variable, r.shock): r for job in jobs for r in read.on_impact(job)}
    each = {head: [found.get((job, p, s)) for job in jobs] for head, p, s in columns}
    shown = {head: own for head, own in each.items() if any(map(_is_known, own))}
    parts = ["Data", "Placebo"][: 1 + any(r.placebo for r in found.values())]
    rows: list[list[Cell]] = [[wording.area(job.unit), job.spec, job.span] for job in jobs]
    for own in shown.values():
        for row, r in zip(rows, own, strict=True):
            row += [*map(cell, (r.year, r.placebo) if r else (None, None))][: len(parts)]
    headings = [(head, part) for head in shown for part in parts]
    absent = wording.listing(head for head in each if head not in shown)
    note = f"{PER_IMPACT}, after a year. {_notes(jobs)}"
    note += f" Identified in no row: {absent}." * bool(absent)
    return Table(name, title, ["Area", "Specification", "Periods", *headings], rows, note, stubs=3)


def _is_known(reading: Reading | None) -> bool:
    return bool(reading and reading.year and not reading.year.unbounded)


def after_a_year(job: Job, **labels: str) -> list[Reading]:
    """The job's identified readings that have these labels, from lowest to highest."""
    found = [r for r in read.on_impact(job) if all(getattr(r, k) == v for k, v in labels.items())]
    return sorted(filter(_is_known, found), key=lambda r: r.year.estimate if r.year else 0)


def by_shock_finding(job: Job, price: str = CONSUMER_PRICES) -> Text | None:
    ranked = after_a_year(job, variable=price)
    if not ranked:
        return None
    ends = " to ".join(
        f"{wording.with_band(end.year)} after the {wording.shock_in_prose(end.shock)} shock"
        for end in ranked[:: max(len(ranked) - 1, 1)]
        if end.year
    )
    text = (
        f"In {wording.area_in_prose(job.unit)}, the one-year pass-through to "
        f"{wording.variable_in_prose(price)}, in percent per 1% on impact, "
        f"{'runs from' if len(ranked) > 1 else 'is'} {ends}."
    )
    if signed := [r.shock for r in ranked if r.imposed]:
        text += (
            f" The signs set the direction in which prices first move after {_shocks(signed)}, "
            "so that direction is an assumption, not a finding."
        )
    if open_ := [r.shock for r in read.on_impact(job) if r.variable == price and _is_open(r)]:
        text += (
            f" It is not identified after {_shocks(open_)}, where the band of the exchange rate's "
            "first move includes zero."
        )
    return Text(text, [job])


def _is_open(reading: Reading) -> bool:
    return bool(reading.year and reading.year.unbounded)


def _shocks(names: Sequence[str]) -> str:
    plural = "s" * (len(names) > 1)
    return f"the {wording.listing(map(wording.shock_in_prose, names))} shock{plural}"


def placebo_finding(job: Job, price: str = CONSUMER_PRICES, shock: str = SHOCK) -> Text | None:
    curves = [
        read.preferred(job, q, price, shock) for q in (read.IMPACT, PLACEBO, f"{PLACEBO}_range")
    ]
    own, placebo, spread = (c.at(job.per_year) if c else None for c in map(read.bounded, curves))
    if not (own and curves[1] and (count := job.value("placebos"))):
        return None
    number, unlinked = wording.number, "on exchange rates that have no link to prices"
    start = (
        f"After the {wording.shock_in_prose(shock)} shock, the one-year figure for "
        f"{wording.variable_in_prose(price)} is {number(own.estimate)} on the data, and"
    )
    if not (placebo and spread):
        return Text(f"{start} {read.UNIDENTIFIED} {unlinked}.", [job])
    if spread.lower <= own.estimate <= spread.upper:
        verdict = "within that range, so its size is no evidence of pass-through"
    elif min(spread.lower, 0) <= own.estimate <= max(spread.upper, 0):
        verdict = "nearer to zero than any of them, so its size is no evidence of pass-through"
    else:
        side = "above" if own.estimate > 0 else "below"
        verdict = f"{side} all of them, as chance alone gives one time in {count.estimate + 1:.0f}"
    return Text(
        f"{start} {number(placebo.estimate)} {unlinked}. The medians of "
        f"{wording.counted(int(count.estimate), 'such placebo')} run from "
        f"{number(spread.lower)} to {number(spread.upper)}. The data's figure is {verdict}.",
        [job],
    )


def surge_finding(results: Results, job: Job, price: str = CONSUMER_PRICES) -> Text | None:
    """Of a job on the newest data, beside its twin."""
    pair = with_estimates([job, read.calm(results, job)])
    found = [r for own in pair for r in after_a_year(own, variable=price, shock=SHOCK)]
    if len(found) < 2:
        return None
    with_surge, without = (f"{wording.with_band(r.year)} on {r.job.span}" for r in found if r.year)
    return Text(
        f"On the newest data, {wording.variable_in_prose(price)} after the exchange rate shock "
        f"give {with_surge}. Without the surge of inflation they give {without}.",
        pair,
    )


def findings(results: Results, job: Job, price: str = CONSUMER_PRICES) -> list[Text | None]:
    """What the placebos and the surge do to the exchange rate shock's pass-through."""
    return [placebo_finding(job, price), surge_finding(results, results.and_latest(job)[-1], price)]
