"""The Gibbs sampler of Primiceri (2005), in the step order of Del Negro and Primiceri (2015).

For T periods, n variables and k regressors x, the constant last:

    y[t] = B[t] x[t] + u[t],     A[t] u[t] = diag(exp(h[t])) N(0, I),

with A unit lower triangular. B (n, k), the entries of A below the diagonal, row by row, and h
follow random walks. The covariance of the steps is full for B and h, and for each row of A.
"""

from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.jit import kernel
from erpt.models.tvp_svar.volatility import draw_volatilities, reshape_volatilities
from erpt.models.tvp_svar.walk import Walk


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


def sweep(rng: np.random.Generator, data: Data, state: State, exact: bool = True) -> bool:
    """Update `state`, and say whether the volatilities' proposal was accepted.

    The mixture's indicators are drawn just before the volatilities, the only step that conditions
    on them. `exact=False` accepts every proposal, which finds the posterior faster from afar.
    """
    coefficients, relations, volatilities = state
    weights = np.exp(-volatilities.path) * data.seen[:, None]
    coefficients.path = coefficients.draw(
        rng, *coefficient_regression(data.outcomes, data.regressors, relations.path, weights)
    )
    residuals = reduced_residuals(data.outcomes, data.regressors, coefficients.path)
    relations.path = relations.draw(rng, *relation_regression(residuals, weights))
    orthogonal = orthogonal_residuals(residuals, relations.path)
    reshape_volatilities(rng, orthogonal, data.seen, volatilities)
    for walk in state:
        walk.update_drift(rng)
    return draw_volatilities(rng, orthogonal, data.seen, volatilities, exact)


@kernel
def coefficient_regression(
    outcomes: Floats, regressors: Floats, relations: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """W A y = (W A kron x') vec(B) + N(0, I), with W = diag(`weights`): (T, n) and (T, n, n k)."""
    (periods, n), k = outcomes.shape, regressors.shape[1]
    observed, design = np.zeros((periods, n)), np.zeros((periods, n, n, k))
    for t in range(periods):
        for i in range(n):
            for j in range(i + 1):
                entry = weights[t, i] * (relations[t, i * (i - 1) // 2 + j] if j < i else 1.0)
                observed[t, i] += entry * outcomes[t, j]
                for a in range(k):
                    design[t, i, j, a] = entry * regressors[t, a]
    return observed, design.reshape(periods, n, n * k)


@kernel
def relation_regression(residuals: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Each later residual on minus those before it: (T, n - 1) and (T, n - 1, entries of A)."""
    periods, n = residuals.shape
    observed, design = np.empty((periods, n - 1)), np.zeros((periods, n - 1, n * (n - 1) // 2))
    for t in range(periods):
        for i in range(1, n):
            observed[t, i - 1] = weights[t, i] * residuals[t, i]
            for j in range(i):
                design[t, i - 1, i * (i - 1) // 2 + j] = -weights[t, i] * residuals[t, j]
    return observed, design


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
def inverse_relations(relations: Floats, n: int) -> Floats:
    """(T, n, n) the inverse of each period's A."""
    inverses = np.zeros((len(relations), n, n))
    for t in range(len(relations)):
        for i in range(n):
            inverses[t, i, i] = 1.0
            for j in range(i):
                for column in range(j + 1):
                    entry = relations[t, i * (i - 1) // 2 + j]
                    inverses[t, i, column] -= entry * inverses[t, j, column]
    return inverses
