"""Gibbs sweeps one equation at a time, for a prior whose precision is no Kronecker product.

Given Sigma and the other equations, one equation is a regression whose errors are shifted by what
the others' predict of them (Carriero, Chan, Clark and Marcellino, 2022). Each equation has its own
basis, in which both X'X and its prior precision are diagonal.
"""

import math
from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.dense import cholesky, draw_inverse_wishart, invert_lower
from erpt.core.jit import kernel
from erpt.models.svar.gibbs import error_scale


class Equations(NamedTuple):
    """B = C W' with W'X'X W = I."""

    basis: Floats
    """(k, k) W."""
    least_squares: Floats
    """(n, k) the least-squares C."""
    axes: Floats
    """(n, k, k) orthonormal rows that span an equation's C; zero rows for dropped coefficients."""
    shrinkage: Floats
    """(n, k) the prior precision along the axes."""
    prior_pull: Floats
    """(n, k) that precision times the prior mean."""
    scale: Floats
    """(n, n) the prior's scale plus the least-squares residuals' sum of squares."""
    degrees: float


@kernel
def run_equations(
    rng: np.random.Generator,
    model: Equations,
    factor: Floats,
    gaps: Floats,
    turned: Floats,
    factors: Floats,
) -> bool:
    """As `run_sweeps`. The state is `factor` and the (n, k) `gaps`, least squares less C."""
    sweeps, n, k = turned.shape
    inverse, scale, weights, target = np.empty((n, n)), np.empty((n, n)), np.empty(n), np.empty(k)
    for sweep in range(sweeps):
        invert_lower(factor, inverse)
        for i in range(n):
            for other in range(n):
                weights[other] = 0.0
                for a in range(n):
                    weights[other] += inverse[a, i] * inverse[a, other]
            _draw_equation(rng, model, i, weights, gaps, target)
        error_scale(model.scale, gaps, scale)
        if not cholesky(scale, scale):
            return False
        draw_inverse_wishart(rng, scale, model.degrees, factor, inverse)
        for i in range(n):
            for j in range(k):
                turned[sweep, i, j] = model.least_squares[i, j] - gaps[i, j]
            for j in range(n):
                factors[sweep, i, j] = factor[i, j]
    return True


@kernel
def _draw_equation(
    rng: np.random.Generator, model: Equations, i: int, weights: Floats, gaps: Floats, pull: Floats
) -> None:
    """Renew `gaps[i]`, given the (n,) `weights` in row i of Sigma's inverse."""
    n, k = gaps.shape
    for j in range(k):
        gaps[i, j], pull[j] = model.least_squares[i, j], 0.0
    for other in range(n):
        for j in range(k):
            pull[j] += weights[other] * gaps[other, j]
    for axis in range(k):
        total = model.prior_pull[i, axis]
        for j in range(k):
            total += model.axes[i, axis, j] * pull[j]
        precision = weights[i] + model.shrinkage[i, axis]
        value = total / precision + rng.standard_normal() / math.sqrt(precision)
        for j in range(k):
            gaps[i, j] -= value * model.axes[i, axis, j]
