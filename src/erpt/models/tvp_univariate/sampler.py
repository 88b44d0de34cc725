"""The Gibbs sampler of one regression for each country (Leiva-Leon et al., 2020, equation 11).

y[t, i] = persistence[i] y[t-1, i] + effect[t, i] shock[t] + noise
"""

import math
from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.models.tvp_dfx.steps import Prior, update_regressions


class Data(NamedTuple):
    y: Floats
    """(T, n) standardised inflation; 0 where not `seen`."""
    lag: Floats
    """(T, n) its value a period before; 0 where not `seen`."""
    seen: Floats
    """(T, n) 1 where inflation, its lag and the shock are all observed, else 0."""

    @classmethod
    def of(cls, inflation: Floats, lag: Floats, shock: Floats) -> Self:
        """From arrays in which NaN marks what is missing."""
        seen = ~np.isnan(inflation + lag + shock[:, None])
        return cls(*(np.ascontiguousarray(np.where(seen, v, 0.0)) for v in (inflation, lag, 1.0)))


class State(NamedTuple):
    effect: Floats
    """(T, n)"""
    persistence: Floats
    """(n,)"""
    noise_precision: Floats
    """(n,)"""
    effect_precision: Floats
    """(n,) one over the variance of an effect's steps."""


class Work(NamedTuple):
    unexplained: Floats
    countries: Floats

    @classmethod
    def of(cls, data: Data) -> Self:
        periods, n = data.y.shape
        return cls(np.empty((periods, n)), np.empty((periods + 2, n)))


def starting_state(data: Data, rng: np.random.Generator) -> State:
    """A scattered start. The effects are drawn first, so they need none."""
    n = data.y.shape[1]
    return State(
        effect=np.zeros(data.y.shape),
        persistence=rng.uniform(-0.9, 0.9, n),
        noise_precision=rng.uniform(1.0, 4.0, n),
        effect_precision=rng.uniform(50.0, 200.0, n),
    )


@kernel
def advance(
    data: Data,
    prior: Prior,
    work: Work,
    state: State,
    shock: Floats,
    rng: np.random.Generator,
    sweeps: int,
) -> None:
    """Run `sweeps` sweeps on `state`, in place. `shock` is (T,), with 0 where it is missing."""
    y, lag, seen = data
    effect, persistence, noise, drift = state
    unexplained, countries = work
    for _ in range(sweeps):
        for t in range(y.shape[0]):
            for i in range(y.shape[1]):
                unexplained[t, i] = y[t, i] - persistence[i] * lag[t, i]
        update_regressions(rng, prior, unexplained, seen, shock, noise, drift, effect, countries)
        _update_persistence(data, countries, state, shock, rng)


@kernel
def _update_persistence(
    data: Data, work: Floats, state: State, shock: Floats, rng: np.random.Generator
) -> None:
    """The coefficient on the lag, whose prior is N(0, 1)."""
    y, lag, _ = data
    effect, persistence, noise, _ = state
    periods, n = y.shape
    squares, products = work[0], work[1]
    for i in range(n):
        squares[i], products[i] = 0.0, 0.0
    for t in range(periods):
        regressor = shock[t]
        for i in range(n):
            squares[i] += lag[t, i] * lag[t, i]
            products[i] += lag[t, i] * (y[t, i] - effect[t, i] * regressor)
    for i in range(n):
        variance = 1.0 / (1.0 + noise[i] * squares[i])
        mean = variance * noise[i] * products[i]
        persistence[i] = mean + math.sqrt(variance) * rng.standard_normal()
