"""Seasonal adjustment and the output gap, on series whose excluded periods are NaN.

The filters need complete series, so excluded periods are bridged from the data around them.
Nothing inside an excluded window can then move a value outside it. Outlying changes are bridged in
the same way before the seasons are measured, and stay whole in the adjusted series.
"""

from typing import Literal

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from erpt.core.arrays import Bools, Floats

Seasonal = Literal["stl", "x13"]

STL_SEASONAL_WINDOW = 9
HP_SMOOTHING = {4: 1600, 12: 129_600}
BRIDGE_YEARS = 6
HISTORY_YEARS = 4
"""Of data before a sample that its seasons may rest on: half of STL's window."""
OUTLIER = 5.0  # robust standard deviations of all changes, seasons included


def seasonally_adjusted(
    values: "pd.Series[float]", per_year: int, method: Seasonal
) -> "pd.Series[float]":
    """`values` (logs or rates) less their additive seasonal component."""
    known = values.loc[values.first_valid_index() : values.last_valid_index()]
    complete = _ordinary(known, per_year)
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


def _ordinary(values: "pd.Series[float]", per_year: int) -> "pd.Series[float]":
    """Replace each unknown or outlying change by that season's mean in the nearest years."""
    changes = np.diff(np.asarray(values, dtype=np.float64))
    changes[_outlying(changes, per_year)] = np.nan
    known = np.flatnonzero(~np.isnan(changes))
    if len(known) == len(changes):
        return values
    for t in np.flatnonzero(np.isnan(changes)):
        same_season = known[(known - t) % per_year == 0]
        nearest = same_season[np.argsort(np.abs(same_season - t), kind="stable")[:BRIDGE_YEARS]]
        changes[t] = changes[nearest].mean() if len(nearest) else 0.0
    return pd.Series(values.iloc[0] + np.r_[0, np.cumsum(changes)], values.index)


def _outlying(changes: Floats, per_year: int) -> Bools:
    """Changes far from the median of their season in the nearest years.

    The yardstick includes the seasons, so that a change in their pattern is no outlier.
    """
    spread = 1.4826 * np.nanmedian(np.abs(changes - np.nanmedian(changes)))
    distance = np.zeros(len(changes))
    for season in range(per_year):
        rows = np.arange(season, len(changes), per_year)
        if len(rows := rows[~np.isnan(changes[rows])]):
            width = min(STL_SEASONAL_WINDOW, len(rows))
            medians = np.median(sliding_window_view(changes[rows], width), axis=1)
            nearest = np.clip(np.arange(len(rows)) - width // 2, 0, len(medians) - 1)
            distance[rows] = np.abs(changes[rows] - medians[nearest])
    return np.asarray((distance > OUTLIER * spread) & (spread > 1e-9))
