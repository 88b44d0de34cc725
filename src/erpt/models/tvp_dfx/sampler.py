"""The Gibbs sampler of the factor model (Leiva-Leon, Martinez-Martin and Ortega, 2020, A.1).

    y[t, i] = loading[t, i] factor[t] + noise
    factor[t] = persistence[t] factor[t-1] + effect[t] shock[t] + N(0, 1)

In the first period, and wherever the shock is missing, the factor starts afresh from N(0, 10).
"""

import math
from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.core.smoothers import draw_autoregression, draw_random_walk_pair
from erpt.models.tvp_dfx.steps import Prior, draw_precision, fill_normal, update_regressions

FRESH_VARIANCE = 10.0
PERSISTENCE, EFFECT = 0, 1
RIDGE_STEPS = 4


class Data(NamedTuple):
    y: Floats
    """(T, n) standardised inflation; 0 where missing."""
    seen: Floats
    """(T, n) 1 where observed, else 0."""
    linked: Floats
    """(T,) 1 where the factor follows its equation, 0 where it starts afresh."""

    @classmethod
    def of(cls, inflation: Floats, shock: Floats) -> Self:
        """From arrays in which NaN marks what is missing."""
        linked = 1.0 - np.isnan(shock)
        linked[0] = 0.0
        y = np.ascontiguousarray(np.nan_to_num(inflation))
        return cls(y, np.ascontiguousarray(1.0 - np.isnan(inflation)), linked)


class State(NamedTuple):
    factor: Floats
    """(1, T)"""
    loading: Floats
    """(T, n)"""
    common: Floats
    """(2, T) the factor's persistence, and the shock's effect on it."""
    noise_precision: Floats
    """(n,)"""
    loading_precision: Floats
    """(n,) one over the variance of a loading's steps."""
    common_precision: Floats
    """(2,) likewise, for the rows of `common`."""


class Work(NamedTuple):
    countries: Floats
    factor: Floats
    regressors: Floats

    @classmethod
    def of(cls, data: Data) -> Self:
        periods, n = data.y.shape
        return cls(np.empty((periods + 2, n)), np.empty((6, periods)), np.empty((2, periods)))


def starting_state(data: Data, rng: np.random.Generator) -> State:
    """A scattered start with positive loadings. The factor is drawn first, so it needs none."""
    periods, n = data.y.shape
    return State(
        factor=np.zeros((1, periods)),
        loading=np.tile(rng.uniform(0.1, 1.0, n), (periods, 1)),
        common=np.repeat(rng.uniform(-0.5, 0.5, (2, 1)), periods, axis=1),
        noise_precision=rng.uniform(1.0, 4.0, n),
        loading_precision=rng.uniform(50.0, 200.0, n),
        common_precision=rng.uniform(50.0, 200.0, 2),
    )


@kernel
def advance(
    data: Data,
    prior: Prior,
    work: Work,
    state: State,
    shock: Floats,
    rng: np.random.Generator,
    sweeps: int,
) -> None:
    """Run `sweeps` sweeps on `state`, in place. `shock` is (T,), with 0 where it is missing."""
    for _ in range(sweeps):
        _update_factor(data, work.factor, state, shock, rng)
        update_regressions(
            rng,
            prior,
            data.y,
            data.seen,
            state.factor[0],
            state.noise_precision,
            state.loading_precision,
            state.loading,
            work.countries,
        )
        _update_common(data.linked, prior, work, state, shock, rng)
        _move_along_ridge(data.linked, prior, state, shock, rng)


@kernel
def _update_factor(
    data: Data, work: Floats, state: State, shock: Floats, rng: np.random.Generator
) -> None:
    """Step 1, with each period's observations collapsed into two sums."""
    y, seen, linked = data
    loading, noise, common = state.loading, state.noise_precision, state.common
    precision, shift, slope, intercept, variance = work[0], work[1], work[2], work[3], work[4]
    for t in range(len(linked)):
        c, m = 0.0, 0.0
        for i in range(len(noise)):
            weighted = loading[t, i] * noise[i]
            c += weighted * loading[t, i] * seen[t, i]
            m += weighted * y[t, i]
        precision[t], shift[t] = c, m
        slope[t] = linked[t] * common[PERSISTENCE, t]
        intercept[t] = linked[t] * common[EFFECT, t] * shock[t]
        variance[t] = 1.0 if linked[t] else FRESH_VARIANCE
    fill_normal(rng, state.factor)
    draw_autoregression(precision, shift, slope, intercept, variance, state.factor[0], work[5])


@kernel
def _update_common(
    linked: Floats, prior: Prior, work: Work, state: State, shock: Floats, rng: np.random.Generator
) -> None:
    """Steps 5 and 6, with independent drift variances."""
    factor, common, regressors = state.factor[0], state.common, work.regressors
    periods = len(factor)
    for t in range(periods):
        regressors[PERSISTENCE, t] = linked[t] * factor[max(t - 1, 0)]
        regressors[EFFECT, t] = linked[t] * shock[t]
    fill_normal(rng, common)
    draw_random_walk_pair(factor, regressors, state.common_precision, common, work.factor)
    for j in range(2):
        squares = 0.0
        for t in range(1, periods):
            step = common[j, t] - common[j, t - 1]
            squares += step * step
        state.common_precision[j] = draw_precision(rng, prior, periods - 1.0, squares)


@kernel
def _move_along_ridge(
    linked: Floats, prior: Prior, state: State, shock: Floats, rng: np.random.Generator
) -> None:
    """Multiply the factor and the effect by sqrt(s), and divide the loadings by it.

    Their drift variances follow, so the fit and the standardised steps stay as they are. What is
    left of the posterior, with the Jacobian, gives log s the density s^p exp(-(a s + b / s) / 2):
    a generalised Gibbs step (Liu and Sabatti, 2000).
    """
    factor, loading, common = state.factor[0], state.loading, state.common
    loading_precision = state.loading_precision
    periods, n = loading.shape
    a = common[EFFECT, 0] * common[EFFECT, 0]
    b = prior.scale * state.common_precision[EFFECT]
    for t in range(periods):
        expected = common[PERSISTENCE, t] * factor[max(t - 1, 0)] + common[EFFECT, t] * shock[t]
        innovation = factor[t] - linked[t] * expected
        a += innovation * innovation * (1.0 if linked[t] else 1.0 / FRESH_VARIANCE)
    for i in range(n):
        a += prior.scale * loading_precision[i]
        b += loading[0, i] * loading[0, i]
    s = _draw_rescaling(rng, 0.5 * (periods + (n - 1) * (prior.degrees - 1.0)), a, b)
    root = math.sqrt(s)
    for t in range(periods):
        factor[t] *= root
        common[EFFECT, t] *= root
        for i in range(n):
            loading[t, i] /= root
    for i in range(n):
        loading_precision[i] *= s
    state.common_precision[EFFECT] /= s


@kernel
def _draw_rescaling(rng: np.random.Generator, p: float, a: float, b: float) -> float:
    """Random-walk Metropolis on log s, from s = 1.

    The step is set by the curvature at the mode, which is the same all along the ridge.
    """
    step = 2.4 / math.sqrt(math.sqrt(p * p + a * b))
    log_s, log_density = 0.0, -0.5 * (a + b)
    for _ in range(RIDGE_STEPS):
        proposal = log_s + step * rng.standard_normal()
        s = math.exp(proposal)
        proposed_density = p * proposal - 0.5 * (a * s + b / s)
        if rng.random() < math.exp(proposed_density - log_density):
            log_s, log_density = proposal, proposed_density
    return math.exp(log_s)
