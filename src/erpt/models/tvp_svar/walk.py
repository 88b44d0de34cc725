"""A random walk of parameters, and the covariance of its steps."""

from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Floats, Ints
from erpt.core.dense import cholesky, draw_inverse_wishart
from erpt.core.jit import inline_kernel, kernel
from erpt.core.normals import fill_normal
from erpt.models.tvp_svar.smoother import Regression, draw_walk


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


class Walk(NamedTuple):
    prior: WalkPrior
    path: Floats
    """(T, m)"""
    drift_factor: Floats
    """(m, m) the Cholesky factor of the steps' covariance."""

    @classmethod
    def flat(cls, prior: WalkPrior, periods: int) -> Self:
        return cls(prior, np.zeros((periods, len(prior.first))), np.diag(prior.step))


@inline_kernel
def draw_path(rng: np.random.Generator, walk: Walk, regression: Regression, path: Floats) -> None:
    """Write a draw of the walk given `regression` into `path` (T, m)."""
    errors = np.empty(regression.outcomes.shape)
    fill_normal(rng, path.reshape(path.size))
    fill_normal(rng, errors.reshape(errors.size))
    draw_walk(regression, walk.prior.first, walk.drift_factor, path, errors)


@kernel
def update_drift(rng: np.random.Generator, walk: Walk) -> None:
    """Draw the steps' covariance, block by block."""
    (_, step, weight, edges), path, factor = walk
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
