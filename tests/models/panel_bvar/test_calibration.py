"""The sweep under proper priors, on fixed regressors, with an exogenous one and unequal lengths."""

import numpy as np
import pytest

from erpt.models.panel_bvar.data import Country, statistics
from erpt.models.panel_bvar.sampler import sweep
from erpt.models.panel_bvar.state import Draws, Prior
from tests.models.joint_distribution import LIMIT, inverse_wishart, largest_z

PRIOR = Prior(2.0, tau_shape=2.0, tau_scale=0.3, covariance_degrees=6.0, covariance_scale=4.0)
SCALES = np.array([[1.0, 2.0], [0.7, 0.5]])
DEVIATIONS = SCALES[:, :, None] / np.tile(SCALES, 2)[:, None]
GAMMA = np.array([[5.0, 5.0], [3.0, -2.0]])


class Model:
    def __init__(self, extra_degrees=0, prior=PRIOR, branch=-1):
        rng = np.random.default_rng(1)
        self.regressors = [rng.normal(1, 1, (t, 4)) @ rng.random((4, 4)) for t in (8, 11)]
        self.fixed = [np.c_[np.ones(len(x)), x[:, 0] + rng.random(len(x))] for x in self.regressors]
        self.extra_degrees, self.prior, self.branch = extra_degrees, prior, branch

    def from_prior(self, rng):
        tau = PRIOR.tau_scale / rng.gamma(PRIOR.tau_shape)
        common = rng.normal(0, PRIOR.common_precision**-0.5, (2, 4))
        own = rng.normal(common, np.sqrt(tau) * DEVIATIONS)
        scale = np.full(2, PRIOR.covariance_scale)
        covariance = [inverse_wishart(rng, scale, PRIOR.covariance_degrees) for _ in SCALES]
        return tau, np.array([*own, common]), np.array(covariance)

    def simulate(self, rng, parameters):
        # The fixed terms have a flat prior, so any value must do.
        _, coefficients, covariance = parameters
        return [
            z @ GAMMA + x @ b.T + rng.standard_normal((len(x), 2)) @ factor.T
            for x, z, b, factor in zip(
                self.regressors,
                self.fixed,
                coefficients[:-1],
                np.linalg.cholesky(covariance),
                strict=True,
            )
        ]

    def update(self, rng, parameters, outcomes):
        data = statistics(list(map(Country, outcomes, self.regressors, self.fixed, SCALES)))
        data = data._replace(degrees=data.degrees + self.extra_degrees)
        drawn = Draws.empty(4, data)
        sweep(rng, data, self.prior, (0.3, 0.2), 2, parameters[0], parameters[2].copy(), drawn)
        return [part[self.branch] for part in drawn]

    def statistics(self, parameters, outcomes):
        tau, coefficients, covariance = parameters
        deviations = (coefficients[:-1] - coefficients[-1]) / DEVIATIONS / np.sqrt(tau)
        errors = outcomes[0] - self.regressors[0] @ coefficients[0].T
        errors -= self.fixed[0] @ np.linalg.lstsq(self.fixed[0], errors)[0]
        misfit = np.trace(np.linalg.solve(covariance[0], np.cov(errors.T)))
        correlation = covariance[:, 0, 1] / np.sqrt(covariance[:, 0, 0] * covariance[:, 1, 1])
        return np.hstack(
            [
                [np.log(tau), np.log(tau / 0.2) ** 2, np.log(misfit)],
                coefficients[-1].ravel(),
                coefficients[-1].ravel() ** 2,
                (deviations**2).mean(axis=2).ravel(),
                np.log(covariance.diagonal(axis1=1, axis2=2)).ravel(),
                correlation,
                correlation**2,
            ]
        )


@pytest.mark.parametrize("branch", [-1, -2], ids=["the chain", "a side branch"])
def test_the_sweep_keeps_the_joint_distribution(branch):
    assert largest_z(Model(branch=branch), chains=200, steps=10) < LIMIT


@pytest.mark.parametrize(
    "error",
    [{"extra_degrees": 1}, {"prior": PRIOR._replace(tau_shape=3.0)}],
    ids=["a fixed term's degree of freedom", "the shape of tau"],
)
def test_a_planted_error_fails(error):
    assert largest_z(Model(**error), chains=200, steps=10) > LIMIT


@pytest.mark.full_calibration
def test_the_sweep_keeps_the_joint_distribution_at_length():
    assert largest_z(Model(), chains=4000, steps=20, seed=1) < LIMIT
