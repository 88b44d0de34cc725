"""What stands beside the answer: other estimators, other states and times, and two tests of it."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.bands import bands
from erpt.models.regression.data import Panel
from erpt.models.regression.lag import after_a_year
from erpt.models.regression.least_squares import Estimate
from erpt.models.regression.pooling import Pool
from erpt.models.regression.projections import project, splits
from erpt.models.regression.rows import ANSWER_LEVEL, SIGNIFICANCE, band
from erpt.models.result import Estimates
from erpt.periods import period_text

MOST_ROTATIONS = 80


def add_projections(found: Estimates, panel: Panel, pool: Pool, horizons: int) -> None:
    areas = np.array(panel.areas)
    for horizon in range(horizons):
        own, left = (project(panel, changes, horizon) for changes in (panel.price, panel.fx))
        for quantity, (mean, sd) in {
            "passthrough_projected": pool.shrink(own),
            "passthrough_projected_own": (own.value, own.sd),
            "fx_projected": (left.value, left.sd),
        }.items():
            rows = band(mean[own.usable, 0], sd[own.usable, 0])
            found.add(quantity, *rows, geo=list(areas[own.usable]), horizon=horizon)


def add_splits(found: Estimates, panel: Panel, pool: Pool) -> None:
    year = panel.per_year
    for state, split in splits(panel, pool).items():
        parts = {"inside": split.inside, "outside": split.outside, "difference": split.difference}
        for name, part in parts.items():
            found.add(f"{state}_{name}", *band(part.value, part.sd(year)), horizon=year)
        found.add(f"{state}_p", split.difference.p_value(year), horizon=year)


def add_windows(
    found: Estimates, panel: Panel, pool: Pool, whole: Estimate, observed: Bools, years: int
) -> None:
    """The areas' mean in windows a year apart. Areas and weights are the same in every window."""
    year, rows = panel.per_year, np.arange(len(panel.periods))
    most = np.flatnonzero(observed.mean(axis=0) > 0.5)
    ends = range(most[-1], most[0] + years * year - 2, -year) if len(most) else ()
    windows = {
        end: after_a_year(panel, (rows > end - years * year) & (rows <= end)) for end in ends
    }
    windows = {end: own for end, own in sorted(windows.items()) if own.usable.mean() > 0.5}
    throughout = np.all([own.usable for own in windows.values()], axis=0) & pool.counts
    if len(windows) < 2 or not throughout.any():
        return
    weights = whole.plain_variance[:, 0]
    means = [pool.average(replace(own, usable=throughout), weights) for own in windows.values()]
    periods = [period_text(panel.periods[end]) for end in windows]
    rolling = band([mean.value for mean in means], [mean.sd() for mean in means])
    found.add("passthrough_rolling", *rolling, period=periods, horizon=year)
    change = means[-1].less(means[0])
    found.add("rolling_difference", *band(change.value, change.sd()), horizon=year)
    found.add("rolling_p", change.p_value(), horizon=year)


def add_placebo(found: Estimates, panel: Panel, pool: Pool) -> None:
    """The same estimates and tests with all exchange rates rotated through time together."""
    year = panel.per_year
    apart = panel.lags + year + 1  # nearer than this, a move would still meet its own effects
    shortest = int(np.median((~np.isnan(panel.fx)).sum(axis=1)))
    shifts = range(apart, shortest - apart + 1)
    shifts = shifts[:: len(shifts) // MOST_ROTATIONS + 1]
    if len(shifts) < 10:
        return
    means = []
    shares: dict[str, list[bool]] = defaultdict(list)
    for shift in shifts:
        rotated = replace(panel, fx=rotate(panel.fx, shift))
        own = after_a_year(rotated)
        pooled = pool.shrink(own)
        means.append(pooled[0][:, 0])
        for name, (mean, sd) in {"miss": pooled, "miss_own": (own.value, own.sd)}.items():
            _, lower, upper = band(mean, sd, ANSWER_LEVEL)
            shares[name].extend((lower * upper > 0)[own.usable, 0])
        for state, split in splits(rotated, pool).items():
            rejects = split.difference.p_value(year) < SIGNIFICANCE
            shares[f"reject_{state}"].append(rejects)
    found.add("passthrough_placebo", *bands(np.array(means)), geo=panel.areas, horizon=year)
    found.add("placebo_rotations", len(shifts))
    for name, events in shares.items():
        found.add(f"placebo_{name}", np.mean(events), horizon=year)


def rotate(moves: Floats, shift: int) -> Floats:
    """(A, T): each area's known moves, `shift` periods later, with the last ones first."""
    rotated = moves.copy()
    for row, known in zip(rotated, ~np.isnan(moves), strict=True):
        row[known] = np.roll(row[known], shift)
    return rotated


def add_out_of_sample(found: Estimates, panel: Panel, observed: Bools, years: int) -> None:
    """Estimates from the first years against each area's own from the rest: the root mean
    squared gap, weighted by the latter's precision."""
    cut = int(np.argmax(observed.any(axis=0))) + years * panel.per_year
    first = np.arange(len(panel.periods)) < cut
    pool = Pool.of(panel, first)
    early, late = after_a_year(panel, first), after_a_year(panel, ~first)
    both = early.usable & late.usable & pool.counts
    if not pool.enough(both):
        return
    guesses = {
        "zero": np.zeros(len(both)),
        "own": early.value[:, 0],
        "mean": np.full(len(both), pool.average(early, np.square(early.sd[:, 0])).value),
        "pooled": pool.shrink(early)[0][:, 0],
    }
    period = period_text(panel.periods[cut])
    for name, guess in guesses.items():
        gaps = np.square(guess - late.value[:, 0])[both]
        error = np.sqrt(np.average(gaps, weights=late.sd[both, 0] ** -2.0))
        found.add(f"out_of_sample_{name}", error, horizon=panel.per_year, period=period)
