import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.seasonal import STL

from erpt.series.filters import seasonally_adjusted
from tests.series.test_sample import SEASON, build, index, rows

QUARTERS = pd.period_range("1996Q1", periods=80, freq="Q")


def changes():
    return np.random.default_rng(0).normal(1, 0.4, len(QUARTERS))


@pytest.mark.parametrize("at", [1, 4, 40, 77])
def test_a_hyperinflation_does_not_become_seasons(at):
    inflation = changes()
    inflation[at : at + 3] += [30, 140, 25]
    levels = pd.Series(inflation.cumsum() + np.resize(SEASON, 80), QUARTERS)
    found = seasonally_adjusted(levels, 4, "stl").diff()
    np.testing.assert_allclose(found[1:], inflation[1:], atol=0.6)
    plain = np.diff(levels - STL(levels.to_numpy(), 4, seasonal=9).fit().seasonal)
    assert np.abs(plain - inflation[1:]).max() > 5


def test_seasons_that_set_in_late_are_no_outliers():
    late = np.resize(2 * SEASON, 80) * (np.arange(80) >= 12)
    levels = pd.Series(changes().cumsum() + late, QUARTERS)
    plain = levels - STL(levels.to_numpy(), 4, seasonal=9).fit().seasonal
    np.testing.assert_allclose(seasonally_adjusted(levels, 4, "stl"), plain)


def test_distant_history_has_no_effect():
    values = index(120, seasonal=1.0)
    other = np.r_[values[:20] * np.resize([1, 1.02, 0.97, 1], 20), values[20:]]
    variables = {"p": {"series": "p", "adjust": True}}
    first, second = (
        build([rows("p", "DE", "1990-Q1", v)], variables, start="1999-Q1").frame
        for v in (values, other)
    )
    pd.testing.assert_frame_equal(first, second)
