"""The Gibbs sampler of Primiceri (2005), in the step order of Del Negro and Primiceri (2015).

For T periods, n variables and k regressors x, the constant last:

    y[t] = B[t] x[t] + u[t],     A[t] u[t] = diag(exp(h[t])) N(0, I),

with A unit lower triangular. B (n, k), the entries of A below the diagonal, row by row, and h
follow random walks. The covariance of the steps is full for B and h, and for each row of A.
"""

import math
from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.jit import kernel
from erpt.models.tvp_svar.smoother import Regression
from erpt.models.tvp_svar.volatility import mixture_regression, reshape_volatilities
from erpt.models.tvp_svar.walk import Walk, draw_path, update_drift


class Data(NamedTuple):
    """Both arrays hold zeros in a period that is not `seen`."""

    outcomes: Floats
    """(T, n)"""
    regressors: Floats
    """(T, k)"""
    seen: Bools
    """(T,)"""


class State(NamedTuple):
    coefficients: Walk
    relations: Walk
    volatilities: Walk


@kernel
def advance(rng: np.random.Generator, data: Data, state: State, sweeps: int, exact: bool) -> None:
    """Run `sweeps` sweeps on `state`, in place. As one kernel, they leave other threads free.

    The mixture's indicators are drawn just before the volatilities, the only step that conditions
    on them. `exact=False` accepts every proposal, which finds the posterior faster from afar.
    """
    (outcomes, regressors, seen), (coefficients, relations, volatilities) = data, state
    h, proposal = volatilities.path, np.empty(outcomes.shape)
    for _ in range(sweeps):
        regression = coefficient_regression(data, covariance_factors(relations.path, h))
        draw_path(rng, coefficients, regression, coefficients.path)
        residuals = reduced_residuals(outcomes, regressors, coefficients.path)
        draw_path(rng, relations, relation_regression(residuals, h, seen), relations.path)
        orthogonal = orthogonal_residuals(residuals, relations.path)
        reshape_volatilities(rng, orthogonal, seen, volatilities)
        for walk in (coefficients, relations, volatilities):
            update_drift(rng, walk)

        regression, current = mixture_regression(rng, orthogonal, seen, h)
        draw_path(rng, volatilities, regression, proposal)
        _, proposed = mixture_regression(rng, orthogonal, seen, proposal)
        if not exact or math.log(1 - rng.random()) < proposed - current:
            for t in range(h.shape[0]):
                for i in range(h.shape[1]):
                    h[t, i] = proposal[t, i]


@kernel
def coefficient_regression(data: Data, factors: Floats) -> Regression:
    """Each variable on all regressors, given the (T, n, n) `covariance_factors`."""
    (periods, n), k = data.outcomes.shape, data.regressors.shape[1]
    repeated, edges = np.empty((periods, n * k)), np.arange(n + 1)
    for i in range(n):
        edges[i + 1] *= k
        for t in range(periods):
            for a in range(k):
                repeated[t, i * k + a] = data.regressors[t, a]
    return Regression(data.outcomes, repeated, edges, factors, data.seen)


@kernel
def relation_regression(residuals: Floats, h: Floats, seen: Bools) -> Regression:
    """Each later residual on minus those before it."""
    periods, n = residuals.shape
    outcomes, earlier = np.empty((periods, n - 1)), np.empty((periods, n * (n - 1) // 2))
    edges, noise = np.arange(n), np.zeros((periods, n - 1, n - 1))
    for i in range(1, n):
        edges[i] = edges[i - 1] + i
        for t in range(periods):
            outcomes[t, i - 1], noise[t, i - 1, i - 1] = residuals[t, i], math.exp(h[t, i])
            for j in range(i):
                earlier[t, edges[i - 1] + j] = -residuals[t, j]
    return Regression(outcomes, earlier, edges, noise, seen)


@kernel
def reduced_residuals(outcomes: Floats, regressors: Floats, coefficients: Floats) -> Floats:
    """(T, n) u."""
    (periods, n), k = outcomes.shape, regressors.shape[1]
    residuals = np.empty((periods, n))
    for t in range(periods):
        for i in range(n):
            total = outcomes[t, i]
            for a in range(k):
                total -= coefficients[t, i * k + a] * regressors[t, a]
            residuals[t, i] = total
    return residuals


@kernel
def orthogonal_residuals(residuals: Floats, relations: Floats) -> Floats:
    """(T, n) A u."""
    periods, n = residuals.shape
    orthogonal = np.empty((periods, n))
    for t in range(periods):
        for i in range(n):
            total = residuals[t, i]
            for j in range(i):
                total += relations[t, i * (i - 1) // 2 + j] * residuals[t, j]
            orthogonal[t, i] = total
    return orthogonal


@kernel
def covariance_factors(relations: Floats, h: Floats) -> Floats:
    """(T, n, n) A^-1 diag(exp(h)): the Cholesky factor of each period's residual covariance."""
    periods, n = h.shape
    factors = np.zeros((periods, n, n))
    for t in range(periods):
        for i in range(n):
            factors[t, i, i] = math.exp(h[t, i])
            for j in range(i):
                entry = relations[t, i * (i - 1) // 2 + j]
                for column in range(j + 1):
                    factors[t, i, column] -= entry * factors[t, j, column]
    return factors
