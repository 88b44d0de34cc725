"""The simulation smoother of Durbin and Koopman (2002), for a random walk with many states.

It inverts nothing of the state's size, and each state enters one equation only. A period then costs
(r + 1) m^2 multiplications for m states and r equations; Carter and Kohn (1994) need several m^3.
"""

from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Bools, Floats, Ints
from erpt.core.dense import cholesky, invert_lower
from erpt.core.jit import kernel

# One pass over the states' covariance takes in this many equations.
PASS = 5
# Rows of whole vectors are updated about twice as fast.
VECTOR = 8


class Regression(NamedTuple):
    """outcomes[t, i] = sum of regressors[t, a] states[t, a] over equation i's states + noise."""

    outcomes: Floats
    """(T, r)"""
    regressors: Floats
    """(T, m)"""
    edges: Ints
    """(r + 1,) where each equation's states start, and m."""
    noise: Floats
    """(T, r, r) Cholesky factors of the noise's covariance."""
    seen: Bools
    """(T,) the periods that count."""


@kernel
def draw_walk(
    regression: Regression, first: Floats, drift_factor: Floats, path: Floats, errors: Floats
) -> None:
    """Turn standard normals in `path` (T, m) and `errors` (T, r) into a draw of the states.

        path[t] = path[t-1] + N(0, F F'),     from path[0] ~ N(0, diag(first^2)),

    where F is `drift_factor`. The draw is left in `path`; zeros give the smoothed mean.
    """
    outcomes, x, edges, noise, seen = regression
    (periods, m), r = x.shape, outcomes.shape[1]
    steps = np.dot(path, drift_factor.T)
    for a in range(m):
        steps[0, a] = first[a] * path[0, a]
    for t in range(periods):
        for a in range(m):
            path[t, a] = steps[t, a] + (path[t - 1, a] if t else 0.0)
        for i in range(r - 1, -1, -1):
            left = outcomes[t, i]
            for j in range(i + 1):
                left -= noise[t, i, j] * errors[t, j]
            for a in range(edges[i], edges[i + 1]):
                left -= x[t, a] * path[t, a]
            errors[t, i] = left

    drift = np.dot(drift_factor, drift_factor.T)
    gains, whitening = _filter(regression, errors, first, drift)

    # Going backward: a step's smoothed mean is its covariance times its score.
    scores, score, surprises = np.empty((periods, m)), np.zeros(m), np.empty(r)
    for t in range(periods - 1, -1, -1):
        for i in range(r if seen[t] else 0):
            surprise = errors[t, i]
            for a in range(m):
                surprise -= gains[t, i, a] * score[a]
            surprises[i] = surprise
        for j in range(r if seen[t] else 0):
            weight = 0.0
            for i in range(j, r):
                weight += whitening[t, i, j] * surprises[i]
            for a in range(edges[j], edges[j + 1]):
                score[a] += x[t, a] * weight
        for a in range(m):
            scores[t, a] = score[a]
    steps = np.dot(scores, drift)
    for a in range(m):
        score[a] *= first[a] * first[a]
    for t in range(periods):
        for a in range(m):
            score[a] += steps[t, a] if t else 0.0
            path[t, a] += score[a]


@kernel
def _filter(
    regression: Regression, errors: Floats, first: Floats, drift: Floats
) -> tuple[Floats, Floats]:
    """The Kalman filter. Turns `errors` (T, r) from outcomes into whitened prediction errors.

    Returns their covariances with the states (T, r, m; padded) and what whitens them (T, r, r).
    """
    _, x, edges, noise, seen = regression
    (periods, m), r = x.shape, errors.shape[1]
    lanes, rows = m + -m % VECTOR, r + -r % PASS
    gains, whitening = np.zeros((periods, rows, lanes)), np.empty((periods, r, r))
    covariance, growth, mean = np.zeros((m, lanes)), np.zeros((m, lanes)), np.zeros(lanes)
    # The covariance of each equation's fit with the states, and of the prediction errors.
    shared, spread, inverse = np.zeros((r, lanes)), np.empty((r, r)), np.empty((r, r))
    for i in range(r):
        for a in range(edges[i], edges[i + 1]):
            covariance[a, a] = first[a] * first[a]
            shared[i, a] = x[0, a] * covariance[a, a]
            for b in range(m):
                growth[a, b] = drift[a, b]

    for t in range(periods):
        if seen[t]:
            for j in range(r):
                for a in range(edges[j], edges[j + 1]):
                    errors[t, j] -= x[t, a] * mean[a]
                for i in range(j, r):
                    total = 0.0
                    for a in range(edges[j], edges[j + 1]):
                        total += shared[i, a] * x[t, a]
                    for k in range(j + 1):
                        total += noise[t, i, k] * noise[t, j, k]
                    spread[i, j] = total
            if not cholesky(spread, spread):
                raise np.linalg.LinAlgError
            invert_lower(spread, inverse)
            for i in range(r - 1, -1, -1):
                error = 0.0
                for j in range(i + 1):
                    entry = whitening[t, i, j] = inverse[i, j]
                    error += entry * errors[t, j]
                    for a in range(lanes):
                        gains[t, i, a] += entry * shared[j, a]
                errors[t, i] = error
                for a in range(lanes):
                    mean[a] += gains[t, i, a] * error

        for i in range(r):
            for a in range(lanes):
                shared[i, a] = 0.0
        for k in range(0, rows if t + 1 < periods else 0, PASS):
            last = 1.0 if k + PASS == rows else 0.0
            for i in range(r):
                for a in range(edges[i], edges[i + 1]):
                    g0, g1, g2 = gains[t, k, a], gains[t, k + 1, a], gains[t, k + 2, a]
                    g3, g4, ahead = gains[t, k + 3, a], gains[t, k + 4, a], last * x[t + 1, a]
                    for b in range(lanes):
                        learnt = g0 * gains[t, k, b] + g1 * gains[t, k + 1, b]
                        learnt += g2 * gains[t, k + 2, b] + g3 * gains[t, k + 3, b]
                        learnt += g4 * gains[t, k + 4, b]
                        entry = covariance[a, b] + last * growth[a, b] - learnt
                        covariance[a, b] = entry
                        shared[i, b] += ahead * entry
    return gains, whitening
