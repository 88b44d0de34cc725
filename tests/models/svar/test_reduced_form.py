from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.models.svar.design import build_design
from erpt.models.svar.dynamics import is_stable, long_run, responses
from erpt.models.svar.reduced_form import Chain, conditionals, minnesota
from erpt.models.svar.restrictions import LONG_RUN
from tests.models.svar import twin
from tests.models.svar.economy import distance, simulate, specification

SAMPLE, _ = simulate(periods=40, oil_effect=[0.2, 0.3, 0.0])


def draws_of(spec, count, sample=SAMPLE):
    design = build_design(sample, spec)
    prior = minnesota(design, spec)
    coefficients, factors = Chain(conditionals(design, prior), np.random.default_rng(0)).draw(count)
    return design, prior, coefficients, factors @ factors.mT


@pytest.mark.parametrize("foreign", [[], ["fx"], ["gdp", "fx"]])
def test_sweeps_equal_the_plain_gibbs_sampler(foreign):
    prior = {"tightness": 0.3, "degrees": 5, "scale": 1}
    spec = specification(exogenous={"oil": [0, 1]}, foreign=foreign, prior=prior, differenced=[])
    design, prior, coefficients, covariances = draws_of(spec, 20_000)
    plain = list(islice(twin.gibbs(np.random.default_rng(1), design, prior), 100, 5100))
    assert distance(coefficients, np.array([b for b, _ in plain])) < 0.035
    assert distance(covariances, np.array([sigma for _, sigma in plain])) < 0.035


def test_the_default_prior_gives_the_flat_posteriors_moments():
    design, _, coefficients, covariances = draws_of(specification(exogenous={"oil": [1]}), 40_000)
    x, y = design.regressors, design.observed
    least_squares = np.linalg.lstsq(x, y)[0]
    errors = y - x @ least_squares
    covariance = errors.T @ errors / (len(x) - x.shape[1] - y.shape[1] - 1)
    spread = np.sqrt(np.outer(covariance.diagonal(), np.linalg.inv(x.T @ x).diagonal()))
    assert_allclose((coefficients.mean(axis=0) - least_squares.T) / spread, 0, atol=0.03)
    assert_allclose(coefficients.std(axis=0), spread, rtol=0.02)
    assert_allclose(covariances.mean(axis=0), covariance, rtol=0.01, atol=0.01)


def test_a_tight_prior_centres_levels_on_a_random_walk_and_changes_on_zero():
    spec = specification(prior={"tightness": 1e-4}, differenced=["gdp"], exogenous={"oil": [1]})
    _, _, coefficients, _ = draws_of(spec, 100)
    expected = np.hstack([np.diag([0, 1, 1]), np.zeros((3, 4))])
    assert_allclose(coefficients.mean(axis=0)[:, :-1], expected, atol=1e-3)


def test_block_exogeneity_drops_only_domestic_lags_from_foreign_equations():
    _, _, coefficients, _ = draws_of(specification(exogenous={"oil": [1]}, foreign=["fx"]), 10)
    assert np.argwhere((coefficients == 0).all(axis=0)).tolist() == [[2, 0], [2, 1], [2, 3], [2, 4]]


def test_responses_equal_powers_of_the_companion_matrix():
    rng = np.random.default_rng(0)
    lags, impact = rng.normal(scale=0.2, size=(5, 3, 9)), rng.normal(size=(5, 3, 2))
    paths, final = np.array([*responses(lags, impact, 7)]), long_run(lags, impact)
    for draw in range(5):
        expected = [twin.response(lags[draw], impact[draw], h) for h in range(8)]
        assert_allclose(paths[..., draw], expected, atol=1e-12)
        assert_allclose(final[draw], twin.response(lags[draw], impact[draw], LONG_RUN))


def test_stability_equals_the_eigenvalues_verdict_also_near_one():
    rng = np.random.default_rng(0)
    lags = rng.normal(scale=0.3, size=(2000, 3, 6))
    roots = np.array([np.abs(np.linalg.eigvals(twin.companion(draw))).max() for draw in lags])
    wanted = 1 + rng.choice([-1, 1], 2000) * 10 ** rng.uniform(-7, -0.3, 2000)
    scaled = lags * (wanted / roots)[:, None, None] ** np.repeat([1, 2], 3)
    assert np.array_equal(is_stable(scaled), wanted < 1)
    assert is_stable(np.array([[[1.0]], [[-1.0]], [[0.0]]])).tolist() == [False, False, True]
