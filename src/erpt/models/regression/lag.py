"""The distributed lag, and the price level's response to a lasting depreciation."""

from dataclasses import replace

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.models.regression.data import Panel
from erpt.models.regression.least_squares import Estimate, Regression, regress


def distributed_lag(panel: Panel, within: Bools | None = None) -> Regression:
    """dp[t] = sum b[k] de[t - k] + sum rho[j] dp[t - j] + controls, on the periods `within`."""
    y = panel.price if within is None else np.where(within, panel.price, np.nan)
    return regress(y, panel.regressors(), essential=panel.lags + 1)


def response(panel: Panel, fitted: Regression, horizons: int) -> Estimate:
    """(A, horizons): the cumulated coefficients of b(L) / (1 - rho(L)).

    Its derivative by b[k] is L^k / (1 - rho(L)), and by rho[j] it is L^j b(L) / (1 - rho(L))^2.
    """
    b, rho = _split(panel, fitted.coefficients)
    areas, count = fitted.coefficients.shape
    inputs = np.zeros((areas, 2, horizons))
    inputs[:, 0] = 1.0
    inputs[:, 1] = np.pad(b, [(0, 0), (0, horizons)])[:, :horizons].cumsum(axis=1)
    step, path = np.moveaxis(_through(rho, inputs), 1, 0)
    twice = _through(rho, path[:, None])[:, 0]
    gradient = np.zeros((areas, count, horizons))
    for k in range(min(panel.lags + 1, horizons)):
        gradient[:, k, k:] = step[:, : horizons - k]
    for j in range(1, min(panel.price_lags + 1, horizons)):
        gradient[:, panel.lags + j, j:] = twice[:, : horizons - j]
    return fitted.linear(gradient, path)


def after_a_year(panel: Panel, within: Bools | None = None) -> Estimate:
    """(A, 1)"""
    fitted = distributed_lag(panel, within)
    year = response(panel, fitted, panel.per_year + 1).column(panel.per_year)
    return replace(year, usable=year.usable & (year.sd[:, 0] > 0))


def settles(panel: Panel, fitted: Regression) -> Bools:
    """(A,) whether inflation returns after a shock, so that the response has a limit."""
    rho = _split(panel, fitted.coefficients)[1]
    return np.array([np.abs(np.roots(np.r_[1, -row])).max(initial=0) < 1 for row in rho])


def _split(panel: Panel, coefficients: Floats) -> tuple[Floats, Floats]:
    first = panel.lags + 1
    return coefficients[:, :first], coefficients[:, first : first + panel.price_lags]


def _through(rho: Floats, inputs: Floats) -> Floats:
    """`inputs` (A, N, H) through 1 / (1 - rho(L)), for `rho` (A, J)."""
    paths = inputs.copy()
    for h in range(1, paths.shape[-1]):
        for j in range(1, min(h, rho.shape[1]) + 1):
            paths[..., h] += rho[:, j - 1, None] * paths[..., h - j]
    return paths
