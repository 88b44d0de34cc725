"""A simulated economy of two variables, which only the exchange rate shock moves apart."""

import numpy as np
import pandas as pd

from erpt.models.tvp_svar.spec import TvpSvarSpec

LAG = np.array([[0.3, 0.0], [-0.1, 0.4]])
IMPACT = np.array([[2.0, 2.0], [0.5, -0.5]])


def spec(**changes):
    settings = {
        "shocks": ("demand", "exchange_rate"),
        "restrictions": {"impact": {"table": {"fx": "+ +", "hicp": "+ -"}}},
        "lags": 1,
        "prices": ("hicp",),
        "fx_rise": "appreciation",
        "differenced": ("fx", "hicp"),
        "draws": 200,
        "burn_in": 20,
        "chains": 2,
        "geo": "EA",
    }
    return TvpSvarSpec(**settings | changes)


def simulate(periods, seed=0, size=1.0, lag=LAG, impact=IMPACT):
    """The sample and its shocks. `size` (T, 1), `lag` and `impact` (T, 2, 2) may vary by period."""
    shocks = np.random.default_rng(seed).standard_normal((periods, 2))
    path = np.matvec(impact, shocks * size)
    for t, matrix in enumerate(np.broadcast_to(lag, (periods, 2, 2))[1:], start=1):
        path[t] += matrix @ path[t - 1]
    index = pd.period_range("1950Q1", periods=periods, freq="Q")
    return pd.DataFrame(path + np.array([1.0, 3.0]), index, ["fx", "hicp"]), shocks


def rows(fit, quantity, **labels):
    table = fit.estimates[fit.estimates.quantity == quantity]
    for label, value in labels.items():
        table = table[table[label] == value]
    return table
