import numpy as np
import pytest

from erpt.core.arrays import generators
from erpt.core.regression import lagged
from erpt.models.tvp_dfx.steps import Regressions
from erpt.models.tvp_univariate.sampler import Data, State, Work, advance
from tests.models.tvp_dfx import geweke, twin
from tests.models.tvp_dfx.geweke import COUNTRIES, LIMIT, MISSING, PERIODS, PRIORS, SHOCK

FILLED_SHOCK = np.nan_to_num(SHOCK)


@pytest.mark.parametrize("noise", PRIORS)
@pytest.mark.parametrize("n", [3, 10])
def test_sweeps_equal_the_plain_twin(n, noise):
    y, shock = twin.ragged(np.random.default_rng(n), 31, n)
    data = Data.of(y, lagged(y, [1]), shock)
    state = State.start(data, np.random.default_rng(1))
    plain = twin.unpadded(state, n)

    (rng,), (same_rng,) = generators(2, 1), generators(2, 1)
    advance(data, PRIORS[noise], Work.of(data), state, np.nan_to_num(shock), rng, 6)
    for _ in range(6):
        twin.univariate_sweep(same_rng, PRIORS[noise], y, lagged(y, [1]), shock, plain)

    for name, fast in twin.unpadded(state, n).items():
        np.testing.assert_allclose(fast, plain[name], rtol=1e-6, atol=1e-8, err_msg=name)


def score(prior, assumed=None, chains=1_000, rounds=10):
    """The Geweke test of a sampler that assumes `assumed` where the truth is `prior`."""
    (rng,) = generators(12, 1)
    countries = Regressions(*geweke.prior_regressions(rng, prior, chains))
    persistence = rng.normal(size=(chains, COUNTRIES))
    y, lag = np.zeros((2, chains, PERIODS, COUNTRIES))
    gaps = np.where(MISSING, np.nan, 0.0)
    layout = Data.of(gaps, lagged(gaps, [1]), SHOCK)
    seen, work = layout.observed.mask > 0, Work.of(layout)
    views = [
        (
            Data(y[c], lag[c], layout.observed),
            State(Regressions(*(a[c] for a in countries)), persistence[c]),
        )
        for c in range(chains)
    ]

    def simulate():
        """A value that has no equation, such as the first, is conditioned on; here it is one."""
        news = countries.coefficient * FILLED_SHOCK[:, None]
        news += geweke.noise_scale(countries) * rng.normal(size=y.shape)
        last = 1.0
        for t in range(PERIODS):
            now = np.where(seen[t], persistence * last + news[:, t], 1.0)
            y[:, t], lag[:, t], last = seen[t] * now, seen[t] * last, now

    def sweep():
        for data, state in views:
            advance(data, assumed or prior, work, state, FILLED_SHOCK, rng, 1)

    def statistics():
        residuals = y - persistence[:, None] * lag - countries.coefficient * SHOCK[:, None]
        shared = geweke.regression_statistics(countries, np.where(seen, residuals, np.nan))
        return [*shared, persistence, persistence**2]

    return geweke.worst_score(simulate, sweep, statistics, rounds)


@pytest.mark.parametrize("noise", PRIORS)
def test_sampler_keeps_the_joint_distribution(noise):
    assert score(PRIORS[noise]) < LIMIT


@pytest.mark.full_calibration
@pytest.mark.parametrize("noise", PRIORS)
def test_sampler_keeps_the_joint_distribution_in_full(noise):
    assert score(PRIORS[noise], chains=20_000, rounds=40) < LIMIT


@pytest.mark.parametrize("field", ["drift_degrees", "noise_degrees"])
def test_one_degree_of_freedom_too_many_fails(field):
    prior = PRIORS["normal"]
    assert score(prior, prior._replace(**{field: getattr(prior, field) + 1})) > LIMIT
