import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.core import dense

N = 4


@pytest.fixture
def matrix():
    root = np.random.default_rng(0).normal(size=(N, N + 2))
    return root @ root.T


def test_cholesky_equals_numpys_also_in_place(matrix):
    expected = np.linalg.cholesky(matrix)
    assert dense.cholesky(matrix, matrix)
    assert_allclose(matrix, expected)


@pytest.mark.parametrize("corner", [1.0, np.nan, np.inf])
def test_cholesky_refuses_what_is_not_positive_definite(corner):
    assert not dense.cholesky(np.array([[1.0, 1.0], [1.0, corner]]), np.empty((2, 2)))


def test_solves_and_inverse_equal_numpys(matrix):
    lower = np.linalg.cholesky(matrix)
    vector, inverse = np.arange(N, dtype=float), np.empty((N, N))
    dense.solve_lower(lower, vector)
    dense.solve_lower_transposed(lower, vector)
    dense.invert_lower(lower, inverse)
    assert_allclose(vector, np.linalg.solve(matrix, np.arange(N)))
    assert_allclose(inverse, np.linalg.inv(lower), atol=1e-12)


def test_normal_draw_transforms_the_generators_variates(matrix):
    lower, shift = np.linalg.cholesky(matrix), np.arange(N, dtype=float)
    noise = np.random.default_rng(1).standard_normal(N)
    expected = np.linalg.solve(matrix, shift) + np.linalg.solve(lower.T, noise)
    dense.draw_normal(np.random.default_rng(1), lower, shift)
    assert_allclose(shift, expected)


def test_inverse_wishart_has_the_known_means(matrix):
    rng, degrees, scale = np.random.default_rng(2), 12.0, np.linalg.cholesky(matrix)
    factors, work = np.empty((20_000, N, N)), np.empty((N, N))
    for factor in factors:
        dense.draw_inverse_wishart(rng, scale, degrees, factor, work)
    assert not np.triu(factors, 1).any()
    whitened = np.linalg.solve(scale, factors)
    draws = whitened @ whitened.mT
    assert_allclose(draws.mean(axis=0) * (degrees - N - 1), np.eye(N), atol=0.02)
    assert_allclose(np.linalg.inv(draws).mean(axis=0) / degrees, np.eye(N), atol=0.02)
