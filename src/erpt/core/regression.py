"""Lagged regressors, and the checks that turn bad data into a named reason."""

from collections.abc import Iterable, Sequence

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.errors import Inconclusive, Skipped

# For full rank, the least that the smallest singular value may be as a share of the largest.
RANK_TOLERANCE = 1e-7


def lagged(values: Floats, lags: Iterable[int]) -> Floats:
    """(T, n) to (T, n * number of lags), lag by lag; NaN where a lag precedes the sample."""
    blocks: list[Floats] = [np.empty((len(values), 0))]
    for lag in lags:
        block = np.full(values.shape, np.nan)
        block[lag:] = values[: max(len(values) - lag, 0)]
        blocks.append(block)
    return np.hstack(blocks)


def complete_rows(*blocks: Floats) -> Bools:
    """Rows without NaN in any block: an excluded period enters as neither observation nor lag."""
    return np.asarray(~np.isnan(np.hstack(blocks)).any(axis=1))


def require_observations(available: int, needed: int, what: str = "the sample") -> None:
    if available < needed:
        raise Skipped(
            f"too few observations: {what} has {available} usable, the model needs {needed}"
        )


def require_variation(values: Floats, names: Sequence[str]) -> None:
    """Refuse infinite or constant columns of (T, n) `values`; NaN is a missing observation."""
    for name, column in zip(names, values.T, strict=True):
        observed = column[~np.isnan(column)]
        if np.isinf(observed).any():
            raise Inconclusive(f"{name} holds an infinite value")
        if observed.size == 0 or np.ptp(observed) <= 1e-9 * max(np.abs(observed).max(), 1e-3):
            raise Inconclusive(f"{name} is constant over the sample")


def require_full_rank(values: Floats, names: Sequence[str], constant: bool = True) -> None:
    """Refuse (T, n) complete `values` whose columns, with any `constant`, are linearly dependent.

    Given the variables beside their lags, this also catches a singular residual covariance.
    """
    if constant:
        require_variation(values, names)
        values = values - values.mean(axis=0)
    standardised = values / np.maximum(np.linalg.norm(values, axis=0), np.finfo(float).tiny)
    _, singular, directions = np.linalg.svd(standardised, full_matrices=False)
    null = directions[singular < RANK_TOLERANCE * singular[0]]
    if len(null):
        involved = np.abs(null).max(axis=0) > 1e-3
        culprits = dict.fromkeys(n for n, used in zip(names, involved, strict=True) if used)
        raise Inconclusive(
            f"singular covariance: duplicated or exactly collinear series ({', '.join(culprits)})"
        )


def companion_roots(coefficients: Floats) -> Floats:
    """Moduli of a VAR's roots, largest first; `coefficients` is (n * lags, n), lag by lag."""
    size, n = coefficients.shape
    companion = np.eye(size, k=-n)
    companion[:n] = coefficients.T
    moduli: Floats = np.sort(np.abs(np.linalg.eigvals(companion)))[::-1]
    return moduli
