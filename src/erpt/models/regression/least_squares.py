"""One regression for each area, at once, with each period's influence on the estimates."""

from dataclasses import dataclass

import numpy as np

from erpt.core.arrays import Bools, Floats

ROWS_FOR_EACH_COEFFICIENT = 2
LARGEST_INFLATION = 1e8  # of a variance by collinearity


@dataclass(frozen=True)
class Estimate:
    """K figures for each of A areas, from T periods. An area that is not `usable` has zeros."""

    value: Floats
    """(A, K)"""
    influence: Floats
    """(A, T, K): what leaving a period out takes away. Its squares add up to HC3's variance."""
    plain_variance: Floats
    """(A, K) if errors had one variance: steadier than HC3's, so better as a weight."""
    usable: Bools
    """(A,)"""

    @property
    def sd(self) -> Floats:
        return np.asarray(np.sqrt(np.square(self.influence).sum(axis=1)))

    def column(self, k: int) -> "Estimate":
        at = slice(k, k + 1)
        return Estimate(
            self.value[:, at], self.influence[..., at], self.plain_variance[:, at], self.usable
        )


@dataclass(frozen=True)
class Regression:
    coefficients: Floats
    """(A, K)"""
    influence: Floats
    """(A, T, K)"""
    plain_covariance: Floats
    """(A, K, K)"""
    rows: Bools
    """(A, T) the observations."""
    needed: Floats
    """(A,) the fewest observations that will do."""
    usable: Bools

    def linear(self, gradient: Floats, value: Floats | None = None) -> Estimate:
        """Functions of the coefficients with `gradient` (A or none, K, H), by the delta method."""
        if value is None:
            value = (self.coefficients[:, None] @ gradient)[:, 0]
        plain = (gradient * (self.plain_covariance @ gradient)).sum(axis=1)
        return Estimate(value, self.influence @ gradient, plain, self.usable)


def regress(y: Floats, x: Floats, essential: int) -> Regression:
    """y (A, T) on x (A, T, K), on the rows without NaN (MacKinnon and White, 1985, for HC3).

    A column of zeros drops out, unless it is one of the first `essential`.
    """
    rows = ~np.isnan(y + x.sum(axis=-1))
    y, x = np.where(rows, y, 0.0), np.where(rows[..., None], x, 0.0)
    gram = x.mT @ x
    size = np.sqrt(np.diagonal(gram, axis1=1, axis2=2))
    absent = size == 0
    scale = np.where(absent, 1.0, size)
    scale = scale[:, :, None] * scale[:, None, :]
    # The ridge only keeps a singular area from stopping the others: it is then not usable.
    inverse = np.linalg.inv(gram / scale + np.eye(x.shape[-1]) * (absent + 1e-13)[:, None])
    count, rank = rows.sum(axis=1), (~absent).sum(axis=1)
    needed = ROWS_FOR_EACH_COEFFICIENT * np.maximum(rank, essential)
    usable = (count >= needed) & ~absent[:, :essential].any(axis=1)
    usable &= np.abs(inverse).max(axis=(1, 2)) < LARGEST_INFLATION
    inverse *= usable[:, None, None] / scale
    spread = x @ inverse
    coefficients = (y[:, None] @ spread)[:, 0]
    residuals = y - (x @ coefficients[..., None])[..., 0]
    free = 1 - np.einsum("atk,atk->at", spread, x)
    # A dummy for one period fits it exactly, and that period then says nothing.
    left_out = np.where(free > 1e-8, residuals / np.maximum(free, 1e-8), 0.0)
    variance = np.square(residuals).sum(axis=1) / np.maximum(count - rank, 1)
    plain = variance[:, None, None] * inverse
    return Regression(coefficients, spread * left_out[..., None], plain, rows, needed, usable)
