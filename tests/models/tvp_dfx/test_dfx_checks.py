"""The factor model without trends, on placebos, and against least squares and statsmodels."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats import norm
from statsmodels.tsa.statespace.mlemodel import MLEModel

from erpt.models.result import Shock
from erpt.models.tvp_dfx.fit import fit
from erpt.models.tvp_dfx.least_squares import least_squares
from erpt.models.tvp_dfx.spec import TvpDfxSpec
from erpt.models.tvp_dfx.trend import without_trend
from erpt.models.tvp_univariate.fit import fit as fit_univariate
from tests.models.tvp_dfx.economy import rows, simulate

SPEC = TvpDfxSpec(variable="hicp", sweeps=2_000)
DETRENDED = SPEC.model_copy(update={"trend_years": 25, "reversals": True})


def mean(result, quantity):
    return rows(result, quantity)["estimate"].mean()


def test_the_trend_is_hodrick_and_prescotts_and_bridges_gaps():
    rng = np.random.default_rng(0)
    paths = rng.normal(size=(2, 80)).cumsum(axis=1)
    cycle = np.pi / np.arcsin(1600**-0.25 / 2)
    expected = [sm.tsa.filters.hpfilter(path, 1600)[0] for path in paths]
    np.testing.assert_allclose(without_trend(paths, cycle), expected, atol=1e-8)

    gappy = paths.copy()
    gappy[:, :10] = gappy[:, 40:46] = np.nan
    found = without_trend(gappy, cycle)
    np.testing.assert_array_equal(np.isnan(found), np.isnan(gappy))
    np.testing.assert_allclose(without_trend(gappy + np.arange(80), cycle), found, atol=1e-8)
    np.testing.assert_allclose(without_trend(gappy[:, 10:], cycle), found[:, 10:], atol=1e-8)


def test_some_countries_disinflation_hides_the_others_effect_until_trends_are_removed():
    """The true sensitivity is constant. Half of the countries start from high inflation."""
    economy = simulate(periods=92, countries=12)
    economy.sample.iloc[:, ::2] += 6 * np.exp(-np.arange(92) / 20)[:, None]
    steady = economy.sensitivity.mean(axis=None)
    papers, detrended = (fit(economy.sample, s, 1, economy.shock) for s in (SPEC, DETRENDED))
    others = rows(papers, "sensitivity_mean")["estimate"].to_numpy()[1::2]
    assert (others / economy.sensitivity.mean().to_numpy()[1::2] < 0.5).all()
    for window in ("before", "since"):
        found = mean(detrended, f"sensitivity_{window}")
        assert found == pytest.approx(steady, rel=0.25)
        assert found == pytest.approx(mean(detrended, f"least_squares_{window}"), rel=0.2)


def test_a_true_rise_survives_the_removal_of_trends():
    economy = simulate(periods=104, countries=8, early=0.0, late=-2.0)
    result = fit(economy.sample, DETRENDED, 1, economy.shock)
    assert (rows(result, "sensitivity_change")["upper"] < 0).all()


def test_the_factor_model_agrees_with_least_squares_on_the_same_shock():
    economy = simulate(periods=160)
    result = fit(economy.sample, SPEC, 1, economy.shock)
    ours, plain = rows(result, "sensitivity_mean"), rows(result, "least_squares_mean")
    np.testing.assert_allclose(ours["estimate"], plain["estimate"], rtol=0.2)


def test_least_squares_equals_statsmodels_and_pools_by_rubins_rules():
    economy, rng = simulate(), np.random.default_rng(1)
    y, shocks = economy.sample["C0"].copy(), economy.shock.median + rng.normal(size=(3, 100))
    y.iloc[50:54], shocks[:, 70] = np.nan, np.nan
    window = np.arange(100) >= 30
    fits = [
        sm.OLS(y[window], np.c_[x, y.shift(), np.ones(100)][window], "drop").fit(cov_type="HC3")
        for x in shocks
    ]
    slopes, errors = np.array([(own.params.iloc[0], own.bse.iloc[0]) for own in fits]).T
    expected = norm.ppf(
        [0.5, 0.05, 0.95], slopes.mean(), np.sqrt(np.mean(errors**2) + slopes.var())
    )
    np.testing.assert_allclose(least_squares(y.to_numpy(), shocks, window).pooled(0.9), expected)
    for event in (np.zeros(100), np.eye(100)[40]):
        assert least_squares(y.to_numpy(), event[None], window) is None


def test_the_band_of_a_change_by_least_squares_covers_at_its_rate():
    late, covered = np.arange(100) >= 55, []
    for seed in range(400):
        economy = simulate(countries=1, seed=seed)
        y, shock = economy.sample["C0"].to_numpy(), economy.shock.draws
        change = least_squares(y, shock, late).less(least_squares(y, shock, ~late))
        _, lower, upper = change.pooled(0.68)
        covered.append(lower < 0 < upper)
    assert np.mean(covered) == pytest.approx(0.68, abs=0.07)


@pytest.mark.parametrize("fit", [fit, fit_univariate])
@pytest.mark.parametrize("shock_draws", [None, 40])
def test_a_placebo_shows_what_its_shocks_give(fit, shock_draws):
    economy = simulate()
    spec = SPEC.model_copy(update={"placebo": True, "shock_draws": shock_draws})

    def after_a_year(placebos):
        result = fit(economy.sample, spec, 1, replace(economy.shock, placebos=tuple(placebos)))
        return (
            rows(result, quantity).query("horizon == 4")["estimate"].to_numpy()
            for quantity in ("passthrough_cumulated", "passthrough_cumulated_placebo")
        )

    found, on_noise = after_a_year(map(economy.noise, range(8)))
    assert (np.abs(on_noise) < 0.3 * found).all()
    again, on_itself = after_a_year([Shock.known(economy.shock_series, 4.0)] * 2)
    np.testing.assert_array_equal(again, found)
    np.testing.assert_allclose(on_itself, found / 2, rtol=0.1)


def test_a_shock_without_placebos_gets_a_note():
    economy = simulate()
    result = fit(economy.sample, TvpDfxSpec(sweeps=400, placebo=True), 1, economy.shock)
    assert rows(result, "passthrough_cumulated_placebo").empty
    assert any(note.startswith("No placebo") for note in result.notes)


class ConstantFactor(MLEModel):
    """The model without drift. Its parameters: persistence, effect, loadings, noise deviations."""

    def __init__(self, values, shock):
        super().__init__(values, k_states=1, initialization="stationary")
        self.ahead = np.roll(shock, -1)
        self["selection"] = self["state_cov"] = [[1.0]]
        self.ssm.initialize_known(np.zeros(1), np.array([[10.0]]))

    def update(self, params, **settings):
        params = super().update(params, **settings)
        loadings, noise = np.split(params[2:], 2)
        self["transition"], self["state_intercept"] = params[:1, None], params[1] * self.ahead[None]
        self["design"], self["obs_cov"] = loadings[:, None], np.diag(noise**2)


def test_us_data_without_drift_give_statsmodels_maximum_likelihood():
    data = sm.datasets.macrodata.load_pandas().data
    data.index = pd.period_range("1959Q1", periods=len(data), freq="Q")
    sample = 100 * np.log(data[["realcons", "realinv", "realdpi"]]).diff()[1:]
    sample["unemp"], moves = -data["unemp"].diff(), data["tbilrate"].diff()[1:]
    spec = TvpDfxSpec(sweeps=4_000, prior_variance=1e-8, prior_degrees=3)
    result = fit(sample, spec, 1, Shock.known(moves, 1.0))

    model = ConstantFactor((sample - sample.mean()).to_numpy(), (moves - moves.mean()).to_numpy())
    start = [0.5, 0.0, *sample.std() / 2, *sample.std() / 2]
    peer = model.fit(start, disp=False, maxiter=500, cov_type="none")
    persistence, effect, *loadings = peer.params[:6]
    found = rows(result, "sensitivity_mean")
    # A fifth of the band is 0.4 posterior standard deviations.
    assert (
        abs(found.estimate - effect * np.array(loadings)) < 0.2 * (found.upper - found.lower)
    ).all()
    assert (found.lower > 0).all()
    assert mean(result, "persistence") == pytest.approx(persistence, abs=0.03)
    assert np.corrcoef(rows(result, "factor")["estimate"], peer.smoothed_state[0])[0, 1] > 0.995
