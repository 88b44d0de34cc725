"""The kernel behind tests that one vector of a given space is orthogonal to beta.

In canonical coordinates the likelihood of an (n1, r) matrix b falls with det(b'Db) / det(b'b),
where D = diag(1 - lambda). Among the b orthogonal to a vector k, the least value is the product of
the r smallest eigenvalues of D on k's complement. That leaves a search over k's direction.
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel

Care = tuple[int, int, float]
"""Points of a great circle's grid, steps of the golden section, and the least gain of a sweep."""

# The objective is a minimum of functions of bounded curvature, so it has no narrow wells that a
# grid this fine could step over.
EXACT, ROUGH = (24, 28, 1e-11), (10, 9, 1e-4)
GOLDEN = (math.sqrt(5) - 1) / 2
MAX_SWEEPS = 200


@kernel
def least_log_products(
    diagonals: Floats, bases: Floats, count: int, rough: bool
) -> tuple[Floats, Floats]:
    """The least sum of logs (B,) of the `count` smallest eigenvalues, and its k (B, n1).

    `diagonals` is (B, n1), rising and positive; `bases` (B, size, n1) has orthonormal rows.
    A `rough` search takes one start and stops early. It can only err upwards.
    """
    problems, size, length = bases.shape
    care = ROUGH if rough else EXACT
    least, best_k = np.empty(problems), np.empty((problems, length))
    k, work = np.empty(length), np.empty((3, length))
    for problem in range(problems):
        best = math.inf
        # One great circle covers a plane; larger spaces may have several local minima.
        for start in range(1 if rough or size <= 2 else size):
            for i in range(length):
                k[i] = bases[problem, start, i]
            value = _descend(diagonals[problem], count, bases[problem], k, care, work)
            if value < best:
                best = value
                for i in range(length):
                    best_k[problem, i] = k[i]
        least[problem] = math.log(best)
    return least, best_k


@kernel
def _descend(
    diagonal: Floats, count: int, basis: Floats, k: Floats, care: Care, work: Floats
) -> float:
    """Move `k` along great circles towards each basis vector, then along the sweep's net move."""
    origin, towards, weights = work[0], work[1], work[2]
    value = _product(diagonal, count, k, k, 0.0, weights)
    for _ in range(MAX_SWEEPS):
        before = value
        for i in range(len(k)):
            origin[i] = k[i]
        for line in range(len(basis) + 1):
            for i in range(len(k)):
                towards[i] = basis[line, i] if line < len(basis) else origin[i]
            if _orthonormalise(towards, k):
                value = _best_on_circle(diagonal, count, k, towards, care, weights)
                if len(basis) == 2:
                    return value
        if value > before * (1 - care[2]):
            break
    return value


@kernel
def _orthonormalise(vector: Floats, unit: Floats) -> bool:
    """Make `vector` a unit vector orthogonal to `unit`; false if it is parallel to it."""
    along, squares = 0.0, 0.0
    for i in range(len(unit)):
        along += vector[i] * unit[i]
    for i in range(len(unit)):
        vector[i] -= along * unit[i]
        squares += vector[i] ** 2
    for i in range(len(unit)):
        vector[i] /= math.sqrt(squares)
    return squares > 1e-10


@kernel
def _best_on_circle(
    diagonal: Floats, count: int, k: Floats, towards: Floats, care: Care, weights: Floats
) -> float:
    """Turn `k` to the best point of its great circle: refine every local minimum of a grid."""
    step = math.pi / care[0]
    last = _product(diagonal, count, k, towards, -step, weights)
    here = _product(diagonal, count, k, towards, 0.0, weights)
    best, best_angle = here, 0.0
    for point in range(care[0]):
        ahead = _product(diagonal, count, k, towards, (point + 1) * step, weights)
        if here <= last and here <= ahead:
            value, angle = _golden_section(diagonal, count, k, towards, point * step, care, weights)
            if value < best:
                best, best_angle = value, angle
        last, here = here, ahead
    squares = 0.0
    for i in range(len(k)):
        k[i] = math.cos(best_angle) * k[i] + math.sin(best_angle) * towards[i]
        squares += k[i] ** 2
    for i in range(len(k)):
        k[i] /= math.sqrt(squares)
    return best


@kernel
def _golden_section(
    diagonal: Floats,
    count: int,
    k: Floats,
    towards: Floats,
    angle: float,
    care: Care,
    weights: Floats,
) -> tuple[float, float]:
    """The least value within one grid step of `angle`, and its angle."""
    near, far = angle - math.pi / care[0], angle + math.pi / care[0]
    angle = far + GOLDEN * (near - far)
    value = _product(diagonal, count, k, towards, angle, weights)
    for _ in range(care[1]):
        trial = near + GOLDEN * (far - near)
        trial_value = _product(diagonal, count, k, towards, trial, weights)
        if trial_value < value:
            near, angle, value = angle, trial, trial_value
        else:
            near, far = trial, near
    return value, angle


@kernel
def _product(
    diagonal: Floats, count: int, k: Floats, towards: Floats, angle: float, weights: Floats
) -> float:
    """The product of the `count` smallest eigenvalues, with `k` turned by `angle`."""
    cosine, sine = math.cos(angle), math.sin(angle)
    for i in range(len(k)):
        weights[i] = (cosine * k[i] + sine * towards[i]) ** 2
    product = 1.0
    for i in range(count):
        product *= _secular_root(diagonal, weights, i)
    return product


@kernel
def _secular_root(diagonal: Floats, weights: Floats, i: int) -> float:
    """The root of sum(weights / (diagonal - x)) between entries i and i + 1 (Golub, 1973).

    Newton's method, kept inside a bracket, on the sum times the distances to those two poles.
    """
    low, high = diagonal[i], diagonal[i + 1]
    x = (low + high) / 2
    while high - low > 1e-14 * high:
        rest, rest_slope = 0.0, 0.0
        for j in range(len(diagonal)):
            if j != i and j != i + 1:
                inverse = 1 / (diagonal[j] - x)
                rest += weights[j] * inverse
                rest_slope += weights[j] * inverse * inverse
        left, right = x - diagonal[i], diagonal[i + 1] - x
        value = weights[i + 1] * left - weights[i] * right + left * right * rest
        slope = weights[i + 1] + weights[i] + (right - left) * rest + left * right * rest_slope
        low, high = (x, high) if value < 0 else (low, x)
        newton = x - value / slope
        if low <= newton <= high and abs(newton - x) <= 1e-7 * min(left, right):
            return float(newton)
        x = newton if low < newton < high else (low + high) / 2
    return float(x)
