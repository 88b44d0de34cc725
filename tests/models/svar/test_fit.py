import logging

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from erpt.errors import BadValue, Inconclusive, Skipped
from erpt.models.result import Estimates
from erpt.models.svar.decomposition import Decomposition
from erpt.models.svar.fit import fit
from erpt.models.svar.impulses import summarise_impulses
from tests.models.svar import twin
from tests.models.svar.economy import (
    IMPACT,
    LAGS,
    NAMES,
    SHOCKS,
    bands_of,
    posterior_of,
    select,
    simulate,
    specification,
    values,
)

OIL_EFFECT = [-0.2, 0.4, 0.1]
SAMPLE, _ = simulate(periods=70, oil_effect=OIL_EFFECT)
WITH_OIL = {"exogenous": {"oil": [1]}, "prices": ["hicp"]}
ONE_SHOCK = {"tables": {0: {"hicp": "-", "fx": "+"}}, "shocks": ["exchange_rate"]}


def with_gap(sample):
    gapped = sample.copy()
    gapped.iloc[30:34] = np.nan
    return gapped


def with_noise_for_fx(sample):
    return sample.assign(fx=np.random.default_rng(9).permutation(sample.fx))


def quantiles(draws):
    return np.quantile(draws, [0.5, 0.16, 0.84], axis=0)


class TestRecovery:
    impact = np.array([[1.0, 0.0, 0.0], [-0.5, 0.7, -0.4], [0.3, 0.0, 2.0]])
    tables = ({0: {"gdp": "+ 0 0", "hicp": ". + -", "fx": ". 0 +"}},)

    @pytest.fixture(scope="class")
    @classmethod
    def recovered(cls):
        sample, shocks = simulate(3000, impact=cls.impact, oil_effect=OIL_EFFECT)
        return fit(sample, specification(*cls.tables, draws=100, **WITH_OIL), seed=0), shocks

    def truth(self, cumulated):
        return np.array([twin.response(LAGS, self.impact, h, cumulated) for h in range(20)])

    def test_responses(self, recovered):
        assert_allclose(values(recovered[0], "irf"), self.truth(False).ravel(), atol=0.08)
        assert_allclose(values(recovered[0], "irf_level"), self.truth(True).ravel(), atol=0.25)

    def test_variance_shares(self, recovered):
        squares = np.cumsum(self.truth(False) ** 2, axis=0)
        shares = squares / squares.sum(axis=2, keepdims=True)
        assert_allclose(values(recovered[0], "fevd"), shares.ravel(), atol=0.03)

    def test_passthrough_is_positive_when_an_appreciation_lowers_prices(self, recovered):
        _, hicp, fx = self.truth(True)[:, :, 2].T
        for quantity, truth in [
            ("passthrough", -hicp / fx),
            ("passthrough_impact", -hicp / fx[0]),
            ("speed", hicp / hicp[-1]),
        ]:
            assert truth.min() > 0
            assert_allclose(values(recovered[0], quantity, shock="exchange_rate"), truth, rtol=0.12)

    def test_noise_for_an_exchange_rate_has_no_passthrough(self):
        sample = with_noise_for_fx(simulate(3000, impact=self.impact)[0])
        spec = specification({}, recursive=["gdp", "fx", "hicp"], prices=["hicp"], draws=100)
        found = values(fit(sample, spec, seed=0), "passthrough", shock=SHOCKS[1], horizon=0)
        assert abs(found) < 0.02  # against 0.2 with the true one

    def test_shocks(self, recovered):
        result, shocks = recovered
        for name, truth in zip(SHOCKS, shocks[2:].T, strict=True):
            assert np.corrcoef(result.shocks[name].median, truth)[0, 1] > 0.99
        assert result.shocks["exchange_rate"].median_appreciation == pytest.approx(2, rel=0.05)

    def test_a_ratio_to_a_restricted_zero_is_left_out(self, recovered):
        assert select(recovered[0], "passthrough", shock="demand").horizon.min() == 1
        assert select(recovered[0], "passthrough_impact", shock="demand").empty


