"""Simulated cointegrated systems with a known truth, and the Danish data."""

import json
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from statsmodels.datasets import danish_data

from erpt.models.cvar.design import make_design
from erpt.models.cvar.fit import fit
from erpt.models.cvar.johansen import Johansen
from erpt.models.cvar.spec import CvarSpec
from tests.shared_data import shared

NAMES = ["hicp", "fx", "foreign_prices", "rate", "gdp"]
SHOCKS = {"foreign_prices": "nominal", "rate": "financial", "gdp": "real"}
CASES = ["none", "restricted_constant", "constant", "restricted_trend", "trend"]


@dataclass(frozen=True)
class System:
    alpha: np.ndarray
    beta: np.ndarray
    gamma: float = 0.3
    drift: float = 0.3

    def simulate(self, periods, rng, volatility=1.0):
        """`volatility` scales the innovations: one number, or one for each period."""
        n, burn_in = len(self.beta), 20
        scale = np.concatenate([np.ones(burn_in), np.broadcast_to(volatility, periods)])
        noise = scale[:, None] * (rng.standard_normal((len(scale), n)) @ (np.eye(n) + 0.1))
        impact = self.alpha @ self.beta.T
        levels, level, change = np.empty_like(noise), np.zeros(n), np.zeros(n)
        for t, innovation in enumerate(noise):
            change = self.drift + impact @ level + self.gamma * change + innovation
            levels[t] = level = level + change
        index = pd.period_range("1999Q1", periods=periods, freq="Q")
        return pd.DataFrame(levels[burn_in:], index=index, columns=NAMES[:n])


def adjusting(beta):
    """The system in which each relation closes 40% of its gap in a period."""
    beta = np.array(beta, dtype=float).T
    return System(-0.4 * np.linalg.pinv(beta).T, beta)


def rank_two(denominator=1.0):
    """Pass-through is 0.5 (nominal), 0.2 (financial) and -0.4 (real) at any `denominator`.

    That is the exchange rate's coefficient on the rate, which the financial ratio divides by.
    """
    return adjusting([[1, 0, -0.5, 0.2 * denominator, 0.4], [0, 1, -1, denominator, -1]])


RANK_ONE = adjusting([[1, -0.3, -0.7, 0.2, 0.1]])
RANK_THREE = adjusting([[1, 0, 0, -0.5, 0.2], [0, 1, 0, -1, 0.8], [0, 0, 1, 0.3, -1]])
RANK_FOUR = adjusting([[1, -0.6, 0, 0, 0], [0, 1, -1, 0, 0], [0, 1, 0, -2, 0], [0, 1, 0, 0, -1]])
RANDOM_WALKS = replace(RANK_ONE, alpha=np.zeros((5, 1)))


def problem_of(sample, lags=2, **settings):
    return Johansen.of(make_design(sample, CvarSpec(**settings), lags))


def rows(fit, quantity, **labels):
    chosen = fit.estimates[fit.estimates.quantity == quantity]
    for label, value in labels.items():
        chosen = chosen[chosen[label] == value]
    return chosen


def values(fit, quantity, **labels):
    return rows(fit, quantity, **labels).estimate.to_numpy()


DANISH = {"deterministic": "restricted_constant", "seasonals": True}


def danish_sample():
    """The money demand data of Johansen and Juselius (1990), as statsmodels ships it."""
    data = danish_data.load_pandas().data
    return data[["lrm", "lry", "ibo", "ide"]].rename(columns=str.upper).to_period("Q")


def denmark():
    """The same, and what gretl and urca make of it."""
    return danish_sample(), json.loads(shared("oracles/denmark_expected.json").read_text())


def run(sample, **settings):
    defaults = {"shocks": SHOCKS, "foreign_prices": "foreign_prices", "replications": 99}
    return fit(sample, CvarSpec(**defaults | settings), seed=1)
