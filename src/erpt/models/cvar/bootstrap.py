"""Wild-bootstrap samples of a fitted model (Cavaliere, Rahbek and Taylor, 2014)."""

from collections.abc import Iterator

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.errors import Inconclusive
from erpt.models.cvar.design import Design
from erpt.models.cvar.johansen import Johansen, Vecm
from erpt.models.cvar.resample import resampled_factors

# Replications are made in batches, so that memory does not grow with their number.
BATCH = 500


def replicate(
    design: Design, model: Vecm, replications: int, rng: np.random.Generator
) -> Iterator[Johansen]:
    """Batches of samples from `model`, with each period's residuals given one random sign."""
    for done in range(0, replications, BATCH):
        shape = (min(BATCH, replications - done), design.observations)
        yield resample(design, model, rng.integers(2, size=shape, dtype=np.bool_))


def resample(design: Design, model: Vecm, flips: Bools) -> Johansen:
    """The samples from the observed initial values whose residuals change sign at `flips`."""
    residuals = model.residuals(design)
    oldest_first = np.hstack(np.hsplit(model.in_levels, design.lags)[::-1])
    factors = resampled_factors(
        np.ascontiguousarray(design.columns.T),
        len(design.free_terms),
        design.usable,
        np.ascontiguousarray(oldest_first),
        np.ascontiguousarray(_onto_common_trends(model, residuals)),
        np.ascontiguousarray(residuals),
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
