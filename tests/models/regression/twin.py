"""The same regression by statsmodels, and the same pooling by brute force."""

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy.signal import lfilter


def design(data, lags=4, price_lags=1, controls=None):
    """`data` has the columns cpi and fx, and the controls."""
    data = data.where(data.notna().all(axis=1))
    season = data.index.quarter if data.index.freqstr.startswith("Q") else data.index.month
    terms = {
        **{f"fx{k}": data["fx"].shift(k) for k in range(lags + 1)},
        **{f"cpi{k}": data["cpi"].shift(k) for k in range(1, price_lags + 1)},
        **{f"{n}{k}": data[n].shift(k) for n, own in (controls or {}).items() for k in own},
        **{f"season{s}": 1.0 * (season == s) for s in set(season)},
    }
    return pd.DataFrame(terms, data.index)


def ols(y, x):
    return sm.OLS(y, x, missing="drop").fit(cov_type="HC3")


def response(fitted, horizons):
    """The path and its standard errors, with derivatives by complex steps."""
    b, rho = (fitted.params.index.str.startswith(name) for name in ("fx", "cpi"))

    def path(params):
        return lfilter(params[b], np.r_[1, -params[rho]], np.ones(horizons))

    params = fitted.params.to_numpy()
    slopes = np.array([path(params + 1e-20j * step).imag / 1e-20 for step in np.eye(len(params))])
    return path(params), np.sqrt(np.diag(slopes.T @ fitted.cov_params().to_numpy() @ slopes))


def pooled(y, covariance, x, taus):
    """Posterior mean and sd, from a wide proper prior on the mean and an even grid of tau."""
    z = np.column_stack([np.ones(len(x)), x])
    means, variances, densities = [], [], []
    for tau in taus:
        prior = 1e4 * z @ z.T + np.diag((tau * x) ** 2)
        total = prior + covariance
        means.append(y - covariance @ np.linalg.solve(total, y))
        variances.append(np.diag(covariance - covariance @ np.linalg.solve(total, covariance)))
        densities.append(-(np.linalg.slogdet(total)[1] + y @ np.linalg.solve(total, y)) / 2)
    weights = np.exp(densities - np.max(densities))
    mean = np.average(means, axis=0, weights=weights)
    return mean, np.sqrt(np.average(variances + (means - mean) ** 2, axis=0, weights=weights))
