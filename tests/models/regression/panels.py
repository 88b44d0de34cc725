"""Simulated countries with known pass-through, common shocks and persistent inflation."""

import numpy as np
import pandas as pd

from erpt.models.regression.spec import RegressionSpec

SHAPE = np.array([0.4, 0.25, 0.15, 0.1, 0.1])
BURN = 30
PLAIN = RegressionSpec(price="cpi", checks=False)


def panel(seed, areas=27, periods=88, size=0.1, asymmetry=0.0, noise=0.5):
    """The frame, and each area's true response at horizons 0 to periods + 7.

    Half of the variance of currencies and 40% of that of inflation's errors is common. Errors
    have heavy tails and differ in size. The true values are skewed, as the model's are not.
    """
    rng = np.random.default_rng(seed)
    total = periods + BURN
    inflation, rho = rng.uniform(1, 6, areas), rng.uniform(0.2, 0.7, areas)
    long_run = size * (2 + inflation) / 5 * rng.gamma(4, 0.25, areas)
    b = SHAPE * (long_run * (1 - rho))[:, None]

    def shocks(common):
        draws = rng.standard_t(6, (total, areas + 1)) / np.sqrt(1.5)
        return np.sqrt(common) * draws[:, :1] + np.sqrt(1 - common) * draws[:, 1:]

    fx = rng.uniform(1, 3, areas) * shocks(0.5)
    fx[1:] += 0.25 * fx[:-1]  # quarterly means of a random walk
    errors = noise * rng.uniform(0.6, 1.6, areas) * shocks(0.4)
    felt = fx + asymmetry * np.abs(fx)
    cpi = np.zeros((total, areas))
    for t in range(len(SHAPE), total):
        cpi[t] = rho * cpi[t - 1] + (b * felt[t : t - 5 : -1].T).sum(axis=1) + errors[t]
    cpi += inflation / 4 + np.resize(rng.normal(0, 0.5, (4, areas)), (total, areas))

    steps = np.pad(b, [(0, 0), (0, periods + 3)])
    for h in range(1, steps.shape[1]):
        steps[:, h] += rho * steps[:, h - 1]
    columns = {
        f"C{i}.{name}": values[BURN:, i]
        for i in range(areas)
        for name, values in (("cpi", cpi), ("fx", fx))
    }
    index = pd.period_range("2002Q1", periods=periods, freq="Q")
    return pd.DataFrame(columns, index), steps.cumsum(axis=1)


def country(frame, name="C0"):
    return frame[[f"{name}.cpi", f"{name}.fx"]].set_axis(["cpi", "fx"], axis=1)


def rows(result, quantity, **labels):
    found = result.estimates[result.estimates["quantity"] == quantity]
    for key, label in labels.items():
        found = found[found[key] == label]
    return found
