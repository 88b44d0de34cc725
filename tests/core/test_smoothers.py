"""Each smoother is affine in its normals, so zeros and unit vectors give its exact distribution."""

import numpy as np
import pytest
from statsmodels.tsa.statespace.mlemodel import MLEModel

from erpt.core.smoothers import draw_autoregression, draw_random_walk_pair, draw_random_walks

T = 14
MISSING = {
    "none": [],
    "ragged": [0, 1, 2, T - 2, T - 1],
    "window": [5, 6, 7],
    "all": list(range(T)),
}


@pytest.fixture(params=MISSING)
def missing(request):
    return MISSING[request.param]


def assert_agrees(draw, states, y, first_mean, first_variance, **matrices):
    """`draw` maps (states, T) normals to a path; statsmodels smooths the same model."""
    model = MLEModel(y, k_states=states)
    model.initialize_known(np.full(states, first_mean), first_variance * np.eye(states))
    model.ssm.tolerance = 0  # never switch to the steady state
    for name, matrix in {
        "transition": np.eye(states),
        "selection": np.eye(states),
        **matrices,
    }.items():
        model[name] = matrix
    expected = model.ssm.smooth()

    mean = draw(np.zeros((states, T)))
    root = np.array([draw(unit.reshape(states, T)) - mean for unit in np.eye(states * T)])
    covariance = np.einsum("kit,kjt->ijt", root, root)
    with_previous = np.einsum("kit,kjt->ijt", root[..., 1:], root[..., :-1])
    np.testing.assert_allclose(mean, expected.smoothed_state, atol=1e-10)
    np.testing.assert_allclose(covariance, expected.smoothed_state_cov, atol=1e-10)
    np.testing.assert_allclose(with_previous, expected.smoothed_state_autocov[..., :-1], atol=1e-10)


@pytest.mark.parametrize("n", [3, 26])
def test_random_walks_agree_with_statsmodels(missing, n):
    rng = np.random.default_rng(0)
    y, x, weight = rng.normal(size=(T, n)), rng.normal(size=T), rng.uniform(0.3, 3, T)
    noise, drift = rng.uniform(0.5, 5, n), rng.uniform(5, 100, n)
    y[missing, ::2] = np.nan

    def draw(normals):
        path, work = normals.T.copy(), np.full((T + 2, n), np.nan)
        draw_random_walks(np.nan_to_num(y), 1.0 - np.isnan(y), x, weight, noise, drift, path, work)
        return path.T

    assert_agrees(
        draw,
        n,
        y,
        0.0,
        1.0,
        design=np.eye(n)[..., None] * x,
        obs_cov=np.diag(1 / noise)[..., None] / weight,
        state_cov=np.diag(1 / drift),
    )


def test_autoregression_agrees_with_statsmodels(missing):
    rng = np.random.default_rng(1)
    y, loading = rng.normal(size=(2, T, 3))
    slope, intercept = rng.normal(size=(2, T))
    noise, variance = rng.uniform(0.5, 5, 3), rng.uniform(0.5, 10, T)
    y[missing], y[9, 0], slope[8] = np.nan, np.nan, 0.0
    precision = (~np.isnan(y) * loading**2) @ noise
    shift = (np.nan_to_num(y) * loading) @ noise

    def draw(normals):
        path = normals[0].copy()
        draw_autoregression(precision, shift, slope, intercept, variance, path, np.full(T, np.nan))
        return path[None]

    # statsmodels dates a transition by the period that it leaves.
    assert_agrees(
        draw,
        1,
        y,
        intercept[0],
        variance[0],
        design=loading.T[:, None],
        obs_cov=np.diag(1 / noise),
        transition=np.roll(slope, -1)[None, None],
        state_intercept=np.roll(intercept, -1)[None],
        state_cov=np.roll(variance, -1)[None, None],
    )


def test_random_walk_pair_agrees_with_statsmodels(missing):
    rng = np.random.default_rng(2)
    y, x, drift = rng.normal(size=T), rng.normal(size=(2, T)), np.array([8.0, 90.0])
    y[missing] = np.nan

    def draw(normals):
        path, work = normals.copy(), np.full((3, T), np.nan)
        draw_random_walk_pair(np.nan_to_num(y, nan=99.0), x * ~np.isnan(y), drift, path, work)
        return path

    assert_agrees(
        draw, 2, y, 0.0, 1.0, design=x[None], obs_cov=np.eye(1), state_cov=np.diag(1 / drift)
    )
