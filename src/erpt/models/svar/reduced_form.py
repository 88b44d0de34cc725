"""The prior and the posterior of the VAR's coefficients and covariance."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Floats
from erpt.errors import Inconclusive
from erpt.models.svar.design import Design
from erpt.models.svar.gibbs import Conditionals, run_sweeps
from erpt.models.svar.spec import SvarSpec


@dataclass(frozen=True)
class NormalWishart:
    """B[i, r] ~ N(mean[i, r], 1 / (by_equation[i] by_regressor[r])); Sigma ~ IW(scale, degrees)."""

    mean: Floats
    by_equation: Floats
    by_regressor: Floats
    scale: Floats
    degrees: float


class ReducedForms(NamedTuple):
    coefficients: Floats
    """(S, n, k)"""
    factors: Floats
    """(S, n, n) Cholesky factors of the covariance."""


def minnesota(design: Design, spec: SvarSpec) -> NormalWishart:
    """Standard deviation tightness / lag * s_i / s_j for variable j in equation i.

    s is the error of an AR(1). Levels centre on a random walk, all else on zero. The constant's
    prior is flat.
    """
    n = len(design.variables)
    errors = _own_lag_errors(design)
    spreads = [*np.tile(errors, design.lags), *design.regressors[:, design.lag_count : -1].std(0)]
    lags = np.array([max(lag, 1) for _, lag in design.sources])
    mean = np.zeros(design.dropped.shape)
    if spec.differenced is not None:
        mean[:, :n] = np.diag([name not in spec.differenced for name in design.variables])
    return NormalWishart(
        mean=mean,
        by_equation=errors**-2.0,
        by_regressor=np.append((lags * spreads / spec.prior.tightness) ** 2, 0.0),
        scale=spec.prior.scale * np.diag(errors**2),
        degrees=spec.prior.degrees,
    )


def _own_lag_errors(design: Design) -> Floats:
    now, before = design.observed, design.regressors[:, : len(design.variables)]
    now, before = now - now.mean(axis=0), before - before.mean(axis=0)
    slopes = (now * before).sum(axis=0) / (before**2).sum(axis=0)
    errors: Floats = (now - slopes * before).std(axis=0, ddof=2)
    return errors


def conditionals(design: Design, prior: NormalWishart) -> Conditionals:
    """Change the regressors' basis so that X'X is I and their prior precision is diagonal."""
    orthonormal, triangle = np.linalg.qr(design.regressors)
    inverse = np.linalg.inv(triangle)
    _, roots, turn = np.linalg.svd(np.sqrt(prior.by_regressor)[:, None] * inverse)
    projected = design.observed.T @ orthonormal
    residuals = design.observed - orthonormal @ projected.T
    shrinkage = np.outer(prior.by_equation, roots**2)
    return Conditionals(
        basis=inverse @ turn.T,
        least_squares=projected @ turn.T,
        shrinkage=shrinkage,
        prior_pull=shrinkage * (prior.mean @ triangle.T @ turn.T),
        scale=prior.scale + residuals.T @ residuals,
        degrees=float(prior.degrees + len(residuals)),
        dropped=np.ascontiguousarray(np.argwhere(design.dropped)),
    )


class Chain:
    """A Gibbs chain of reduced forms, past its burn-in."""

    # Successive sweeps correlate by about k / T, so a chain forgets its start within dozens.
    BURN_IN = 200

    def __init__(self, model: Conditionals, rng: np.random.Generator) -> None:
        self.rng = rng
        self._model = model
        dispersion = np.exp(rng.standard_normal())
        self._factor = dispersion * np.linalg.cholesky(model.scale / model.degrees)
        self.draw(self.BURN_IN)

    def draw(self, count: int) -> ReducedForms:
        n, k = self._model.least_squares.shape
        turned, factors = np.empty((count, n, k)), np.empty((count, n, n))
        if not run_sweeps(self.rng, self._model, self._factor, turned, factors):
            raise Inconclusive("singular covariance: the series are almost exactly collinear")
        coefficients = (turned.reshape(-1, k) @ self._model.basis.T).reshape(count, n, k)
        coefficients[:, *self._model.dropped.T] = 0.0
        return ReducedForms(coefficients, factors)
