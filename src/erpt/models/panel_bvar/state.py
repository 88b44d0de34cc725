"""The arrays of the panel sampler: N countries, M variables, K lagged regressors, D draws.

The symbols are those of `erpt.models.panel_bvar.conditionals`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats


class Statistics(NamedTuple):
    """All that the sampler needs of the data; the first axis is the country."""

    estimate: Floats
    """(N, M, K) least-squares coefficients, times U."""
    scatter: Floats
    """(N, M, M) cross products of the least-squares residuals."""
    degrees: Floats
    """(N,) observations, less one for the constant and each exogenous regressor."""
    scale: Floats
    """(N, M) s, the residual standard deviations of univariate autoregressions."""
    information: Floats
    """(N, K) lambda."""
    basis: Floats
    """(N, K, K) the transpose of U."""
    inverse_basis: Floats
    """(N, K, K) the inverse of U."""
    outer: Floats
    """(N * K, K * K) each column of U times its transpose."""


class Prior(NamedTuple):
    """common ~ N(0, I / precision), tau ~ IG(shape, scale), covariance ~ IW(scale I, degrees).

    The defaults are the paper's improper limits.
    """

    common_precision: float = 0.0
    tau_shape: float = -0.5
    tau_scale: float = 0.0
    covariance_degrees: float = 0.0
    covariance_scale: float = 0.0


class Draws(NamedTuple):
    """The first axis is the draw."""

    tau: Floats
    """(D,)"""
    coefficients: NDArray[np.float32]
    """(D, N + 1, M, K) the countries', then the common mean."""
    covariance: Floats
    """(D, N, M, M)"""

    @classmethod
    def empty(cls, draws: int, data: Statistics) -> "Draws":
        n, m, k = data.estimate.shape
        coefficients = np.empty((draws, n + 1, m, k), np.float32)
        return cls(np.empty(draws), coefficients, np.empty((draws, n, m, m)))


class Rotation(NamedTuple):
    """What follows from the covariances, for each country."""

    matrix: Floats
    """(N, M, M) E."""
    inverse: Floats
    """(N, M, M) the inverse of E."""
    estimate: Floats
    """(N, M, K) E times the least-squares coefficients times U."""
    noise: Floats
    """(N, M, K) the sampling variance of `estimate`, omega_m / lambda_k."""
