"""Seasonal adjustment and the output gap, on series whose excluded periods are NaN.

The filters need complete series, so excluded periods are bridged from the data around them.
Nothing inside an excluded window can then move a value outside it.
"""

from typing import Literal

import numpy as np
import pandas as pd

Seasonal = Literal["stl", "x13"]

STL_SEASONAL_WINDOW = 9
HP_SMOOTHING = {4: 1600, 12: 129_600}
BRIDGE_YEARS = 6


def seasonally_adjusted(
    values: "pd.Series[float]", per_year: int, method: Seasonal
) -> "pd.Series[float]":
    """`values` (logs or rates) less their additive seasonal component."""
    complete = _bridged(
        values.loc[values.first_valid_index() : values.last_valid_index()], per_year
    )
    # statsmodels is slow to import, and X-13 is optional.
    if method == "x13":
        from erpt.series.x13 import seasonal_component

        return values - seasonal_component(complete)
    from statsmodels.tsa.seasonal import STL

    seasonal = STL(complete.to_numpy(), per_year, seasonal=STL_SEASONAL_WINDOW).fit().seasonal
    return values - pd.Series(seasonal, complete.index)


def hp_cycle(values: "pd.Series[float]", per_year: int) -> "pd.Series[float]":
    """`values` less their Hodrick-Prescott trend."""
    from statsmodels.tsa.filters.hp_filter import hpfilter

    complete = values.interpolate(limit_area="inside").dropna()
    _, trend = hpfilter(complete.to_numpy(), HP_SMOOTHING[per_year])
    return values - pd.Series(trend, complete.index)


def _bridged(values: "pd.Series[float]", per_year: int) -> "pd.Series[float]":
    """Replace each unknown change by the mean change of that season in the nearest years."""
    if not values.hasnans:
        return values
    changes = np.diff(values.to_numpy())
    known = np.flatnonzero(~np.isnan(changes))
    for t in np.flatnonzero(np.isnan(changes)):
        same_season = known[(known - t) % per_year == 0]
        nearest = same_season[np.argsort(np.abs(same_season - t), kind="stable")[:BRIDGE_YEARS]]
        changes[t] = changes[nearest].mean() if len(nearest) else 0.0
    return pd.Series(values.iloc[0] + np.r_[0, np.cumsum(changes)], values.index)