def test_signs_alone_admit_the_true_impact_and_do_not_on_noise():
    """By the closest draw: signs identify a set, which holds the truth and much else."""
    truth = IMPACT * [[1, 1, 1], [1, 1, 3], [1, 1, 1]]
    sample, spec = simulate(2000, impact=truth)[0], specification(draws=2000)
    near, far = (
        np.abs(posterior_of(data, spec).impact - truth).max(axis=(1, 2)).min()
        for data in (sample, with_noise_for_fx(sample))
    )
    assert near < 0.2
    assert far > 0.4


@pytest.mark.parametrize("settings", [{}, ONE_SHOCK, {"exogenous": {"oil": [0, 3]}, "lags": 1}])
@pytest.mark.parametrize("sample", [SAMPLE, with_gap(SAMPLE)], ids=["whole", "gap"])
def test_the_decomposition_adds_up_in_every_draw(sample, settings):
    posterior = posterior_of(sample, specification(**WITH_OIL | settings))
    totals = np.array([parts.sum(axis=1) for parts in Decomposition(posterior, slice(None))])
    assert np.abs(totals - posterior.design.observed[..., None]).max() < 1e-10


@pytest.fixture(scope="module")
def case():
    """A fit, and from the same draws each one's responses (D, T, n, s) and shocks (D, T, s)."""
    spec = specification(
        draws=100, correction=0.5, varying_horizon=4, differenced=["hicp", "fx"], **WITH_OIL
    )
    posterior = posterior_of(SAMPLE, spec)
    design = posterior.design
    companions = np.array([twin.companion(lags) for lags in posterior.lags])
    powers = np.stack([np.linalg.matrix_power(companions, h)[:, :3, :3] for h in range(68)], 1)
    errors = design.observed - design.regressors @ posterior.coefficients.mT
    shocks = np.linalg.solve(posterior.impact, errors.mT).mT
    return fit(SAMPLE, spec, seed=0), powers @ posterior.impact[:, None], shocks


def contributions(paths, shocks):
    return np.stack(
        [np.einsum("dhns,dhs->dns", paths[:, : t + 1], shocks[:, t::-1]) for t in range(68)], axis=1
    )


def test_levels_and_ratios_follow_their_definitions(case):
    result, paths, _ = case
    levels = np.concatenate([paths[:, :20, :1], paths[:, :20, 1:].cumsum(axis=1)], axis=2)
    ratios = quantiles(-levels[:, :, 1, 0] / levels[:, :, 2, 0])
    assert_allclose(bands_of(result, "irf_level"), quantiles(levels).reshape(3, -1), atol=1e-10)
    assert_allclose(bands_of(result, "passthrough", shock="supply"), ratios, rtol=1e-5)
    assert_allclose(
        bands_of(result, "passthrough_corrected", shock="supply"), ratios / 2, rtol=1e-5
    )


def test_shocks_contributions_and_counterfactuals_follow_their_definitions(case):
    result, paths, shocks = case
    effect = contributions(paths, shocks)[:, :, 1, 2]
    labels = {"variable": "hicp", "shock": "exchange_rate"}
    assert_allclose(bands_of(result, "shock"), quantiles(shocks).reshape(3, -1))
    assert_allclose(result.shocks["demand"].draws, shocks[..., 1])
    assert_allclose(result.shocks["demand"].appreciation, paths[:, 0, 2, 1])
    assert_allclose(bands_of(result, "decomposition", **labels), quantiles(effect))
    assert_allclose(values(result, "decomposition_mean", **labels), effect.mean(axis=0))
    without = SAMPLE.hicp.to_numpy()[2:] - effect
    assert_allclose(bands_of(result, "counterfactual", **labels), quantiles(without))


def test_varying_passthrough_weights_ratios_by_the_exchange_rates_decomposition(case):
    result, paths, shocks = case
    sizes = np.abs(contributions(paths, shocks)[:, :, 2])
    ratios = -paths[:, :5, 1].sum(axis=1) / paths[:, :5, 2].sum(axis=1)
    expected = quantiles((ratios[:, None] * sizes).sum(axis=2) / sizes.sum(axis=2))
    assert_allclose(bands_of(result, "passthrough_varying"), expected, atol=1e-6)
    assert_allclose(bands_of(result, "passthrough_varying_corrected"), expected / 2, atol=1e-6)


