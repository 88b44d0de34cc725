from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from erpt.errors import Inconclusive
from erpt.models.result import Shock
from erpt.models.tvp_dfx.chains import plan
from erpt.models.tvp_dfx.fit import draw_posterior, fit
from erpt.models.tvp_dfx.panel import prepare_panel, variance_prior
from erpt.models.tvp_dfx.spec import TvpDfxSpec
from erpt.models.tvp_dfx.summary import Summary
from tests.models.tvp_dfx.economy import APPRECIATION, PERSISTENCE, rows, simulate, value

SPEC = TvpDfxSpec(variable="hicp", sweeps=2_000)
BANDS = ["estimate", "lower", "upper"]


@pytest.fixture(scope="module")
def drifting():
    economy = simulate(periods=200, countries=8, early=-0.3, late=-1.5)
    economy.sample.iloc[:60, 0] = economy.sample.iloc[-30:, 1] = np.nan
    spec = TvpDfxSpec(variable="hicp", sweeps=4_000, split_year=1998, robust_noise=True)
    return economy, fit(economy.sample, spec, 1, economy.shock)


@pytest.fixture(scope="module")
def steady():
    economy = simulate()
    return economy, fit(economy.sample, SPEC, 1, economy.shock)


def recovery(economy, result):
    """Whether the path, the size and the bands each fit the truth."""
    found = rows(result, "sensitivity")
    truth = economy.sensitivity.where(economy.sample.notna()).T.stack().dropna().to_numpy()
    return [
        np.corrcoef(found["estimate"], truth)[0, 1] > 0.8,
        found["estimate"].mean() == pytest.approx(truth.mean(), rel=0.2),
        np.mean((found["lower"] < truth) & (truth < found["upper"])) > 0.6,
    ]


def test_recovers_a_drifting_sensitivity(drifting):
    assert all(recovery(*drifting))


@pytest.mark.parametrize("seed", range(3))
def test_recovers_nothing_from_noise(drifting, seed):
    economy, _ = drifting
    spec = TvpDfxSpec(sweeps=1_000, robust_noise=True)
    result = fit(economy.sample, spec, 1, economy.noise(seed))
    _, size, bands = recovery(economy, result)
    assert not size
    assert not bands


def test_recovers_the_factor_and_its_persistence(drifting):
    economy, result = drifting
    assert np.corrcoef(rows(result, "factor")["estimate"], economy.factor)[0, 1] > 0.95
    assert rows(result, "persistence")["estimate"].mean() == pytest.approx(PERSISTENCE, abs=0.12)


def test_puts_a_common_rise_down_to_the_common_part(drifting):
    _, result = drifting
    change, own, common = (
        rows(result, f"sensitivity_change{part}")["estimate"].mean()
        for part in ("", "_country", "_common")
    )
    assert change < 0
    assert own + common == pytest.approx(change, rel=0.05)
    assert common / change > 0.5


def test_puts_one_countrys_rise_down_to_its_own_part():
    economy = simulate(periods=104, countries=8)
    economy.sample.loc[economy.sample.index.year >= 2010, "C0"] *= 3
    result = fit(economy.sample, SPEC, 1, economy.shock)
    assert rows(result, "sensitivity_change_country", "C0")["upper"].item() < 0
    share = value(result, "sensitivity_change_country", "C0") / value(
        result, "sensitivity_change", "C0"
    )
    assert share > 0.7


def test_a_country_has_rows_only_where_it_is_observed(drifting):
    _, result = drifting
    assert rows(result, "passthrough", "C0")["period"].iloc[[0, -1]].tolist() == [
        "1988-Q1",
        "2022-Q4",
    ]
    assert rows(result, "loading", "C1")["period"].iloc[[0, -1]].tolist() == ["1973-Q1", "2015-Q2"]
    assert rows(result, "passthrough_recent", "C1").empty
    assert rows(result, "passthrough_long_run", "C1").empty


