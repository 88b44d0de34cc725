"""Simulated panels with a known pass-through."""

import numpy as np
import pandas as pd

from erpt.models.panel_bvar.spec import PanelBvarSpec

VARIABLES = ("oil", "fx", "hicp")
COMMON = np.array([[0.3, 0.0, 0.0], [0.1, 0.5, 0.0], [0.05, 0.1, 0.4]])
IMPACT = np.array([[1.0, 0.0, 0.0], [0.3, 1.0, 0.0], [0.2, 0.2, 1.0]])
SPEC = PanelBvarSpec(prices=("hicp",), differenced=VARIABLES, lags=1, draws=400, geo="ALL")


def simulate(lengths, spread=0.0, seed=0, frequency="M", common=COMMON):
    """A sample whose countries C0, C1, ... end together, and their coefficients."""
    rng = np.random.default_rng(seed)
    periods = pd.period_range("1900-01", periods=max(lengths), freq=frequency)
    columns, truth = {}, {}
    for number, length in enumerate(lengths):
        area = f"C{number}"
        truth[area] = common + spread * rng.standard_normal(common.shape)
        path = rng.standard_normal((length, 3)) @ IMPACT.T
        for t in range(1, length):
            path[t] += truth[area] @ path[t - 1]
        for name, values in zip(VARIABLES, path.T, strict=True):
            columns[f"{area}.{name}"] = pd.Series(values + number, periods[-length:])
    return pd.DataFrame(columns, index=periods), truth


def true_passthrough(coefficients, horizons):
    powers = [np.linalg.matrix_power(coefficients, h) for h in range(horizons)]
    cumulated = np.cumsum(np.array(powers) @ IMPACT[:, 1], axis=0)
    return cumulated[:, 2] / cumulated[:, 1]


def changed(**settings):
    return PanelBvarSpec(**SPEC.model_dump() | settings)


def rows(fit, quantity, geo="ALL", variable="hicp", shock=None):
    table = fit.estimates if shock is None else fit.estimates[fit.estimates.shock == shock]
    named = (table.variable == variable) | table.variable.isna()
    return table[(table.quantity == quantity) & (table.geo == geo) & named]
