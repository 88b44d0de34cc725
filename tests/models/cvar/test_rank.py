from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.coint_tables import c_sja, c_sjt

from erpt.models.cvar.bootstrap import bootstrap_pvalue
from erpt.models.cvar.rank import asymptotic_pvalues, null_statistics, rank_tests, select_rank
from erpt.models.cvar.spec import CvarSpec
from tests.models.cvar.systems import (
    RANDOM_WALKS,
    RANK_FOUR,
    RANK_ONE,
    RANK_THREE,
    denmark,
    problem_of,
    rank_two,
)


def test_danish_pvalues_equal_gretl():
    _, oracle = denmark()
    found = asymptotic_pvalues(np.array([oracle["trace"]] * 2), "restricted_constant")
    assert_allclose(found[0], oracle["trace_pvalue_asymptotic_gretl"], atol=1e-6)


@pytest.mark.parametrize(("case", "order"), [("none", -1), ("constant", 0), ("trend", 1)])
def test_pvalues_at_the_five_percent_values_of_mackinnon_haug_and_michelis(case, order):
    critical = [[table(d, order)[1] for d in range(10, 0, -1)] for table in (c_sjt, c_sja)]
    assert_allclose(asymptotic_pvalues(np.array(critical), case), 0.05, atol=0.006)


@pytest.mark.parametrize("case", ["restricted_constant", "restricted_trend"])
def test_pvalues_are_uniform_for_long_random_walks(case):
    """statsmodels has no table for these cases. The tolerances are three standard errors."""
    rng = np.random.default_rng(5)
    walks = replace(RANDOM_WALKS, gamma=0, drift=0).simulate(1500, rng)
    for trends in (1, 2, 4):
        problem = problem_of(walks.iloc[:, :trends], 1, deterministic=case)
        statistics = np.zeros((1500, 2, trends))
        statistics[..., 0] = np.concatenate([*null_statistics(problem, 0, 1500, rng)])
        pvalues = asymptotic_pvalues(statistics, case)[..., 0]
        assert_allclose(pvalues.mean(axis=0), 0.5, atol=0.025)
        assert_allclose((pvalues < 0.05).mean(axis=0), 0.05, atol=0.017)


def test_the_first_rank_that_is_not_rejected_is_chosen():
    assert select_rank(np.array([0.001, 0.05, 0.2, 0.01]), 0.05) == 2
    assert select_rank(np.array([0.3, 0.01]), 0.05) == 0
    assert select_rank(np.array([0.01, 0.01]), 0.05) == 2


@pytest.mark.parametrize("system", [RANK_ONE, rank_two(), RANK_THREE, RANK_FOUR])
def test_the_bootstrap_finds_the_true_rank(system):
    rng = np.random.default_rng(6)
    problems = [problem_of(system.simulate(200, rng)) for _ in range(20)]
    spec = CvarSpec(replications=99)
    ranks = [select_rank(rank_tests(p, spec, rng).bootstrap[0], 0.05) for p in problems]
    assert ranks.count(system.beta.shape[1]) >= 16


def test_only_a_bootstrap_far_from_rejecting_stops_early():
    problem = problem_of(rank_two().simulate(70, np.random.default_rng(8)))
    found = rank_tests(problem, CvarSpec(), np.random.default_rng(0))
    rng = np.random.default_rng(0)
    for rank, observed in enumerate(found.statistics.T):
        whole = bootstrap_pvalue(observed, np.vstack([*null_statistics(problem, rank, 1999, rng)]))
        # The two share their draws until the first stop.
        assert_allclose(found.bootstrap[:, rank], whole, atol=0 if rank == 0 else 0.06)
    assert found.bootstrap[0, 0] < 0.1 < 0.4 < found.bootstrap[0].max()


def rejections(system, rank, volatility, samples, excluded=()):
    """How often the bootstrap and the asymptotic trace test reject the true rank at 5%."""
    rng = np.random.default_rng(7)
    pvalues = []
    for _ in range(samples):
        sample = system.simulate(len(volatility), rng, volatility)
        sample.iloc[list(excluded)] = np.nan
        problem = problem_of(sample)
        statistics = problem.rank_statistics()
        [replicated] = null_statistics(problem, rank, 99, rng)
        asymptotic = asymptotic_pvalues(statistics, "constant")[0, rank]
        pvalues.append([bootstrap_pvalue(statistics[0, rank], replicated[:, 0]), asymptotic])
    rates = (np.array(pvalues) <= 0.05).mean(axis=0)
    print(f"{len(volatility)} periods: bootstrap and asymptotic size {rates}")
    return rates


def tripling(periods):
    return np.where(np.arange(periods) < 0.75 * periods, 1.0, 3.0)


SCENARIOS = {
    "no cointegration": (RANDOM_WALKS, 0, np.ones(84), ()),
    "persistent": (replace(rank_two(), gamma=0.6), 2, np.ones(84), ()),
    "gap": (RANDOM_WALKS, 0, np.ones(84), range(60, 66)),
    "variance break": (rank_two(), 2, tripling(84), ()),
}


@pytest.mark.parametrize("scenario", SCENARIOS)
@pytest.mark.parametrize("samples", [150, pytest.param(2000, marks=pytest.mark.full_calibration)])
def test_the_bootstrap_holds_its_size_where_the_asymptotic_test_does_not(scenario, samples):
    system, rank, volatility, excluded = SCENARIOS[scenario]
    bootstrap, asymptotic = rejections(system, rank, volatility, samples, excluded)
    assert bootstrap == pytest.approx(0.05, abs=0.01 + 2 * np.sqrt(0.05 * 0.95 / samples))
    assert asymptotic > bootstrap + 0.03


@pytest.mark.full_calibration
def test_a_variance_break_in_five_trends_needs_a_longer_sample():
    """The bootstrap's known weak spot, as the manual reports it."""
    short, long = (rejections(RANDOM_WALKS, 0, tripling(periods), 2000) for periods in (84, 250))
    assert 0.05 < long[0] < 0.08 < short[0] < 0.16
    assert min(short[1], long[1]) > 0.5
