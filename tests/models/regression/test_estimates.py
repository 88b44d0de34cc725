import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from erpt.errors import BadValue, Inconclusive, Skipped
from erpt.models.regression.fit import fit
from erpt.models.regression.spec import RegressionSpec
from tests.models.regression import twin
from tests.models.regression.panels import PLAIN, country, panel, rows


def sd(found):
    return ((found["upper"] - found["estimate"]) / norm.ppf(0.84)).to_numpy()


def one_country(frequency="Q"):
    data = country(panel(1, areas=1, periods=200, size=0.4)[0])
    data["oil"] = np.random.default_rng(2).normal(0, 10, len(data))
    data["cpi"] += 0.02 * data["oil"]
    data.iloc[70:77, 0] = np.nan
    return data.set_axis(pd.period_range("1975-01", periods=len(data), freq=frequency))


@pytest.mark.parametrize(
    ("frequency", "lags", "price_lags"), [("Q", 4, 1), ("Q", 0, 0), ("Q", 10, 2), ("M", 12, 3)]
)
def test_own_estimates_and_errors_equal_statsmodels(frequency, lags, price_lags):
    data, terms = one_country(frequency), {"controls": {"oil": [0, 1]}, "price_lags": price_lags}
    result = fit(data, RegressionSpec(lags=lags, **terms))
    design = twin.design(data, lags, **terms)
    own = rows(result, "passthrough_own")
    path, errors = twin.response(twin.ols(data["cpi"], design), len(own))
    np.testing.assert_allclose(own["estimate"], path, atol=1e-9)
    np.testing.assert_allclose(sd(own), errors, atol=1e-9)
    np.testing.assert_array_equal(rows(result, "passthrough")["estimate"], own["estimate"])

    projection = twin.ols(data["cpi"].rolling(4).sum().shift(-3), design)
    ours = rows(result, "passthrough_projected_own", horizon=3)
    assert ours["estimate"].item() == pytest.approx(projection.params["fx0"])
    assert sd(ours).item() == pytest.approx(projection.bse["fx0"])


def test_the_direction_of_the_rate_and_the_spelling_of_dates_change_nothing():
    data = one_country()[["cpi", "fx"]]
    other = data.assign(fx=-data["fx"]).set_axis(data.index.to_timestamp())
    pd.testing.assert_frame_equal(
        fit(other, RegressionSpec(fx_rise="appreciation")).tables["answer"],
        fit(data, RegressionSpec()).tables["answer"],
    )


