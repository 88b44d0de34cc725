"""Geweke's (2004) joint-distribution test, with many short chains.

Each chain starts from the prior and alternates between simulating data and one sweep. If the
sampler is right the chain keeps the joint distribution of its start, so the change in any statistic
has mean zero. The chains are independent, so the standard errors need no allowance for memory.
"""

import numpy as np

from erpt.models.tvp_dfx.steps import Prior

PERIODS, COUNTRIES = 8, 3
# With some fifty statistics, a right sampler goes beyond this in fewer than one run in 1,000.
LIMIT = 4.3
PRIORS = {
    "normal": Prior(8.0, 0.7, 6.0, 3.0, tail_degrees=0.0),
    "robust": Prior(8.0, 0.7, 6.0, 3.0, tail_degrees=5.0),
}
SHOCK = np.array([0.3, -1.2, 0.8, 1.5, np.nan, -0.6, 1.1, -1.4])
# A late start, an early end and an excluded period.
MISSING = np.zeros((PERIODS, COUNTRIES), dtype=bool)
MISSING[:2, 0] = MISSING[-1, 1] = MISSING[3] = True


def prior_walks(rng, prior, chains, count):
    """(chains, T, count) random walks, and the precisions of their steps."""
    precision = rng.chisquare(prior.drift_degrees, (chains, count)) / prior.drift_scale
    steps = rng.normal(size=(chains, PERIODS, count))
    steps[:, 1:] /= np.sqrt(precision)[:, None]
    return steps.cumsum(axis=1), precision


def prior_regressions(rng, prior, chains):
    """The fields of `Regressions`, each with a first axis of chains."""
    noise = rng.chisquare(prior.noise_degrees, (chains, COUNTRIES)) / prior.noise_scale
    weight = np.ones((chains, PERIODS))
    if prior.tail_degrees:
        weight = rng.chisquare(prior.tail_degrees, weight.shape) / prior.tail_degrees
    return (*prior_walks(rng, prior, chains, COUNTRIES), noise, weight)


def noise_scale(regressions):
    return (regressions.weight[:, :, None] * regressions.noise_precision[:, None]) ** -0.5


def regression_statistics(regressions, residuals):
    path, drift, noise, weight = regressions
    return [
        *np.log([drift, noise]),
        np.log(drift).mean(axis=1),
        np.log(weight[:, [0, 3, -1]]),
        np.mean(np.log(weight) ** 2, axis=1),
        path[:, 0],
        path[:, [0, 3, -1]].reshape(len(path), -1) ** 2,
        (np.diff(path, axis=1) ** 2).mean(axis=1) * drift,
        np.nanmean((residuals / noise_scale(regressions)) ** 2, axis=1),
    ]


def worst_score(simulate, sweep, statistics, rounds):
    """The largest absolute z-score. The callables share every chain's state and data."""

    def bounded():
        return np.arctan(np.column_stack(statistics()))

    simulate()
    start, total = bounded(), 0.0
    for _ in range(rounds):
        sweep()
        total = total + bounded() - start
        simulate()
    changes = total[:, total.std(axis=0) > 0]
    return np.abs(changes.mean(axis=0) / changes.std(axis=0) * np.sqrt(len(changes))).max()
