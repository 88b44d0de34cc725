import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from erpt.core.bands import bands, ratio_bands
from erpt.errors import Inconclusive, Skipped
from erpt.models.svar.design import build_design
from erpt.models.svar.fit import fit
from erpt.models.svar.instrument import Proxy
from erpt.models.svar.spec import SvarSpec
from tests.models.svar import rejection, twin
from tests.models.svar.economy import (
    IMPACT,
    LAGS,
    bands_of,
    distance,
    posterior_of,
    simulate,
    specification,
    values,
)
from tests.shared_data import shared

INSTRUMENT = {"shock": "fx_shock", "column": "news", "variable": "fx"}
ALONE = {"tables": {}, "shocks": ["fx_shock"], "instrument": INSTRUMENT, "prices": ["hicp"]}


def with_news(periods, strength, seed=0, impact=IMPACT):
    """The instrument falls with the last shock, has fat tails and misses the first fifth."""
    sample, shocks = simulate(periods, seed, impact=impact)
    news = np.random.default_rng(seed + 10**6).standard_t(5, periods) - strength * shocks[:, 2]
    news[: periods // 5] = np.nan
    return sample.assign(news=news)


def test_a_strong_instrument_recovers_the_shock_at_the_size_asked_for():
    size = {"fx_shock": {"variable": "fx", "impact": -1}}
    result = fit(with_news(3000, 2), specification(**ALONE, size=size), seed=0)
    truth = np.array([twin.response(LAGS, IMPACT, h)[:, 2] for h in range(20)]) / -2
    assert_allclose(values(result, "irf"), truth.ravel(), atol=0.06)  # 3 standard errors
    assert_allclose(values(result, "irf_target"), truth.ravel(), atol=0.08)
    assert_allclose(bands_of(result, "irf", variable="fx", horizon=0), -1)
    assert values(result, "passthrough", horizon=0) == pytest.approx(0.2, abs=0.03)
    assert result.shocks["fx_shock"].median_appreciation == pytest.approx(2, rel=0.05)
    assert not result.notes


def test_noise_for_an_instrument_is_called_weak_and_bounds_nothing():
    result = fit(with_news(300, 0), specification(**ALONE, confidence=0.95), seed=0)
    assert "The instrument is weak" in " ".join(result.notes)
    for quantity in ("irf", "passthrough"):
        _, lower, upper = bands_of(result, quantity, variable="hicp", horizon=0)
        assert (lower, upper) == (-np.inf, np.inf)


def test_the_first_stage_equals_statsmodels():
    sample = with_news(200, 0.5)
    result = fit(sample, specification(**ALONE), seed=0)
    residuals = sm.tsa.VAR(sample.iloc[:, :3]).fit(2).resid.iloc[38:]
    for name, column in residuals.items():
        stage = sm.OLS(column, sm.add_constant(sample.news.dropna()))
        assert_allclose(values(result, "first_stage_f", variable=name), stage.fit().fvalue)
        robust = stage.fit(cov_type="HC1").fvalue
        assert_allclose(values(result, "first_stage_f_robust", variable=name), robust)
    assert values(result, "first_stage_periods") == 160


def coverage(own_impact, strength, replications):
    """How often our 68% and 90% bands of hicp over fx hold the truth, and how often percentiles."""
    impact = np.array([[1.0, 0.0, 0.0], [0.0, 1.0, -own_impact], [0.0, 2.0, own_impact]])
    spec, rng, hits = specification(**ALONE), np.random.default_rng(0), []
    factors = np.tile(np.eye(3), (400, 1, 1))
    for seed in range(replications):
        proxy = Proxy(build_design(with_news(150, strength, seed, impact), spec), spec.instrument)
        _, hicp, fx = proxy.draw(rng, factors, factors, np.zeros(3, bool))[0].T
        found = [(ratio_bands(hicp, fx, p), bands(hicp / fx, level=p)) for p in (0.68, 0.9)]
        hits.append([[lower < -1 < upper for _, lower, upper in pair] for pair in found])
    return np.mean(hits, axis=0).T


def test_bands_cover_under_a_weak_instrument_where_percentiles_do_not():
    ours, percentiles = coverage(0.5, 0.1, 300)
    assert (ours > [0.62, 0.86]).all()
    assert percentiles[0] < 0.5


def test_bands_are_no_wider_than_need_be_under_a_strong_instrument():
    assert_allclose(coverage(2, 3, 300)[0], [0.68, 0.9], atol=0.06)


@pytest.mark.full_calibration
@pytest.mark.parametrize(("strength", "most"), [(0.0, 1.0), (0.2, 1.0), (2.0, 0.75)])
def test_the_fits_bands_cover_later_responses_at_any_strength(strength, most):
    size = {"fx_shock": {"variable": "fx", "impact": 2}}
    spec = specification(**ALONE, size=size, horizon=4, chains=2)
    truth = np.array([twin.response(LAGS, IMPACT, h, cumulated=True)[:2, 2] for h in range(5)])
    hits = []
    for seed in range(400):
        result = fit(with_news(200, strength, seed), spec, seed)
        _, lower, upper = bands_of(result, "irf_level").reshape(3, 5, 3)[..., :2]
        hits.append((lower < truth) & (truth < upper))
    assert 0.61 < np.mean(hits, axis=0).min() <= np.mean(hits, axis=0).max() <= most


def test_a_zero_on_the_instrumented_shock_equals_rejection_but_not_without_its_weights(monkeypatch):
    """The band is thin in standard errors of the restricted response."""
    sample, settings = with_news(60, 1), ALONE | {"lags": 1, "draws": 6000}
    spec = specification(**settings | {"tables": {1: {"gdp": "0"}}}, differenced=[])
    design, rng = build_design(sample, spec), np.random.default_rng(0)
    coefficients, factors = next(rejection.flat_posterior(rng, design, 100_000))
    proxy = Proxy(design, spec.instrument)
    gammas = proxy.mean + rng.normal(size=(len(factors), 3)) @ proxy.root.T
    rows = coefficients[:, 0, :3]
    thin = np.abs(np.vecdot(rows, gammas)) < 0.15 * np.linalg.norm(rows @ proxy.root, axis=1)
    assert distance(coefficients[thin], posterior_of(sample, spec).coefficients) < 0.04
    right = Proxy.draw
    monkeypatch.setattr(Proxy, "draw", lambda *given: (right(*given)[0], np.ones(len(given[2]))))
    assert distance(coefficients[thin], posterior_of(sample, spec).coefficients) > 0.08


def test_it_goes_with_signs_zeros_bounds_and_block_exogeneity():
    impact = np.array([[1.0, 0.0, 0.0], [0.5, 0.7, -0.4], [0.3, 0.8, 2.0]])
    spec = specification(
        {0: {"gdp": "+ 0 0", "hicp": ". - +"}},
        shocks=["abroad", "fx_shock", "cost"],
        foreign=["gdp"],
        instrument=INSTRUMENT,
        bounds=[{"shock": "fx_shock", "share_of": "fx", "above": 0.5}],
    )
    posterior = posterior_of(with_news(3000, 2, impact=impact), spec)
    assert_allclose(np.median(posterior.impact, axis=0), impact[:, [0, 2, 1]], atol=0.08)
    covariances = posterior.factors @ posterior.factors.mT
    assert_allclose(posterior.impact @ posterior.impact.mT, covariances, atol=1e-9)


@pytest.mark.parametrize(("variable", "noted"), [("gdp", False), ("hicp", True)])
def test_a_zero_that_the_instrument_contradicts_is_noted(variable, noted):
    impact = np.array([[1.0, 0.0, 0.0], [0.5, 0.7, -0.4], [0.3, 0.8, 2.0]])
    spec = specification(**ALONE | {"tables": {0: {variable: "0"}}})
    notes = posterior_of(with_news(500, 2, impact=impact), spec).notes
    assert ["contradicts the zeros of fx_shock" in note for note in notes] == [True] * noted


def test_a_sign_that_the_instrument_contradicts_is_named():
    spec = specification(**ALONE | {"tables": {0: {"hicp": "+"}}})
    with pytest.raises(Inconclusive, match=r"\+ for fx_shock on hicp at horizon 0 \(100%\)"):
        posterior_of(with_news(1000, 2), spec)


@pytest.mark.parametrize(
    ("news", "error", "reason"),
    [
        (np.nan, Skipped, "news has 0 usable"),
        (np.where(np.arange(100) > 90, np.arange(100), np.nan), Skipped, "news has 9 usable"),
        (0.0, Inconclusive, "news is constant"),
    ],
)
def test_an_instrument_without_content_gets_a_named_reason(news, error, reason):
    with pytest.raises(error, match=reason):
        fit(simulate(100)[0].assign(news=news), specification(**ALONE), seed=0)


def test_gertler_and_karadis_figures():
    sample = pd.read_csv(shared("oracles/gertler_karadi.csv"), index_col="period").iloc[:, :5]
    sample.loc[:"1990-12", "ff4_tc"] = np.nan
    spec = SvarSpec(
        shocks=["monetary"],
        lags=12,
        instrument={"shock": "monetary", "column": "ff4_tc", "variable": "gs1"},
        size={"monetary": {"variable": "gs1", "impact": 0.2}},
        draws=1000,
        chains=2,
    )
    result = fit(sample, spec, seed=0)
    assert values(result, "first_stage_f", variable="gs1") == pytest.approx(21.550, abs=5e-4)
    assert values(result, "first_stage_f_robust", variable="gs1") == pytest.approx(17.503, abs=5e-4)
    assert values(result, "first_stage_periods") == 258
    assert_allclose(values(result, "irf", horizon=0), [-0.0335, 0.0295, 0.2, 0.1156], atol=1e-3)
