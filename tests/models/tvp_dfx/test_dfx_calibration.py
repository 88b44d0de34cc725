import numpy as np
import pytest

from erpt.core.arrays import generators
from erpt.models.tvp_dfx import ridge, sampler
from erpt.models.tvp_dfx.state import Common, Data, State
from erpt.models.tvp_dfx.steps import Regressions
from tests.models.tvp_dfx import geweke
from tests.models.tvp_dfx.geweke import COUNTRIES, LIMIT, MISSING, PERIODS, PRIORS, SHOCK

SAMPLERS = [("normal", False), ("robust", False), ("robust", True)]
FILLED_SHOCK = np.nan_to_num(SHOCK)
FRESH = np.isnan(SHOCK) | (np.arange(PERIODS) == 0)


def prior_common(rng, prior, chains):
    walks, precision = geweke.prior_walks(rng, prior, chains, 2)
    factor = rng.normal(size=(chains, PERIODS))
    for t in range(PERIODS):
        if FRESH[t]:
            factor[:, t] *= np.sqrt(10)
        else:
            factor[:, t] += walks[:, t, 0] * factor[:, t - 1] + walks[:, t, 1] * SHOCK[t]
    return Common(factor, walks.transpose(0, 2, 1).copy(), precision)


def score(prior, advance=sampler.advance, chains=1_000, rounds=10, reversals=False):
    (rng,) = generators(11, 1)
    countries = Regressions(*geweke.prior_regressions(rng, prior, chains))
    common = prior_common(rng, prior, chains)
    y = np.zeros((chains, PERIODS, COUNTRIES))
    layout = Data.of(np.where(MISSING, np.nan, 0.0), SHOCK)
    work = sampler.Work.of(layout)
    views = [
        (
            layout._replace(y=y[c], reversals=reversals),
            State(*(type(p)(*(a[c] for a in p)) for p in (countries, common))),
        )
        for c in range(chains)
    ]

    def fitted():
        return countries.coefficient * common.factor[..., None]

    def simulate():
        y[:] = ~MISSING * (fitted() + geweke.noise_scale(countries) * rng.normal(size=y.shape))

    def sweep():
        for data, state in views:
            advance(data, prior, work, state, FILLED_SHOCK, rng, 1)

    def statistics():
        factor, (persistence, effect) = common.factor, common.coefficient.transpose(1, 0, 2)
        innovations = factor - persistence * np.roll(factor, 1, axis=1) - effect * SHOCK
        return [
            *geweke.regression_statistics(countries, np.where(MISSING, np.nan, y - fitted())),
            np.log(common.drift_precision),
            np.log(factor**2) / 2,
            np.mean(innovations[:, ~FRESH] ** 2, axis=1),
            *(path[:, [0, -1]] ** power for path in (persistence, effect) for power in (1, 2)),
            (countries.coefficient[:, -1] * effect[:, -1:]) ** 2,
        ]

    return geweke.worst_score(simulate, sweep, statistics, rounds)


@pytest.mark.parametrize(("noise", "reversals"), SAMPLERS)
def test_sampler_keeps_the_joint_distribution(noise, reversals):
    assert score(PRIORS[noise], reversals=reversals) < LIMIT


@pytest.mark.full_calibration
@pytest.mark.parametrize(("noise", "reversals"), SAMPLERS)
def test_sampler_keeps_the_joint_distribution_in_full(noise, reversals):
    assert score(PRIORS[noise], chains=20_000, rounds=40, reversals=reversals) < LIMIT


@pytest.mark.parametrize("field", ["drift_degrees", "noise_degrees", "tail_degrees"])
def test_wrong_degrees_of_freedom_fail(field):
    def advance(data, prior, *rest):
        sampler.advance(data, prior._replace(**{field: getattr(prior, field) * 2}), *rest)

    assert score(PRIORS["robust"], advance, chains=500) > LIMIT


def test_a_ridge_move_with_the_wrong_jacobian_fails():
    def advance(data, prior, work, state, shock, rng, sweeps):
        sampler.advance(data, prior, work, state, shock, rng, sweeps)
        # Counts one country too few.
        ridge.rescale_stretches(rng, COUNTRIES - 1, data.linked, state, shock, work.periods)

    assert score(PRIORS["normal"], advance, chains=500) > LIMIT


def test_taking_a_missing_shock_for_zero_fails():
    def advance(data, *rest):
        sampler.advance(data._replace(linked=1.0 * (np.arange(PERIODS) > 0)), *rest)

    assert score(PRIORS["normal"], advance, chains=500) > LIMIT
