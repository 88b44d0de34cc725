"""The five Gibbs steps of Nalban (2015), equations 7 to 11, in plain NumPy.

It shares no algebra with the collapsed sampler, and is also the benchmark's peer.
"""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from erpt.core.arrays import Floats
from erpt.models.panel_bvar.data import Country
from erpt.models.panel_bvar.state import Draws


def prior_variances(country: Country) -> Floats:
    """Equation 6, as (M, K)."""
    lags = country.regressors.shape[1] // len(country.scale)
    return np.outer(country.scale, 1 / np.tile(country.scale, lags)) ** 2


def five_steps(
    rng: np.random.Generator, countries: Sequence[Country], sweeps: int
) -> tuple[Draws, Floats]:
    """The draws, and those of the fixed terms' coefficients (D, N, Q, M)."""
    inverse_o = np.array([1 / prior_variances(country) for country in countries])
    n, m, k = inverse_o.shape
    grams = [country.regressors.T @ country.regressors for country in countries]
    b, effects = np.zeros((n, m, k)), [np.zeros_like(country.outcomes) for country in countries]
    solvers = [np.linalg.pinv(country.fixed) for country in countries]
    roots = [np.linalg.cholesky(solver @ solver.T) for solver in solvers]
    sigma = np.array([np.diag(country.scale**2) for country in countries])
    common, tau = np.zeros((m, k)), 1.0
    taus, coefficients = np.empty(sweeps), np.empty((sweeps, n + 1, m, k))
    q = len(roots[0])
    covariances, gammas = np.empty((sweeps, n, m, m)), np.empty((sweeps, n, q, m))
    for sweep in range(sweeps):
        for c, country in enumerate(countries):
            y, x = country.outcomes, country.regressors
            inverse_sigma = np.linalg.inv(sigma[c])
            precision = np.asarray(np.kron(inverse_sigma, grams[c]), dtype=float)
            precision[np.diag_indices(m * k)] += inverse_o[c].ravel() / tau
            linear = inverse_sigma @ (y - effects[c]).T @ x + inverse_o[c] * common / tau
            b[c] = _normal(rng, precision, linear.ravel()).reshape(m, k)

            residuals = y - x @ b[c].T
            noise = roots[c] @ rng.standard_normal((q, m)) @ np.linalg.cholesky(sigma[c]).T
            gammas[sweep, c] = solvers[c] @ residuals + noise
            effects[c] = country.fixed @ gammas[sweep, c]

            residuals -= effects[c]
            root = np.linalg.cholesky(np.linalg.inv(residuals.T @ residuals))
            normals = rng.standard_normal(y.shape) @ root.T
            sigma[c] = np.linalg.inv(normals.T @ normals)

        total = inverse_o.sum(axis=0)
        common = (inverse_o * b).sum(axis=0) / total + rng.normal(0, np.sqrt(tau / total))
        tau = (inverse_o * (b - common) ** 2).sum() / rng.chisquare(n * m * k - 1)
        taus[sweep], coefficients[sweep], covariances[sweep] = tau, [*b, common], sigma
    return Draws(taus, coefficients.astype(np.float32), covariances), gammas


def _normal(rng: np.random.Generator, precision: Floats, linear: Floats) -> Floats:
    # The transpose is in LAPACK's order, so nothing is copied.
    lower = cholesky(precision.T, lower=True, overwrite_a=True, check_finite=False)
    half = solve_triangular(lower, linear, lower=True, check_finite=False)
    half += rng.standard_normal(len(half))
    draw: Floats = solve_triangular(lower, half, lower=True, trans="T", check_finite=False)
    return draw
