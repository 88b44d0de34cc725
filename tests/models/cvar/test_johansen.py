import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen

from erpt.models.cvar.johansen import normalise
from tests.models.cvar import twin
from tests.models.cvar.systems import CASES, DANISH, denmark, problem_of, rank_two

SAMPLE = rank_two().simulate(120, np.random.default_rng(1))
STATSMODELS_CASES = dict(zip(CASES, ["n", "ci", "co", "coli", "colo"], strict=True))


def test_danish_eigenvalues_and_trace():
    sample, oracle = denmark()
    problem = problem_of(sample, **DANISH)
    assert problem.design.observations == oracle["T"]
    assert_allclose(1 - problem.unexplained[:4], oracle["eigenvalues"], atol=1e-6)
    assert_allclose(problem.rank_statistics()[0], oracle["trace"], atol=1e-6)


@pytest.mark.parametrize("rank", [1, 2])
def test_danish_alpha_and_beta(rank):
    sample, oracle = denmark()
    problem = problem_of(sample, **DANISH)
    found, expected = normalise(problem, problem.at_rank(rank)), oracle[f"rank{rank}"]
    assert_allclose(found.alpha, expected["alpha"], atol=1e-6)
    assert_allclose(found.beta, expected["beta"], atol=1e-6)
    assert found.log_likelihood == pytest.approx(expected["loglik"], abs=1e-6)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("lags", "seasonals"), [(1, False), (3, True)])
def test_estimates_and_standard_errors_equal_statsmodels(case, lags, seasonals):
    dummy = (SAMPLE.index == "2008Q4").astype(float)[:, None]
    peer = VECM(
        SAMPLE.to_numpy(),
        exog=dummy,
        k_ar_diff=lags - 1,
        coint_rank=2,
        deterministic=STATSMODELS_CASES[case],
        seasons=4 * seasonals,
    ).fit()
    problem = problem_of(SAMPLE, lags, deterministic=case, seasonals=seasonals, dummies=["2008-Q4"])
    model = problem.at_rank(2)
    found = normalise(problem, model)
    assert_allclose(found.alpha, peer.alpha, atol=1e-7)
    assert_allclose(found.beta, np.vstack([peer.beta, peer.det_coef_coint]), atol=1e-7)
    assert_allclose(model.in_levels, np.hstack(peer.var_rep), atol=1e-7)
    assert_allclose(found.alpha_se, peer.stderr_alpha, rtol=1e-6)
    # Above rank 1 statsmodels puts beta's standard errors in the wrong cells; see the next test.
    assert_allclose(np.sort(found.beta_se, None), np.sort(peer.stderr_coint, None), rtol=1e-6)
    assert found.log_likelihood == pytest.approx(peer.llf)


def test_standard_errors_match_the_spread_of_estimates_cell_by_cell():
    rng, system = np.random.default_rng(0), rank_two()
    ratios = []
    for _ in range(120):
        problem = problem_of(system.simulate(2400, rng))
        found = normalise(problem, problem.at_rank(2))
        in_beta = (found.beta - system.beta)[2:] / found.beta_se[2:]
        ratios.append(np.vstack([in_beta, (found.alpha - system.alpha) / found.alpha_se]))
    assert_allclose(np.std(ratios, axis=0), 1, atol=0.2)


@pytest.mark.parametrize(("case", "order"), [("none", -1), ("constant", 0)])
def test_rank_statistics_equal_statsmodels(case, order):
    peer = coint_johansen(SAMPLE, order, 1)
    assert_allclose(problem_of(SAMPLE, deterministic=case).rank_statistics(), [peer.lr1, peer.lr2])


def test_a_gap_equals_dummies_for_its_periods_and_their_lags():
    gap = SAMPLE.copy()
    gap.loc["2010Q1":"2010Q2"] = np.nan
    dummies = [f"2010-Q{quarter}" for quarter in (1, 2, 3, 4)]
    settings = {"deterministic": "restricted_trend", "seasonals": True}
    excluded = problem_of(gap, **settings)
    assert excluded.design.observations == 114
    dummied = twin.eigenvalues(problem_of(SAMPLE, dummies=dummies, **settings).design)
    assert_allclose(1 - excluded.unexplained, dummied, atol=1e-9)


@pytest.mark.parametrize("rank", range(6))
def test_the_model_has_a_unit_root_for_each_common_trend(rank):
    roots = problem_of(SAMPLE).at_rank(rank).roots()
    assert np.isclose(roots, 1, rtol=0, atol=1e-9).sum() == 5 - rank
