import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from erpt.errors import BadValue, Inconclusive, Skipped
from erpt.models.svar.fit import fit as fit_constant
from erpt.models.tvp_svar.chains import run_chain
from erpt.models.tvp_svar.fit import checked_design, fit, sample_posterior, warm_up
from erpt.models.tvp_svar.summaries import contributions
from tests.models.tvp_svar.economy import IMPACT, LAG, rows, simulate, spec

AFTER = (np.arange(240) >= 120)[:, None]
EARLY, LATE = slice(10, 100), slice(140, 230)


@pytest.fixture(scope="module")
def volatility_break():
    warm_up()
    sample, shocks = simulate(240, size=np.where(AFTER, 3.0, 1.0))
    return fit(sample, spec(draws=400, burn_in=100), 0), shocks


@pytest.fixture
def sample():
    return simulate(60)[0]


def test_recovers_a_planted_volatility_break(volatility_break):
    for variable, before in zip(("fx", "hicp"), np.linalg.norm(IMPACT, axis=1), strict=True):
        found = rows(volatility_break[0], "volatility", variable=variable).estimate.to_numpy()
        assert found[EARLY].mean() == pytest.approx(before, rel=0.15)
        assert found[LATE].mean() == pytest.approx(3 * before, rel=0.15)
        assert abs(np.argmax(found > np.sqrt(3) * before) - 119) <= 8


def test_the_break_scales_the_responses_and_leaves_the_shocks_standard(volatility_break):
    result, shocks = volatility_break
    labels = {"shock": "exchange_rate", "horizon": 0}
    impact = rows(result, "irf", variable="fx", **labels).estimate.to_numpy()
    assert impact[LATE].mean() / impact[EARLY].mean() == pytest.approx(3, rel=0.2)
    assert rows(result, "passthrough", **labels).estimate.mean() == pytest.approx(0.25, rel=0.2)
    shock = result.shocks["exchange_rate"]
    assert np.corrcoef(shock.median, shocks[1:, 1])[0, 1] > 0.93
    assert shock.draws[:, LATE].std() == pytest.approx(1, abs=0.15)
    assert shock.median_appreciation == pytest.approx((2 + 6) / 2, rel=0.1)


def test_recovers_a_change_in_a_coefficient():
    lag = np.where(AFTER[..., None], LAG - [[0, 0], [0.3, 0]], LAG)
    sample, _ = simulate(240, lag=lag)
    result = fit(sample, spec(draws=400, burn_in=100), 0)
    found = np.median(result.draws["coefficients"][:, :, 1, 0], axis=0)
    assert found[EARLY].mean() == pytest.approx(-0.1, abs=0.07)
    assert found[LATE].mean() == pytest.approx(-0.4, abs=0.07)


def test_without_drift_it_is_the_constant_svar():
    """The signs need a positive covariance, which the data leave open: they must weigh on it."""
    sample, _ = simulate(60)
    still = dict.fromkeys(("coefficients", "relations", "volatility"), 1e-5)
    signs = {"impact": {"table": {"fx": "+ +", "hicp": "+ +"}}}
    settings = spec(drift=still, restrictions=signs, draws=8000, keep=8000)
    ours, constant = fit(sample, settings, 0), fit_constant(sample, settings.without_drift(), 0)
    # Either shock can be the large one, so a median falls between two modes: compare the ends.
    last, bands = {"period": "1964-Q4"}, ["lower", "upper"]
    for quantity, labels in [
        ("irf", {"horizon": 0}),
        ("irf", {"horizon": 1}),
        ("passthrough", {"horizon": 0}),
        ("shock", last),
        ("decomposition", last),
    ]:
        found = rows(ours, quantity, **labels | last).query("shock != 'initial'")[bands]
        expected = rows(constant, quantity, **labels).query("shock != 'initial'")[bands]
        width = (expected.upper - expected.lower).to_numpy()[:, None]
        assert np.abs((found.to_numpy() - expected.to_numpy()) / width).max() < 0.3


