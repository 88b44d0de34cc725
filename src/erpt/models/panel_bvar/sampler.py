"""The collapsed sampler of the hierarchical panel VAR.

A sweep draws tau given the covariances alone, then the common mean, then tau again given that
mean, then each country's coefficients and covariance. The first step is an independence
Metropolis step whose proposal is fitted during the burn-in. The second step for tau needs no
tuning, so the chain moves even if that proposal is poor.
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.dense import solve_lower_transposed
from erpt.core.jit import kernel
from erpt.models.panel_bvar.conditionals import (
    draw_country,
    factor_common,
    rotate,
    rotated_gaps,
    slice_tau,
)
from erpt.models.panel_bvar.state import Draws, Prior, Rotation, Statistics

# Shares of the burn-in after each of which the proposal is fitted anew.
ADAPTATIONS = (0.15, 0.25, 0.6)
# A logistic of scale 0.55 has unit variance. An independence proposal should err on the wide side.
PROPOSAL_SCALE = 0.65


def run_chain(
    rng: np.random.Generator, data: Statistics, prior: Prior, tau: float, burn_in: int, kept: Draws
) -> int:
    """Fill `kept`, starting from `tau`, and return how many of its proposals were accepted.

    Raises `LinAlgError` if a matrix is not positive definite in floating point.
    """
    covariance = data.scatter / data.degrees[:, None, None]
    proposal = (0.0, 0.02)
    for share in ADAPTATIONS:
        stage = Draws.empty(math.ceil(share * burn_in), data)
        sweep(rng, data, prior, proposal, float(tau), covariance, stage)
        tau, roots = stage.tau[-1], np.sqrt(stage.tau[len(stage.tau) // 5 :])
        proposal = (float(np.median(roots)), PROPOSAL_SCALE * float(roots.std()))
    return sweep(rng, data, prior, proposal, float(tau), covariance, kept)


@kernel
def sweep(
    rng: np.random.Generator,
    data: Statistics,
    prior: Prior,
    proposal: tuple[float, float],
    tau: float,
    covariance: Floats,
    kept: Draws,
) -> int:
    """One sweep for each row of `kept`, from `tau` and `covariance` (N, M, M), which is updated.

    The root of tau is proposed as the absolute value of a logistic variate with the location and
    scale `proposal`. Returns the number of proposals accepted.
    """
    n, m, k = data.estimate.shape
    gap, deviation = np.empty((n, m, k)), np.empty((m, k))
    rotation = Rotation(
        np.empty((n, m, m)), np.empty((n, m, m)), np.empty((n, m, k)), np.empty((n, m, k))
    )
    factors, means = np.empty((2, m * k, m * k)), np.empty((2, m * k))
    accepted = 0
    for row in range(len(kept.tau)):
        rotate(data, covariance, rotation)
        uniform = rng.random()
        proposed = (proposal[0] + proposal[1] * math.log(uniform / (1.0 - uniform))) ** 2
        log_ratio = (
            factor_common(data, prior, rotation, proposed, factors[1], means[1])
            - factor_common(data, prior, rotation, tau, factors[0], means[0])
            + math.log(_proposal_density(tau, proposal) / _proposal_density(proposed, proposal))
        )
        chosen = int(math.log(rng.random()) < log_ratio)
        accepted += chosen
        for i in range(m * k):
            means[chosen, i] += rng.standard_normal()
        solve_lower_transposed(factors[chosen], means[chosen])
        common = means[chosen].reshape(m, k)

        rotated_gaps(data, rotation, common, gap)
        tau = slice_tau(rng, prior, gap, rotation.noise, proposed if chosen else tau)
        kept.tau[row] = tau
        for c in range(n):
            draw_country(rng, data, prior, rotation, c, gap[c], tau, deviation, covariance[c])
            for i in range(m):
                for a in range(k):
                    kept.coefficients[row, c, i, a] = common[i, a] + deviation[i, a]
                    kept.coefficients[row, n, i, a] = common[i, a]
                for j in range(m):
                    kept.covariance[row, c, i, j] = covariance[c, i, j]
    return accepted


@kernel
def _proposal_density(tau: float, proposal: tuple[float, float]) -> float:
    """The density of log tau, up to a factor."""
    root, (location, scale) = math.sqrt(tau), proposal
    above = math.cosh(0.5 * (root - location) / scale)
    below = math.cosh(0.5 * (root + location) / scale)
    return root / (above * above) + root / (below * below)
