"""The simulation smoother of Durbin and Koopman (2002), for a random walk with many states.

It inverts nothing of the state's size, so a period costs 2 r m^2 multiplications for m states and
r observations, where that of Carter and Kohn (1994) costs several m^3.
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel


@kernel
def draw_walk(
    observed: Floats, design: Floats, first: Floats, drift_factor: Floats, path: Floats
) -> None:
    """Turn the standard normals in `path` (T, m) into a draw of the states given the data.

        y[t] = design[t] path[t] + N(0, I),     path[t] = path[t-1] + N(0, F F'),

    from path[0] ~ N(0, diag(first^2)). `design` is (T, r, m), with a row of zeros for a missing
    observation, and F is `drift_factor`. `observed` (T, r) is y less a draw of the noise, and is
    overwritten. Without that draw and with zeros in `path`, the result is the smoothed mean.
    """
    periods, r, m = design.shape
    steps = np.dot(path, drift_factor.T)
    for a in range(m):
        path[0, a] *= first[a]
    for t in range(periods):
        if t > 0:
            for a in range(m):
                path[t, a] = path[t - 1, a] + steps[t, a]
        for i in range(r):
            fitted = 0.0
            for a in range(m):
                fitted += design[t, i, a] * path[t, a]
            observed[t, i] -= fitted

    drift = np.dot(drift_factor, drift_factor.T)
    gains, deviations = _filter(observed, design, first, drift)
    scores = _scores(observed, design, gains, deviations)
    np.dot(scores, drift, steps)
    for a in range(m):
        steps[0, a] = first[a] * first[a] * scores[0, a]
    for t in range(periods):
        if t > 0:
            for a in range(m):
                steps[t, a] += steps[t - 1, a]
        for a in range(m):
            path[t, a] += steps[t, a]


@kernel
def _filter(errors: Floats, design: Floats, first: Floats, drift: Floats) -> tuple[Floats, Floats]:
    """The Kalman filter, one observation at a time (Koopman and Durbin, 2000).

    Turns `errors` (T, r) from observations into prediction errors. Returns their covariances with
    the state (T, r, m) and their standard deviations (T, r); the first two are over the last.
    """
    periods, r, m = design.shape
    gains, deviations = np.empty((periods, r, m)), np.empty((periods, r))
    mean, covariance, learnt = np.zeros(m), np.zeros((m, m)), np.empty((m, m))
    for a in range(m):
        covariance[a, a] = first[a] * first[a]
    flat, flat_drift, flat_learnt = covariance.ravel(), drift.ravel(), learnt.ravel()
    for t in range(periods):
        rows, gain = design[t], gains[t]
        np.dot(rows, covariance, gain)
        for i in range(r):
            variance, fitted = 1.0, 0.0
            for a in range(m):
                variance += rows[i, a] * gain[i, a]
                fitted += rows[i, a] * mean[a]
            deviation = deviations[t, i] = math.sqrt(variance)
            error = errors[t, i] = (errors[t, i] - fitted) / deviation
            for a in range(m):
                gain[i, a] /= deviation
                mean[a] += gain[i, a] * error
            for j in range(i + 1, r):
                shared = 0.0
                for a in range(m):
                    shared += rows[j, a] * gain[i, a]
                for a in range(m):
                    gain[j, a] -= shared * gain[i, a]
        np.dot(gain.T, gain, learnt)
        for a in range(m * m):
            flat[a] += flat_drift[a] - flat_learnt[a]
    return gains, deviations


@kernel
def _scores(errors: Floats, design: Floats, gains: Floats, deviations: Floats) -> Floats:
    """(T, m) the backward recursion: a step's smoothed mean is its covariance times its score."""
    periods, r, m = design.shape
    scores, score = np.empty((periods, m)), np.zeros(m)
    for t in range(periods - 1, -1, -1):
        for i in range(r - 1, -1, -1):
            surprise = errors[t, i]
            for a in range(m):
                surprise -= gains[t, i, a] * score[a]
            surprise /= deviations[t, i]
            for a in range(m):
                score[a] += design[t, i, a] * surprise
        for a in range(m):
            scores[t, a] = score[a]
    return scores
