"""Simulated VARs and short ways to write a specification."""

import numpy as np
import pandas as pd

from erpt.models.svar.estimation import identified_draws
from erpt.models.svar.spec import SvarSpec

NAMES = ["gdp", "hicp", "fx"]
LAGS = np.array(
    [
        [0.4, 0.1, -0.1, 0.1, 0.0, 0.05],
        [0.2, 0.3, -0.1, 0.0, 0.1, 0.0],
        [0.3, -0.2, 0.2, 0.0, 0.1, -0.1],
    ]
)
IMPACT = np.array([[1.0, 0.6, -0.3], [-0.5, 0.7, -0.4], [0.3, 0.8, 2.0]])
SHOCKS = ["supply", "demand", "exchange_rate"]
SIGNS = {"gdp": "+ + -", "hicp": "- + -", "fx": ". + +"}


def simulate(periods=120, seed=0, lags=LAGS, impact=IMPACT, names=NAMES, oil_effect=None):
    """Quarterly data with a constant of 0.5, and its shocks. Oil acts with one lag."""
    rng = np.random.default_rng(seed)
    n, order = len(names), lags.shape[1] // len(names)
    shocks, oil = rng.normal(size=(periods, n)), rng.normal(size=periods)
    values = np.ones((periods, n))
    for t in range(order, periods):
        values[t] = 0.5 + lags @ values[t - order : t][::-1].ravel() + impact @ shocks[t]
        values[t] += 0 if oil_effect is None else np.array(oil_effect) * oil[t - 1]
    frame = pd.DataFrame(values, pd.period_range("1990Q1", periods=periods, freq="Q"), names)
    return frame if oil_effect is None else frame.assign(oil=oil), shocks


def specification(tables=None, **settings):
    """`tables` maps horizons to rows. The default is `SIGNS` on impact."""
    tables = {0: SIGNS} if tables is None else tables
    restrictions = {f"at {h}": {"horizons": h, "table": rows} for h, rows in tables.items()}
    defaults = {"shocks": SHOCKS, "differenced": NAMES, "fx_rise": "appreciation", "draws": 400}
    return SvarSpec.model_validate({**defaults, "restrictions": restrictions, **settings})


def posterior_of(sample, spec, seed=0):
    return identified_draws(sample, spec, seed)


def select(fit, quantity, **labels):
    rows = fit.estimates[fit.estimates.quantity == quantity]
    for label, value in labels.items():
        rows = rows[rows[label] == value]
    return rows


def values(fit, quantity, **labels):
    return select(fit, quantity, **labels).estimate.to_numpy()


def bands_of(fit, quantity, **labels):
    return select(fit, quantity, **labels)[["estimate", "lower", "upper"]].to_numpy().T


def distance(one, other, weights=None):
    """The largest gap between two samples' distribution functions, over all their quantities.

    It is taken at the deciles of `other`; `weights` belong to `one`.
    """
    one, other = (np.round(x.reshape(len(x), -1), 9) for x in (one, other))
    deciles = np.quantile(other, np.arange(1, 10) / 10, axis=0)[:, None]
    below = np.average(one <= deciles, axis=1, weights=weights)
    return np.abs(below - (other <= deciles).mean(axis=1)).max()
