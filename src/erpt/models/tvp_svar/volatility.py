"""Updates of h (T, n), given (T, n) residuals that are independent N(0, exp(2 h)) where seen."""

import math

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.dense import invert_lower
from erpt.core.jit import kernel
from erpt.models.tvp_svar.mixture import DEVIATIONS, MEANS, density
from erpt.models.tvp_svar.smoother import Regression
from erpt.models.tvp_svar.walk import Walk

# Keeps the log of a squared residual finite. The Metropolis step removes its effect.
OFFSET = 1e-8
MOVE_SIZE = 0.35


@kernel
def mixture_regression(
    rng: np.random.Generator, residuals: Floats, seen: Bools, h: Floats
) -> tuple[Regression, float]:
    """The log of each squared residual on 2 h, given a draw of its component of the mixture.

    Also returns the log of the true likelihood of `h` over the mixture's, which is what corrects a
    proposal from this regression in a Metropolis step.
    """
    periods, n = residuals.shape
    outcomes, noise = np.zeros((periods, n)), np.zeros((periods, n, n))
    sums, weight = np.empty(len(MEANS)), 0.0
    for t in range(periods):
        for i in range(n if seen[t] else 0):
            square = residuals[t, i] * residuals[t, i]
            logarithm = math.log(square + OFFSET)
            mixed = density(logarithm - 2 * h[t, i], sums)
            weight -= h[t, i] + 0.5 * square * math.exp(-2 * h[t, i]) + math.log(mixed)
            component, drawn = 0, rng.random() * mixed
            while sums[component] < drawn:
                component += 1
            outcomes[t, i] = 0.5 * (logarithm - MEANS[component])
            noise[t, i, i] = 0.5 * DEVIATIONS[component]
    return Regression(outcomes, np.ones((periods, n)), np.arange(n + 1), noise, seen), weight


@kernel
def reshape_volatilities(
    rng: np.random.Generator, residuals: Floats, seen: Bools, walk: Walk
) -> None:
    """Move h together with the covariance of its steps, which must be drawn anew afterwards.

    Each of the two nearly fixes the other, so Gibbs steps alone move them slowly. These Metropolis
    steps stretch one path about its mean, or add a share of another, and map the covariance alike.
    """
    (first, step, weight, _), h, drift_factor = walk
    periods, n = h.shape
    # inverse' inverse is the steps' precision.
    proposal, column, inverse = np.empty(periods), np.empty(n), np.empty((n, n))
    invert_lower(drift_factor, inverse)
    for i in range(n):
        for t in range(periods):
            proposal[t] = h[t, i]
        current = _log_density(proposal, residuals, i, seen, first[i])
        for j in range(n):
            size = MOVE_SIZE * rng.standard_normal()
            share, stretch = (math.expm1(size), math.exp(size)) if i == j else (size, 1.0)
            mean = 0.0
            for t in range(periods):
                mean += h[t, j] / periods
            for t in range(periods):
                proposal[t] = h[t, i] + share * (h[t, j] - mean)
            proposed = _log_density(proposal, residuals, i, seen, first[i])
            # The steps' own density cancels against the Jacobian; the inverse-Wishart's is left.
            log_ratio = proposed - current - (n + 1 + weight) * math.log(stretch)
            for a in range(n):
                column[a] = inverse[a, j] - share / stretch * inverse[a, i]
                change = column[a] * column[a] - inverse[a, j] * inverse[a, j]
                log_ratio -= 0.5 * weight * step[j] * step[j] * change
            if math.log(rng.random()) < log_ratio:
                current = proposed
                for t in range(periods):
                    h[t, i] = proposal[t]
                for a in range(n):
                    inverse[a, j] = column[a]


@kernel
def _log_density(path: Floats, residuals: Floats, i: int, seen: Bools, first: float) -> float:
    """Of variable i's residuals and first h, given its (T,) `path`."""
    total: float = -0.5 * path[0] * path[0] / (first * first)
    for t in range(len(path)):
        if seen[t]:
            total -= path[t] + 0.5 * residuals[t, i] * residuals[t, i] * math.exp(-2 * path[t])
    return total
