"""What the exchange rate has added to an area's inflation, and what is still to come."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from markupsafe import Markup

from erpt.core.arrays import Floats
from erpt.report.answer import numbers
from erpt.report.answer.causes import name_in_prose
from erpt.report.answer.headline import A_MOVE, MOVE
from erpt.report.parts import wording
from erpt.report.parts.averages import Average
from erpt.report.parts.blocks import Figure, Text
from erpt.report.parts.charts import Grid, Line, Panel, ordinal, over_time
from erpt.report.parts.results import Curve, Job, Results

HELD, FURTHER, SCENARIO = 0, 1, 3
"""The lines' styles."""
BY_SHOCK = ((2, 4), (5, 7))
"""Those of each structural model that there is room for: the further move, and the scenario."""
POINTS = " points"
LARGE = 5.0
TITLE = "What the exchange rate adds to annual inflation"


@dataclass(frozen=True)
class View:
    sentences: list[Text]
    figure: Figure
    per_one: dict[int, list[list[float]]]
    """For the page's script, by the style of a line that follows the size of the move m: rows
    `a, b, c, d, e`, for a path a + b m whose band reaches the root of c + d m + e m^2."""


def view(results: Results, average: Average) -> View:
    outlook = average.outlook
    past, held = outlook.past, outlook.held
    now = past.periods[-1]

    def onwards(bands: Floats, label: str, style: int) -> Line:
        """From the last point that is observed."""
        periods = np.r_[past.periods[-1:], held.periods]
        path = replace(held, periods=periods, bands=np.column_stack([past.bands[:, -1], bands]))
        return _line(path, label, style)

    def added(curve: Curve, times: float, label: str, style: int) -> Line:
        line = onwards(held.bands + times * curve.bands[0], label, style)
        return replace(line, job=curve.job, bands=line.bands * [[1], [np.nan], [np.nan]])

    whole = replace(
        past, periods=np.r_[past.periods, held.periods], bands=np.hstack([past.bands, held.bands])
    )
    lines = [
        _line(whole, f"With the rate held as in {now}", HELD),
        onwards(outlook.after(MOVE), f"With {A_MOVE} in {held.periods[0]}", FURTHER),
    ]
    start, one = np.column_stack([past.bands[:, -1], held.bands]), _from_zero(outlook.per_one.bands)
    spread = (start[2] - start[0]) ** 2, 2 * np.r_[0, outlook.covariance], (one[2] - one[0]) ** 2
    per_one = {FURTHER: np.array([start[0], one[0], *spread])}
    if outlook.scenario:
        lines.append(onwards(outlook.scenario.bands, "Your scenario", SCENARIO))
    structural = _structural(results, average)[: len(BY_SHOCK)]
    for (unit, effect), (style, scenario_style) in zip(structural, BY_SHOCK, strict=False):
        cause = wording.a_shock(unit.shock)
        cause += f" in {name_in_prose(unit.job)}" * (len(structural) > 1)
        lines.append(added(unit, MOVE, f"That move, from {cause}", style))
        per_one[style] = np.array([start[0], _from_zero(unit.bands)[0]])
        if effect:
            lines.append(added(effect, 1, f"Your scenario, from {cause}", scenario_style))
    panel = Panel("", lines, now=(lines[1].x[0], "Observed exchange rate"), shades_all=True)
    grid = Grid([panel], 1, "", "Points of annual inflation", height=1.45)
    other = average.price not in wording.CONSUMER_PRICES
    title = TITLE + f" in {wording.price_in_prose(average.price)}" * other
    figure = Figure(f"outlook-{average.geo}", title, grid, _note(results, average))
    rounded = {style: np.round(rows, 8).tolist() for style, rows in per_one.items()}
    return View(_sentences(average, [unit for unit, _ in structural]), figure, rounded)


def _line(curve: Curve, label: str, style: int) -> Line:
    line = over_time(curve, label, style)
    assert line
    return line


def _from_zero(bands: Floats) -> Floats:
    return np.column_stack([np.zeros(3), bands])


