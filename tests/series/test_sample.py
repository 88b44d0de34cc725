import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.seasonal import STL

from erpt.config.sample import SampleSpec
from erpt.errors import InputError
from erpt.periods import period_texts
from erpt.series.sample import Sampler
from erpt.series.store import SeriesStore

SEASON = np.array([1.0, -2.0, 0.5, 0.5])
PANDEMIC = [{"start": "2020-Q1", "end": "2021-Q2"}]


def rows(series, geo, start, values, adjusted=False):
    periods = pd.period_range(start, periods=len(values), freq="Q" if "Q" in start else "M")
    labels = {"series": series, "geo": geo, "adjusted": adjusted, "source": "test", "flag": ""}
    return pd.DataFrame({"period": period_texts(periods), "value": values, **labels}).dropna()


def build(data, variables, unit="DE", published_adjusted=(), **spec):
    sampler = Sampler(SeriesStore(pd.concat(data)), published_adjusted=published_adjusted)
    return sampler.build(SampleSpec(variables=variables, **{"min_periods": 8, **spec}), unit)


def index(count, seed=0, seasonal=0.0):
    logs = np.random.default_rng(seed).normal(0.5, 0.2, count).cumsum()
    return np.exp((logs + seasonal * np.resize(SEASON, count)) / 100)


def test_quarters_are_means_of_three_months_and_logs_are_times_100():
    months = np.arange(1.0, 41.0)  # February 2000 to May 2003
    frame = build([rows("p", "DE", "2000-02", months)], {"p": {"series": "p"}}).frame
    assert period_texts(frame.index[[0, -1]]) == ["2000-Q3", "2003-Q1"]
    assert frame["p"].iloc[0] == pytest.approx(100 * np.log(7 / 4))


@pytest.mark.parametrize(
    ("transform", "expected"),
    [
        ("level", lambda x: x[4]),
        ("diff", lambda x: x[4] - x[3]),
        ("log", lambda x: 100 * np.log(x[4])),
        ("log_annual", lambda x: 100 * np.log(x[4] / x[0])),
    ],
)
def test_differences_reach_back_before_the_start(transform, expected):
    x = index(20)
    variables = {"x": {"series": "x", "transform": transform}}
    frame = build([rows("x", "DE", "2000Q1", x)], variables, start="2001-Q1").frame
    assert frame["x"].iloc[0] == pytest.approx(expected(x))


def test_output_gap_solves_the_hodrick_prescott_problem():
    x = index(40)
    frame = build([rows("x", "DE", "2000Q1", x)], {"x": {"series": "x", "transform": "gap"}}).frame
    second = np.diff(np.eye(40), 2, axis=0)
    trend = np.linalg.solve(np.eye(40) + 1600 * second.T @ second, 100 * np.log(x))
    np.testing.assert_allclose(frame["x"], 100 * np.log(x) - trend, atol=1e-8)


def test_adjustment_uses_no_data_after_the_end():
    x = index(80, seasonal=1)
    variables = {"p": {"series": "p", "adjust": True}}
    frame = build([rows("p", "DE", "2000Q1", x)], variables, end="2014-Q4").frame
    logs = 100 * np.log(x[:60])
    np.testing.assert_allclose(frame["p"], np.diff(logs - STL(logs, 4, seasonal=9).fit().seasonal))
    assert frame["p"].std() < 0.25


def test_an_adjusted_series_is_not_adjusted_again():
    x = index(40, seasonal=1)
    data = [rows("p", "DE", "2000Q1", x, adjusted=True)]
    frame = build(data, {"p": {"series": "p", "adjust": True}}).frame
    np.testing.assert_allclose(frame["p"], 100 * np.diff(np.log(x)))