def test_the_median_target_is_the_draw_closest_to_the_medians(case):
    result, paths, _ = case
    gaps = (paths[:, :20] - np.median(paths[:, :20], axis=0)) / paths[:, :20].std(axis=0)
    target = (gaps**2).sum(axis=(1, 2, 3)).argmin()
    assert_allclose(values(result, "irf_target"), paths[target, :20].ravel(), atol=1e-10)


def test_the_target_survives_thinning_and_it_and_the_mean_add_up():
    spec = specification(draws=10_000, horizon=2, **WITH_OIL)
    sample = SAMPLE.iloc[:30]
    result, posterior = fit(sample, spec, seed=0), posterior_of(sample, spec)
    target = summarise_impulses(Estimates(), posterior, spec).target
    single = np.array([*Decomposition(posterior, slice(target, target + 1))])
    assert_allclose(values(result, "decomposition_target"), single.ravel(), atol=1e-10)
    for quantity in ("decomposition_mean", "decomposition_target"):
        totals = values(result, quantity).reshape(28, 3, -1).sum(axis=2)
        assert_allclose(totals, sample[NAMES].iloc[2:])
    assert len(result.shocks["supply"].draws) == len(result.draws["impact"]) == 1000


def test_explosive_draws_stay_out_of_the_mean_decomposition():
    sample = SAMPLE.assign(gdp=(SAMPLE.gdp - SAMPLE.gdp.mean()).cumsum().cumsum() / 20)
    spec = specification(draws=2000, **WITH_OIL, **ONE_SHOCK)
    posterior, result = posterior_of(sample, spec), fit(sample, spec, seed=0)
    parts = np.array([*Decomposition(posterior, slice(None))])
    stable = [np.abs(np.linalg.eigvals(twin.companion(a))).max() < 1 for a in posterior.lags]
    mean = values(result, "decomposition_mean")
    assert_allclose(mean, parts[..., stable].mean(axis=-1).ravel(), atol=1e-9)
    assert "of the draws are explosive" in result.notes[0]


def test_one_shocks_variance_share_is_of_the_whole_variance():
    spec = specification(**WITH_OIL, **ONE_SHOCK)
    posterior = posterior_of(SAMPLE, spec)
    shares = posterior.impact[..., 0] ** 2 / (posterior.factors**2).sum(axis=2)
    assert_allclose(values(fit(SAMPLE, spec, seed=0), "fevd", horizon=0), shares.mean(axis=0))


def test_inverting_the_exchange_rate_changes_no_passthrough():
    up = specification({0: {"hicp": "-", "fx": "+"}}, shocks=["one"], draws=4000, **WITH_OIL)
    down = specification(
        {0: {"hicp": "-", "fx": "-"}},
        shocks=["one"],
        draws=4000,
        fx_rise="depreciation",
        **WITH_OIL,
    )
    one, other = fit(SAMPLE, up, seed=0), fit(SAMPLE.assign(fx=-SAMPLE.fx), down, seed=0)
    assert values(one, "passthrough").min() > 0
    assert_allclose(values(one, "passthrough"), values(other, "passthrough"), rtol=0.12)
    assert other.shocks["one"].appreciation.min() > 0


def test_excluded_periods_enter_neither_as_observations_nor_as_lags():
    result = fit(with_gap(SAMPLE), specification(**WITH_OIL), seed=0)
    shock = result.shocks["supply"]
    missing = [p for p, value in zip(shock.periods, shock.median, strict=True) if np.isnan(value)]
    assert missing == ["1997-Q3", "1997-Q4", "1998-Q1", "1998-Q2", "1998-Q3", "1998-Q4"]
    assert (shock.periods[0], shock.periods[-1]) == ("1990-Q3", "2007-Q2")
    assert np.array_equal(np.isnan(shock.draws).any(axis=0), np.isnan(shock.median))
    assert not result.estimates.period.isin(missing).any()


def test_a_seed_fixes_the_result():
    one, same, other = (fit(SAMPLE, specification(**WITH_OIL), s).estimates for s in (1, 1, 2))
    pd.testing.assert_frame_equal(one, same)
    assert not one.equals(other)


