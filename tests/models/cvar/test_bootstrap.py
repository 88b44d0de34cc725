from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.models.cvar.bootstrap import bootstrap_pvalue, replicate, resample
from tests.models.cvar import twin
from tests.models.cvar.systems import CASES, problem_of, rank_two


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("lags", "rank"), [(1, 0), (2, 2), (3, 4)])
def test_the_kernel_equals_a_plain_recursion_across_gaps(case, lags, rank):
    rng = np.random.default_rng(2)
    sample = rank_two().simulate(100, rng)
    sample.iloc[[0, 40, 41, 42, 44, 70, 99]] = np.nan
    problem = problem_of(sample, lags, deterministic=case, seasonals=True, dummies=["2004-Q2"])
    design, model = problem.design, problem.at_rank(rank)
    flips = rng.random((3, design.observations)) < 0.5
    innovations = rng.standard_normal((design.observations, 5))
    fast = resample(design, model, flips, innovations)
    for draw, signs in enumerate(flips):
        plain = replace(design, levels=twin.bootstrap_levels(design, model, signs, innovations))
        factor = fast.factor[draw]
        assert_allclose(factor.T @ factor, plain.columns.T @ plain.columns, rtol=1e-8, atol=1e-7)
        largest = -design.observations * np.log1p(-twin.eigenvalues(plain)[:5])
        assert_allclose(fast.rank_statistics()[draw, 1], largest, atol=1e-6)


def test_without_flips_every_replication_is_the_observed_model():
    problem = problem_of(rank_two().simulate(80, np.random.default_rng(3)), lags=3)
    model = problem.at_rank(2)
    again = resample(problem.design, model, np.zeros((2, 77), dtype=bool)).at_rank(2)
    assert_allclose(again.in_levels, [model.in_levels] * 2, atol=1e-9)


def test_batches_hold_as_many_different_samples_as_asked_for():
    rng = np.random.default_rng(4)
    problem = problem_of(rank_two().simulate(80, rng))
    batches = replicate(problem.design, problem.at_rank(1), 1234, rng)
    assert len({value for batch in batches for value in batch.factor[:, -1, -1]}) == 1234


def test_the_observed_statistic_counts_as_a_replication():
    replicated = np.arange(1.0, 100)
    assert bootstrap_pvalue(200.0, replicated) == 0.01
    assert bootstrap_pvalue(96.0, replicated) == 0.05
