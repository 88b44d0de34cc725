"""Gibbs steps that the factor model and the univariate regressions share."""

from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.core.normals import fill_normal
from erpt.core.smoothers import draw_random_walks

# The compiler uses vector instructions on a row only if it has whole vectors, and enough of them.
VECTOR, MIN_LANES = 8, 24


class Prior(NamedTuple):
    """A variance is its scale over a chi-square with its degrees of freedom."""

    drift_degrees: float
    drift_scale: float
    noise_degrees: float
    noise_scale: float
    tail_degrees: float
    """Each period's noise is Student-t across countries with these degrees; 0 for normal."""


class Regressions(NamedTuple):
    """The state of y[t, i] = coefficient[t, i] x[t] + noise, for n countries in L >= n lanes.

    Lanes beyond the countries only pad the rows: their coefficients are 0, their precisions 1.
    """

    coefficient: Floats
    """(T, L) random walks."""
    drift_precision: Floats
    """(L,) one over the variance of a coefficient's steps."""
    noise_precision: Floats
    """(L,) one over the variance of the noise in a period of weight one."""
    weight: Floats
    """(T,) multiplies the noise's precision."""


class Observed(NamedTuple):
    """Which observations of a regression exist."""

    mask: Floats
    """(T, L) 1 where observed, else 0."""
    by_country: Floats
    """(n,) counts."""
    by_period: Floats
    """(T,) counts."""


def in_lanes(values: Floats, fill: float = 0.0) -> Floats:
    """A contiguous copy with its last axis, the countries, padded with `fill`; NaN becomes 0."""
    n = values.shape[-1]
    lanes = n if n < VECTOR else max(n + -n % VECTOR, MIN_LANES)
    padded = np.full((*values.shape[:-1], lanes), fill)
    padded[..., :n] = np.nan_to_num(values)
    return padded


def observed_in(values: Floats) -> Observed:
    """Of (T, n) `values`, in which NaN marks what is missing."""
    mask = 1.0 - np.isnan(values)
    return Observed(in_lanes(mask), mask.sum(axis=0), mask.sum(axis=1))


def starting_regressions(observed: Observed, rng: np.random.Generator) -> Regressions:
    """A scattered start, with positive and constant coefficients."""
    periods, n = len(observed.by_period), len(observed.by_country)
    return Regressions(
        coefficient=in_lanes(np.tile(rng.uniform(0.1, 1.0, n), (periods, 1))),
        drift_precision=in_lanes(rng.uniform(50.0, 200.0, n), fill=1.0),
        noise_precision=in_lanes(rng.uniform(1.0, 4.0, n), fill=1.0),
        weight=np.ones(periods),
    )


@kernel
def draw_precision(rng: np.random.Generator, degrees: float, scale: float) -> float:
    """One over `scale / chi2(degrees)`."""
    return 2.0 * rng.standard_gamma(0.5 * degrees) / scale


@kernel
def update_regressions(
    rng: np.random.Generator,
    prior: Prior,
    y: Floats,
    observed: Observed,
    x: Floats,
    state: Regressions,
    work: Floats,
) -> None:
    """Steps 2 to 4 of appendix A.1, then the weights. `y` is (T, L) and `work` (T + 2, L)."""
    path, drift, noise, weight = state
    mask, by_country, by_period = observed
    (periods, lanes), n = y.shape, len(by_country)
    fill_normal(rng, path.reshape(periods * lanes))
    for i in range(n, lanes):
        for t in range(periods):
            path[t, i] = 0.0
    draw_random_walks(y, mask, x, weight, noise, drift, path, work)

    residuals, steps = work[periods], work[periods + 1]
    for i in range(lanes):
        residuals[i], steps[i] = prior.noise_scale, prior.drift_scale
    for t in range(periods):
        regressor, its_weight, before = x[t], weight[t], max(t - 1, 0)
        for i in range(lanes):
            residual, step = y[t, i] - path[t, i] * regressor, path[t, i] - path[before, i]
            work[t, i] = mask[t, i] * residual * residual
            residuals[i] += its_weight * work[t, i]
            steps[i] += step * step
    for i in range(n):
        drift[i] = draw_precision(rng, prior.drift_degrees + periods - 1, steps[i])
        noise[i] = draw_precision(rng, prior.noise_degrees + by_country[i], residuals[i])

    for t in range(periods if prior.tail_degrees else 0):
        squares = prior.tail_degrees
        for i in range(lanes):
            squares += noise[i] * work[t, i]
        weight[t] = draw_precision(rng, prior.tail_degrees + by_period[t], squares)
