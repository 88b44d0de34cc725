"""Gram-Schmidt steps on the rows of a matrix, for use inside kernels."""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import inline_kernel


@inline_kernel
def orthonormalise(basis: Floats, row: int) -> float:
    """Project `basis[row]` off the orthonormal rows above it and scale it to length one.

    Returns its length before scaling.
    """
    size = basis.shape[1]
    for above in range(row):
        overlap = 0.0
        for i in range(size):
            overlap += basis[above, i] * basis[row, i]
        for i in range(size):
            basis[row, i] -= overlap * basis[above, i]
    square = 0.0
    for i in range(size):
        square += basis[row, i] * basis[row, i]
    length = math.sqrt(square)
    for i in range(size):
        basis[row, i] /= length
    return length


@inline_kernel
def draw_direction(rng: np.random.Generator, basis: Floats, row: int) -> None:
    """Make `basis[row]` uniform among the unit vectors orthogonal to the rows above it."""
    for i in range(basis.shape[1]):
        basis[row, i] = rng.standard_normal()
    orthonormalise(basis, row)
