"""Each kernel against a plain twin."""

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.stats import chi2, ks_2samp, ortho_group

from erpt.models.tvp_svar import mixture, sampler
from erpt.models.tvp_svar.matching import count_matches, encode, rotate_path
from erpt.models.tvp_svar.smoother import Regression, draw_walk

TABLES = {
    "distinct shocks": [[1, 1, 0], [1, -1, 1], [1, -1, -1]],
    "two shocks overlap": [[1, 1, 0], [1, -1, 1], [0, 1, 1]],
    "fewer shocks than variables": [[1, 1, 0], [1, -1, 0]],
    "signs after the impact": [[1, 1, 0, 1, 0], [1, -1, 0, 0, -1]],
    "a shock with later signs only": [[1, 1, 0, 0, 0], [0, 0, 0, 1, -1]],
}


def dense_design(regression):
    """(T, r, m) the regressors by equation."""
    states = np.arange(regression.regressors.shape[1])
    owned = (regression.edges[:-1, None] <= states) & (states < regression.edges[1:, None])
    return regression.regressors[:, None] * owned


@pytest.mark.parametrize("sizes", [[1], [2, 3], [1] * 7, [4, 5, 3]], ids=str)
def test_the_smoother_has_the_mean_and_covariance_of_the_dense_posterior(sizes):
    rng, periods, r, m = np.random.default_rng(0), 6, len(sizes), sum(sizes)
    y, x = rng.normal(size=(periods, r)), rng.normal(size=(periods, m))
    noise = np.tril(rng.uniform(-0.5, 0.5, (periods, r, r))) + np.eye(r)
    regression = Regression(y, x, np.cumsum([0, *sizes]), noise, np.arange(periods) != 2)
    first, factor = rng.uniform(0.5, 2, m), np.tril(rng.uniform(0.2, 1, (m, m))) + np.eye(m)

    def draw(variates):
        path, errors = (part.reshape(periods, -1) for part in np.split(variates, [periods * m]))
        draw_walk(regression, first, factor, path, errors)
        return path.ravel()

    # A draw is linear in its variates, so unit vectors give its covariance exactly.
    mean = draw(np.zeros(periods * (m + r)))
    loadings = np.array([draw(unit) - mean for unit in np.eye(periods * (m + r))])

    dates = np.arange(periods)
    prior = np.kron(np.minimum.outer(dates, dates), factor @ factor.T)
    prior += np.kron(np.ones((periods, periods)), np.diag(first**2))
    whitening = block_diag(*np.linalg.inv(noise) * regression.seen[:, None, None])
    stacked = whitening @ block_diag(*dense_design(regression))
    covariance = np.linalg.inv(np.linalg.inv(prior) + stacked.T @ stacked)
    np.testing.assert_allclose(mean, covariance @ stacked.T @ whitening @ y.ravel(), atol=1e-9)
    np.testing.assert_allclose(loadings.T @ loadings, covariance, atol=1e-9)


def test_the_regressions_are_the_model_in_matrices():
    rng, seen = np.random.default_rng(0), np.ones(5, bool)
    y, x, h = rng.normal(size=(5, 4)), rng.normal(size=(5, 3)), rng.normal(size=(5, 4))
    coefficients, relations = rng.normal(size=(5, 12)), rng.normal(size=(5, 6))
    a = np.tile(np.eye(4), (5, 1, 1))
    a[:, *np.tril_indices(4, -1)] = relations
    u = y - np.matvec(coefficients.reshape(5, 4, 3), x)

    def whitened(regression, states):
        errors = regression.outcomes - np.matvec(dense_design(regression), states)
        return np.matvec(np.linalg.inv(regression.noise), errors)

    np.testing.assert_allclose(sampler.reduced_residuals(y, x, coefficients), u)
    np.testing.assert_allclose(sampler.orthogonal_residuals(u, relations), np.matvec(a, u))
    standard, factors = np.exp(-h) * np.matvec(a, u), sampler.covariance_factors(relations, h)
    regression = sampler.coefficient_regression(sampler.Data(y, x, seen), factors)
    np.testing.assert_allclose(whitened(regression, coefficients), standard)
    regression = sampler.relation_regression(u, h, seen)
    np.testing.assert_allclose(whitened(regression, relations), standard[:, 1:])


def test_the_mixture_is_close_to_the_log_of_a_chi_square():
    grid = np.linspace(-20, 3, 200)
    found = [mixture.density.py_func(value, np.empty(10)) for value in grid]
    np.testing.assert_allclose(found, chi2(1).pdf(np.exp(grid)) * np.exp(grid), atol=5e-4)


def random_factors(rng, count, rows=3):
    """Cholesky factors, and later responses in the rows beyond the third."""
    return (np.eye(rows, 3) + np.tril(rng.uniform(-0.5, 0.5, (count, rows, 3)))).astype(np.float32)


def rejection(rng, factor, table, tries):
    """The impacts of the uniform rotations whose columns, in their own order, fit up to sign."""
    impacts = (factor @ ortho_group.rvs(3, tries, random_state=rng))[..., : len(table)]
    agreement = (np.sign(impacts) * table.T).sum(axis=1)
    fits = (np.abs(agreement) == np.abs(table).sum(axis=1)).all(axis=1)
    return (impacts * np.sign(agreement)[:, None])[fits]


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_matching_gives_each_date_the_distribution_of_plain_rejection(table):
    rng, table = np.random.default_rng(0), np.array(table)
    path, signs = random_factors(rng, 2, table.shape[1]), encode(table, 3)
    columns = np.empty((3000, 2, len(table), 3))
    assert all(rotate_path(rng, path, signs, 100_000, draw) == -1 for draw in columns)
    impacts = path @ columns.mT
    assert (impacts * table.T >= 0).all()

    expected = [rejection(rng, factor, table, 40_000) for factor in path]
    for date in range(2):
        assert ks_2samp(impacts[:, date], expected[date]).pvalue.min() > 1e-4
    counts = [count_matches(rng, date[None], signs, 40_000) for date in path]
    assert counts[0] / counts[1] == pytest.approx(len(expected[0]) / len(expected[1]), rel=0.12)


def test_equal_covariances_share_their_rotation():
    rng, columns = np.random.default_rng(0), np.empty((4, 3, 3))
    path = random_factors(rng, 1).repeat(4, axis=0)
    rotate_path(rng, path, encode(np.array(TABLES["distinct shocks"]), 3), 100_000, columns)
    assert (columns == columns[0]).all()
    np.testing.assert_allclose(columns[0] @ columns[0].T, np.eye(3), atol=1e-12)
