"""What moves the exchange rate in any structural VAR, and tables of its specifications."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from erpt.periods import period_index, period_text
from erpt.report.methods.svar_readings import marked_cells, shocks_of, variance_of
from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Cell, Figure, Table, Text, cell, point
from erpt.report.parts.charts import INK, Grid, Line, Panel, over_time
from erpt.report.parts.readings import SHOCK, Reading, readings
from erpt.report.parts.results import Job
from erpt.report.sections.common import sample_name

MEAN = "decomposition_mean"
DECOMPOSITION_NOTE = "Means of the stable posterior draws, which add up to the data."
TARGET_NOTE = (
    "The median-target draw is the one model whose responses are closest to the medians, which "
    "themselves come from many (Fry and Pagan, 2011)."
)


def contributions(job: Job, variable: str = "fx") -> pd.DataFrame:
    """Each identified shock's mean contribution, by period."""
    curves = job.curves(MEAN, variable=variable)
    return pd.DataFrame({c.shock: c.series() for c in curves if c.shock in shocks_of(job)})


def decomposition_panel(job: Job, title: str, variable: str = "fx", quantity: str = MEAN) -> Panel:
    shocks = shocks_of(job)
    curves = job.curves(quantity, variable=variable)
    if not curves:
        return Panel(title)
    # The papers' shocks keep their colours from one model to the next.
    usual = list(wording.SHOCKS)[:INK]
    order = usual if set(shocks) <= set(usual) else shocks
    bars = [
        over_time(curve, wording.shock(curve.shock), order.index(curve.shock))
        for curve in curves
        if curve.shock in shocks
    ]
    total = replace(curves[0], bands=np.sum([curve.bands for curve in curves], axis=0))
    explained = np.sum([curve.bands for curve in curves if curve.shock in shocks], axis=0)
    bars.append(over_time(replace(total, bands=total.bands - explained), "All else", -1))
    lines: list[Line | None] = [over_time(total, "Actual", INK)]
    return Panel(title, lines, [bar for bar in bars if bar])


def decomposition(name: str, title: str, jobs: Sequence[Job], by_area: bool = False) -> Figure:
    """Of the exchange rate, with one wide panel for each job."""
    titles = [
        f"{wording.area(job.unit) if by_area else sample_name(job)}: {wording.exchange_rate(job)}"
        for job in jobs
    ]
    panels = [decomposition_panel(job, text) for job, text in zip(jobs, titles, strict=True)]
    grid = Grid(panels, 1, "Year", "Change in the period, percent")
    other = "All else is the constant, initial conditions and any exogenous variable."
    direction = wording.direction(jobs[0]) if jobs else ""
    return Figure(name, title, grid, f"{direction} {DECOMPOSITION_NOTE} {other}")


def target_decomposition(name: str, job: Job) -> Figure:
    area = wording.area(job.unit)
    panel = decomposition_panel(job, wording.exchange_rate(job), quantity="decomposition_target")
    grid = Grid([panel], 1, "Year", "Change in the period, percent")
    title = f"{area}: the exchange rate by shock, in the median-target draw"
    return Figure(name, title, grid, f"{wording.direction(job)} {TARGET_NOTE}")


def episodes(name: str, job: Job) -> list[Block]:
    """The ranking of the shocks behind the exchange rate's move in each episode."""
    moves = job.curve("episode_move")
    if moves is None:
        return []
    sizes, chances = job.curves("episode"), job.curves("episode_largest")
    rows: list[list[Cell]] = []
    sentences = []
    for row, (start, length) in enumerate(zip(moves.periods, moves.horizons, strict=True)):
        span = f"{start} to {period_text(period_index([start])[0] + int(length))}"
        move = moves.bands[0, row]
        ranked = sorted(zip(sizes, chances, strict=True), key=lambda c: -move * c[0].bands[0, row])
        rows += [
            [
                span,
                wording.shock(size.shock),
                cell(size.values()[row], 1),
                point(chance.values()[row], 0, 100),
            ]
            for size, chance in ranked
        ]
        parts = wording.listing(
            f"{wording.shock_in_prose(size.shock)} ({wording.number(size.bands[0, row], 1)})"
            for size, _ in ranked
        )
        sentences.append(
            f"From {span} the exchange rate {'rose' if move > 0 else 'fell'} {abs(move):.1f}%. In "
            f"order, the shocks behind that are {parts}; the first leads in "
            f"{ranked[0][1].bands[0, row]:.0%} of the draws."
        )
    groups = "".join(
        f" The group {group} is {wording.listing(map(wording.shock_in_prose, members))}."
        for group, members in job.settings.get("groups", {}).items()
    )
    columns = ["Episode", "Shock", "Contribution, percent", "Largest, percent of draws"]
    title = f"{wording.area(job.unit)}: the shocks behind the exchange rate's moves, ranked"
    note = f"Posterior means. {wording.direction(job)}{groups}"
    return [Text(" ".join(sentences), [job]), Table(name, title, columns, rows, note, stubs=2)]