def _structural(results: Results, average: Average) -> list[tuple[Curve, Curve | None]]:
    """Of each structural model that can be quoted for the area and price, newest first: what a
    further 1% adds, and what the run's scenario does, unless the model had a path of its own."""
    outlook, found = average.outlook, []
    length = len(outlook.held.periods)
    asked = np.pad(outlook.moves, (0, length))[:length].cumsum()

    def first(job: Job, quantity: str, variable: str = average.price) -> Curve | None:
        for curve in job.curves(quantity, geo=average.geo, variable=variable):
            if len(curve.horizons) >= length and np.isfinite(curve.bands[0]).all():
                return curve.only(curve.horizons < length)
        return None

    for job in sorted(results.jobs, key=lambda job: job.last, reverse=True):
        quotable = job.status == "ok" and not (job.flag or job.without_surge)
        own = quotable and job.per_year == average.job.per_year and first(job, "scenario_unit")
        if own and np.isfinite(own.bands).all():
            unit = first(job, "scenario_unit_corrected") or own  # a member's move is the euro's
            factor = np.abs(unit.bands[0]).sum() / np.abs(own.bands[0]).sum()
            path = first(job, "scenario_path", "fx")
            same = outlook.scenario and path and np.allclose(path.bands[0], factor * asked, 1e-3)
            found.append((unit, first(job, "scenario_effect") if same else None))
    return found


def _sentences(average: Average, units: Sequence[Curve]) -> list[Text]:
    outlook, job = average.outlook, average.job
    past, held, year = outlook.past, outlook.held, job.per_year
    later = held.values()[year - 1]
    now = past.values()[-1]
    band = f"{wording.band_name([job])} {wording.number(now.lower)} to {wording.number(now.upper)}"
    start = (
        f"In {past.periods[-1]} the exchange rate's past moves account for "
        f"{wording.number(now.estimate)} points of annual inflation ({band}). If it moves no more, "
        f"that becomes {wording.with_band(later)} in {held.periods[year - 1]}."
    )
    further = Markup("On top of that, {} in {} would add {}.").format(
        A_MOVE,
        held.periods[0],
        numbers.with_band(outlook.per_one.values()[year - 1], POINTS, 2),
    )
    sentences = [Text(start, [job]), Text(further, [job])]
    for unit in units:
        text = Markup("If the cause is {}, {} ({}) puts it at {}.").format(
            wording.a_shock(unit.shock),
            name_in_prose(unit.job),
            wording.exchange_rate(unit.job, "scenario_unit_corrected" in unit.job.quantities),
            numbers.with_band(unit.values()[year - 1], POINTS, 2),
        )
        sentences.append(Text(text, [unit.job]))
    if outlook.scenario:
        moves = wording.listing(f"{move:g}%".replace("-", wording.MINUS) for move in outlook.moves)
        total = wording.with_band(outlook.scenario.values()[year - 1])
        own = (
            f"Your scenario, with quarterly depreciations of {moves} from {held.periods[0]}, "
            f"gives a total of {total} in {held.periods[year - 1]}."
        )
        sentences.append(Text(own, [job]))
    return sentences


def _note(results: Results, average: Average) -> str:
    now, job = average.outlook.past.periods[-1], average.job
    notes = [
        f"The shaded {wording.band_name([job])}s show how uncertain the pass-through is, not where "
        "the currency will go."
    ]
    notes.append(
        f"A further move's effect in {average.outlook.held.periods[job.per_year - 1]} is measured "
        "one period sooner than the first sentence's, so the two differ."
    )
    if np.abs(average.outlook.past.bands[0]).max() > LARGE:
        notes.append(
            "Inflation is a change in logs, which is below the usual rate when it is high."
        )
    if average.slope:
        notes.append("Past moves are those of the country's own rate, a further one is the euro's.")
    if now > average.row["end"]:
        notes.append(f"The exchange rate runs to {now}, prices only to {average.row['end']}.")
    stock = results.inventory
    ends = stock["end"][stock["series"].isin(job.fx_series) & (stock["geo"] == average.geo)]
    month = max(ends, default="")
    if "Q" in now and len(month) == len("2024-01") and "Q" not in month:
        quarter, within = divmod(ordinal(month), 3)
        if quarter == ordinal(now) and within < 2:
            notes.append(f"{now} is incomplete: it is the mean of its months to {month}.")
    return " ".join(notes)
