"""Placebo exchange rates, and recovery tests that fail on them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from erpt.errors import Inconclusive
from erpt.models.svar import placebo
from erpt.models.svar.fit import fit
from erpt.models.svar.placebo import placebo_samples
from tests.models.svar.economy import select, simulate, specification

NO_LAGS = np.zeros((3, 3))
# The exchange rate is all its own shock, and passes 0.5 through on impact.
LINKED = simulate(160, lags=NO_LAGS, impact=np.array([[1, 0, 0], [0, 0.3, -1.0], [0, 0, 2]]))[0]
FEW = {"prices": ["hicp"], "lags": 1, "horizon": 4, "placebos": 6, "placebo_draws": 200}
ONE = {"shocks": ["exchange_rate"], **FEW}


def on_impact(result, quantity):
    rows = select(result, quantity, horizon=0, shock="exchange_rate")
    return rows[["estimate", "lower", "upper"]].to_numpy()[0]


def test_a_placebo_keeps_the_rates_own_dynamics_and_loses_its_link():
    rng = np.random.default_rng(0)
    fx = np.convolve(rng.standard_t(4, 420), 0.7 ** np.arange(21), "valid")
    sample = pd.DataFrame({"hicp": -fx + rng.normal(size=400), "fx": fx})
    placebos = placebo_samples(sample, 8, differenced=True)
    assert len({tuple(own.fx) for own in placebos}) == 8
    for own in placebos:
        assert_array_equal(own.hicp, sample.hicp)
        assert_array_equal(np.sort(own.fx), np.sort(fx))
        assert own.fx.autocorr() == pytest.approx(sample.fx.autocorr(), abs=0.02)
        assert max(abs(own.fx.shift(lag).corr(sample.hicp)) for lag in range(-4, 5)) < 0.25


def test_a_level_has_its_changes_rotated_and_gaps_stay_in_place():
    level = LINKED.fx.cumsum().mask(np.isin(np.arange(160), [40, 41]))
    for own in placebo_samples(LINKED.assign(fx=level), 3, differenced=False):
        assert_array_equal(own.fx.isna(), level.isna())
        changes = [np.diff(series.dropna()) for series in (own.fx, level)]
        assert_allclose(*np.sort(changes), atol=1e-9)
        assert abs(np.corrcoef(changes)[0, 1]) < 0.3


def test_signs_alone_give_the_ratio_of_the_two_volatilities():
    """Without a link, the shock's direction is uniform on a quadrant: its median slope is one."""
    result = fit(LINKED, specification({0: {"hicp": "-", "fx": "+"}}, **ONE), seed=0)
    slopes = np.tan(np.pi / 2 * np.array([0.5, 0.16, 0.84]))
    expected = slopes * LINKED.hicp.std() / LINKED.fx.std()
    assert_allclose(on_impact(result, "passthrough_impact_placebo"), expected, rtol=0.15)
    middle, lowest, highest = on_impact(result, "passthrough_impact_placebo_range")
    assert 0.7 * expected[0] < lowest < middle < highest < 1.3 * expected[0]


def test_without_a_sign_on_prices_the_data_give_the_truth_and_the_placebos_nothing():
    recursive = {"shocks": ["exchange_rate", "a", "b"], "recursive": ["fx", "gdp", "hicp"]}
    result = fit(LINKED, specification({}, correction=0.5, **recursive, **FEW), seed=0)
    assert on_impact(result, "passthrough_impact")[0] == pytest.approx(0.5, abs=0.03)
    assert np.abs(on_impact(result, "passthrough_impact_placebo_range")).max() < 0.12
    plain, halved = (
        on_impact(result, f"passthrough_impact_placebo{suffix}") for suffix in ("", "_corrected")
    )
    assert plain[1] < 0 < plain[2]
    assert_allclose(halved, plain / 2)


def test_a_second_stage_gets_each_placebos_shock_and_the_estimate_is_untouched():
    gapped = LINKED.copy()
    gapped.iloc[50:54] = np.nan
    spec = specification({0: {"fx": "+", "gdp": "0", "hicp": "0"}}, **ONE)
    result, without = fit(gapped, spec, 0), fit(gapped, spec.model_copy(update={"placebos": 0}), 0)
    shock, samples = result.shocks["exchange_rate"], placebo_samples(gapped, 6, differenced=True)
    for own, sample in zip(shock.placebos, samples, strict=True):
        assert own.periods == shock.periods
        assert_array_equal(np.isnan(own.median), np.isnan(shock.median))
        assert pd.Series(own.median, sample.index[1:]).corr(sample.fx) > 0.95
    others = result.estimates[~result.estimates.quantity.str.contains("placebo")]
    pd.testing.assert_frame_equal(others.reset_index(drop=True), without.estimates)


def test_a_placebo_without_an_estimate_is_counted_in_a_note(monkeypatch):
    estimate, calls = placebo.identified_draws, []

    def every_other(*arguments):
        calls.append(None)
        if len(calls) % 2:
            raise Inconclusive("none met the restrictions")
        return estimate(*arguments)

    monkeypatch.setattr(placebo, "identified_draws", every_other)
    result = fit(LINKED, specification({0: {"fx": "+"}}, **ONE), seed=0)
    assert "3 of the 6 placebo exchange rates: none met" in result.notes[-1]
    assert select(result, "placebos").estimate.item() == 3
    assert len(result.shocks["exchange_rate"].placebos) == 3
