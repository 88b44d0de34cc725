"""Inflation under a given path of the exchange rate, driven by one shock."""

from collections.abc import Iterable

import numpy as np

from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Figure, Text, fold
from erpt.report.parts.charts import Grid, Panel, over_horizons, over_time
from erpt.report.parts.results import Job
from erpt.report.sections.common import horizon_label

UNUSUAL_SHOCK = 3.0


def of_all(jobs: Iterable[Job]) -> list[Block | None]:
    """Every job that was given a path. All but the first on the newest data are folded."""
    given = [job for job in jobs if "scenario_path" in job.quantities and not job.without_surge]
    first, *others = [*map(blocks, sorted(given, key=lambda job: not job.latest))] or [[]]
    return [*first, fold("The scenario in other jobs", *(b for own in others for b in own))]


def blocks(job: Job) -> list[Block | None]:
    """Nothing unless the job was given a path."""
    path, shocks = job.curve("scenario_path"), job.curve("scenario_shock")
    if not (path and shocks):
        return []
    prices = job.labels("scenario_effect", "variable")
    effect = job.curves("scenario_effect", variable=prices[-1])[0]
    peak = int(np.abs(effect.bands[0]).argmax())
    move, largest = path.bands[0, -1], np.abs(shocks.bands[0]).max()
    period = "quarter" if job.per_year == 4 else "month"
    name, shock = f"{job.model}-{job.spec}-{job.unit}-scenario", wording.shock_in_prose(path.shock)
    area = f"{wording.area(job.unit)} ({job.spec})"
    text = (
        f"In the scenario for {wording.area_in_prose(job.unit)} ({job.spec}, "
        f"{wording.exchange_rate(job)}), the {shock} shock leaves the "
        f"currency {abs(move):.3g}% {'stronger' if move < 0 else 'weaker'} in the end. Against a "
        f"rate that holds still, annual inflation of {wording.variable_in_prose(prices[-1])} "
        f"changes most {wording.counted(peak, period)} after the first move, by "
        f"{wording.with_band(effect.values()[peak])} points. The path takes a "
        f"shock of {wording.number(largest, 1)} standard deviations"
    )
    text += ", which is rare: the model may not hold there." if largest > UNUSUAL_SHOCK else "."
    effects = [
        Panel(wording.variable(curve.variable), [over_horizons(curve)])
        for curve in job.curves("scenario_effect")
    ]
    levels = [
        Panel(wording.variable(curve.variable), [over_time(curve)])
        for curve in job.curves("scenario_inflation")
    ]
    return [
        Text(text, [job]),
        Figure(
            f"{name}-effect",
            f"{area}: what the scenario adds to annual inflation",
            Grid(effects, len(prices), horizon_label(job), "Points"),
            f"Against a rate that the {shock} shock holds still.",
        ),
        Figure(
            f"{name}-inflation",
            f"{area}: annual inflation in the scenario",
            Grid(levels, len(prices), "Year", "Percent"),
            f"The path starts after this model's data, which end in {job.end}. All other shocks "
            "are drawn as usual, and exogenous variables stay at their means.",
        ),
    ]