@pytest.mark.parametrize("shocks", [2, 1])
def test_every_draw_meets_the_signs_and_adds_up_to_the_data(sample, shocks):
    sample.iloc[25:29] = np.nan
    signs = {"impact": {"table": {"fx": "++"[:shocks], "hicp": "+-"[:shocks]}}}
    settings = spec(shocks=("demand", "exchange_rate")[:shocks], restrictions=signs, lags=2)
    design, scheme, _ = checked_design(sample, settings)
    with ThreadPoolExecutor(1) as pool:
        posterior = sample_posterior(design, scheme, settings, 0, pool)
    for t, parts in enumerate(contributions(posterior, design, 4)):
        assert np.abs(parts.sum(axis=2) - design.observed[t]).max() < 1e-4
        impact, factors = posterior.impact(t), posterior.factors(t)
        assert (np.sign(impact) == np.sign(IMPACT[:, :shocks])).all()
        rotation = np.linalg.solve(factors, impact)
        assert np.abs(rotation.mT @ rotation - np.eye(shocks)).max() < 1e-5


def test_excluded_periods_have_no_rows_and_no_shock(sample):
    sample.iloc[[0, 1, 25, 26, 59]] = np.nan
    result = fit(sample, spec(), 0)
    shock = result.shocks["demand"]
    assert (shock.periods[0], shock.periods[-1]) == ("1950-Q4", "1964-Q3")
    missing = np.array(shock.periods)[np.isnan(shock.median)]
    assert list(missing) == ["1956-Q2", "1956-Q3", "1956-Q4"]
    assert not result.estimates.period.isin(missing).any()
    total = rows(result, "decomposition_mean").groupby(["period", "variable"]).estimate.sum()
    np.testing.assert_allclose(total, rows(result, "observed").estimate, atol=1e-4)


def test_units_and_the_quotation_of_the_rate_do_not_matter(sample):
    usual = rows(fit(sample, spec(), 0), "passthrough").estimate
    rescaled = fit(sample * [1, 100] + 50, spec(fx_rise="depreciation"), 0)
    np.testing.assert_allclose(rows(rescaled, "passthrough").estimate, -100 * usual, rtol=1e-3)


def test_the_seed_decides_the_result(sample):
    first, again, other = (fit(sample, spec(), seed).estimates for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)


def test_the_result_is_the_same_on_any_number_of_threads(sample, monkeypatch):
    ran_on, results = set(), []

    def watched(*arguments):
        ran_on.add(threading.get_ident())
        together.wait(timeout=60)
        return run_chain(*arguments)

    monkeypatch.setattr("erpt.models.tvp_svar.fit.run_chain", watched)
    for threads in (1, 2, 4):
        monkeypatch.setenv("ERPT_THREADS", str(threads))
        together = threading.Barrier(threads)
        ran_on.clear()
        results.append(fit(sample, spec(chains=4), 0))
        assert len(ran_on) == threads
    for result in results[1:]:
        pd.testing.assert_frame_equal(result.estimates, results[0].estimates, check_exact=True)
        np.testing.assert_equal(result.draws, results[0].draws)
        assert result.diagnostics == results[0].diagnostics


def test_a_number_of_threads_that_is_none_is_refused(sample, monkeypatch):
    monkeypatch.setenv("ERPT_THREADS", "all")
    with pytest.raises(BadValue, match="ERPT_THREADS"):
        fit(sample, spec(), 0)


def test_confidence_sets_every_band(sample):
    usual, wide = (fit(sample, spec(confidence=level), 0) for level in (0.68, 0.9))
    assert rows(usual, "confidence_level").empty
    assert rows(wide, "confidence_level").estimate.item() == 0.9
    for quantity in ("irf", "passthrough_impact", "volatility", "shock", "decomposition"):
        inner, outer = (
            rows(r, quantity).query("lower < upper").reset_index(drop=True) for r in (usual, wide)
        )
        np.testing.assert_array_equal(inner.estimate, outer.estimate)
        assert ((outer.lower < inner.lower) & (inner.upper < outer.upper)).all()
    band = rows(wide, "shock", shock="demand")[["lower", "upper"]].T
    np.testing.assert_allclose(band, np.quantile(wide.shocks["demand"].draws, [0.05, 0.95], 0))


