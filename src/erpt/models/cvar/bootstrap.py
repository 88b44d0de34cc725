"""Wild-bootstrap samples of a fitted model (Cavaliere, Rahbek and Taylor, 2014)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.errors import Inconclusive
from erpt.models.cvar.design import Design
from erpt.models.cvar.johansen import Johansen, Vecm
from erpt.models.cvar.resample import resampled_factors

# Replications are made in batches that fit the processor's cache.
BATCH = 500


def replicate(
    design: Design, model: Vecm, replications: int, rng: np.random.Generator
) -> Iterator[Johansen]:
    """Batches of samples from `model`, with each period's residuals given one random sign."""
    for done in range(0, replications, BATCH):
        shape = (min(BATCH, replications - done), design.observations)
        yield resample(design, model, rng.integers(2, size=shape, dtype=np.bool_))


def replicate_again(
    problem: Johansen, rank: int, parents: Johansen, each: int, rng: np.random.Generator
) -> Johansen:
    """(P, each) samples from the models of the P replications `parents`.

    Their innovations are the observed residuals, turned to the covariance of the parent's.
    """
    design = problem.design
    root = np.linalg.cholesky(problem.covariance(rank))
    whiten = np.linalg.inv(root)
    white = problem.at_rank(rank).residuals(design) @ whiten.T
    # A symmetric root does not depend on the order of the variables.
    variances, axes = np.linalg.eigh(whiten @ parents.covariance(rank) @ whiten.T)
    innovations = white @ (axes * np.sqrt(variances)[:, None]) @ axes.mT @ root.T
    flips = rng.integers(2, size=(len(axes), each, design.observations), dtype=np.bool_)
    samples = map(partial(resample, design), parents.at_rank(rank).each(), flips, innovations)
    return Johansen(design, np.array([batch.factor for batch in samples]))


def resample(
    design: Design, model: Vecm, flips: Bools, innovations: Floats | None = None
) -> Johansen:
    """The samples from the observed initial values whose innovations change sign at `flips`.

    The `innovations` (T, n) are the model's residuals, unless others are given.
    """
    residuals, n = model.residuals(design), len(design.names)
    innovations = residuals if innovations is None else innovations
    oldest_first = model.in_levels.reshape(n, design.lags, n)[:, ::-1].reshape(n, -1)
    factors = resampled_factors(
        np.ascontiguousarray(design.columns.T),
        len(design.free_terms),
        design.usable,
        np.ascontiguousarray(oldest_first),
        np.ascontiguousarray(_onto_common_trends(model, innovations)),
        np.ascontiguousarray(residuals),
        np.ascontiguousarray(innovations),
        flips,
    )
    if not (np.isfinite(factors).all() and np.diagonal(factors, 0, 1, 2).all()):
        raise Inconclusive(
            f"the bootstrap at rank {model.rank} gives singular or explosive samples"
        )
    return Johansen(design, factors)


def _onto_common_trends(model: Vecm, residuals: Floats) -> Floats:
    """(n, n) projection onto beta's orthogonal complement, whatever the variables' units.

    After excluded periods a sample restarts from the observed values, shifted by as much as its
    common trends had strayed. Without the shift the trends would jump back across the gap.
    """
    beta = model.relations
    weighted = residuals.T @ residuals @ beta
    projection: Floats = np.eye(len(beta)) - weighted @ np.linalg.solve(beta.T @ weighted, beta.T)
    return projection


def bootstrap_pvalue(statistic: Floats | float, replicated: Floats) -> Floats:
    """The share of `replicated` (B, ...) at or above `statistic`, which counts as one of them."""
    return np.asarray((1 + (replicated >= statistic).sum(axis=0)) / (1 + len(replicated)))
