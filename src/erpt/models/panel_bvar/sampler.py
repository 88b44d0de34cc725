"""The collapsed sampler of the hierarchical panel VAR.

A sweep draws tau given the covariances alone, by an independence Metropolis step whose proposal is
fitted during the burn-in. Then come the common mean, tau again given that mean, and each country's
coefficients and covariance. The second step for tau needs no tuning, so the chain moves even if
the proposal is poor.

The first step is the dear one, as it factors the common mean's precision. So several draws branch
off it, and the chain goes on from the last. Every branch starts from a draw of the posterior and
leaves that distribution unchanged, so it is such a draw itself.
"""

import math

import numpy as np

from erpt.core.arrays import Floats, generators
from erpt.core.jit import kernel
from erpt.core.normals import fill_normal
from erpt.errors import Inconclusive
from erpt.models.panel_bvar.conditionals import (
    draw_country,
    factor_common,
    rotate,
    rotated_gaps,
    slice_tau,
)
from erpt.models.panel_bvar.factor import draw_from_system, empty_system
from erpt.models.panel_bvar.spec import PanelBvarSpec
from erpt.models.panel_bvar.state import Draws, Prior, Rotation, Statistics

BRANCHES = 3
# Shares of the burn-in after each of which the proposal is fitted anew.
ADAPTATIONS = (0.15, 0.25, 0.6)
# A logistic of scale 0.55 has unit variance. An independence proposal should err on the wide side.
PROPOSAL_SCALE = 0.65


def sample_posterior(data: Statistics, spec: PanelBvarSpec, seed: int) -> tuple[Draws, float]:
    """The draws, chain after chain, and the share of proposals for tau that were accepted.

    The chains' starts run from nearly pooled to nearly separate countries. They fit one proposal
    together, which needs a shorter burn-in than one for each.
    """
    rngs, taus = generators(seed, spec.chains), np.geomspace(1e-6, 1.0, spec.chains)
    covariances = np.array([data.scatter / data.degrees[:, None, None]] * spec.chains)

    def advance(length: int, proposal: tuple[float, float], branches: int) -> tuple[Draws, float]:
        draws, accepted = Draws.empty(spec.chains * length, data), 0
        for chain, (rng, covariance) in enumerate(zip(rngs, covariances, strict=True)):
            kept = Draws._make(array[chain * length : (chain + 1) * length] for array in draws)
            accepted += sweep(rng, data, Prior(), proposal, branches, taus[chain], covariance, kept)
            taus[chain] = kept.tau[-1]
        return draws, accepted / (spec.chains * math.ceil(length / branches))

    proposal = (0.0, 0.02)
    try:
        for share in ADAPTATIONS:
            stage, _ = advance(length := math.ceil(share * spec.burn_in), proposal, 1)
            roots = np.sqrt(stage.tau.reshape(spec.chains, -1)[:, length // 4 :])
            proposal = (float(np.median(roots)), PROPOSAL_SCALE * float(roots.std()))
        return advance(math.ceil(spec.draws / spec.chains), proposal, BRANCHES)
    except np.linalg.LinAlgError:
        raise Inconclusive("singular covariance: the series are almost collinear") from None


@kernel
def sweep(
    rng: np.random.Generator,
    data: Statistics,
    prior: Prior,
    proposal: tuple[float, float],
    branches: int,
    tau: float,
    covariance: Floats,
    kept: Draws,
) -> int:
    """Fill `kept` from `tau` and `covariance` (N, M, M), which is updated.

    The root of tau is proposed as the absolute value of a logistic variate with the location and
    scale `proposal`. Returns the number of proposals accepted. Raises `LinAlgError` if a matrix is
    not positive definite in floating point.
    """
    n, m, k = data.estimate.shape
    gap, deviation, stacked = np.empty((n, m, k)), np.empty((m, k)), np.empty(m * k)
    common = stacked.reshape(m, k)
    rotation = Rotation(
        np.empty((n, m, m)), np.empty((n, m, m)), np.empty((n, m, k)), np.empty((n, m, k))
    )
    system, other, accepted = empty_system(m * k), empty_system(m * k), 0
    for first in range(0, len(kept.tau), branches):
        rotate(data, covariance, rotation)
        uniform, stem = rng.random(), tau
        proposed = (proposal[0] + proposal[1] * math.log(uniform / (1.0 - uniform))) ** 2
        log_ratio = (
            factor_common(data, prior, rotation, proposed, other)
            - factor_common(data, prior, rotation, tau, system)
            + math.log(_proposal_density(tau, proposal) / _proposal_density(proposed, proposal))
        )
        if math.log(rng.random()) < log_ratio:
            stem, system, other = proposed, other, system
            accepted += 1
        for row in range(first, min(first + branches, len(kept.tau))):
            fill_normal(rng, stacked)
            draw_from_system(system, stacked)
            rotated_gaps(data, rotation, common, gap)
            kept.tau[row] = tau = slice_tau(rng, prior, gap, rotation.noise, stem)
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
