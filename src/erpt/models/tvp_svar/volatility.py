"""Updates of h (T, n), given (T, n) residuals that are independent N(0, exp(2 h)) where seen."""

import math

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.dense import invert_lower
from erpt.core.jit import kernel
from erpt.models.tvp_svar import mixture
from erpt.models.tvp_svar.walk import Walk

# Keeps the log of a squared residual finite. The Metropolis step removes its effect.
OFFSET = 1e-8
MOVE_SIZE = 0.35


def draw_volatilities(
    rng: np.random.Generator, residuals: Floats, seen: Bools, walk: Walk, exact: bool
) -> bool:
    """Propose h from the mixture, and correct for the approximation by a Metropolis step."""
    periods, n = residuals.shape
    where = np.flatnonzero(seen.repeat(n))
    squares = residuals.take(where) ** 2
    logs = np.log(squares + OFFSET)

    def weigh(path: Floats) -> tuple[float, Floats]:
        """The log of the true likelihood over the mixture's, and the mixture's components."""
        h = path.take(where)
        densities = mixture.cumulated_densities(logs - 2 * h)
        return -(h + 0.5 * squares * np.exp(-2 * h) + np.log(densities[-1])).sum(), densities

    current, densities = weigh(walk.path)
    component = (densities < rng.random(len(where)) * densities[-1]).sum(axis=0)
    deviations = mixture.DEVIATIONS[component]
    observed, design = np.zeros(periods * n), np.zeros((periods * n, n))
    observed[where] = (logs - mixture.MEANS[component]) / deviations
    design[where, where % n] = 2 / deviations
    proposal = walk.draw(rng, observed.reshape(periods, n), design.reshape(periods, n, n))
    accepted = not exact or math.log(1 - rng.random()) < weigh(proposal)[0] - current
    if accepted:
        walk.path = proposal
    return bool(accepted)


def reshape_volatilities(
    rng: np.random.Generator, residuals: Floats, seen: Bools, walk: Walk
) -> None:
    """Move h together with the covariance of its steps, which must be drawn anew afterwards.

    Each of the two nearly fixes the other, so Gibbs steps alone move them slowly. These Metropolis
    steps stretch one path about its mean, or add a share of another, and map the covariance alike.
    """
    first, step, weight, _ = walk.prior
    paths, inverse = walk.path.T.copy(), np.empty_like(walk.drift_factor)
    invert_lower(walk.drift_factor, inverse)
    _reshape(rng, (residuals**2).T.copy(), seen, paths, inverse, first, step, weight)
    walk.path = paths.T.copy()


@kernel
def _reshape(
    rng: np.random.Generator,
    squares: Floats,
    seen: Bools,
    paths: Floats,
    inverse: Floats,
    first: Floats,
    step: Floats,
    weight: float,
) -> None:
    """`squares` and `paths` are (n, T); `inverse`' `inverse` is the steps' precision."""
    n, periods = paths.shape
    proposal, column = np.empty(periods), np.empty(n)
    for i in range(n):
        current = _log_density(paths[i], squares[i], seen, first[i])
        for j in range(n):
            size = MOVE_SIZE * rng.standard_normal()
            share, stretch = (math.expm1(size), math.exp(size)) if i == j else (size, 1.0)
            mean = 0.0
            for t in range(periods):
                mean += paths[j, t] / periods
            for t in range(periods):
                proposal[t] = paths[i, t] + share * (paths[j, t] - mean)
            proposed = _log_density(proposal, squares[i], seen, first[i])
            # The steps' own density cancels against the Jacobian; the inverse-Wishart's is left.
            log_ratio = proposed - current - (n + 1 + weight) * math.log(stretch)
            for a in range(n):
                column[a] = inverse[a, j] - share / stretch * inverse[a, i]
                change = column[a] * column[a] - inverse[a, j] * inverse[a, j]
                log_ratio -= 0.5 * weight * step[j] * step[j] * change
            if math.log(rng.random()) < log_ratio:
                current = proposed
                for t in range(periods):
                    paths[i, t] = proposal[t]
                for a in range(n):
                    inverse[a, j] = column[a]


@kernel
def _log_density(path: Floats, squares: Floats, seen: Bools, first: float) -> float:
    """Of one variable's residuals and first h."""
    total: float = -0.5 * path[0] * path[0] / (first * first)
    for t in range(len(path)):
        if seen[t]:
            total -= path[t] + 0.5 * squares[t] * math.exp(-2 * path[t])
    return total
