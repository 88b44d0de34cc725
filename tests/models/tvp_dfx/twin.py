"""Plain twins of both samplers: dense algebra, one country at a time, the same random numbers.

A state is a dict with the names of `State.arrays`, without padding. NaN marks missing data.
"""

from functools import partial

import numpy as np
from scipy import linalg

from erpt.core.normals import fill_normal
from erpt.models.tvp_dfx.ridge import LONGEST_REACH, SHORTEST_REACH, STEPS
from erpt.models.tvp_dfx.sampler import STRETCH_INTERVAL
from erpt.models.tvp_dfx.steps import in_lanes


def normals(rng, *shape):
    out = np.empty(np.prod(shape))
    fill_normal(rng, out)
    return out.reshape(shape)


def gaussian(precision, shift, z):
    return np.linalg.solve(precision, shift) + np.linalg.solve(linalg.cholesky(precision), z)


def walk_precision(periods, drift):
    steps = np.diff(np.eye(periods), axis=0)
    return drift * steps.T @ steps + np.diag(np.arange(periods) == 0)


def draw_precision(rng, degrees, scale, terms):
    return rng.chisquare(degrees + len(terms)) / (scale + terms @ terms)


def update_regressions(rng, prior, y, x, state, name):
    path, drift = state[name], state[f"{name}_precision"]
    noise, weight = state["noise_precision"], state["weight"]
    seen, z = ~np.isnan(y), normals(rng, *in_lanes(y).shape)
    for i, column in enumerate(np.nan_to_num(y).T):
        trust = seen[:, i] * weight * noise[i]
        precision = walk_precision(len(y), drift[i]) + np.diag(trust * x**2)
        path[:, i] = gaussian(precision, trust * x * column, z[:, i])
    residuals = y - path * x[:, None]
    for i, column in enumerate(residuals.T * np.sqrt(weight)):
        drift[i] = draw_precision(rng, prior.drift_degrees, prior.drift_scale, np.diff(path[:, i]))
        noise[i] = draw_precision(rng, prior.noise_degrees, prior.noise_scale, column[seen[:, i]])
    if prior.tail_degrees:
        for t, row in enumerate(residuals * np.sqrt(noise)):
            weight[t] = draw_precision(rng, prior.tail_degrees, prior.tail_degrees, row[seen[t]])


def univariate_sweep(rng, prior, y, lag, shock, state):
    unexplained = y - state["persistence"] * lag + 0 * shock[:, None]
    update_regressions(rng, prior, unexplained, np.nan_to_num(shock), state, "effect")
    for i, seen in enumerate(~np.isnan(unexplained.T)):
        trusted = (state["weight"] * state["noise_precision"][i] * lag[:, i])[seen]
        precision = 1 + trusted @ lag[seen, i]
        mean = trusted @ (y[:, i] - state["effect"][:, i] * shock)[seen] / precision
        state["persistence"][i] = rng.normal(mean, precision**-0.5)


def factor_equation(shock, state):
    """(matrix, target) such that matrix @ factor - target is standard normal."""
    fresh = np.isnan(shock) | (np.arange(len(shock)) == 0)
    slope = np.where(fresh, 0, state["persistence"])
    matrix = np.diag(np.where(fresh, 10**-0.5, 1)) - np.diag(slope[1:], -1)
    return matrix, np.where(fresh, 0, state["common_effect"] * shock)


def log_posterior(prior, y, shock, state):
    """Up to terms that no rescaling changes, with respect to the logs of the precisions."""
    matrix, target = factor_equation(shock, state)
    residuals = y - state["loading"] * state["factor"][:, None]
    total = np.sum((matrix @ state["factor"] - target) ** 2)
    total += np.nansum(residuals**2 * np.outer(state["weight"], state["noise_precision"]))
    walks = [*state["loading"].T, state["persistence"], state["common_effect"]]
    drifts = [*state["loading_precision"], *state["common_precision"]]
    for walk, drift in zip(walks, drifts, strict=True):
        total += walk @ walk_precision(len(y), drift) @ walk + prior.drift_scale * drift
        total -= (prior.drift_degrees + len(y) - 1) * np.log(drift)
    return -total / 2


def rescaled(state, multiplier):
    """The factor times a (T,) multiplier, the loadings over it, and the log of the Jacobian."""
    moved = {
        "factor": state["factor"] * multiplier,
        "loading": state["loading"] / multiplier[:, None],
    }
    return state | moved, (1 - state["loading"].shape[1]) * np.log(multiplier).sum()


def all_rescaled(state, log_s):
    s, periods = np.exp(log_s), len(state["factor"])
    moved, jacobian = rescaled(state, np.full(periods, s**0.5))
    moved["common_effect"] = state["common_effect"] * s**0.5
    moved["loading_precision"] = state["loading_precision"] * s
    moved["common_precision"] = state["common_precision"] / [1, s]
    return moved, jacobian + periods * log_s / 2


