"""Simulation smoothers for small states (Carter and Kohn, 1994), in information form.

Each takes independent standard normals in `path` and turns them into a draw of the states given
all the data; zeros give the smoothed mean. None allocates: `work` is scratch space.

Going forward, with c the precision and m the precision times the mean of a state given the data so
far, a state given the next one is `offset + gain * next`. Going backward adds the second term.
"""

import math

from erpt.core.arrays import Floats
from erpt.core.jit import kernel


@kernel
def draw_random_walks(
    y: Floats,
    seen: Floats,
    x: Floats,
    weight: Floats,
    noise: Floats,
    drift: Floats,
    path: Floats,
    work: Floats,
) -> None:
    """n independent regressions on one regressor, with coefficients that follow random walks.

    y[t, i] = path[t, i] x[t] + N(0, 1 / (weight[t] noise[i]))
    path[t, i] = path[t-1, i] + N(0, 1 / drift[i]), from N(0, 1)

    `y`, `seen` and `path` are (T, n); `y` and `seen` are 0 where an observation is missing, and
    `seen` is otherwise 1. `work` is (T + 2, n). The inner loops run over the regressions, which
    lets them use vector instructions.
    """
    periods, n = y.shape
    precision, shift = work[periods], work[periods + 1]
    for i in range(n):
        precision[i], shift[i] = 1.0, 0.0
    for t in range(periods):
        weighted, square = weight[t] * x[t], weight[t] * x[t] * x[t]
        has_next = 1.0 if t < periods - 1 else 0.0
        for i in range(n):
            c = precision[i] + square * noise[i] * seen[t, i]
            m = shift[i] + weighted * noise[i] * y[t, i]
            link = has_next * drift[i]
            variance = 1.0 / (c + link)
            gain = link * variance
            path[t, i] = variance * m + math.sqrt(variance) * path[t, i]
            work[t, i] = gain
            precision[i], shift[i] = gain * c, gain * m
    # Carrying the next state in a row of its own shows the compiler that the rows do not overlap.
    following = shift
    for t in range(periods - 1, -1, -1):
        for i in range(n):
            following[i] = path[t, i] + work[t, i] * following[i]
            path[t, i] = following[i]


@kernel
def draw_autoregression(
    precision: Floats,
    shift: Floats,
    slope: Floats,
    intercept: Floats,
    variance: Floats,
    path: Floats,
    work: Floats,
) -> None:
    """One state: path[t] = intercept[t] + slope[t] path[t-1] + N(0, variance[t]), from zero.

    The observations of period t add precision[t] path[t]^2 - 2 shift[t] path[t] to minus twice the
    log density. Every array is (T,).
    """
    periods = len(path)
    mean, spread = 0.0, 0.0
    for t in range(periods):
        predicted = intercept[t] + slope[t] * mean
        uncertainty = variance[t] + slope[t] * slope[t] * spread
        shrink = 1.0 / (1.0 + uncertainty * precision[t])
        mean, spread = (predicted + uncertainty * shift[t]) * shrink, uncertainty * shrink
        if t < periods - 1:
            ahead = slope[t + 1]
            work[t] = spread * ahead / (variance[t + 1] + ahead * ahead * spread)
            centre = mean - work[t] * (intercept[t + 1] + ahead * mean)
            path[t] = centre + math.sqrt(spread * (1.0 - work[t] * ahead)) * path[t]
        else:
            path[t] = mean + math.sqrt(spread) * path[t]
    for t in range(periods - 2, -1, -1):
        path[t] += work[t] * path[t + 1]


@kernel
def draw_random_walk_pair(y: Floats, x: Floats, drift: Floats, path: Floats, work: Floats) -> None:
    """One regression on two regressors, with coefficients that follow random walks.

    y[t] = x[:, t] . path[:, t] + N(0, 1);  path[j, t] = path[j, t-1] + N(0, 1 / drift[j]), from
    N(0, 1). `x` and `path` are (2, T), and `x` is 0 where y[t] is missing. `work` is (3, T).
    """
    periods = len(y)
    c00, c01, c11, m0, m1 = 1.0, 0.0, 1.0, 0.0, 0.0
    for t in range(periods):
        x0, x1 = x[0, t], x[1, t]
        c00, c01, c11 = c00 + x0 * x0, c01 + x0 * x1, c11 + x1 * x1
        m0, m1 = m0 + x0 * y[t], m1 + x1 * y[t]
        q0, q1 = (drift[0], drift[1]) if t < periods - 1 else (0.0, 0.0)
        # v is the covariance given the next state: the inverse of c + diag(q).
        inverse = 1.0 / ((c00 + q0) * (c11 + q1) - c01 * c01)
        v00, v01, v11 = (c11 + q1) * inverse, -c01 * inverse, (c00 + q0) * inverse
        offset0, offset1 = v00 * m0 + v01 * m1, v01 * m0 + v11 * m1
        first = path[0, t] / math.sqrt(v00)
        path[0, t] = offset0 + v00 * first
        path[1, t] = offset1 + v01 * first + path[1, t] / math.sqrt(c11 + q1)
        work[0, t], work[1, t], work[2, t] = v00, v01, v11
        c00, c01, c11 = q0 * (v00 * c00 + v01 * c01), -q0 * q1 * v01, q1 * (v01 * c01 + v11 * c11)
        m0, m1 = q0 * offset0, q1 * offset1
    for t in range(periods - 2, -1, -1):
        pull0, pull1 = drift[0] * path[0, t + 1], drift[1] * path[1, t + 1]
        path[0, t] += work[0, t] * pull0 + work[1, t] * pull1
        path[1, t] += work[1, t] * pull0 + work[2, t] * pull1
