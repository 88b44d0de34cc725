import numpy as np
import pandas as pd
import pytest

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