def metropolis(rng, density, state, proposal, jacobian):
    if np.log(rng.random()) < density(proposal) + jacobian - density(state):
        state.update(proposal)


def rescale_all(rng, density, state):
    # Read p, a and b off the full posterior, which along the ridge is p x - (a e^x + b e^-x) / 2.
    x = np.array([-1.0, 0.0, 1.0, 2.0])
    heights = [density(moved) + jacobian for moved, jacobian in (all_rescaled(state, v) for v in x)]
    _, p, a, b = np.linalg.solve(np.c_[x**0, x, -np.exp(x) / 2, -np.exp(-x) / 2], heights)
    for _ in range(STEPS):
        jump = rng.normal(0, 2.4 * (p * p + a * b) ** -0.25)
        metropolis(rng, density, state, *all_rescaled(state, jump))


def rescale_stretches(rng, density, state):
    periods, n = state["loading"].shape
    reach = int(rng.uniform(SHORTEST_REACH, LONGEST_REACH))
    for peak in range(-int(rng.uniform(0, reach)), periods + reach - 1, reach):
        tent = np.maximum(1 - np.abs(np.arange(periods) - peak) / reach, 0)
        height = rng.normal(0, 2 / np.sqrt(n * (80 / reach + reach)))
        metropolis(rng, density, state, *rescaled(state, np.exp(-height * tent)))


def without_loadings(y, shock, state, factor):
    """The log density of the data and `factor`, with the loadings integrated out."""
    matrix, target = factor_equation(shock, state)
    total = np.sum((matrix @ factor - target) ** 2)
    for column, drift, noise in zip(
        y.T, state["loading_precision"], state["noise_precision"], strict=True
    ):
        covariance = np.outer(factor, factor) * np.linalg.inv(walk_precision(len(y), drift))
        seen = ~np.isnan(column)
        covariance = (covariance + np.diag(1 / (state["weight"] * noise)))[np.ix_(seen, seen)]
        total += column[seen] @ np.linalg.solve(covariance, column[seen])
        total += np.linalg.slogdet(covariance)[1]
    return -total / 2


def reverse_starts(rng, y, shock, state):
    """Returns how many reversals it made."""
    density, factor, made = partial(without_loadings, y, shock, state), state["factor"], 0
    for date in range(1, len(y)):
        proposal = np.r_[-factor[:date], factor[date:]]
        loss = density(factor) - density(proposal)
        if loss < 30 and rng.random() < 1 / (1 + np.exp(loss)):
            factor[:], made = proposal, made + 1
    return made


def factor_sweep(rng, prior, y, shock, state, sweep):
    periods = len(y)
    matrix, target = factor_equation(shock, state)
    trusted = ~np.isnan(y) * state["loading"] * np.outer(state["weight"], state["noise_precision"])
    precision = matrix.T @ matrix + np.diag((trusted * state["loading"]).sum(axis=1))
    shift = matrix.T @ target + np.nansum(trusted * y, axis=1)
    factor = state["factor"] = gaussian(precision, shift, normals(rng, periods))

    update_regressions(rng, prior, y, factor, state, "loading")

    # Stacked period by period, the effect before the persistence, as the kernel draws them.
    x = np.c_[shock, np.r_[np.nan, factor[:-1]]]
    design = linalg.block_diag(*np.where(np.isnan(x).any(axis=1, keepdims=True), 0, x))
    precision = design.T @ design
    for j, drift in enumerate(state["common_precision"][::-1]):
        precision[j::2, j::2] += walk_precision(periods, drift)
    both = gaussian(precision, design.T @ factor, normals(rng, 2, periods)[::-1].T.ravel())
    state["common_effect"], state["persistence"] = both[0::2], both[1::2]
    for j, name in enumerate(["persistence", "common_effect"]):
        state["common_precision"][j] = draw_precision(
            rng, prior.drift_degrees, prior.drift_scale, np.diff(state[name])
        )

    density = partial(log_posterior, prior, y, shock)
    rescale_all(rng, density, state)
    if sweep % STRETCH_INTERVAL == 0:
        rescale_stretches(rng, density, state)


def unpadded(state, n):
    """A copy of a kernel's state, for the twin."""
    lanes = len(state.countries.noise_precision)
    return {
        name: np.array(array[..., :n] if array.shape[-1] == lanes else array)
        for name, array in state.arrays().items()
    }


def ragged(rng, periods, n):
    """Inflation with a late start, an early end and a gap, and a shock with a longer gap."""
    y = rng.normal(size=(periods, 1)) + rng.normal(size=(periods, n))
    shock = rng.normal(size=periods)
    y[:7, 0], y[-4:, 1], y[15:18], shock[15:20] = np.nan, np.nan, np.nan, np.nan
    return y, shock