@pytest.mark.parametrize(("frequency", "year"), [("Q", 4), ("M", 12)])
def test_the_outlook_adds_up_to_the_fitted_exchange_rate_terms(frequency, year):
    data = one_country(frequency)[["cpi", "fx"]]
    data.iloc[-2:, 0] = np.nan  # the exchange rate is newer than prices
    spec = RegressionSpec(scenario={"own": [10, 0, -2]}, checks=False)
    table = fit(data, spec).tables["outlook"].set_index("kind")
    params = twin.ols(data["cpi"], twin.design(data, year)).params
    b = params.filter(like="fx").to_numpy()

    def annual(further):
        terms = np.convolve(np.r_[data["fx"], further], b)[: len(data) + 2 * year]
        for t in range(1, len(terms)):
            terms[t] += params["cpi1"] * terms[t - 1]
        return pd.Series(terms).rolling(year).sum()

    moves = np.zeros(2 * year)
    held = annual(moves)
    moves[[0, year // 2]] = 10, -2
    np.testing.assert_allclose(table.loc[["past", "held"], "estimate"], held[-5 * year :])
    np.testing.assert_allclose(table.loc["scenario", "estimate"], annual(moves)[-2 * year :])
    assert pd.Period(table.loc["held", "period"].iloc[0]) == data.index[-1] + 1


def test_any_scenario_and_its_band_follow_from_the_rows_for_one_percent():
    result = fit(panel(3)[0], PLAIN.model_copy(update={"scenario": {"C4": (7.0,)}}))
    held, one, covariance, scenario = (
        rows(result, f"outlook_{name}", geo="C4")
        for name in ("held", "per_one", "covariance", "scenario")
    )
    expected = held["estimate"].to_numpy() + 7 * one["estimate"].to_numpy()
    np.testing.assert_allclose(scenario["estimate"], expected)
    variance = sd(held) ** 2 + 14 * covariance["estimate"].to_numpy() + 49 * sd(one) ** 2
    np.testing.assert_allclose(sd(scenario) ** 2, variance)
    path = rows(result, "passthrough", geo="C4")["estimate"].to_numpy()
    np.testing.assert_allclose(one["estimate"], np.r_[path[:4], path[4:8] - path[:4]])


def test_a_members_answer_is_per_one_percent_of_the_euro():
    frame = panel(4, areas=10)[0]
    names = {"C0": "EA", "C1": "DE", "C2": "PL"}
    frame = frame.rename(columns=lambda c: names.get(c[:2], c[:2]) + c[2:])
    frame["DE.fx"] = 0.5 * frame["EA.fx"]
    result = fit(frame, PLAIN)
    answer = result.tables["answer"].query("months == 12").set_index("geo")
    year = rows(result, "passthrough", horizon=4).set_index("geo")
    for geo, slope, whose in [("DE", 0.5, "euro's"), ("PL", 1, "own"), ("EA", 1, "euro's")]:
        assert answer.loc[geo, "estimate"] == pytest.approx(slope * year.loc[geo, "estimate"])
        reach = norm.ppf(0.95) * slope * sd(year.loc[[geo]]).item()
        assert answer.loc[geo, "upper"] - answer.loc[geo, "estimate"] == pytest.approx(reach)
        assert answer.loc[geo, "exchange_rate"].startswith(whose)

    without = fit(frame.drop(columns=["EA.cpi", "EA.fx"]), PLAIN)
    others = rows(without, "passthrough", horizon=4)["estimate"]
    np.testing.assert_allclose(year["estimate"].drop("EA"), others, err_msg="EA counts twice")


def test_an_area_without_an_estimate_is_left_out_with_its_reason():
    frame = panel(5, areas=3)[0]
    frame["C1.fx"] = 0.0
    frame.loc[:"2018Q4", "C2.cpi"] = np.nan
    result = fit(frame, PLAIN)
    assert set(result.tables["answer"]["geo"]) == {"C0"}
    assert [note.kind for note in result.notes[:2]] == ["patch", "patch"]
    assert "does not move" in result.notes[0]
    assert "C2 is left out: too few observations: 16, and 20" in result.notes[1]
    with pytest.raises(Inconclusive):
        fit(country(frame, "C1"), PLAIN)
    with pytest.raises(Skipped):
        fit(country(frame, "C2"), PLAIN)


@pytest.mark.parametrize("areas", [1, 27])
def test_an_inverted_rate_is_doubted_even_where_the_pool_would_hide_it(areas):
    def doubts(frame):
        return [note for note in fit(frame, PLAIN).notes if note.kind == "doubt"]

    frame = panel(7, areas=areas, size=0.6)[0]
    frame.loc["2009Q1", "C0.fx"] = 12.0
    assert not doubts(frame)
    frame["C0.fx"] *= -1
    [doubt] = doubts(frame)
    assert "cpi (C0)" in doubt
    assert "strengthened in 2009-Q1" in doubt


@pytest.mark.parametrize(
    ("change", "settings", "cause"),
    [
        (lambda d: d[::-1], {}, "oldest first"),
        (lambda d: d.cumsum(), {}, "levels"),
        (lambda d: d.assign(fx=d["fx"].cumsum()), {}, "sample.fx.*levels"),
        (lambda d: d.reset_index(drop=True), {}, "months or quarters"),
        (lambda d: d.assign(ppi=d["cpi"]), {}, "price.*cpi, ppi"),
        (lambda d: d, {"price": "cpj"}, "price.*cpj"),
        (lambda d: d, {"controls": {"oil": [0]}}, "oil"),
        (lambda d: d, {"scenario": {"PL": [10]}}, "scenario.*PL"),
    ],
)
def test_bad_input_is_refused(change, settings, cause):
    with pytest.raises(BadValue, match=cause):
        fit(change(country(panel(6, areas=1)[0])), RegressionSpec(**settings))