def variance_shares(name: str, jobs: Sequence[Job]) -> Table:
    """Of the exchange rate, at each job's last horizon."""
    shocks = list(dict.fromkeys(shock for job in jobs for shock in shocks_of(job)))
    rows: list[list[Cell]] = []
    for job in sorted(jobs, key=lambda job: wording.area_order(job.unit)):
        curves = [job.curve("fevd", variable="fx", shock=shock) for shock in shocks]
        shares = [point(curve.values()[-1], 0, times=100) if curve else None for curve in curves]
        rows += [[wording.area(job.unit), job.spec, *shares]] * any(curves)
    columns = ["Area", "Specification", *map(wording.shock, shocks)]
    title = "Shares of the exchange rate's forecast error variance by shock, percent"
    note = (
        "Posterior means at the last horizon, which is 20 quarters by default. The variance is "
        "that of the rate as it enters the model: in the papers, of its quarterly change."
    )
    return Table(name, title, columns, rows, note, stubs=2)


def variants(
    name: str, title: str, jobs: Sequence[Job], read: Callable[[Job], Iterable[Reading]] = readings
) -> Table:
    """The exchange rate shock's pass-through in each job."""
    found = {job: [r for r in read(job) if r.shock == SHOCK] for job in jobs}
    prices = list(dict.fromkeys(reading.variable for own in found.values() for reading in own))
    rows: list[list[Cell]] = []
    for job in sorted(jobs, key=lambda job: wording.area_order(job.unit)):
        by_price = {reading.variable: marked_cells(reading) for reading in found[job]}
        cells = [entry for price in prices for entry in by_price.get(price, (None, None))]
        rows += [[wording.area(job.unit), job.spec, *cells]] * bool(by_price)
    columns = [(wording.variable(p), when) for p in prices for when in ("One year", "Five years")]
    on_impact = any(reading.on_impact for own in found.values() for reading in own)
    note = f"{wording.PER_ONE}{' on impact' * on_impact}, after an exchange rate shock."
    if any(r.corrected and r.geo != "EA" for own in found.values() for r in own):
        note += " Members' ratios are corrected to the euro's rate, where a correction is set."
    return Table(name, title, ["Area", "Specification", *columns], rows, note, stubs=2)


def specifications(name: str, jobs: Sequence[Job]) -> Table:
    """With the periods that count for the first area of each. Other areas' may differ."""
    first = {job.spec: job for job in reversed(jobs)}
    shown = [first[spec] for spec in dict.fromkeys(job.spec for job in jobs)]
    rows = [[job.spec, job.title, job.span and f"{job.span} ({job.unit})"] for job in shown]
    return Table(name, "The specifications", ["Specification", "What it is", "Sample"], rows)


def variance_finding(job: Job) -> Text | None:
    shares = {curve.shock: curve.bands[0, -1] for curve in job.curves("fevd", variable="fx")}
    if SHOCK not in shares:
        return None
    text = (
        f"In {wording.area_in_prose(job.unit)}, the exchange rate shock explains "
        f"{shares[SHOCK]:.0%} of {variance_of(job)}"
    )
    if others := {name: share for name, share in shares.items() if name != SHOCK}:
        most = max(others, key=lambda name: others[name])
        name = wording.shock_in_prose(most)
        text += f"; among the other shocks, {name} explains most ({others[most]:.0%})"
    return Text(f"{text}. {share_by_chance(job)}", [job])


def share_by_chance(job: Job) -> str:
    """Every column of a uniform rotation has the same mean share of any variance."""
    share = 1 / len(job.labels("fevd", "variable"))
    return f"A shock that is drawn at random, with no restriction, explains {share:.0%} on average."
