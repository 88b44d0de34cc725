"""Simulated inflation with a known sensitivity to a known shock."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from erpt.models.result import Shock

APPRECIATION = 2.0
PERSISTENCE = 0.5


@dataclass
class Economy:
    sample: pd.DataFrame
    shock_series: pd.Series
    factor: np.ndarray
    sensitivity: pd.DataFrame

    @property
    def shock(self):
        return Shock.known(self.shock_series, APPRECIATION)

    def noise(self, seed):
        """A shock that has nothing to do with inflation."""
        values = np.random.default_rng([seed, 99]).standard_normal(len(self.shock_series))
        return Shock.known(pd.Series(values, self.shock_series.index), APPRECIATION)


def simulate(periods=100, countries=6, seed=0, early=-1.0, late=-1.0):
    """A factor model, to 2022, whose common effect moves smoothly from `early` to `late`."""
    rng = np.random.default_rng(seed)
    index = pd.period_range(end="2022Q4", periods=periods, freq="Q", name="period")
    names = [f"C{i}" for i in range(countries)]
    shock = rng.standard_normal(periods)
    effect = np.linspace(early, late, periods)
    factor = np.zeros(periods)
    for t in range(periods):
        factor[t] = PERSISTENCE * factor[t - 1] + effect[t] * shock[t] + rng.standard_normal()
    loading = np.linspace(0.2, 0.6, countries)
    own = 0.7 * rng.standard_normal((periods, countries))
    return Economy(
        sample=pd.DataFrame(0.5 + loading * (factor[:, None] + own), index, names),
        shock_series=pd.Series(shock, index),
        factor=factor,
        sensitivity=pd.DataFrame(np.outer(effect, loading), index, names),
    )


def rows(fit, quantity, geo=None):
    found = fit.estimates[fit.estimates["quantity"] == quantity]
    return found if geo is None else found[found["geo"] == geo]


def value(fit, quantity, geo):
    return rows(fit, quantity, geo)["estimate"].item()
