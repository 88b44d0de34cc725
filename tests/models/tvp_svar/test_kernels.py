"""Each kernel against a plain twin."""

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.stats import chi2, ks_2samp, ortho_group

from erpt.models.tvp_svar import mixture, sampler
from erpt.models.tvp_svar.matching import count_matches, encode, rotate_path
from erpt.models.tvp_svar.smoother import draw_walk

TABLES = {
    "distinct shocks": [[1, 1, 0], [1, -1, 1], [1, -1, -1]],
    "two shocks overlap": [[1, 1, 0], [1, -1, 1], [0, 1, 1]],
    "fewer shocks than variables": [[1, 1, 0], [1, -1, 0]],
}


@pytest.mark.parametrize(("r", "m"), [(1, 1), (2, 5), (3, 2)])
def test_the_smoother_has_the_mean_and_covariance_of_the_dense_posterior(r, m):
    rng, periods = np.random.default_rng(0), 6
    y, design = rng.normal(size=(periods, r)), rng.normal(size=(periods, r, m))
    design[2] = design[4, 0] = 0.0
    first, factor = rng.uniform(0.5, 2, m), np.tril(rng.uniform(0.2, 1, (m, m)))

    def draw(variates):
        path = variates[: periods * m].reshape(periods, m).copy()
        draw_walk(y - variates[periods * m :].reshape(periods, r), design, first, factor, path)
        return path.ravel()

    # A draw is linear in its variates, so unit vectors give its covariance exactly.
    mean = draw(np.zeros(periods * (m + r)))
    loadings = np.array([draw(unit) - mean for unit in np.eye(periods * (m + r))])

    dates = np.arange(periods)
    prior = np.kron(np.minimum.outer(dates, dates), factor @ factor.T)
    prior += np.kron(np.ones((periods, periods)), np.diag(first**2))
    stacked = block_diag(*design)
    covariance = np.linalg.inv(np.linalg.inv(prior) + stacked.T @ stacked)
    np.testing.assert_allclose(mean, covariance @ stacked.T @ y.ravel(), atol=1e-9)
    np.testing.assert_allclose(loadings.T @ loadings, covariance, atol=1e-9)


def test_the_regressions_are_the_model_in_matrices():
    rng = np.random.default_rng(0)
    y, x, weights = rng.normal(size=(5, 4)), rng.normal(size=(5, 3)), rng.random((5, 4))
    coefficients, relations = rng.normal(size=(5, 12)), rng.normal(size=(5, 6))
    a = np.tile(np.eye(4), (5, 1, 1))
    a[:, *np.tril_indices(4, -1)] = relations
    u = y - np.matvec(coefficients.reshape(5, 4, 3), x)

    np.testing.assert_allclose(sampler.reduced_residuals(y, x, coefficients), u)
    np.testing.assert_allclose(sampler.orthogonal_residuals(u, relations), np.matvec(a, u))
    np.testing.assert_allclose(
        sampler.inverse_relations(relations, 4), np.linalg.inv(a), atol=1e-12
    )
    standard = weights * np.matvec(a, u)
    observed, design = sampler.coefficient_regression(y, x, relations, weights)
    np.testing.assert_allclose(observed - np.matvec(design, coefficients), standard)
    observed, design = sampler.relation_regression(u, weights)
    np.testing.assert_allclose(observed - np.matvec(design, relations), standard[:, 1:])


def test_the_mixture_is_close_to_the_log_of_a_chi_square():
    grid = np.linspace(-20, 3, 200)
    exact = chi2(1).pdf(np.exp(grid)) * np.exp(grid)
    np.testing.assert_allclose(mixture.cumulated_densities(grid)[-1], exact, atol=5e-4)


def random_factors(rng, count):
    return (np.eye(3) + np.tril(rng.uniform(-0.5, 0.5, (count, 3, 3)))).astype(np.float32)


def rejection(rng, factor, table, tries):
    """The impacts of the uniform rotations whose columns, in their own order, fit up to sign."""
    impacts = (factor @ ortho_group.rvs(3, tries, random_state=rng))[..., : len(table)]
    agreement = (np.sign(impacts) * table.T).sum(axis=1)
    fits = (np.abs(agreement) == np.abs(table).sum(axis=1)).all(axis=1)
    return (impacts * np.sign(agreement)[:, None])[fits]


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_matching_gives_each_date_the_distribution_of_plain_rejection(table):
    rng, table = np.random.default_rng(0), np.array(table)
    path, signs = random_factors(rng, 2), encode(table)
    columns = np.empty((3000, 2, len(table), 3))
    assert all(rotate_path(rng, path, signs, 100_000, draw) == -1 for draw in columns)
    impacts = path @ columns.mT
    assert (impacts * table.T >= 0).all()

    expected = [rejection(rng, factor, table, 40_000) for factor in path]
    for date in range(2):
        assert ks_2samp(impacts[:, date], expected[date]).pvalue.min() > 1e-4
    counts = count_matches(rng, path[:, None].copy(), signs, 40_000)
    assert counts[0] / counts[1] == pytest.approx(len(expected[0]) / len(expected[1]), rel=0.12)


def test_equal_covariances_share_their_rotation():
    rng, columns = np.random.default_rng(0), np.empty((4, 3, 3))
    path = random_factors(rng, 1).repeat(4, axis=0)
    rotate_path(rng, path, encode(np.array(TABLES["distinct shocks"])), 100_000, columns)
    assert (columns == columns[0]).all()
    np.testing.assert_allclose(columns[0] @ columns[0].T, np.eye(3), atol=1e-12)
