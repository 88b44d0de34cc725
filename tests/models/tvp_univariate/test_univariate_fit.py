from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.datasets import macrodata
from statsmodels.tsa.statespace.mlemodel import MLEModel

from erpt.models.result import Shock
from erpt.models.tvp_univariate.fit import fit
from erpt.models.tvp_univariate.spec import TvpUnivariateSpec
from tests.models.tvp_dfx.economy import rows, value

SPEC = TvpUnivariateSpec(sweeps=2_000)


def simulate(effects, persistence):
    """(T, n) inflation that follows equation 11, and a shock of one that appreciates by 2%."""
    rng = np.random.default_rng(0)
    index = pd.period_range(end="2022Q4", periods=len(effects), freq="Q")
    shock = rng.normal(size=len(effects))
    y = effects * shock[:, None] + 0.5 * rng.normal(size=effects.shape)
    for t in range(1, len(y)):
        y[t] += persistence * y[t - 1]
    return pd.DataFrame(y + 1, index).add_prefix("C"), Shock.known(pd.Series(shock, index), 2.0)


def test_recovers_each_countrys_effect_and_persistence():
    effects = np.linspace([0.0, -0.8, 0.3], [-1.0, -0.8, 0.3], 240)
    persistence = np.array([0.2, 0.7, -0.3])
    sample, shock = simulate(effects, persistence)
    sample.iloc[:50, 1] = sample.iloc[100:107] = np.nan
    result = fit(sample, SPEC, 1, shock)

    found = rows(result, "sensitivity")
    truth = effects.T[sample.notna().T]
    assert np.corrcoef(found["estimate"], truth)[0, 1] > 0.9
    assert np.mean((found["lower"] < truth) & (truth < found["upper"])) > 0.6
    np.testing.assert_allclose(rows(result, "persistence")["estimate"], persistence, atol=0.12)
    assert value(result, "passthrough_long_run", "C1") == pytest.approx(0.4 / 0.3, rel=0.25)

    noise = replace(shock, median=shock.median[::-1], draws=shock.draws[:, ::-1])
    found = rows(fit(sample, SPEC, 1, noise), "sensitivity")
    assert abs(found["estimate"].mean()) < 0.25 * abs(truth.mean())
    assert np.mean((found["lower"] < truth) & (truth < found["upper"])) < 0.6


def test_us_inflation_gives_statsmodels_smoother():
    """With both variances pinned by the prior, the posterior is that of a Kalman smoother."""
    data = macrodata.load_pandas().data.set_axis(pd.period_range("1959Q1", periods=203, freq="Q"))
    sample, moves = data[["infl"]].tail(60), data["tbilrate"].diff().tail(60)
    spec = TvpUnivariateSpec(sweeps=20_000, prior_variance=0.3, prior_degrees=1e8)
    result = fit(sample, spec, 1, Shock.known(moves, 1.0))

    spread, size = sample["infl"].std(), moves.std(ddof=0)
    y, x = (sample["infl"] - sample["infl"].mean()) / spread, (moves - moves.mean()) / size
    model = MLEModel(np.r_[np.nan, y.to_numpy()[1:]], k_states=2)
    model["design"] = np.array([[x, y.shift(fill_value=0)]])
    model["obs_cov"], model["state_cov"] = [[0.3]], np.diag([0.3, 0])
    model["transition"] = model["selection"] = np.eye(2)
    model.ssm.initialize_known(np.zeros(2), np.eye(2))
    smoothed = model.ssm.smooth()
    mean, deviation = smoothed.smoothed_state[0], np.sqrt(smoothed.smoothed_state_cov[0, 0])
    found = rows(result, "sensitivity")[["estimate", "lower", "upper"]].to_numpy().T * size / spread
    np.testing.assert_allclose(((found - mean) / deviation).T - [0, -1, 1], 0, atol=0.15)
    assert value(result, "persistence", "infl") == pytest.approx(
        smoothed.smoothed_state[1, 0], abs=0.01
    )


def test_the_median_shock_overstates_the_effect_that_its_draws_have():
    """Half of each draw's variance is common to all."""
    sample, truth = simulate(np.full((200, 1), -0.5), 0.4)
    rng = np.random.default_rng(1)
    median = 0.5 * truth.median + rng.normal(0, 0.5, 200)
    draws = median + rng.normal(0, 0.5**0.5, (200, 200))
    shock = replace(truth, median=median, draws=draws, appreciation=np.full(200, 2.0))
    pooled = SPEC.model_copy(update={"shock_draws": 100})
    on_median, on_draws = (fit(sample, spec, 1, shock) for spec in (SPEC, pooled))
    for quantity in ("sensitivity_mean", "least_squares_mean"):
        ratio = value(on_median, quantity, "C0") / value(on_draws, quantity, "C0")
        assert ratio == pytest.approx(1 / median.var() * draws.var(), rel=0.2)


def test_one_country_without_drift_gives_least_squares():
    sample, shock = simulate(np.full((200, 1), -0.5), 0.4)
    spec = TvpUnivariateSpec(sweeps=8_000, prior_variance=1e-8, prior_degrees=3)
    result = fit(sample, spec, 1, shock)
    y = sample["C0"].to_numpy()
    _, root, effect = np.linalg.lstsq(np.c_[np.ones(199), y[:-1], shock.median[1:]], y[1:])[0]
    assert value(result, "sensitivity_mean", "C0") == pytest.approx(effect, abs=0.01)
    assert value(result, "persistence", "C0") == pytest.approx(root, abs=0.01)


def test_one_country_needs_no_setting_for_its_prior():
    sample, shock = simulate(np.full((100, 1), -0.5), 0.4)
    assert value(fit(sample, SPEC, 1, shock), "passthrough_mean", "C0") == pytest.approx(
        0.25, abs=0.06
    )
