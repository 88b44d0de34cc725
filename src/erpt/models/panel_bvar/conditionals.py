"""Conditional posteriors of the hierarchical panel VAR of Jarocinski (2010).

N countries, M variables, K lagged regressors. Country n has coefficients B (M, K) with prior mean
`common` and variance tau s_m^2 / s_k^2. Both that variance and the covariance of the least-squares
estimate are Kronecker products, so one change of basis makes both diagonal:

    E (estimate - common) U  has independent entries of variance  tau + omega_m / lambda_k,

where U = diag(s_k) V and V diag(lambda) V' is the scaled X'X, and E = W' diag(1 / s_m) and
W diag(omega) W' is the scaled covariance. The common mean and tau are drawn from this, with the
countries' coefficients integrated out, and those of the constants and exogenous variables.
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.dense import cholesky, draw_inverse_wishart
from erpt.core.jit import kernel
from erpt.core.normals import fill_normal
from erpt.models.panel_bvar.factor import factor_system
from erpt.models.panel_bvar.state import Prior, Rotation, Statistics

CHUNK = 64  # variances that share one logarithm, unless their product leaves the range of floats


@kernel
def rotate(data: Statistics, covariance: Floats, rotation: Rotation) -> None:
    """Fill `rotation` from the (N, M, M) covariances."""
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
def factor_common(
    data: Statistics, prior: Prior, rotation: Rotation, tau: float, system: Floats
) -> float:
    """Given tau and the covariances, the common mean is N(P^-1 b, P^-1): factor that `system`.

    Returns the log density of log tau with the common mean integrated out, up to a constant.
    """
    n, m, k = data.estimate.shape
    weights, weighted = _weights(rotation, tau)
    # Block (i, j) of P is a weighted sum of `data.outer`, so all blocks are one matrix product.
    blocks = np.dot(weights, data.outer)
    linear = np.dot(weighted, data.basis.reshape(n * k, k))
    for i in range(m):
        for a in range(k):
            for j in range(i, m):
                row, values = system[i * k + a, j * k :], blocks[j * (j + 1) // 2 + i, a * k :]
                for b in range(k):
                    row[b] = values[b]
            system[i * k + a, i * k + a] += prior.common_precision
            system[i * k + a, m * k] = linear[i, a]
    factor_system(system)
    density = log_tau_density(math.log(tau), prior, rotation.estimate, rotation.noise)
    for i in range(m * k):
        density += 0.5 * system[i, m * k] ** 2 - math.log(system[i, i])
    return density


@kernel
def _weights(rotation: Rotation, tau: float) -> tuple[Floats, Floats]:
    """The weight of each column of each U in P's blocks (M (M + 1) / 2, N K), and in b (M, N K)."""
    n, m, k = rotation.noise.shape
    weights, weighted = np.zeros((m * (m + 1) // 2, n, k)), np.zeros((m, n, k))
    precision = np.empty(k)
    for c in range(n):
        for e in range(m):
            for a in range(k):
                precision[a] = 1.0 / (tau + rotation.noise[c, e, a])
            for i in range(m):
                entry = rotation.matrix[c, e, i]
                for a in range(k):
                    weighted[i, c, a] += entry * precision[a] * rotation.estimate[c, e, a]
                for j in range(i + 1):
                    block, product = i * (i + 1) // 2 + j, entry * rotation.matrix[c, e, j]
                    for a in range(k):
                        weights[block, c, a] += product * precision[a]
    return weights.reshape(len(weights), n * k), weighted.reshape(m, n * k)


@kernel
def rotated_gaps(data: Statistics, rotation: Rotation, common: Floats, gap: Floats) -> None:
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
    total = 0.0
    for first in range(0, len(gaps), CHUNK):
        some_gaps, some_noises = gaps[first : first + CHUNK], noises[first : first + CHUNK]
        product = 1.0
        for i in range(len(some_gaps)):
            variance = tau + some_noises[i]
            total += some_gaps[i] * some_gaps[i] / variance
            product *= variance
        if 1e-300 < product < 1e300:
            total += math.log(product)
        else:
            for i in range(len(some_noises)):
                total += math.log(tau + some_noises[i])
    return -0.5 * total - prior.tau_shape * log_tau - prior.tau_scale / tau


@kernel
def slice_tau(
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
def draw_country(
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
    drawn, misfits = rotated.reshape(m * k), misfit.reshape(m * k)
    gaps, noises = gap.reshape(m * k), rotation.noise[c].reshape(m * k)
    fill_normal(rng, drawn)
    for i in range(m * k):
        share = tau / (tau + noises[i])
        drawn[i] = share * gaps[i] + math.sqrt(share * noises[i]) * drawn[i]
        misfits[i] = drawn[i] - gaps[i]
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
