from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.models.svar import dynamics
from erpt.models.svar.design import build_design
from erpt.models.svar.dynamics import is_stable, long_run, responses
from erpt.models.svar.prior import minnesota
from erpt.models.svar.reduced_form import Chain
from erpt.models.svar.restrictions import LONG_RUN
from tests.models.svar import twin
from tests.models.svar.economy import distance, simulate, specification

SAMPLE, _ = simulate(periods=40, oil_effect=[0.2, 0.3, 0.0])


def draws_of(spec, count, sample=SAMPLE):
    design = build_design(sample, spec)
    prior = minnesota(design, spec)
    coefficients, factors, _ = Chain(design, prior, np.random.default_rng(0)).draw(count)
    return design, prior, coefficients, factors @ factors.mT


@pytest.mark.parametrize("foreign", [[], ["gdp", "fx"]])
@pytest.mark.parametrize("cross", [1, 0.3])
def test_sweeps_equal_the_plain_gibbs_sampler(foreign, cross):
    prior = {"tightness": 0.3, "cross": cross, "degrees": 5, "scale": 1}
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


@pytest.mark.parametrize(("changes", "walks"), [(["gdp"], [0, 1, 1]), (None, [1, 1, 1])])
def test_a_tight_prior_centres_levels_on_a_random_walk_and_changes_on_zero(changes, walks):
    spec = specification(prior={"tightness": 1e-4}, differenced=changes, exogenous={"oil": [1]})
    _, _, coefficients, _ = draws_of(spec, 100)
    expected = np.hstack([np.diag(walks), np.zeros((3, 4))])
    assert_allclose(coefficients.mean(axis=0)[:, :-1], expected, atol=1e-3)


@pytest.mark.parametrize(
    "values",
    [np.arange(40) == 20, np.arange(40) >= 20, np.arange(40) % 4 == 0, np.arange(40) / 10],
    ids=["impulse", "step", "season", "trend"],
)
def test_a_tight_prior_leaves_dummies_and_trends_free(values):
    sample = SAMPLE.assign(oil=1.0 * values, gdp=SAMPLE.gdp - 50 * values)
    spec = specification(prior={"tightness": 1e-4}, exogenous={"oil": [0]})
    assert draws_of(spec, 100, sample)[2][:, 0, -2].mean() == pytest.approx(-50, abs=3)


def test_a_small_cross_weight_leaves_each_variable_its_own_autoregression():
    spec = specification(lags=1, prior={"cross": 1e-5, "degrees": 1e4, "scale": 1e4})
    design, _, coefficients, _ = draws_of(spec, 4000, SAMPLE.drop(columns="oil"))
    own = [
        np.polyfit(x, y, 1)[0] for x, y in zip(design.regressors.T, design.observed.T, strict=False)
    ]
    assert_allclose(coefficients.mean(axis=0)[:, :3], np.diag(own), atol=0.015)


@pytest.mark.parametrize("cross", [1, 0.5])
def test_more_regressors_than_observations_equal_the_plain_gibbs_sampler(cross):
    prior = {"tightness": 0.3, "cross": cross, "degrees": 5, "scale": 1}
    spec = specification(lags=4, prior=prior, constant=False)
    design, prior, coefficients, covariances = draws_of(spec, 20_000, SAMPLE.iloc[:13, :3])
    assert design.regressors.shape == (9, 12)
    plain = list(islice(twin.gibbs(np.random.default_rng(1), design, prior), 100, 3100))
    assert distance(coefficients, np.array([b for b, _ in plain])) < 0.045
    assert distance(covariances, np.array([sigma for _, sigma in plain])) < 0.045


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


@pytest.mark.parametrize("at_a_time", [2**17, 2**12])
def test_stability_equals_the_eigenvalues_verdict_also_near_one(at_a_time, monkeypatch):
    monkeypatch.setattr(dynamics, "CACHED_NUMBERS", at_a_time)
    rng = np.random.default_rng(0)
    lags = rng.normal(scale=0.3, size=(2000, 3, 6))
    roots = np.array([np.abs(np.linalg.eigvals(twin.companion(draw))).max() for draw in lags])
    wanted = 1 + rng.choice([-1, 1], 2000) * 10 ** rng.uniform(-7, -0.3, 2000)
    scaled = lags * (wanted / roots)[:, None, None] ** np.repeat([1, 2], 3)
    assert np.array_equal(is_stable(scaled), wanted < 1)
    assert is_stable(np.array([[[1.0]], [[-1.0]], [[0.0]]])).tolist() == [False, False, True]