def test_a_series_that_should_have_come_adjusted_is_adjusted_and_noted():
    data = [rows("gdp", "DE", "2000Q1", index(40, seasonal=1))]
    sample = build(data, {"gdp": {"series": "gdp"}}, published_adjusted=["gdp"])
    assert sample.frame["gdp"].std() < 0.25
    assert "gdp (DE) came unadjusted, and is seasonally adjusted here" in sample.notes


def test_a_half_adjusted_series_is_refused():
    x = index(40)
    data = [rows("p", "DE", "2000Q1", x[:20]), rows("p", "DE", "2005Q1", x[20:], adjusted=True)]
    with pytest.raises(InputError, match="adjusted twice"):
        build(data, {"p": {"series": "p", "adjust": True}})


def gappy():
    values = np.arange(60.0)
    values[[13, 14, 30]] = np.nan
    return [rows("r", "HU", "2000-01", values)]


def test_a_gap_names_series_area_and_periods():
    with pytest.raises(InputError, match=r"r \(HU\) has no value for 2001-02 to 2001-03, 2002-07"):
        build(gappy(), {"r": {"series": "r", "transform": "level"}}, "HU")


def test_a_gap_outside_the_sample_does_no_harm():
    variables = {"r": {"series": "r", "transform": "level"}}
    frame = build(gappy(), variables, "HU", frequency="M", start="2001-04", end="2002-06").frame
    assert frame["r"].tolist() == list(range(15, 30))


def test_a_fill_is_linear_and_noted():
    variables = {"r": {"series": "r", "transform": "level", "fill": "interpolate"}}
    sample = build(gappy(), variables, "HU", frequency="M", end="2001-12")
    assert sample.frame["r"].tolist() == list(range(24))
    assert sample.notes == ("r (HU) is interpolated in 2001-02 to 2001-03",)


def test_a_stand_in_continues_a_rate_on_both_sides():
    data = [rows("shadow", "DE", "2001Q1", [-1.0] * 4), rows("short", "DE", "2000Q1", [2.0] * 12)]
    variables = {"r": {"series": "shadow", "stand_in": ["short"], "transform": "level"}}
    sample = build(data, variables)
    assert sample.frame["r"].tolist() == [2] * 4 + [-1] * 4 + [2] * 4
    note = "short (DE) stands in for shadow in 2000-Q1 to 2000-Q4, 2002-Q1 to 2002-Q4"
    assert note in sample.notes
    assert "short (DE) stands in with a jump of 3.0 points in 2002-Q1" in sample.notes


def test_a_stand_in_for_an_index_is_chained_without_a_jump():
    x = index(20)
    data = [rows("a", "DE", "2000Q1", x[:10]), rows("b", "DE", "2000Q1", 7 * x)]
    frame = build(data, {"x": {"series": "a", "stand_in": ["b"]}}).frame
    np.testing.assert_allclose(frame["x"], 100 * np.diff(np.log(x)))


def test_a_required_series_is_not_replaced_whole():
    data = [rows("short", "DE", "2000Q1", [2.0] * 12)]
    term = {"series": "shadow", "stand_in": ["short"], "transform": "level"}
    assert "stands in for shadow in 2000-Q1 to 2002-Q4" in build(data, {"r": term}).notes[-1]
    assert build(data, {"r": {**term, "required": True}}).skipped == "no data for shadow (DE)"


def test_partners_weights_are_rescaled_over_those_with_data():
    growth = {"US": (1, 6), "UK": (4, 12)}
    data = [rows("x", g, "2000Q1", np.exp(r * np.arange(n) / 100)) for g, (r, n) in growth.items()]
    sample = build(data, {"x": {"series": "x", "partners": {"DE": {"US": 2, "UK": 1, "CH": 5}}}})
    np.testing.assert_allclose(sample.frame["x"], [2] * 5 + [4] * 6)
    assert "x of the trading partners leaves out US in 2001-Q3 to 2002-Q4" in sample.notes


