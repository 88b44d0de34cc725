"""The scale of a VAR's variables, for priors that must not depend on their units."""

import numpy as np

from erpt.core.arrays import Floats


def own_lag_deviations(outcomes: Floats, lags: Floats) -> Floats:
    """(n,) residual standard deviations of each variable on its own lags and a constant.

    `outcomes` is (T, n), and `lags` (T, n p) holds the variables lag by lag.
    """
    periods, n = outcomes.shape
    deviations = np.empty(n)
    for i, outcome in enumerate((outcomes - outcomes.mean(axis=0)).T):
        own = lags[:, i::n] - lags[:, i::n].mean(axis=0)
        residuals = outcome - own @ np.linalg.lstsq(own, outcome)[0]
        deviations[i] = np.sqrt(residuals @ residuals / (periods - own.shape[1] - 1))
    return deviations
