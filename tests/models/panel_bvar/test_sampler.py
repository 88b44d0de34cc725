import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.stats import invgamma, multivariate_normal

from erpt.models.panel_bvar.conditionals import factor_common, rotate
from erpt.models.panel_bvar.data import read_panel, statistics
from erpt.models.panel_bvar.factor import empty_system
from erpt.models.panel_bvar.responses import Dynamics
from erpt.models.panel_bvar.sampler import sample_posterior
from erpt.models.panel_bvar.shocks import draw_exogenous
from erpt.models.panel_bvar.state import Draws, Prior, Rotation
from tests.models.panel_bvar.panels import changed, simulate
from tests.models.panel_bvar.twin import five_steps, prior_variances


def countries(lengths, lags, spread, **settings):
    """Each country's variables are in units of their own, so that the scales matter."""
    sample, _ = simulate(lengths, spread)
    sample *= np.random.default_rng(1).uniform(0.7, 1.4, sample.shape[1])
    sample *= np.resize([10.0, 1.0, 0.2], sample.shape[1])
    return list(read_panel(sample, changed(lags=lags, **settings)).countries.values())


def dense_marginal(panel, covariances, tau):
    """The least-squares estimates, and their covariance given the common mean."""
    for country, covariance in zip(panel, covariances, strict=True):
        x = np.column_stack([country.regressors, np.ones(len(country.regressors))])
        estimate = np.linalg.lstsq(x, country.outcomes)[0][:-1].T.ravel()
        sampling = np.kron(covariance, np.linalg.inv(x.T @ x)[:-1, :-1])
        yield estimate, sampling + tau * np.diag(prior_variances(country).ravel())


def test_the_common_mean_and_tau_have_the_textbook_conditionals():
    panel, prior = countries([40, 55, 70], 2, 0.1), Prior(0.5, 2.0, 0.01)
    data = statistics(panel)
    covariances = data.scatter / 50
    rotation = Rotation(*np.empty((2, 3, 3, 3)), *np.empty((2, 3, 3, 6)))
    rotate(data, covariances, rotation)
    system, gaps = empty_system(18), []
    for tau in (1e-3, 0.02, 3.0):
        density = factor_common(data, prior, rotation, tau, system)
        factor, mean = np.triu(system[:, :18]).T, system[:, 18]
        estimates, variances = map(
            np.array, zip(*dense_marginal(panel, covariances, tau), strict=True)
        )
        precisions = np.linalg.inv(variances)
        np.testing.assert_allclose(factor @ factor.T, precisions.sum(0) + 0.5 * np.eye(18), 1e-7)
        np.testing.assert_allclose(factor @ mean, np.matvec(precisions, estimates).sum(0), 1e-7)
        joint = block_diag(*variances) + np.kron(np.ones((3, 3)), np.eye(18) / 0.5)
        likelihood = multivariate_normal(cov=joint).logpdf(estimates.ravel())
        gaps.append(density - likelihood - invgamma(2.0, scale=0.01).logpdf(tau) - np.log(tau))
    assert np.ptp(gaps) < 1e-6


@pytest.mark.parametrize(
    ("lengths", "exogenous"), [([30, 45, 60], {}), ([90, 120, 150], {"oil": [0, 1]})]
)
def test_the_posterior_is_that_of_the_papers_five_steps(lengths, exogenous):
    """With two equations the twin's tau mixes too slowly in the shorter samples."""
    panel, rng = countries(lengths, 1, 0.25, exogenous=exogenous), np.random.default_rng(0)
    ours, _ = sample_posterior(statistics(panel), changed(draws=12000), 0)
    theirs, gammas = five_steps(rng, panel, 4200)
    # In levels, the long upper tail of tau has twice the simulation error that is allowed for.
    pairs = [(np.log(ours.tau), np.log(theirs.tau)), *zip(ours[1:], theirs[1:], strict=True)]
    if exogenous:
        own = draw_exogenous(rng, panel, ours)[:-1].transpose(3, 0, 2, 1)
        pairs.append((own, gammas[:, :, 1:]))
    for one, other in pairs:
        expected = np.quantile(other[200:], [0.16, 0.5, 0.84], axis=0)
        gap = np.quantile(one, [0.16, 0.5, 0.84], axis=0) - expected
        # The twin's quantiles have a simulation error of about 0.02 of the band's width.
        assert np.abs(gap / (expected[2] - expected[0])).max() < 0.08


@pytest.mark.parametrize("lags", [1, 3])
def test_responses_are_powers_of_the_companion_matrix(lags):
    rng = np.random.default_rng(0)
    coefficients = (0.2 * rng.standard_normal((300, 3, 3 * lags))).astype(np.float32)
    factors = np.tril(rng.uniform(0.5, 1, (300, 3, 3)))
    draws = Draws(np.ones(300), coefficients[:, None], (factors @ factors.mT)[:, None])
    responses = Dynamics.of(draws, 0).to_shock(1, 8)
    for draw in (0, 255, 256, 299):
        companion = np.eye(3 * lags, k=-3)
        companion[:3] = coefficients[draw]
        powers = np.array([np.linalg.matrix_power(companion, h)[:3, :3] for h in range(8)])
        np.testing.assert_allclose(responses[..., draw].T, powers @ factors[draw, :, 1], atol=1e-12)