def test_only_the_partners_that_come_unadjusted_are_adjusted():
    us, uk = index(60, seed=1, seasonal=2), index(60, seed=2, seasonal=1)
    data = [rows("x", "US", "2000Q1", us), rows("x", "UK", "2000Q1", uk, adjusted=True)]
    variables = {"x": {"series": "x", "partners": {"DE": {"US": 3, "UK": 1}}}}
    sample = build(data, variables, published_adjusted=["x"])
    us_logs = 100 * np.log(us)
    level = 0.75 * (us_logs - STL(us_logs, 4, seasonal=9).fit().seasonal) + 25 * np.log(uk)
    np.testing.assert_allclose(sample.frame["x"], np.diff(level), atol=1e-9)
    assert "x (US) came unadjusted, and is seasonally adjusted here" in sample.notes


def test_the_series_that_sets_the_end_is_named():
    data = [rows("a", "DE", "2000Q1", index(40)), rows("b", "DE", "2000Q1", index(20))]
    sample = build(data, {"a": {"series": "a"}, "b": {"series": "b"}})
    assert sample.notes == ("the sample ends in 2004-Q4, set by b (DE)",)


def test_data_that_ends_among_excluded_periods_ends_the_sample_before_them():
    data = [rows("a", "DE", "2000Q1", index(85))]
    sample = build(data, {"a": {"series": "a"}}, exclude=PANDEMIC)
    assert period_texts(sample.frame.index)[-1] == "2019-Q4"
    assert sample.notes[0].startswith("the sample ends in 2019-Q4, set by a (DE) ending within")


def test_too_short_a_sample_is_skipped_with_its_cause():
    sample = build([rows("a", "DE", "2018Q1", index(30))], {"a": {"series": "a"}}, end="2019-Q2")
    assert "5 periods" in sample.skipped
    assert "a (DE) starts in 2018-Q2" in sample.skipped


def test_a_panel_keeps_each_span_and_drops_what_one_country_lacks():
    data = [
        rows("p", "CZ", "2000Q1", index(20)),
        rows("p", "PL", "2002Q1", index(16)),
        rows("m", "CZ", "2000Q1", index(20)),
    ]
    variables = {"m": {"series": "m", "optional": True}, "p": {"series": "p"}}
    sample = build(data, variables, "CEE", areas=["CZ", "RO", "PL"])
    assert sample.frame.count().to_dict() == {"CZ.p": 19, "PL.p": 15}
    assert "RO is left out: no data for p (RO)" in sample.notes
    assert "the optional variable m is dropped: no data for m (PL)" in sample.notes


@pytest.mark.parametrize("transform", ["log_diff", "log_annual", "log", "gap"])
def test_an_outlier_in_an_excluded_window_changes_nothing(transform):
    x = index(104, seasonal=1)
    planted = x.copy()
    planted[80:86] *= [0.95, 0.8, 1.2, 0.9, 0.9, 1.1]
    variables = {
        "own": {"series": "x", "transform": transform, "adjust": True},
        "abroad": {"series": "x", "transform": transform, "partners": {"DE": {"DE": 1}}},
    }
    clean, dirty = (
        build([rows("x", "DE", "2000Q1", values)], variables, exclude=PANDEMIC).frame
        for values in (x, planted)
    )
    pd.testing.assert_frame_equal(clean, dirty, check_exact=True)
    last_blank = {"log_diff": "2021-Q3", "log_annual": "2022-Q2"}.get(transform, "2021-Q2")
    assert period_texts(clean.index[clean["own"].isna()][[0, -1]]) == ["2020-Q1", last_blank]


def test_seasonality_is_still_removed_beside_an_excluded_window():
    variables = {"p": {"series": "p", "adjust": True}}
    plain = index(104)
    x = index(104, seasonal=3) * np.where(np.arange(104) > 82, 1.2, 1)
    frame = build([rows("p", "DE", "2000Q1", x)], variables, exclude=PANDEMIC).frame
    assert (frame["p"] - 100 * np.diff(np.log(plain))).abs().max() < 0.3