def test_rows_are_labelled_once_each(steady):
    estimates = steady[1].estimates
    assert set(estimates["variable"]) == {"hicp"}
    assert not estimates.duplicated(["geo", "quantity", "horizon", "period"]).any()
    assert estimates.eval("lower <= estimate <= upper").all()
    dates = {
        name: rows(steady[1], f"passthrough_{name}", "C0")["period"].item()
        for name in ("mean", "before", "since", "recent")
    }
    assert dates == {
        "mean": "1998-Q1",
        "before": "2009-Q4",
        "since": "2010-Q1",
        "recent": "2018-Q1",
    }


def test_passthrough_is_positive_and_per_percent(steady):
    _, result = steady
    sensitivity = rows(result, "sensitivity")[["estimate", "upper", "lower"]].to_numpy()
    np.testing.assert_allclose(
        rows(result, "passthrough")[BANDS], -sensitivity / APPRECIATION, atol=1e-6
    )
    assert (rows(result, "passthrough_mean")["lower"] > 0).all()


def test_means_and_cumulated_effects_are_formed_in_each_draw(steady):
    economy, result = steady
    panel = prepare_panel(economy.sample, economy.shock, SPEC)
    draws = draw_posterior(panel, variance_prior(panel.inflation, SPEC), plan(SPEC, 1), 1)
    scale = economy.sample["C3"].std() / economy.shock_series.std(ddof=0) / -APPRECIATION
    impact = scale * (draws["loading"][:, -20:, 3] * draws["common_effect"][:, -20:]).mean(axis=1)
    root = draws["persistence"][:, -20:].mean(axis=1)
    after_a_year = rows(result, "passthrough_cumulated", "C3").query("horizon == 4")
    for found, expected in [
        (rows(result, "passthrough_recent", "C3"), impact),
        (after_a_year, impact * (1 - root**5) / (1 - root)),
        (
            rows(result, "passthrough_long_run", "C3"),
            np.where(root < 1, impact / (1 - root), np.inf),
        ),
    ]:
        np.testing.assert_allclose(
            found[BANDS].iloc[0], np.quantile(expected, [0.5, 0.16, 0.84]), 1e-4
        )


def test_passthrough_does_not_depend_on_the_shocks_unit_or_mean(steady):
    economy, result = steady
    in_cents = Shock.known(100 * economy.shock_series + 7, APPRECIATION / 100)
    again = fit(economy.sample, SPEC, 1, in_cents)
    np.testing.assert_allclose(
        rows(again, "passthrough_mean")[BANDS], rows(result, "passthrough_mean")[BANDS], atol=0.01
    )


def test_loadings_sum_positive_whichever_sign_a_chain_takes():
    economy = simulate()
    sample = economy.sample * [1, 1, 1, -1, -1, -1]
    draws = fit(sample, SPEC, 1, economy.shock).draws
    assert (draws["loading"].sum(axis=(1, 2)) > 0).all()
    sensitivity = (draws["loading"] * draws["common_effect"][..., None]).mean(axis=1)
    assert (sensitivity[:, 2] < 0).all()
    assert (sensitivity[:, 3] > 0).all()


def test_a_surge_where_the_shock_is_missing_is_not_put_down_to_it():
    economy = simulate(periods=120, early=0.0, late=0.0)
    economy.sample.iloc[100:107] = economy.shock_series.iloc[100:109] = np.nan
    economy.sample.iloc[107] += 6 * np.linspace(0.2, 0.6, 6)
    result = fit(economy.sample, SPEC, 1, economy.shock)
    recent = rows(result, "sensitivity_recent")
    assert (recent["estimate"].abs() < recent["upper"] - recent["lower"]).all()
    assert len(rows(result, "factor")) == 113
    assert any("the shock is not in 2 of the periods" in note for note in result.notes)


def test_no_passthrough_if_the_shock_may_leave_the_exchange_rate_alone(steady):
    economy, _ = steady
    unclear = replace(
        economy.shock,
        draws=np.tile(economy.shock.median, (100, 1)),
        appreciation=np.linspace(-0.1, 0.9, 100),
        median_appreciation=0.4,
    )
    result = fit(economy.sample, SPEC, 1, unclear)
    assert not result.estimates["quantity"].str.startswith("passthrough").any()
    assert value(result, "sensitivity_mean", "C5") < 0
    assert "an appreciation in 90% of its draws" in result.notes[0]


