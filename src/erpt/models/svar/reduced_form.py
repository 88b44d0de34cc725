"""The posterior of the VAR's coefficients and covariance."""

from copy import copy
from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Bools, Floats, Ints
from erpt.errors import Inconclusive
from erpt.models.svar.design import Design
from erpt.models.svar.equations import Equations, run_equations
from erpt.models.svar.gibbs import Conditionals, run_sweeps
from erpt.models.svar.prior import NormalWishart

# This much of the prior, as observations, gives X'X an inverse in a sample of any length. It counts
# the prior once more at a weight of 1e-10.
TRACE_OF_PRIOR = 1e-5
ROWS_AT_A_TIME = 512


class ReducedForms(NamedTuple):
    coefficients: Floats
    """(S, n, k)"""
    factors: Floats
    """(S, n, n) Cholesky factors of the covariance."""
    volatility: Floats
    """(S, m + 1) the scales of m named periods and their decay; (S, 0) without any."""

    def take(self, which: Ints | Bools) -> "ReducedForms":
        return ReducedForms._make(part[which] for part in self)


def conditionals(design: Design, prior: NormalWishart) -> Conditionals | Equations:
    """Change the regressors' basis so that X'X is I and their prior precision is diagonal."""
    regressors, observed = prior.stacked(design, TRACE_OF_PRIOR)
    k = regressors.shape[1]
    whole = np.asarray(np.linalg.qr(np.hstack([regressors, observed]), mode="r"))
    triangle, projected, residuals = whole[:k, :k], whole[:k, k:].T, whole[k:, k:]
    scale, degrees = prior.scale + residuals.T @ residuals, prior.degrees + len(design.observed)
    inverse = np.linalg.inv(triangle)
    if prior.tightening is not None:
        axes = _axes(triangle, prior, design.dropped)
        return Equations(inverse, projected.copy(), *axes, scale, float(degrees))
    _, roots, turn = np.linalg.svd(np.sqrt(prior.by_regressor)[:, None] * inverse)
    shrinkage = np.outer(prior.by_equation, roots**2)
    return Conditionals(
        basis=inverse @ turn.T,
        least_squares=projected @ turn.T,
        shrinkage=shrinkage,
        prior_pull=shrinkage * (prior.mean @ triangle.T @ turn.T),
        scale=scale,
        degrees=float(degrees),
        dropped=np.ascontiguousarray(np.argwhere(design.dropped)),
    )


def _axes(triangle: Floats, prior: NormalWishart, dropped: Bools) -> tuple[Floats, Floats, Floats]:
    """Each equation's own basis within that of X = Q `triangle`, and its prior along it."""
    n, k = dropped.shape
    axes, shrinkage, pull = np.zeros((n, k, k)), np.zeros((n, k)), np.zeros((n, k))
    for i, free in enumerate(~dropped):
        span, own = np.linalg.qr(triangle[:, free])
        rooted = np.sqrt(prior.precision[i, free])[:, None] * np.linalg.inv(own)
        _, roots, turn = np.linalg.svd(rooted)
        axes[i, free], shrinkage[i, free] = turn @ span.T, roots**2
        pull[i, free] = roots**2 * (turn @ own @ prior.mean[i, free])
    return axes, shrinkage, pull


class Chain:
    """A Gibbs chain of reduced forms, past its burn-in."""

    # Successive sweeps correlate by about k / T, so a chain forgets its start within dozens.
    BURN_IN = 200

    def __init__(self, design: Design, prior: NormalWishart, rng: np.random.Generator) -> None:
        self._model, self._dropped = conditionals(design, prior), design.dropped
        self._start(rng)

    def fork(self, rng: np.random.Generator) -> Self:
        """An independent chain that shares this one's set-up."""
        other = copy(self)
        other._start(rng)
        return other

    def _start(self, rng: np.random.Generator) -> None:
        self.rng = rng
        dispersion = np.exp(rng.standard_normal())
        self._factor = dispersion * np.linalg.cholesky(self._model.scale / self._model.degrees)
        self._coefficients = self._model.least_squares @ self._model.basis.T
        self.draw(self.BURN_IN)

    def draw(self, count: int) -> ReducedForms:
        model, (n, k) = self._model, self._dropped.shape
        turned, factors = np.empty((count, n, k)), np.empty((count, n, n))
        if isinstance(model, Equations):
            gaps = model.least_squares - np.linalg.solve(model.basis, self._coefficients.T).T
            regular = run_equations(self.rng, model, self._factor, gaps, turned, factors)
        else:
            regular = run_sweeps(self.rng, model, self._factor, turned, factors)
        if not regular:
            raise Inconclusive("singular covariance: the series are almost exactly collinear")
        # In place, a part at a time: fresh memory costs as much as the product.
        coefficients, flat = turned, turned.reshape(-1, k)
        for first in range(0, len(flat), ROWS_AT_A_TIME):
            part = flat[first : first + ROWS_AT_A_TIME]
            part[:] = part @ model.basis.T
        equations, regressors = np.nonzero(self._dropped)
        coefficients[:, equations, regressors] = 0.0
        self._coefficients = coefficients[-1].copy()
        return ReducedForms(coefficients, factors, np.empty((count, 0)))
