"""A collapsed Gibbs sampler for the hierarchical panel VAR of Jarocinski (2010).

N countries, M variables, K lagged regressors. Country n has coefficients B (M, K) with prior mean
`common` and variance tau s_m^2 / s_k^2. Both that variance and the covariance of the least-squares
estimate are Kronecker products, so one change of basis makes both diagonal:

    E (estimate - common) U  has independent entries of variance  tau + omega_m / lambda_k,

where U = diag(s_k) V and V diag(lambda) V' is the scaled X'X, and E = W' diag(1 / s_m) and
W diag(omega) W' is the scaled covariance. The common mean and tau are drawn from this, with the
constants and the countries' coefficients integrated out.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats
from erpt.core.dense import cholesky, draw_inverse_wishart, draw_normal
from erpt.core.jit import kernel


class Statistics(NamedTuple):
    """All that the sampler needs of the data; the first axis is the country."""

    estimate: Floats
    """(N, M, K) least-squares coefficients, times U."""
    scatter: Floats
    """(N, M, M) cross products of the least-squares residuals."""
    degrees: Floats
    """(N,) observations, less one for the constant."""
    scale: Floats
    """(N, M) s, the residual standard deviations of univariate autoregressions."""
    information: Floats
    """(N, K) lambda."""
    basis: Floats
    """(N, K, K) the transpose of U."""
    inverse_basis: Floats
    """(N, K, K) the inverse of U."""
    outer: Floats
    """(N * K, K * K) the outer product of each column of U with itself."""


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


def run_chain(
    rng: np.random.Generator,
    data: Statistics,
    prior: Prior,
    start: tuple[float, Floats],
    burn_in: int,
    kept: Draws,
) -> None:
    """Fill `kept`, starting from `start`, which is tau and the (N, M, M) covariances.

    Raises `LinAlgError` if a matrix is not positive definite in floating point.
    """
    n, m, k = data.estimate.shape
    rotation = Rotation(*np.empty((2, n, m, m)), *np.empty((2, n, m, k)))
    _run(rng, data, prior, rotation, float(start[0]), start[1].copy(), burn_in, kept)


@kernel
def _run(
    rng: np.random.Generator,
    data: Statistics,
    prior: Prior,
    rotation: Rotation,
    tau: float,
    covariance: Floats,
    burn_in: int,
    kept: Draws,
) -> None:
    n, m, k = data.estimate.shape
    precision, common = np.empty((m * k, m * k)), np.empty((m, k))
    gap, deviation = np.empty((n, m, k)), np.empty((m, k))
    for sweep in range(-burn_in, len(kept.tau)):
        row = max(sweep, 0)
        _rotate(data, covariance, rotation)
        common_conditional(data, prior, rotation, tau, precision, common)
        if not cholesky(precision, precision):
            raise np.linalg.LinAlgError
        draw_normal(rng, precision, common.reshape(m * k))
        _gaps(data, rotation, common, gap)
        tau = kept.tau[row] = _draw_tau(rng, prior, gap, rotation.noise, tau)
        for c in range(n):
            _draw_country(rng, data, prior, rotation, c, gap[c], tau, deviation, covariance[c])
            for i in range(m):
                for a in range(k):
                    kept.coefficients[row, c, i, a] = common[i, a] + deviation[i, a]
                    kept.coefficients[row, n, i, a] = common[i, a]
                for j in range(m):
                    kept.covariance[row, c, i, j] = covariance[c, i, j]


@kernel
def _rotate(data: Statistics, covariance: Floats, rotation: Rotation) -> None:
    n, m, k = data.estimate.shape
    scaled = np.empty((m, m))
    for c in range(n):
        scale = data.scale[c]
        for i in range(m):
            for j in range(m):
                scaled[i, j] = covariance[c, i, j] / (scale[i] * scale[j])
        omega, vectors = np.linalg.eigh(scaled)
        for i in range(m):
            for j in range(m):
                rotation.matrix[c, i, j] = vectors[j, i] / scale[j]
                rotation.inverse[c, j, i] = vectors[j, i] * scale[j]
            for a in range(k):
                rotation.noise[c, i, a] = omega[i] / data.information[c, a]
        np.dot(rotation.matrix[c], data.estimate[c], rotation.estimate[c])


@kernel
def common_conditional(
    data: Statistics,
    prior: Prior,
    rotation: Rotation,
    tau: float,
    precision: Floats,
    linear: Floats,
) -> None:
    """Given tau and the covariances, the common mean is N(P^-1 b, P^-1).

    Writes the lower triangle of P (M K, M K) into `precision`, and b (M, K) into `linear`.
    Block (i, j) of P is a weighted sum of `data.outer`, so all blocks are one matrix product.
    """
    n, m, k = data.estimate.shape
    weights = np.zeros((m * (m + 1) // 2, n * k))
    inverse_variance, weighted = np.empty(k), np.zeros((m, n * k))
    for c in range(n):
        for e in range(m):
            for a in range(k):
                inverse_variance[a] = 1.0 / (tau + rotation.noise[c, e, a])
            for i in range(m):
                entry = rotation.matrix[c, e, i]
                target = weighted[i, c * k :]
                for a in range(k):
                    target[a] += entry * inverse_variance[a] * rotation.estimate[c, e, a]
                for j in range(i + 1):
                    product = entry * rotation.matrix[c, e, j]
                    target = weights[i * (i + 1) // 2 + j, c * k :]
                    for a in range(k):
                        target[a] += product * inverse_variance[a]
    np.dot(weighted, data.basis.reshape(n * k, k), linear)
    blocks = np.dot(weights, data.outer)
    for i in range(m):
        for a in range(k):
            for j in range(i + 1):
                source, target = (
                    blocks[i * (i + 1) // 2 + j, a * k :],
                    precision[i * k + a, j * k :],
                )
                for b in range(k):
                    target[b] = source[b]
            precision[i * k + a, i * k + a] += prior.common_precision


@kernel
def _gaps(data: Statistics, rotation: Rotation, common: Floats, gap: Floats) -> None:
    """Write E (estimate - common) U into `gap` (N, M, K)."""
    n, m, k = gap.shape
    for c in range(n):
        rotated = np.dot(np.dot(rotation.matrix[c], common), data.basis[c].T)
        for i in range(m):
            for a in range(k):
                gap[c, i, a] = rotation.estimate[c, i, a] - rotated[i, a]


@kernel
def log_tau_density(log_tau: float, prior: Prior, gap: Floats, noise: Floats) -> float:
    """Log density of log tau, up to a constant, when `gap` ~ N(0, tau + `noise`)."""
    tau = math.exp(log_tau)
    gaps, noises = gap.reshape(gap.size), noise.reshape(noise.size)
    total, product = 0.0, 1.0
    for i in range(len(gaps)):
        variance = tau + noises[i]
        total += gaps[i] * gaps[i] / variance
        product *= variance
        if not 1e-100 < product < 1e100:  # one logarithm serves many terms
            total += math.log(product)
            product = 1.0
    total += math.log(product)
    return -0.5 * total - prior.tau_shape * log_tau - prior.tau_scale / tau


@kernel
def _draw_tau(
    rng: np.random.Generator, prior: Prior, gap: Floats, noise: Floats, tau: float
) -> float:
    """One slice-sampling step in log tau, with stepping out (Neal, 2003)."""
    current = math.log(tau)
    level = log_tau_density(current, prior, gap, noise) + math.log(1.0 - rng.random())
    if not math.isfinite(level):
        raise np.linalg.LinAlgError
    left = current - rng.random()
    right = left + 1.0
    while log_tau_density(left, prior, gap, noise) > level:
        left -= 1.0
    while log_tau_density(right, prior, gap, noise) > level:
        right += 1.0
    while True:
        proposal = left + (right - left) * rng.random()
        if log_tau_density(proposal, prior, gap, noise) >= level:
            return math.exp(proposal)
        if proposal < current:
            left = proposal
        else:
            right = proposal


@kernel
def _draw_country(
    rng: np.random.Generator,
    data: Statistics,
    prior: Prior,
    rotation: Rotation,
    c: int,
    gap: Floats,
    tau: float,
    deviation: Floats,
    covariance: Floats,
) -> None:
    """Draw country c's `deviation` (M, K) from the common mean, then its `covariance` (M, M)."""
    m, k = gap.shape
    rotated, misfit = np.empty((m, k)), np.empty((m, k))
    for i in range(m):
        for a in range(k):
            noise = rotation.noise[c, i, a]
            share = tau / (tau + noise)
            rotated[i, a] = share * gap[i, a] + math.sqrt(share * noise) * rng.standard_normal()
            misfit[i, a] = rotated[i, a] - gap[i, a]
    np.dot(np.dot(rotation.inverse[c], rotated), data.inverse_basis[c], deviation)
    misfit = np.dot(rotation.inverse[c], misfit)

    scatter, factor = np.empty((m, m)), np.empty((m, m))
    for i in range(m):
        for j in range(i + 1):
            total = data.scatter[c, i, j]
            for a in range(k):
                total += misfit[i, a] * misfit[j, a] * data.information[c, a]
            scatter[i, j] = total
        scatter[i, i] += prior.covariance_scale
    if not cholesky(scatter, scatter):
        raise np.linalg.LinAlgError
    degrees = data.degrees[c] + prior.covariance_degrees
    draw_inverse_wishart(rng, scatter, degrees, factor, covariance)
    np.dot(factor, factor.T, covariance)
