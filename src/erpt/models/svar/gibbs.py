"""Gibbs sweeps of a VAR under an independent normal-inverse-Wishart prior.

With B = C W', W'X'X W = I and a diagonal prior precision, the k columns of C (n, k) are
independent given Sigma. A sweep thus factors k matrices of size n, side by side, in place of one
of size n k.
"""

import math
from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Floats, Ints
from erpt.core.dense import cholesky, draw_inverse_wishart, invert_lower
from erpt.core.jit import kernel
from erpt.core.normals import fill_normal
from erpt.models.svar.orthogonal import orthonormalise


class Conditionals(NamedTuple):
    basis: Floats
    """(k, k) W."""
    least_squares: Floats
    """(n, k) the least-squares C."""
    shrinkage: Floats
    """(n, k) the prior precision of C."""
    prior_pull: Floats
    """(n, k) that precision times the prior mean."""
    scale: Floats
    """(n, n) the prior's scale plus the least-squares residuals' sum of squares."""
    degrees: float
    dropped: Ints
    """(m, 2) equation and regressor of each coefficient of B that is zero, in ascending order."""


@kernel
def run_sweeps(
    rng: np.random.Generator, model: Conditionals, factor: Floats, turned: Floats, factors: Floats
) -> bool:
    """Fill `turned` (S, n, k) with C and `factors` (S, n, n) with Sigma's Cholesky factor.

    `factor` is the chain's state. False if a covariance is numerically singular.
    """
    sweeps, n, k = turned.shape
    centre, shrinkage, prior_pull = model.least_squares, model.shrinkage, model.prior_pull
    work, scale, least = np.empty((n, n)), np.empty((n, n)), model.scale
    lower, gaps = np.empty((n, n, k)), np.empty((n, k))
    involved = n - model.dropped[0, 0] if len(model.dropped) else 0
    constraints = np.empty((len(model.dropped) + 1, involved * k))
    unit, noise = np.empty((n, k)), np.empty(n * k)
    for sweep in range(sweeps):
        invert_lower(factor, work)
        _factor_all(work, shrinkage, lower)
        # We draw C less its least-squares value, on which only the prior pulls.
        for i in range(n):
            for j in range(k):
                gaps[i, j] = prior_pull[i, j] - shrinkage[i, j] * centre[i, j]
        _solve_all(lower, gaps)
        fill_normal(rng, noise)
        for i in range(n):
            for j in range(k):
                gaps[i, j] += noise[i * k + j]
        if involved:
            _add_whitened(lower, centre, 1.0, gaps)
            _condition_on_zeros(model, lower, gaps, constraints, unit)
            _add_whitened(lower, centre, -1.0, gaps)
        _solve_all_transposed(lower, gaps)
        error_scale(least, gaps, scale)
        if not cholesky(scale, scale):
            return False
        draw_inverse_wishart(rng, scale, model.degrees, factor, work)
        for i in range(n):
            for j in range(k):
                turned[sweep, i, j] = centre[i, j] + gaps[i, j]
            for j in range(n):
                factors[sweep, i, j] = factor[i, j]
    return True


@kernel
def _add_whitened(lower: Floats, columns: Floats, sign: float, total: Floats) -> None:
    """Add `sign` times L' `columns` to `total`, both (n, k)."""
    n, k = columns.shape
    for a in range(n):
        for j in range(k):
            total[a, j] += sign * columns[a, j] / lower[a, a, j]
        for b in range(a + 1, n):
            for j in range(k):
                total[a, j] += sign * lower[b, a, j] * columns[b, j]


@kernel
def _factor_all(inverse: Floats, shrinkage: Floats, lower: Floats) -> None:
    """Write the Cholesky factors L (n, n, k) of the columns' precisions, the diagonal inverted.

    `inverse` is that of Sigma's factor.
    """
    n, k = shrinkage.shape
    for b in range(n):
        for a in range(b, n):
            entry, own = 0.0, 1.0 * (a == b)
            for i in range(a, n):
                entry += inverse[i, a] * inverse[i, b]
            for j in range(k):
                lower[a, b, j] = entry + own * shrinkage[a, j]
            for i in range(b):
                for j in range(k):
                    lower[a, b, j] -= lower[a, i, j] * lower[b, i, j]
        for j in range(k):
            lower[b, b, j] = 1.0 / math.sqrt(lower[b, b, j])
        for a in range(b + 1, n):
            for j in range(k):
                lower[a, b, j] *= lower[b, b, j]


@kernel
def _solve_all(lower: Floats, columns: Floats) -> None:
    n, k = columns.shape
    for a in range(n):
        for b in range(a):
            for j in range(k):
                columns[a, j] -= lower[a, b, j] * columns[b, j]
        for j in range(k):
            columns[a, j] *= lower[a, a, j]


@kernel
def _solve_all_transposed(lower: Floats, columns: Floats) -> None:
    n, k = columns.shape
    for a in range(n - 1, -1, -1):
        for j in range(k):
            columns[a, j] *= lower[a, a, j]
        for b in range(a):
            for j in range(k):
                columns[b, j] -= lower[a, b, j] * columns[a, j]


@kernel
def _condition_on_zeros(
    model: Conditionals, lower: Floats, whitened: Floats, constraints: Floats, unit: Floats
) -> None:
    """Project a draw with identity covariance off the directions that move a dropped coefficient.

    That conditions it on their being zero, which under a diagonal prior is to leave them out.
    The factors are triangular, so equations before the first restricted one are not involved.
    """
    n, k = whitened.shape
    last, first = len(model.dropped), model.dropped[0, 0]
    for row in range(last):
        equation, regressor = model.dropped[row, 0], model.dropped[row, 1]
        if row == 0 or equation != model.dropped[row - 1, 0]:
            for i in range(n):
                for j in range(k):
                    unit[i, j] = 1.0 if i == equation else 0.0
            _solve_all(lower, unit)
        for i in range(first, n):
            for j in range(k):
                constraints[row, (i - first) * k + j] = unit[i, j] * model.basis[regressor, j]
        orthonormalise(constraints, row)
    for i in range(first, n):
        for j in range(k):
            constraints[last, (i - first) * k + j] = whitened[i, j]
    length = orthonormalise(constraints, last)
    for i in range(first, n):
        for j in range(k):
            whitened[i, j] = length * constraints[last, (i - first) * k + j]


@kernel
def error_scale(least: Floats, gaps: Floats, scale: Floats) -> None:
    """The lower triangle of Sigma's scale, which is `least` where the (n, k) `gaps` are zero."""
    n, k = gaps.shape
    for a in range(n):
        for b in range(a + 1):
            total = least[a, b]
            for j in range(k):
                total += gaps[a, j] * gaps[b, j]
            scale[a, b] = total
