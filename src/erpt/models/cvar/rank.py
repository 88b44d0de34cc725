"""Tests of the cointegration rank."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc

from erpt.core.arrays import Floats
from erpt.models.cvar.bootstrap import bootstrap_pvalue, replicate
from erpt.models.cvar.johansen import Johansen
from erpt.models.cvar.spec import Case, CvarSpec

# Response surfaces of Doornik (1998) for the mean and variance of the limit distributions, in the
# number d of common trends. The columns multiply d^2, d, 1, [d = 1], [d = 2] and sqrt(d); the rows
# are the trace statistic's mean and variance, then the maximum-eigenvalue statistic's.
SURFACES: dict[Case, list[list[float]]] = {
    "none": [
        [2, -1.00, 0.07, 0.07, 0, 0],
        [3, -0.33, -0.55, 0, 0, 0],
        [0, 6.0019, -2.7558, 0.67185, 0.1149, -2.7764],
        [0, 1.8806, -15.499, 1.1136, 0.070508, 14.714],
    ],
    "restricted_constant": [
        [2, 2.01, 0, 0.06, 0.05, 0],
        [3, 3.60, 0.75, -0.40, -0.30, 0],
        [0, 5.9498, 0.43402, 0.04836, 0.018198, -2.3669],
        [0, 2.2231, -7.9064, 0.58592, -0.034324, 12.058],
    ],
    "constant": [
        [2, 1.05, -1.55, -0.50, -0.23, 0],
        [3, 1.80, 0, -2.80, -1.10, 0],
        [0, 5.8271, -1.6487, -1.6118, -0.25949, -1.5666],
        [0, 2.0785, -9.7846, -3.368, -0.24528, 13.074],
    ],
    "restricted_trend": [
        [2, 4.05, 0.50, -0.23, -0.07, 0],
        [3, 5.70, 3.20, -1.30, -0.50, 0],
        [0, 5.8658, 2.5595, -0.34443, -0.077991, -1.7552],
        [0, 1.9955, -5.5428, 1.2425, 0.41949, 12.841],
    ],
    "trend": [
        [2, 2.85, -5.10, -0.10, -0.06, 1.35],
        [3, 4.00, 0.80, -5.80, -2.66, 0],
        [0, 5.6364, -0.90531, -3.5166, -0.47966, -0.21447],
        [0, 2.0899, -5.3303, -7.1523, -0.2526, 12.393],
    ],
}
# A bootstrap stops once its p-values are certain to end above this and above the test's level, so
# no decision changes (Besag and Clifford, 1991).
EXACT_BELOW = 0.1


@dataclass(frozen=True)
class RankTests:
    """Each array is (2, n): the trace and the maximum-eigenvalue test, by null rank."""

    statistics: Floats
    asymptotic: Floats | None
    """None with exogenous variables, which change the limit distributions."""
    bootstrap: Floats


def rank_tests(problem: Johansen, spec: CvarSpec, rng: np.random.Generator) -> RankTests:
    statistics = problem.rank_statistics()
    enough = max(spec.significance, EXACT_BELOW) * (spec.replications + 1)
    by_rank = []
    for rank, observed in enumerate(statistics.T):
        logging.getLogger(__name__).info("bootstrapping the test of rank %d", rank)
        replicated = np.empty((0, 2))
        for batch in null_statistics(problem, rank, spec.replications, rng):
            replicated = np.concatenate([replicated, batch])
            if (replicated >= observed).sum(axis=0).min() >= enough:
                break
        by_rank.append(bootstrap_pvalue(observed, replicated))
    tabulated = not (spec.exogenous or spec.exogenous_long_run)
    asymptotic = asymptotic_pvalues(statistics, spec.deterministic) if tabulated else None
    return RankTests(statistics, asymptotic, np.column_stack(by_rank))


def asymptotic_pvalues(statistics: Floats, case: Case) -> Floats:
    """P-values of (2, n) `statistics`, from the gamma distributions of Doornik (1998)."""
    d = np.arange(statistics.shape[-1], 0, -1)
    moments = np.array(SURFACES[case]) @ np.array([d**2, d, d**0, d == 1, d == 2, np.sqrt(d)])
    mean, variance = moments[0::2], moments[1::2]
    return np.asarray(gammaincc(mean**2 / variance, statistics * mean / variance))


def null_statistics(
    problem: Johansen, rank: int, replications: int, rng: np.random.Generator
) -> Iterator[Floats]:
    """Batches (B, 2) of the statistics of `rank`, in samples from the model at that rank."""
    for batch in replicate(problem.design, problem.at_rank(rank), replications, rng):
        yield batch.rank_statistics()[..., rank]


def select_rank(pvalues: Floats, significance: float) -> int:
    """The first null rank that is not rejected; full rank if all are."""
    return next((rank for rank, p in enumerate(pvalues) if p > significance), len(pvalues))
