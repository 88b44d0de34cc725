"""The Gibbs sampler of one regression for each country (Leiva-Leon et al., 2020, equation 11).

y[t, i] = persistence[i] y[t-1, i] + effect[t, i] shock[t] + noise
"""

import math
from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.models.tvp_dfx.steps import (
    Observed,
    Prior,
    Regressions,
    in_lanes,
    observed_in,
    starting_regressions,
    update_regressions,
)


class Data(NamedTuple):
    y: Floats
    """(T, L) standardised inflation; 0 where not observed."""
    lag: Floats
    """(T, L) its value a period before; 0 likewise."""
    observed: Observed
    """Where inflation, its lag and the shock all exist."""

    @classmethod
    def of(cls, inflation: Floats, lag: Floats, shock: Floats) -> Self:
        """From (T, n), (T, n) and (T,) arrays in which NaN marks what is missing."""
        observed = observed_in(inflation + lag + shock[:, None])
        return cls(in_lanes(inflation) * observed.mask, in_lanes(lag) * observed.mask, observed)


class State(NamedTuple):
    countries: Regressions
    """Its coefficients are the shock's effects."""
    persistence: Floats
    """(L,)"""

    @classmethod
    def start(cls, data: Data, rng: np.random.Generator) -> Self:
        persistence = in_lanes(rng.uniform(-0.9, 0.9, len(data.observed.by_country)))
        return cls(starting_regressions(data.observed, rng), persistence)

    def arrays(self) -> dict[str, Floats]:
        """Views by name, which follow the state as it is updated."""
        return {
            "effect": self.countries.coefficient,
            "effect_precision": self.countries.drift_precision,
            "noise_precision": self.countries.noise_precision,
            "weight": self.countries.weight,
            "persistence": self.persistence,
        }


class Work(NamedTuple):
    """Scratch space, so that a sweep allocates nothing."""

    unexplained: Floats
    countries: Floats

    @classmethod
    def of(cls, data: Data) -> Self:
        periods, lanes = data.y.shape
        return cls(np.empty((periods, lanes)), np.empty((periods + 2, lanes)))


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
    y, lag, observed = data
    countries, persistence = state
    unexplained = work.unexplained
    for _ in range(sweeps):
        for t in range(y.shape[0]):
            for i in range(y.shape[1]):
                unexplained[t, i] = y[t, i] - persistence[i] * lag[t, i]
        update_regressions(rng, prior, unexplained, observed, shock, countries, work.countries)
        _update_persistence(rng, data, state, shock, work.countries)


@kernel
def _update_persistence(
    rng: np.random.Generator, data: Data, state: State, shock: Floats, work: Floats
) -> None:
    """The coefficient on the lag, whose prior is N(0, 1)."""
    y, lag, observed = data
    (effect, _, noise, weight), persistence = state
    periods, lanes = y.shape
    squares, products = work[0], work[1]
    for i in range(lanes):
        squares[i], products[i] = 0.0, 0.0
    for t in range(periods):
        regressor, its_weight = shock[t], weight[t]
        for i in range(lanes):
            squares[i] += its_weight * lag[t, i] * lag[t, i]
            products[i] += its_weight * lag[t, i] * (y[t, i] - effect[t, i] * regressor)
    for i in range(len(observed.by_country)):
        variance = 1.0 / (1.0 + noise[i] * squares[i])
        mean = variance * noise[i] * products[i]
        persistence[i] = mean + math.sqrt(variance) * rng.standard_normal()
