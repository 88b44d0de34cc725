"""The kernel of the wild bootstrap: simulate a sample, build its regression and factor it."""

import math

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.jit import kernel

# Rows padded with zeros to a multiple of this leave no scalar tail to the vectorised loops, which
# nearly halves the time.
PADDING = 32


@kernel
def resampled_factors(
    columns: Floats,
    free_terms: int,
    usable: Bools,
    coefficients: Floats,
    carry: Floats,
    residuals: Floats,
    innovations: Floats,
    flips: Bools,
) -> Floats:
    """(B, m, m) triangular factors of B samples whose `innovations` change sign at `flips` (B, T).

    `columns` (m, T) is the observed regression. A bootstrap sample less the observed one follows
    the same VAR without deterministic terms, so only that difference is simulated.
    `coefficients` is (n, n * lags), the oldest lag first; `residuals` (T, n) are the observed
    sample's under those coefficients.
    """
    size, n = len(columns), len(coefficients)
    lags = coefficients.shape[1] // n
    factors = np.zeros((len(flips), size, size))
    deviation = np.zeros(len(usable) * n)
    work = np.zeros((size, math.ceil(len(residuals) / PADDING) * PADDING))
    for draw in range(len(flips)):
        _simulate(deviation, usable, coefficients, carry, residuals, innovations, flips[draw])
        _build_columns(work, columns, deviation, usable, free_terms, n, lags)
        _gram_schmidt(work, factors[draw])
    return factors


@kernel
def _simulate(
    deviation: Floats,
    usable: Bools,
    coefficients: Floats,
    carry: Floats,
    residuals: Floats,
    innovations: Floats,
    flips: Bools,
) -> None:
    """Fill `deviation` (N * n). Where there is no observation, `carry` (n, n) takes it along."""
    n, width = coefficients.shape
    row = 0
    for t in range(width // n, len(usable)):
        if usable[t]:
            past = deviation[t * n - width : t * n]
            sign = 1.0 - 2.0 * flips[row]
            for i in range(n):
                total = sign * innovations[row, i] - residuals[row, i]
                for j in range(width):
                    total += coefficients[i, j] * past[j]
                deviation[t * n + i] = total
            row += 1
        else:
            for i in range(n):
                total = 0.0
                for j in range(n):
                    total += carry[i, j] * deviation[(t - 1) * n + j]
                deviation[t * n + i] = total


@kernel
def _build_columns(
    work: Floats,
    columns: Floats,
    deviation: Floats,
    usable: Bools,
    free_terms: int,
    n: int,
    lags: int,
) -> None:
    """Write the observed `columns` plus those of `deviation` into `work`."""
    size, count = columns.shape
    for i in range(size):
        for row in range(count):
            work[i, row] = columns[i, row]
    path = deviation.reshape(len(usable), n)
    row = 0
    for t in range(len(usable)):
        if usable[t]:
            for i in range(n):
                for lag in range(1, lags):
                    change = path[t - lag, i] - path[t - lag - 1, i]
                    work[free_terms + (lag - 1) * n + i, row] += change
                work[free_terms + (lags - 1) * n + i, row] += path[t - 1, i]
                work[size - n + i, row] += path[t, i] - path[t - 1, i]
            row += 1


@kernel
def _gram_schmidt(work: Floats, factor: Floats) -> None:
    """Modified Gram-Schmidt on the rows of `work` (m, T), which it overwrites."""
    size, count = work.shape
    for i in range(size):
        pivot = work[i]
        squares = 0.0
        for t in range(count):
            squares += pivot[t] * pivot[t]
        length = math.sqrt(squares)
        factor[i, i] = length
        for j in range(i + 1, size):
            other = work[j]
            product = 0.0
            for t in range(count):
                product += pivot[t] * other[t]
            factor[i, j] = product / length
            share = product / squares
            for t in range(count):
                other[t] -= share * pivot[t]