def test_shocks_that_cannot_be_told_apart_are_logged_and_noted(caplog):
    spec = specification({0: {"gdp": "+ + -", "hicp": "- + -"}}, **WITH_OIL)
    with caplog.at_level(logging.WARNING):
        result = fit(SAMPLE, spec, seed=0)
    assert "cannot tell demand from exchange_rate" in result.notes[0]
    assert result.notes[0] in caplog.text


def test_a_ratio_of_a_level_to_a_cumulated_change_is_noted():
    mixed = fit(SAMPLE, specification(differenced=["fx"], **WITH_OIL), seed=0)
    assert mixed.notes == ("Pass-through takes hicp for a log level, and cumulates the others.",)
    assert not fit(SAMPLE, specification(differenced=[], **WITH_OIL), seed=0).notes


def test_an_absent_optional_variable_takes_its_restrictions_with_it():
    settings = {**WITH_OIL, "optional": ["gdp", "oil"]}
    tables = {0: {"gdp": "+", "hicp": "-", "fx": "+"}}
    result = fit(SAMPLE[["hicp", "fx"]], specification(tables, shocks=["one"], **settings), 0)
    assert set(select(result, "irf").variable) == {"hicp", "fx"}
    with pytest.raises(Skipped, match="the restrictions need gdp"):
        fit(SAMPLE[["hicp", "fx"]], specification(**settings), seed=0)
    with pytest.raises(BadValue, match="oil"):
        fit(SAMPLE[NAMES], specification(**WITH_OIL), seed=0)


def test_a_single_variable_without_dates_or_an_exchange_rate():
    spec = specification({0: {"gdp": "+"}}, shocks=["only"], differenced=None, fx_rise=None)
    result = fit(SAMPLE[["gdp"]].reset_index(drop=True), spec, seed=0)
    assert_allclose(values(result, "fevd"), 1)
    assert result.diagnostics.rhat < 1.05


@pytest.mark.parametrize(
    ("sample", "error", "reason"),
    [
        (SAMPLE.assign(hicp=2.0), Inconclusive, "hicp is constant"),
        (SAMPLE.assign(oil=0.0), Inconclusive, "oil is constant"),
        (SAMPLE.assign(hicp=SAMPLE.gdp), Inconclusive, r"duplicated .*\(gdp, hicp\)"),
        (SAMPLE.assign(fx=SAMPLE.gdp - 2 * SAMPLE.hicp), Inconclusive, "singular covariance"),
        (SAMPLE.assign(fx=SAMPLE.gdp.shift(1)), Inconclusive, "singular covariance"),
        (SAMPLE.assign(fx=np.arange(70.0)), Inconclusive, r"singular covariance.*\(fx\)"),
        (SAMPLE.assign(fx=SAMPLE.fx.where(SAMPLE.fx < 4, np.inf)), BadValue, "finite number"),
        (SAMPLE.assign(fx=SAMPLE.fx + 1.12 ** np.arange(70)), Inconclusive, "explosive system"),
        (SAMPLE.iloc[:14], Skipped, "too few observations"),
        (SAMPLE.iloc[:1], Skipped, "too few observations"),
        (SAMPLE.assign(fx=np.nan), Skipped, "too few observations"),
    ],
)
def test_bad_data_gets_a_named_reason(sample, error, reason):
    with pytest.raises(error, match=reason):
        fit(sample, specification(**WITH_OIL), seed=0)


def test_a_mildly_explosive_system_has_no_long_run_and_no_mean_decomposition():
    sample = SAMPLE.assign(fx=SAMPLE.fx + 1000 * 1.03 ** np.arange(70))
    tables = {0: {"fx": "+"}, "long_run": {"gdp": "0"}}
    with pytest.raises(Inconclusive, match="explosive system"):
        fit(sample, specification(tables, shocks=["one"], **WITH_OIL), seed=0)
    result = fit(sample, specification(**WITH_OIL, **ONE_SHOCK), seed=0)
    assert select(result, "decomposition_mean").empty
    assert "no mean decomposition" in result.notes[0]


def test_the_shortest_sample_allowed_gives_finite_estimates():
    result = fit(SAMPLE.iloc[:15], specification(**WITH_OIL), seed=0)
    assert np.isfinite(result.estimates.estimate).all()
