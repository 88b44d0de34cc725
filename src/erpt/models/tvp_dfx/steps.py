"""Gibbs steps that the factor model and the univariate regressions share."""

from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.core.smoothers import draw_random_walks


class Prior(NamedTuple):
    """Every variance is `scale / chi2(degrees)`."""

    degrees: float
    scale: float


@kernel
def fill_normal(rng: np.random.Generator, out: Floats) -> None:
    for j in range(out.shape[0]):
        for k in range(out.shape[1]):
            out[j, k] = rng.standard_normal()


@kernel
def draw_precision(rng: np.random.Generator, prior: Prior, count: float, squares: float) -> float:
    """One over a variance, given `count` normal terms and the sum of their `squares`."""
    return 2.0 * rng.standard_gamma(0.5 * (prior.degrees + count)) / (prior.scale + squares)


@kernel
def update_regressions(
    rng: np.random.Generator,
    prior: Prior,
    y: Floats,
    seen: Floats,
    x: Floats,
    noise: Floats,
    drift: Floats,
    path: Floats,
    work: Floats,
) -> None:
    """Draw each country's drifting coefficient on `x`, then its `drift` and `noise` precisions.

    Steps 2 to 4 of appendix A.1. The arrays are those of `draw_random_walks`.
    """
    periods, n = y.shape
    fill_normal(rng, path)
    draw_random_walks(y, seen, x, noise, drift, path, work)
    counts, residuals, steps = work[0], work[1], work[2]
    for i in range(n):
        counts[i], residuals[i], steps[i] = 0.0, 0.0, 0.0
    for t in range(periods):
        regressor, before = x[t], max(t - 1, 0)
        for i in range(n):
            residual, step = y[t, i] - path[t, i] * regressor, path[t, i] - path[before, i]
            counts[i] += seen[t, i]
            residuals[i] += seen[t, i] * residual * residual
            steps[i] += step * step
    for i in range(n):
        drift[i] = draw_precision(rng, prior, periods - 1.0, steps[i])
        noise[i] = draw_precision(rng, prior, counts[i], residuals[i])
