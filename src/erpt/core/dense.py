"""Linear algebra on small dense matrices, for use inside kernels.

At these sizes plain loops beat LAPACK's call overhead, and they compile far faster than
`np.linalg`. Nothing allocates. Pass C-contiguous float64 arrays, so that each function compiles
once. A triangular factor is lower, with zeros above its diagonal.
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel


@kernel
def cholesky(matrix: Floats, lower: Floats) -> bool:
    """Write L with L L' = `matrix` (n, n) into `lower`; False if it is not positive definite.

    Only the lower triangle of `matrix` is read, and `lower` may be `matrix` itself.
    """
    n = matrix.shape[0]
    for j in range(n):
        pivot = matrix[j, j]
        for k in range(j):
            pivot -= lower[j, k] * lower[j, k]
        if not 0.0 < pivot < math.inf:
            return False
        root = math.sqrt(pivot)
        lower[j, j] = root
        for i in range(j + 1, n):
            total = matrix[i, j]
            for k in range(j):
                total -= lower[i, k] * lower[j, k]
            lower[i, j] = total / root
            lower[j, i] = 0.0
    return True


@kernel
def solve_lower(lower: Floats, vector: Floats) -> None:
    """Overwrite `vector` (n,) with L^-1 vector."""
    for i in range(lower.shape[0]):
        total = vector[i]
        for k in range(i):
            total -= lower[i, k] * vector[k]
        vector[i] = total / lower[i, i]


@kernel
def solve_lower_transposed(lower: Floats, vector: Floats) -> None:
    """Overwrite `vector` (n,) with L'^-1 vector."""
    for i in range(lower.shape[0] - 1, -1, -1):
        value = vector[i] / lower[i, i]
        vector[i] = value
        for k in range(i):
            vector[k] -= lower[i, k] * value


@kernel
def invert_lower(lower: Floats, inverse: Floats) -> None:
    """Write L^-1 (n, n) into `inverse`, which must be another array."""
    n = lower.shape[0]
    for i in range(n):
        for j in range(n):
            inverse[i, j] = 0.0
        inverse[i, i] = 1.0
        for k in range(i):
            factor = lower[i, k]
            for j in range(k + 1):
                inverse[i, j] -= factor * inverse[k, j]
        for j in range(i + 1):
            inverse[i, j] /= lower[i, i]


@kernel
def draw_normal(rng: np.random.Generator, precision_factor: Floats, vector: Floats) -> None:
    """Overwrite `vector` = b (n,) with a draw from N(P^-1 b, P^-1), given L with L L' = P."""
    solve_lower(precision_factor, vector)
    for i in range(len(vector)):
        vector[i] += rng.standard_normal()
    solve_lower_transposed(precision_factor, vector)


@kernel
def draw_inverse_wishart(
    rng: np.random.Generator, scale_factor: Floats, degrees: float, factor: Floats, work: Floats
) -> None:
    """Write the Cholesky factor of a draw from IW(S, degrees) into `factor`; all are (n, n).

    `scale_factor` is the Cholesky factor C of S, and the draw has mean S / (degrees - n - 1).
    Bartlett's decomposition in reverse order gives a lower A with A'A ~ Wishart(I, degrees), so
    the factor is C A^-1, with no further decomposition. `work` is overwritten.
    """
    n = scale_factor.shape[0]
    for i in range(n):
        for j in range(i):
            work[i, j] = rng.standard_normal()
        work[i, i] = math.sqrt(2.0 * rng.standard_gamma(0.5 * (degrees - (n - 1 - i))))
    for i in range(n):
        for j in range(n - 1, -1, -1):
            total = scale_factor[i, j] if j <= i else 0.0
            for k in range(j + 1, i + 1):
                total -= factor[i, k] * work[k, j]
            factor[i, j] = total / work[j, j]
