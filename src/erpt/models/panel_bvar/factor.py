"""The Cholesky factor of the common mean's precision, in half of LAPACK's time at this size.

A system P x = b of size n is one array (n, width): P's upper triangle, then b, then zeros up to a
width that leaves the vectorised loops no remainder. Unsigned indices spare a test of their sign.
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel


@kernel
def empty_system(n: int) -> Floats:
    return np.zeros((n, n // 8 * 8 + 8))


@kernel
def factor_system(system: Floats) -> None:
    """Overwrite P with U, where U'U = P, and b with U'^-1 b. Rows are eliminated eight at once."""
    for i in range(len(system)):
        row, whole = system[i], i // 8 * 8
        first, width = np.uint64(whole), np.uint64(len(row))
        for r in range(0, whole, 8):
            a, b, c, d = system[r], system[r + 1], system[r + 2], system[r + 3]
            e, f, g, h = system[r + 4], system[r + 5], system[r + 6], system[r + 7]
            w = (a[i], b[i], c[i], d[i], e[i], f[i], g[i], h[i])
            for j in range(first, width):
                half = w[0] * a[j] + w[1] * b[j] + w[2] * c[j] + w[3] * d[j]
                row[j] -= half + w[4] * e[j] + w[5] * f[j] + w[6] * g[j] + w[7] * h[j]
        for r in range(whole, i):
            above, weight = system[r], system[r, i]
            for j in range(first, width):
                row[j] -= weight * above[j]
        if not 0.0 < row[i] < math.inf:
            raise np.linalg.LinAlgError
        scale = 1.0 / math.sqrt(row[i])
        for j in range(first, width):
            row[j] *= scale
        for j in range(whole, i):
            row[j] = 0.0


@kernel
def draw_from_system(system: Floats, normals: Floats) -> None:
    """Turn standard `normals` (n,) into a draw from N(P^-1 b, P^-1), given a factored system."""
    n = len(system)
    for i in range(n - 1, -1, -1):
        row = system[i]
        total = normals[i] + row[n]
        for j in range(np.uint64(i + 1), np.uint64(n)):
            total -= row[j] * normals[j]
        normals[i] = total / row[i]
