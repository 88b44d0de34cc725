"""The sweep on three variables and fixed regressors, with one period missing."""

import numpy as np
import pytest
from scipy.linalg import block_diag

from erpt.models.tvp_svar import sampler, volatility
from erpt.models.tvp_svar.sampler import Data, State
from erpt.models.tvp_svar.walk import Walk, WalkPrior, draw_path, update_drift
from tests.models.joint_distribution import LIMIT, inverse_wishart, largest_z

SEEN = np.array([True, True, False, True, True, True])
REGRESSORS = np.c_[np.random.default_rng(0).normal(size=6), np.ones(6)] * SEEN[:, None]
PRIORS = (
    WalkPrior(np.full(6, 0.7), np.linspace(0.2, 0.5, 6), 3.0, np.array([0, 6])),
    WalkPrior(np.full(3, 0.5), np.full(3, 0.3), 3.0, np.array([0, 1, 3])),
    WalkPrior(np.full(3, 0.4), np.array([0.2, 0.3, 0.25]), 3.0, np.array([0, 3])),
)


def walk_from(rng, prior):
    blocks = np.split(prior.weight * prior.step**2, prior.edges[1:-1])
    drift = block_diag(*(inverse_wishart(rng, b, len(b) + 1 + prior.weight) for b in blocks))
    factor = np.linalg.cholesky(drift)
    steps = rng.standard_normal((len(SEEN), len(factor))) @ factor.T
    steps[0] = rng.normal(0, prior.first)
    return Walk(prior, steps.cumsum(axis=0), factor)


def whitening(state):
    relations = np.tile(np.eye(3), (len(SEEN), 1, 1))
    relations[:, [1, 2, 2], [0, 0, 1]] = state.relations.path
    return relations / np.exp(state.volatilities.path)[..., None]


def fitted(state):
    return np.matvec(state.coefficients.path.reshape(-1, 3, 2), REGRESSORS)


class Model:
    def __init__(self, advance=sampler.advance):
        self.advance = advance

    def from_prior(self, rng):
        return State(*(walk_from(rng, prior) for prior in PRIORS))

    def simulate(self, rng, state):
        errors = np.linalg.solve(whitening(state), rng.standard_normal((len(SEEN), 3, 1)))
        return Data((fitted(state) + errors[..., 0]) * SEEN[:, None], REGRESSORS, SEEN)

    def update(self, rng, state, data):
        self.advance(rng, data, state, 1, True)
        return state

    def statistics(self, state, data):
        standard = np.matvec(whitening(state), data.outcomes - fitted(state))[SEEN]
        values = [np.log((standard**2).mean(axis=0))]
        for walk in state:
            steps = np.linalg.solve(walk.drift_factor, np.diff(walk.path, axis=0).T)
            values += [np.tanh(walk.path[[0, -1]]).mean(axis=1), np.log((steps**2).mean())]
            values += [np.abs(walk.path[[0, 2, -1]]).mean(axis=1)]
            values += [np.log(walk.drift_factor.diagonal()).mean(), abs(walk.drift_factor[2, 1])]
        return np.hstack(values)


def with_weight(walk, extra):
    """`walk` with more degrees of freedom in its prior, and the same scale matrix."""
    weight = walk.prior.weight + extra
    prior = walk.prior._replace(weight=weight, step=walk.prior.step * (1 - extra / weight) ** 0.5)
    return Walk(prior, walk.path, walk.drift_factor)


def plant_wrong_degrees(monkeypatch):
    monkeypatch.setattr(
        sampler, "update_drift", lambda rng, walk: update_drift(rng, with_weight(walk, 1))
    )


def plant_wrong_jacobian(monkeypatch):
    def reshape(rng, residuals, seen, walk):
        volatility.reshape_volatilities(rng, residuals, seen, with_weight(walk, 8))

    monkeypatch.setattr(sampler, "reshape_volatilities", reshape)


def plant_uncentred_mixture(monkeypatch):
    def shifted(*arguments):
        regression, weight = volatility.mixture_regression(*arguments)
        return regression._replace(outcomes=regression.outcomes - 1.2704 / 2), weight

    monkeypatch.setattr(sampler, "mixture_regression", shifted)


def test_the_sweep_keeps_the_joint_distribution():
    assert largest_z(Model(), chains=300, steps=10) < LIMIT


@pytest.mark.parametrize(
    "plant", [plant_wrong_degrees, plant_wrong_jacobian, plant_uncentred_mixture]
)
def test_a_planted_error_fails(plant, monkeypatch):
    """The sweep's own source runs uncompiled here, so that one of its steps can be replaced."""
    monkeypatch.setattr(sampler, "draw_path", draw_path.py_func)
    plant(monkeypatch)
    assert largest_z(Model(sampler.advance.py_func), chains=150, steps=10) > LIMIT


@pytest.mark.full_calibration
def test_the_sweep_keeps_the_joint_distribution_at_length():
    assert largest_z(Model(), chains=4000, steps=20, seed=1) < LIMIT
