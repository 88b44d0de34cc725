from dataclasses import replace

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose
from statsmodels.multivariate.multivariate_ols import _MultivariateOLS
from statsmodels.tsa.api import VAR

from erpt.models.cvar import misspecification
from erpt.models.cvar.misspecification import (
    autocorrelation,
    information_criteria,
    lag_candidates,
    lag_reduction,
    normality,
)
from tests.models.cvar.systems import problem_of, rank_two

SAMPLE = rank_two().simulate(92, np.random.default_rng(14))


def test_information_criteria_equal_statsmodels():
    peer = VAR(SAMPLE.to_numpy()).select_order(4).ics
    found = information_criteria(lag_candidates(problem_of(SAMPLE).design, 4))
    for ours, theirs in {"aic": "aic", "bic": "bic", "hq": "hqic"}.items():
        assert_allclose(found[ours], peer[theirs][1:])


@pytest.mark.parametrize("order", [1, 4])
def test_the_autocorrelation_test_is_wilks_test_of_the_lagged_residuals(order):
    var = VAR(SAMPLE.to_numpy()).fit(2)
    padded = np.vstack([np.zeros((order, 5)), var.resid])
    past = [padded[order - lag : -lag] for lag in range(1, order + 1)]
    regressors = np.hstack([var.endog_lagged, *past])
    contrast = np.eye(regressors.shape[1])[11:]
    tests = _MultivariateOLS(var.resid, regressors).fit().mv_test([("past", contrast)])
    wilks = tests.results["past"]["stat"].loc["Wilks' lambda"]
    found = autocorrelation(problem_of(SAMPLE).design, order)
    assert_allclose(
        [found.statistic, found.df, found.pvalue],
        wilks[["F Value", "Num DF", "Pr > F"]].to_numpy(float),
    )


@pytest.mark.parametrize("lags", [2, 4])
def test_the_wald_test_of_a_lag_is_hotellings_test(lags):
    var = VAR(SAMPLE.to_numpy()[4 - lags :]).fit(lags)
    contrast = np.eye(1 + 5 * lags)[-5:]
    tests = _MultivariateOLS(SAMPLE.to_numpy()[4:], var.endog_lagged).fit()
    peer = tests.mv_test([("lag", contrast)]).results["lag"]["stat"].loc["Hotelling-Lawley trace"]
    last, covariance = var.params[-5:].ravel(), np.asarray(var.cov_params())[-25:, -25:]
    found = lag_reduction(*lag_candidates(problem_of(SAMPLE).design, 4)[lags - 2 : lags])
    assert found.statistic == pytest.approx(last @ np.linalg.solve(covariance, last))
    assert (found.df, found.pvalue) == pytest.approx((peer["Num DF"], peer["Pr > F"]))


def test_too_few_lags_show_as_autocorrelation():
    sample = replace(rank_two(), gamma=0.6).simulate(92, np.random.default_rng(15))
    assert autocorrelation(problem_of(sample, lags=1).design, 1).pvalue < 1e-4


def test_the_skewness_score_equals_scipy():
    values = np.random.default_rng(16).gamma(3, size=(60, 4))
    score = misspecification._skewness_score(scipy.stats.skew(values), 60)
    assert_allclose(score, scipy.stats.skewtest(values).statistic)


def test_the_normality_test_has_uniform_pvalues_for_normal_innovations():
    rng = np.random.default_rng(17)
    designs = [problem_of(rank_two().simulate(90, rng)).design for _ in range(400)]
    assert scipy.stats.kstest([normality(d).pvalue for d in designs], "uniform").pvalue > 0.01


def test_a_dummy_mends_the_outlier_that_the_normality_test_finds():
    volatility = np.where(np.arange(92) == 39, 15, 1)
    sample = rank_two().simulate(92, np.random.default_rng(18), volatility)
    assert normality(problem_of(sample).design).pvalue < 1e-4
    assert normality(problem_of(sample, dummies=["2008-Q4"]).design).pvalue > 0.01