def test_a_passthrough_is_not_identified_if_a_sign_only_just_keeps_its_divisor_from_zero(steady):
    economy, _ = steady
    draws, moves = np.tile(economy.shock.median, (100, 1)), np.linspace(0.01, 1, 100) ** 3
    weak = replace(economy.shock, draws=draws, appreciation=moves, median_appreciation=0.13)
    result = fit(economy.sample, SPEC.model_copy(update={"shock_draws": 100}), 1, weak)
    ratio = result.estimates["quantity"].str.startswith("passthrough")
    assert ratio.any()
    assert (np.isinf(result.estimates[["lower", "upper"]]).all(axis=1) == ratio).all()
    assert result.notes[0].startswith("Pass-through is not identified")


def test_a_long_run_is_not_identified_if_persistence_may_be_near_one():
    economy, spec = simulate(), TvpDfxSpec(sweeps=400)
    panel = prepare_panel(economy.sample, economy.shock, spec)
    summary = Summary(panel, economy.shock, spec, plan(spec, 1))
    effect = np.full((200, 100), -1, np.float32)
    for country, power in enumerate([1, 3]):
        roots = 1 - np.linspace(0.01, 0.9, 200) ** power
        summary.add_country(
            country, effect + np.linspace(0, 0.1, 200)[:, None], -effect * roots[:, None]
        )
    result = summary.fit({})
    assert np.isinf(rows(result, "passthrough_long_run")["upper"]).tolist() == [False, True]
    assert np.isfinite(rows(result, "passthrough_cumulated")["upper"]).all()
    assert result.notes[-1].startswith("No long-run pass-through for C1:")


def test_confidence_sets_every_band(steady):
    economy, usual = steady
    wide = fit(economy.sample, SPEC.model_copy(update={"confidence": 0.9}), 1, economy.shock)
    assert rows(wide, "confidence_level")["estimate"].item() == 0.9
    inner, outer = usual.estimates, wide.estimates.query("quantity != 'confidence_level'")
    np.testing.assert_array_equal(inner["estimate"], outer["estimate"])
    widening = (outer["upper"] - outer["lower"]) / (inner["upper"] - inner["lower"])
    assert widening.min() > 1.3
    assert widening.median() == pytest.approx(1.645 / 0.994, rel=0.05)


def test_no_long_run_if_inflation_has_a_unit_root():
    economy = simulate()
    trend = np.random.default_rng(3).normal(0.3, 1, len(economy.sample)).cumsum()
    spec = SPEC.model_copy(update={"robust_noise": True})
    result = fit(economy.sample.add(trend, axis=0), spec, 1, economy.shock)
    assert rows(result, "passthrough_long_run").empty
    assert any(note.startswith("No long-run pass-through") for note in result.notes)


def test_monthly_data_count_years_in_months():
    economy = simulate(periods=120)
    months = pd.period_range(end="2014-12", periods=120, freq="M")
    shock = Shock.known(economy.shock_series.set_axis(months), APPRECIATION)
    result = fit(
        economy.sample.set_axis(months), SPEC.model_copy(update={"recent_years": 2}), 1, shock
    )
    assert rows(result, "passthrough_recent", "C0")["period"].item() == "2013-01"
    assert rows(result, "passthrough_cumulated")["horizon"].max() == 36


def test_a_factor_that_only_carries_noise_is_refused():
    economy = simulate(countries=12)
    unrelated = np.random.default_rng(0).normal(size=economy.sample.shape)
    economy.sample[:] = lfilter([1], [1, -0.6], unrelated, axis=0)
    spec = SPEC.model_copy(update={"prior_degrees": 60.0})
    with pytest.raises(Inconclusive, match=r"degenerate factor.*robust_noise"):
        fit(economy.sample, spec, 1, economy.shock)
