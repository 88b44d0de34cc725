"""The shock's effect by least squares, which has no factor, no drift and no prior."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.bands import probabilities
from erpt.core.regression import lagged

MIN_OBSERVATIONS = 12


class Slopes(NamedTuple):
    """(D,) an estimate and its variance for each path of the shock."""

    estimates: Floats
    variances: Floats

    def less(self, other: "Slopes") -> "Slopes":
        """The difference from those of a window that does not overlap."""
        return Slopes(self.estimates - other.estimates, self.variances + other.variances)

    def pooled(self, level: float) -> Floats:
        """(3,) the mean, and a band that adds the variance between the paths (Rubin, 1987)."""
        deviation = np.sqrt(self.variances.mean() + self.estimates.var())
        quantiles = np.array([NormalDist().inv_cdf(p) for p in probabilities(level)])
        return np.asarray(self.estimates.mean() + deviation * quantiles)


def least_squares(inflation: Floats, shocks: Floats, window: Bools) -> Slopes | None:
    """Of (T,) `inflation` on a constant, its lag and each of the (D, T) `shocks`, in `window`.

    Errors are HC3. None if the window has too few periods or no move of the shock.
    """
    lag = lagged(inflation[:, None], [1])[:, 0]
    rows = window & ~np.isnan(inflation + lag + shocks[0])
    if rows.sum() < MIN_OBSERVATIONS:
        return None
    controls = np.linalg.qr(np.column_stack([np.ones(rows.sum()), lag[rows]])).Q
    y, x = (z - z @ controls @ controls.T for z in (inflation[rows], shocks[:, rows]))
    squares = (x * x).sum(axis=1, keepdims=True)
    if squares.min() < 1e-9:
        return None
    slopes = x @ y[:, None] / squares
    # A shock that moves once has a leverage of one there, and so no measurable error.
    room = 1 - (controls**2).sum(axis=1) - x * x / squares
    if room.min() < 1e-9:
        return None
    return Slopes(slopes[:, 0], ((x * (y - slopes * x) / (room * squares)) ** 2).sum(axis=1))
