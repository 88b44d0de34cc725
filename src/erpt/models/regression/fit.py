"""Pass-through after the average move of a currency: see docs/methods/regression.md."""

import numpy as np
import pandas as pd

from erpt.errors import BadValue, Inconclusive, Skipped
from erpt.models.frame import far_out_notes
from erpt.models.regression import checks
from erpt.models.regression.answer import Answers
from erpt.models.regression.data import Panel, read_panel, used_columns
from erpt.models.regression.direction import direction_doubts
from erpt.models.regression.euro import Slope, euro_slopes
from erpt.models.regression.lag import distributed_lag, response, settles
from erpt.models.regression.paths import YEARS_AHEAD, YEARS_BACK, Response
from erpt.models.regression.pooling import FEWEST_AREAS, Pool
from erpt.models.regression.rows import band
from erpt.models.regression.spec import RegressionSpec
from erpt.models.result import Estimates, Fit
from erpt.notes import Note
from erpt.periods import describe_periods


def fit(sample: pd.DataFrame, spec: RegressionSpec, seed: int = 0) -> Fit:
    """`sample` holds changes in logs times 100: a price and `fx`, or `PL.hicp`, `PL.fx` and so on.

    Nothing is drawn at random, so `seed` is not used.
    """
    frame, price = used_columns(sample, spec)
    given = read_panel(frame, price, spec)
    if spec.geo in given.areas or not spec.variable:  # the workflow may have left an area out
        for geo in spec.scenario.keys() - set(given.areas):
            raise BadValue("scenario", geo, given.areas)
    panel, notes = _estimable(given)
    fitted, pool = distributed_lag(panel), Pool.of(panel)
    shown = spec.years * panel.per_year + 1
    own = response(panel, fitted, max(len(panel.periods) + YEARS_AHEAD * panel.per_year, shown))
    mean, sd = pool.shrink(own)
    if not pool.enough(own.usable):
        notes.append(
            Note(f"Pooling needs {FEWEST_AREAS} areas, so the estimate is the area's own.")
        )

    found = Estimates(variable=panel.price_name)
    for quantity, rows in {
        "passthrough": band(mean, sd),
        "passthrough_own": band(own.value, own.sd),
    }.items():
        found.add(quantity, *rows[..., :shown], geo=panel.areas, horizon=range(shown))
    found.add("observations", fitted.rows.sum(axis=1), geo=panel.areas)
    found.add("pooled_areas", pool.counts.sum() * pool.enough(own.usable))
    slopes = euro_slopes(given) if spec.per_euro else {}
    answers = Answers(found, panel, spec)
    for row, geo in enumerate(panel.areas):
        pooled = Response.pooled(mean[row], sd[row], own.influence[row])
        alone = Response(own.value[row], own.influence[row])
        answers.add_answer(geo, pooled, alone, slopes.get(geo), fitted.rows[row])
        answers.add_outlook(geo, pooled, slopes.get(geo))
    year = own.column(panel.per_year)
    if spec.checks:
        checks.add_projections(found, panel, pool, shown)
        checks.add_splits(found, panel, pool)
        checks.add_windows(found, panel, pool, year, fitted.rows, spec.window_years)
        checks.add_placebo(found, panel, pool)
        checks.add_out_of_sample(found, panel, fitted.rows, spec.window_years)
    counted = [name for name in frame.columns if name.rpartition(".")[2] in (price, "fx")]
    notes += [*_outlook_notes(panel, slopes), *far_out_notes(frame[counted])]
    notes += direction_doubts(panel, year, pooled=pool.enough(own.usable))
    draws = {"areas": np.array(panel.areas), "coefficients": fitted.coefficients}
    return Fit(found.frame(), draws, notes=tuple(notes), tables=answers.tables())


def _estimable(panel: Panel) -> tuple[Panel, list[Note]]:
    """The areas that have an estimate, and why the others have none."""
    fitted = distributed_lag(panel)
    counts, stable = fitted.rows.sum(axis=1), settles(panel, fitted)
    exact = np.abs(fitted.influence).max(axis=(1, 2)) == 0
    reasons = {}
    for row, geo in enumerate(panel.areas):
        if counts[row] < fitted.needed[row]:
            reasons[geo] = (
                f"too few observations: {counts[row]}, and {fitted.needed[row]} are needed"
            )
        elif not fitted.usable[row] or exact[row]:
            reasons[geo] = (
                "the price or the exchange rate does not move, or the terms are collinear"
            )
        elif not stable[row]:
            reasons[geo] = "inflation does not settle after a shock, so the response has no limit"
    if len(reasons) == len(panel.areas):
        ending = Skipped if (counts < fitted.needed).all() else Inconclusive
        raise ending("; ".join(dict.fromkeys(reasons.values())))
    notes = [Note(f"{geo} is left out: {reason}", "patch") for geo, reason in reasons.items()]
    return panel.only(np.array([geo not in reasons for geo in panel.areas])), notes


def _outlook_notes(panel: Panel, slopes: dict[str, Slope]) -> list[Note]:
    notes = []
    if recent := [geo for geo, slope in slopes.items() if slope.before_joining]:
        text = (
            f"The slope on the euro's rate includes years before the euro in {', '.join(recent)}."
        )
        notes.append(Note(text, "patch"))
    unknown = np.zeros(len(panel.periods), dtype=bool)
    for moves in panel.fx:
        known = np.flatnonzero(~np.isnan(moves))
        matter = slice(max(known[0], known[-1] - (YEARS_BACK + 2) * panel.per_year), known[-1])
        unknown[matter] |= np.isnan(moves[matter])
    if unknown.any():
        when = describe_periods(panel.periods[unknown])
        notes.append(Note(f"The outlook leaves out the exchange rate's unknown moves in {when}."))
    return notes
