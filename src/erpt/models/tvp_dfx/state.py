"""The factor model's data and unknowns, as its kernels take them.

    y[t, i] = loading[t, i] factor[t] + noise
    factor[t] = persistence[t] factor[t-1] + effect[t] shock[t] + N(0, 1)

In the first period, and wherever the shock is missing, the factor starts afresh from N(0, 10).
"""

from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.tvp_dfx.steps import (
    Observed,
    Regressions,
    in_lanes,
    observed_in,
    starting_regressions,
)

FRESH_VARIANCE = 10.0
PERSISTENCE, EFFECT = 0, 1


class Data(NamedTuple):
    y: Floats
    """(T, L) standardised inflation; 0 where missing."""
    observed: Observed
    linked: Floats
    """(T,) 1 where the factor follows its equation, 0 where it starts afresh."""
    reversals: bool = False
    """Whether each sweep tries to reverse the factor's sign before each date."""

    @classmethod
    def of(cls, inflation: Floats, shock: Floats) -> Self:
        """From (T, n) and (T,) arrays in which NaN marks what is missing."""
        linked = 1.0 - np.isnan(shock)
        linked[0] = 0.0
        return cls(in_lanes(inflation), observed_in(inflation), linked)


class Common(NamedTuple):
    factor: Floats
    """(T,)"""
    coefficient: Floats
    """(2, T) the factor's persistence, and the shock's effect on it."""
    drift_precision: Floats
    """(2,) one over the variance of their steps."""


class State(NamedTuple):
    countries: Regressions
    """Its coefficients are the loadings."""
    common: Common

    @classmethod
    def start(cls, data: Data, rng: np.random.Generator) -> Self:
        """A scattered start. The factor is drawn first, so it needs none."""
        periods = len(data.linked)
        coefficient = np.repeat(rng.uniform(-0.5, 0.5, (2, 1)), periods, axis=1)
        common = Common(np.zeros(periods), coefficient, rng.uniform(50.0, 200.0, 2))
        return cls(starting_regressions(data.observed, rng), common)

    def arrays(self) -> dict[str, Floats]:
        """Views by name, which follow the state as it is updated."""
        return {
            "loading": self.countries.coefficient,
            "loading_precision": self.countries.drift_precision,
            "noise_precision": self.countries.noise_precision,
            "weight": self.countries.weight,
            "factor": self.common.factor,
            "persistence": self.common.coefficient[PERSISTENCE],
            "common_effect": self.common.coefficient[EFFECT],
            "common_precision": self.common.drift_precision,
        }
