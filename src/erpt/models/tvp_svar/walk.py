"""A random walk of parameters, and the covariance of its steps."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Floats, Ints
from erpt.core.dense import cholesky, draw_inverse_wishart
from erpt.core.jit import kernel
from erpt.models.tvp_svar.smoother import draw_walk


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

    def update_drift(self, rng: np.random.Generator) -> None:
        prior = self.prior
        _draw_drift(rng, self.path, prior.step, prior.weight, prior.edges, self.drift_factor)


@kernel
def _draw_drift(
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
