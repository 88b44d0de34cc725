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
    work, scale = np.empty((n, n)), np.empty((n, n))
    lower, draw = np.empty((n, n, k)), np.empty((n, k))
    involved = n - model.dropped[0, 0] if len(model.dropped) else 0
    constraints = np.empty((len(model.dropped) + 1, involved * k))
    unit = np.empty((n, k))
    for sweep in range(sweeps):
        invert_lower(factor, work)
        _precisions(model, work, lower, draw)
        _factor_all(lower)
        _solve_all(lower, draw)
        for i in range(n):
            for j in range(k):
                draw[i, j] += rng.standard_normal()
        if len(model.dropped):
            _condition_on_zeros(model, lower, draw, constraints, unit)
        _solve_all_transposed(lower, draw)
        _error_scale(model, draw, scale)
        if not cholesky(scale, scale):
            return False
        draw_inverse_wishart(rng, scale, model.degrees, factor, work)
        for i in range(n):
            for j in range(k):
                turned[sweep, i, j] = draw[i, j]
            for j in range(n):
                factors[sweep, i, j] = factor[i, j]
    return True


@kernel
def _precisions(model: Conditionals, inverse: Floats, precisions: Floats, pull: Floats) -> None:
    """Each column's posterior precision (n, n, k), and that times its mean (n, k)."""
    n, k = pull.shape
    for a in range(n):
        for j in range(k):
            pull[a, j] = model.prior_pull[a, j]
        for b in range(n):
            entry = 0.0
            for i in range(max(a, b), n):
                entry += inverse[i, a] * inverse[i, b]
            for j in range(k):
                precisions[a, b, j] = entry
                pull[a, j] += entry * model.least_squares[b, j]
        for j in range(k):
            precisions[a, a, j] += model.shrinkage[a, j]


@kernel
def _factor_all(lower: Floats) -> None:
    """Cholesky factors of (n, n, k) in place, with reciprocals on the diagonal."""
    n, _, k = lower.shape
    for b in range(n):
        for a in range(b, n):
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
def _error_scale(model: Conditionals, draw: Floats, scale: Floats) -> None:
    """The lower triangle of the prior's scale plus the sum of squared errors at C = `draw`."""
    n, k = draw.shape
    centre = model.least_squares
    for a in range(n):
        for b in range(a + 1):
            total = model.scale[a, b]
            for j in range(k):
                total += (draw[a, j] - centre[a, j]) * (draw[b, j] - centre[b, j])
            scale[a, b] = total