def test_a_ratio_to_a_move_that_may_be_zero_is_not_identified(sample):
    """The exchange rate, here in levels, is back where it was within two years."""
    result = fit(sample, spec(differenced=("hicp",)), 0)
    marked = rows(result, "not_identified", variable="passthrough", shock="exchange_rate")
    assert marked.horizon.value_counts()[8] == 59
    assert marked.horizon.min() > 0
    assert np.isfinite(rows(result, "passthrough_impact").upper).all()
    assert any(note.startswith("`passthrough` is not identified") for note in result.notes)


def test_a_shock_that_may_not_move_the_exchange_rate_has_no_bounded_passthrough(sample):
    signs = {"impact": {"table": {"hicp": "+"}}}
    result = fit(sample, spec(shocks=("cost",), restrictions=signs), 0)
    found = rows(result, "passthrough_impact")
    assert (set(found.lower), set(found.upper)) == ({-np.inf}, {np.inf})


@pytest.mark.parametrize(
    ("spoil", "error", "reason"),
    [
        (lambda s: s.assign(hicp=2.0), Inconclusive, "hicp is constant"),
        (lambda s: s.assign(hicp=2 * s.fx), Inconclusive, "singular covariance"),
        (lambda s: s.assign(hicp=s.hicp / 0), BadValue, "a finite number"),
        (lambda s: s[::-1], BadValue, "oldest first"),
        (lambda s: s.drop(s.index[30]), BadValue, "rows are missing"),
        (lambda s: s.assign(hicp=s.hicp + 1.2 ** np.arange(60)), Inconclusive, "explosive"),
        (lambda s: s.head(6), Skipped, "too few observations"),
    ],
)
def test_bad_data_has_a_named_reason(sample, spoil, error, reason):
    with pytest.raises(error, match=reason):
        fit(spoil(sample), spec(), 0)


def test_signs_that_the_data_rule_out_are_inconclusive(sample):
    signs = {"impact": {"table": {"fx": "+ +", "hicp": "+ +"}}}
    with pytest.raises(Inconclusive, match="almost never allow the signs"):
        fit(sample.assign(hicp=sample.hicp - sample.fx), spec(restrictions=signs), 0)


def test_signs_that_hold_for_part_of_the_sample_only_name_the_dates():
    impact = np.where(AFTER[..., None], [[1.0, 0], [-1, 0.5]], [[1.0, 0], [1, 0.5]])
    signs = {"impact": {"table": {"fx": "+ +", "hicp": "+ +"}}}
    with pytest.raises(Inconclusive, match=r"fail most in (19[89]|200)\d-Q"):
        fit(simulate(240, impact=impact)[0], spec(restrictions=signs), 0)


def test_a_peg_is_inconclusive(sample):
    sample.loc["1955Q1":"1959Q4", "fx"] = 0.0
    with pytest.raises(Inconclusive, match="fx is constant from 1955-Q1 to 1959-Q4"):
        fit(sample, spec(), 0)


def test_a_pandemic_sized_outlier_becomes_volatility():
    sample, _ = simulate(100)
    sample.iloc[80] += [-100, 30]
    result = fit(sample, spec(burn_in=200), 0)
    assert any("fx in 1970-Q1" in note for note in result.notes)
    volatility = rows(result, "volatility", variable="fx")
    assert volatility.set_index("period").estimate.idxmax() == "1970-Q1"
    assert volatility.estimate.median() == pytest.approx(np.linalg.norm(IMPACT[0]), rel=0.25)
