"""A recursive order, and signs after the impact."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.datasets import macrodata
from statsmodels.tsa.api import VAR

from erpt.models.svar.fit import fit as fit_constant
from erpt.models.tvp_svar.fit import fit
from erpt.models.tvp_svar.spec import TvpSvarSpec
from tests.models.tvp_svar.economy import rows, simulate, spec

STILL = dict.fromkeys(("coefficients", "relations", "volatility"), 1e-5)
BANDS = ["estimate", "lower", "upper"]
RECURSIVE = {"shocks": ("exchange_rate", "cost"), "recursive": ("fx", "hicp"), "restrictions": {}}
LATER = {
    "impact": {"table": {"fx": "+"}},
    "later": {"horizons": "1-2", "table": {"hicp": "-"}},
}


def test_a_recursive_model_without_drift_is_statsmodels_var_on_us_data():
    data = macrodata.load_pandas().data
    sample = data[["infl", "unemp", "tbilrate"]].tail(100)
    order = ("unemp", "infl", "tbilrate")
    settings = TvpSvarSpec(shocks=order, recursive=order, drift=STILL, draws=1000, burn_in=50)
    found = rows(fit(sample, settings, 0), "irf", period="202")
    expected = VAR(sample[list(order)].to_numpy()).fit(2).irf(8).orth_irfs[[0, 1, 2, 4, 8]].ravel()
    # A fifth of the band is 0.4 posterior standard deviations.
    assert (abs(found.estimate - expected) <= 0.2 * (found.upper - found.lower)).all()


@pytest.mark.parametrize("noise", [False, True])
def test_a_recursive_order_finds_a_rise_of_passthrough_but_none_from_noise(noise):
    after = (np.arange(200) >= 100)[:, None, None]
    impact = np.where(after, [[2.0, 0], [-1.0, 0.5]], [[2.0, 0], [-0.4, 0.5]])
    sample, _ = simulate(200, impact=impact)
    if noise:
        sample["fx"] = np.random.default_rng(1).normal(0, 2, 200)
    result = fit(sample, spec(**RECURSIVE, drift={"relations": 0.1}, burn_in=100), 0)
    found = rows(result, "passthrough_impact", shock="exchange_rate", horizon=0).estimate.to_numpy()
    truth = (0.0, 0.0) if noise else (0.2, 0.5)
    assert (found[:80].mean(), found[120:].mean()) == pytest.approx(truth, abs=0.08)


def test_the_order_and_not_the_columns_decides_and_no_ratio_divides_by_its_zero():
    sample, _ = simulate(60)
    result = fit(sample, spec(**RECURSIVE), 0)
    swapped = fit(sample[["hicp", "fx"]], spec(**RECURSIVE), 0)
    pd.testing.assert_frame_equal(result.estimates, swapped.estimates)
    assert (rows(result, "irf", variable="fx", shock="cost", horizon=0)[BANDS] == 0).all(axis=None)
    assert rows(result, "passthrough_impact", shock="cost").empty
    assert set(rows(result, "passthrough", shock="cost").horizon) == {1, 2, 4, 8}
    total = rows(result, "decomposition_mean").groupby(["period", "variable"]).estimate.sum()
    np.testing.assert_allclose(total, rows(result, "observed").estimate, atol=1e-4)


def test_an_absent_optional_variable_takes_its_shock_along():
    order = {"shocks": ("oil", "exchange_rate", "cost"), "recursive": ("oil", "fx", "hicp")}
    result = fit(simulate(60)[0], spec(**RECURSIVE | order, optional=("oil",)), 0)
    assert list(result.shocks) == ["exchange_rate", "cost"]


def test_later_signs_hold_for_the_level_at_every_date_in_every_draw():
    sample, _ = simulate(60)
    draws = fit(sample, spec(shocks=("exchange_rate",), restrictions=LATER), 0).draws
    lag, impact = draws["coefficients"][..., :2], draws["impact"]
    levels = np.cumsum([impact, lag @ impact, lag @ lag @ impact], axis=0)[..., 0]
    assert (levels[0, ..., 0] > 0).all()
    assert (levels[1:, ..., 1] < 1e-6).all()
    assert (levels[0, ..., 1] > 0).any()


def test_later_signs_without_drift_give_the_constant_svar():
    sample, _ = simulate(60)
    settings = spec(shocks=("exchange_rate",), restrictions=LATER, drift=STILL, draws=2000)
    ours, constant = fit(sample, settings, 0), fit_constant(sample, settings.without_drift(), 0)
    for quantity, horizon in [("irf", 0), ("irf", 1), ("irf", 2), ("passthrough_impact", 4)]:
        found = rows(ours, quantity, horizon=horizon, period="1964-Q4")[BANDS].to_numpy()
        expected = rows(constant, quantity, horizon=horizon)[BANDS].to_numpy()
        assert np.abs((found - expected) / np.ptp(expected, axis=1, keepdims=True)).max() < 0.15
