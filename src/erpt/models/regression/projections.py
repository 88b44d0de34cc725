"""Local projections (Jorda, 2005), and whether pass-through is larger in some states."""

from dataclasses import dataclass

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.regression.data import Panel, shifted
from erpt.models.regression.least_squares import Estimate, regress
from erpt.models.regression.pooling import Average, Pool


@dataclass(frozen=True)
class Split:
    """The pool's pass-through after a year, per 1% on impact."""

    outside: Average
    difference: Average
    """In the state, less outside it."""

    @property
    def inside(self) -> Average:
        return self.outside.less(Average(-self.difference.value, -self.difference.influence))


def project(panel: Panel, changes: Floats, horizon: int) -> Estimate:
    """(A, 1): the level at t + horizon less that at t - 1, on de[t] and the lag's other terms."""
    x = panel.regressors()
    fitted = regress(_ahead(panel, changes, horizon), x, essential=1)
    return fitted.linear(np.eye(x.shape[-1], 1))


def splits(panel: Panel, pool: Pool) -> dict[str, Split]:
    """By state: the projection of a year with de[t] times the state's dummy, and the dummy."""
    y, x = _ahead(panel, panel.price, panel.per_year), panel.regressors()
    move = x[..., 0]
    found = {}
    for name, state in _states(panel, move).items():
        split = np.concatenate([np.stack([state * move, state], axis=-1), x], axis=-1)
        terms = regress(y, split, essential=3).linear(np.eye(split.shape[-1], 3))
        if pool.enough(terms.usable):
            variance = terms.plain_variance[:, 0]
            outside, difference = (pool.average(terms.column(k), variance) for k in (2, 0))
            found[name] = Split(outside, difference)
    return found


def _states(panel: Panel, move: Floats) -> dict[str, Floats]:
    """(A, T) dummies, NaN where unknown. Inflation is last period's, which the move cannot set."""
    annual = shifted(_ahead(panel, panel.price, panel.per_year - 1), panel.per_year)
    median = [np.median(known) if len(known := row[~np.isnan(row)]) else 0.0 for row in annual]
    distances = {
        "depreciation": move,
        "large_move": np.abs(move) - np.nanstd(move, axis=1, keepdims=True),
        "high_inflation": annual - np.array(median)[:, None],
    }
    return {name: np.where(np.isnan(d), np.nan, d > 0) for name, d in distances.items()}


def _ahead(panel: Panel, changes: Floats, horizon: int) -> Floats:
    """(A, T): the sum of `changes` from t to t + horizon, unless it spans an excluded period."""
    known = np.where(panel.present, changes, np.nan)
    return np.asarray(np.sum([shifted(known, -h) for h in range(horizon + 1)], axis=0))
