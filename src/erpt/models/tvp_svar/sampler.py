"""The Gibbs sampler of Primiceri (2005), in the step order of Del Negro and Primiceri (2015).

For T periods, n variables and k regressors x, the constant last:

    y[t] = B[t] x[t] + u[t],     A[t] u[t] = diag(exp(h[t])) N(0, I),

with A unit lower triangular. B (n, k), the entries of A below the diagonal, row by row, and h
follow random walks. The covariance of the steps is full for B and h, and for each row of A.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Bools, Floats, Ints
from erpt.core.dense import cholesky, draw_inverse_wishart
from erpt.core.jit import kernel
from erpt.models.tvp_svar import mixture
from erpt.models.tvp_svar.smoother import draw_walk

# Keeps the log of a squared residual finite. The Metropolis step removes its effect.
OFFSET = 1e-8


class Data(NamedTuple):
    """Both arrays hold zeros in a period that is not `seen`."""

    outcomes: Floats
    """(T, n)"""
    regressors: Floats
    """(T, k)"""
    seen: Bools
    """(T,)"""


class WalkPrior(NamedTuple):
    """The prior of a random walk of m states."""

    first: Floats
    """(m,) standard deviations of the first states, whose mean is zero."""
    step: Floats
    """(m,) the prior mean of the steps' covariance is diag(step^2)."""
    weight: float
    """How many periods that mean is worth: a block of size b has b + 1 + weight degrees."""
    edges: Ints
    """Where the independent blocks of that covariance start, and m."""


@dataclass
class Walk:
    prior: WalkPrior
    path: Floats
    """(T, m)"""
    drift_factor: Floats
    """(m, m) the Cholesky factor of the steps' covariance."""

    @classmethod
    def flat(cls, prior: WalkPrior, periods: int) -> Self:
        return cls(prior, np.zeros((periods, len(prior.first))), np.diag(prior.step))

    def draw(self, rng: np.random.Generator, observed: Floats, design: Floats) -> Floats:
        """A new path given `observed` (T, r) = `design` (T, r, m) times the states + N(0, I)."""
        path = rng.standard_normal(self.path.shape)
        observed = observed - rng.standard_normal(observed.shape)
        draw_walk(observed, design, self.prior.first, self.drift_factor, path)
        return path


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
    for walk in state:
        prior = walk.prior
        draw_drift(rng, walk.path, prior.step, prior.weight, prior.edges, walk.drift_factor)
    orthogonal = orthogonal_residuals(residuals, relations.path)
    return draw_volatilities(rng, orthogonal, data.seen, volatilities, exact)


def draw_volatilities(
    rng: np.random.Generator, residuals: Floats, seen: Bools, walk: Walk, exact: bool
) -> bool:
    """Propose h from the mixture, and correct for the approximation by a Metropolis step."""
    periods, n = residuals.shape
    where = np.flatnonzero(seen.repeat(n))
    squares = residuals.take(where) ** 2
    logs = np.log(squares + OFFSET)

    def weigh(path: Floats) -> tuple[float, Floats]:
        """The log of the true likelihood over the mixture's, and the mixture's components."""
        h = path.take(where)
        densities = mixture.cumulated_densities(logs - 2 * h)
        return -(h + 0.5 * squares * np.exp(-2 * h) + np.log(densities[-1])).sum(), densities

    current, densities = weigh(walk.path)
    component = (densities < rng.random(len(where)) * densities[-1]).sum(axis=0)
    deviations = mixture.DEVIATIONS[component]
    observed, design = np.zeros(periods * n), np.zeros((periods * n, n))
    observed[where] = (logs - mixture.MEANS[component]) / deviations
    design[where, where % n] = 2 / deviations
    proposal = walk.draw(rng, observed.reshape(periods, n), design.reshape(periods, n, n))
    accepted = not exact or math.log(1 - rng.random()) < weigh(proposal)[0] - current
    if accepted:
        walk.path = proposal
    return bool(accepted)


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
    """Each residual but the first on minus those before it: (T, n - 1), (T, n - 1, n (n - 1) / 2)."""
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
def draw_drift(
    rng: np.random.Generator, path: Floats, step: Floats, weight: float, edges: Ints, factor: Floats
) -> None:
    """Draw the steps' covariance, block by block, and write its Cholesky factor into `factor`."""
    periods, m = path.shape
    steps = np.empty((periods - 1, m))
    for t in range(periods - 1):
        for a in range(m):
            steps[t, a] = path[t + 1, a] - path[t, a]
    products = np.dot(steps.T, steps)
    for block in range(len(edges) - 1):
        start, size = edges[block], edges[block + 1] - edges[block]
        scale, drawn, work = np.empty((size, size)), np.empty((size, size)), np.empty((size, size))
        for a in range(size):
            for b in range(size):
                scale[a, b] = products[start + a, start + b]
            scale[a, a] += weight * step[start + a] * step[start + a]
        if not cholesky(scale, scale):
            raise np.linalg.LinAlgError
        draw_inverse_wishart(rng, scale, size + weight + periods, drawn, work)
        for a in range(size):
            for b in range(size):
                factor[start + a, start + b] = drawn[a, b]
