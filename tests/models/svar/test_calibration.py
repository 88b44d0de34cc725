"""Simulation-based calibration of the whole sampler (Talts et al., 2018).

Parameters drawn from the prior, restrictions included, must rank uniformly among the posterior
draws of data simulated from them.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chisquare

from erpt.models.svar import proposer, sampler
from erpt.models.svar.design import build_design
from erpt.models.svar.reduced_form import NormalWishart
from erpt.models.svar.scheme import Scheme
from tests.models.svar import twin
from tests.models.svar.economy import NAMES, specification

PERIODS, DRAWS, BINS = 9, 100, 5
LEVEL = 0.001
PRIOR = NormalWishart(
    mean=0.2 * np.eye(3, 4),
    by_equation=np.array([1.0, 2.0, 0.5]),
    by_regressor=np.array([25.0, 16.0, 36.0, 1.0]),
    scale=3 * np.eye(3) + 0.5,
    degrees=6,
)
SETTINGS = {
    "signs": {"tables": {0: {"gdp": "+ + +", "hicp": "+ + .", "fx": "+ . -"}}},
    "zeros": {
        "tables": {
            0: {"gdp": "+ . .", "hicp": ". + .", "fx": "0 . +"},
            "long_run": {"gdp": ". 0 ."},
        },
        "foreign": ["fx"],
    },
}


def design_of(values, spec):
    return build_design(pd.DataFrame(values, columns=NAMES), spec)


def from_the_prior(rng, spec, scheme, count):
    """Coefficients and impact matrices that meet the scheme, by the plain twin's steps."""
    dropped = design_of(np.zeros((2, 3)), spec).dropped
    spread = np.outer(PRIOR.by_equation, PRIOR.by_regressor) ** -0.5
    weighted = scheme.zeros.any()
    draws, weights = [], []
    while len(draws) < count * (8 if weighted else 1):
        coefficients = np.where(dropped, 0, rng.normal(PRIOR.mean, spread))
        factor = np.linalg.cholesky(twin.inverse_wishart(rng, PRIOR.scale, PRIOR.degrees))
        if weighted and np.abs(np.linalg.eigvals(coefficients[:, :3])).max() >= 1:
            continue
        rows = twin.restricted(scheme, coefficients[:, :3], factor)
        if weighted:
            found = list(twin.null_space_rotations(rng, rows, scheme, tries=1))
        else:
            rotations = twin.uniform_rotations(rng, 40, 3)
            found = [(q, 1.0) for q in rotations[twin.plain_rejection(rotations, rows, scheme)]]
        draws += [(coefficients, factor @ columns.T) for columns, _ in found]
        weights += [weight for _, weight in found]
    if not weighted:
        return draws[:count]
    return [draws[i] for i in rng.choice(len(draws), count, p=np.divide(weights, sum(weights)))]


def statistics(coefficients, impact, design):
    """Every parameter, the covariance, and the fit to the data, which few errors escape."""
    errors = design.observed - design.regressors @ coefficients.mT
    misfit = (np.linalg.solve(impact, errors.mT) ** 2).sum(axis=(1, 2))
    covariances = (impact @ impact.mT)[:, *np.tril_indices(3)]
    size = np.linalg.slogdet(impact).logabsdet
    flat = impact.reshape(len(impact), -1)
    return np.column_stack([coefficients[:, ~design.dropped], flat, covariances, size, misfit])


def smallest_p_value(name, replications):
    """Of the chi-square tests of uniform ranks, with Bonferroni's correction."""
    spec = specification(**SETTINGS[name], lags=1, draws=DRAWS, chains=2)
    scheme = Scheme.of(spec.patterns(NAMES, NAMES), NAMES)
    rng, ranks = np.random.default_rng(0), []
    for seed, (coefficients, impact) in enumerate(from_the_prior(rng, spec, scheme, replications)):
        values = np.ones((PERIODS + 1, 3))
        for t in range(PERIODS):
            values[t + 1] = coefficients @ [*values[t], 1] + impact @ rng.normal(size=3)
        design = design_of(values, spec)
        posterior = sampler.sample_posterior(design, PRIOR, scheme, spec, seed)
        drawn = statistics(posterior.coefficients, posterior.impact, design)[1::2][:49]
        truth = statistics(coefficients[None], impact[None], design)
        ranks.append((drawn < truth).sum(axis=0)[drawn.any(axis=0)] * BINS // 50)
    counts = np.array([np.bincount(column, minlength=BINS) for column in np.transpose(ranks)])
    return len(counts) * chisquare(counts, axis=1).pvalue.min()


def too_many_degrees(monkeypatch):
    right = sampler.conditionals
    monkeypatch.setattr(
        sampler,
        "conditionals",
        lambda d, prior: right(d, replace(prior, degrees=prior.degrees + 3)),
    )


def one_draw_for_each_reduced_form(monkeypatch):
    """As if rotations were retried until one passes."""
    right = proposer.draw_rotations

    def retried(rng, rows, scheme, tries):
        kept, used = right(rng, rows, scheme, 64)
        totals = np.bincount(kept.forms, kept.matches)[kept.forms]
        return kept._replace(matches=kept.matches / totals), used

    monkeypatch.setattr(proposer, "draw_rotations", retried)


def without_weights(monkeypatch):
    right = proposer.draw_rotations

    def unweighted(*arguments):
        kept, used = right(*arguments)
        return kept._replace(density=np.ones_like(kept.density)), used

    monkeypatch.setattr(proposer, "draw_rotations", unweighted)


@pytest.mark.parametrize("name", SETTINGS)
def test_ranks_are_uniform(name):
    assert smallest_p_value(name, 200) > LEVEL


@pytest.mark.parametrize("name", SETTINGS)
def test_wrong_degrees_of_freedom_fail_it(name, monkeypatch):
    too_many_degrees(monkeypatch)
    assert smallest_p_value(name, 100) < LEVEL


@pytest.mark.full_calibration
@pytest.mark.parametrize("name", SETTINGS)
def test_ranks_are_uniform_in_a_long_run(name):
    assert smallest_p_value(name, 2500) > LEVEL


@pytest.mark.full_calibration
@pytest.mark.parametrize(
    ("name", "plant"), [("signs", one_draw_for_each_reduced_form), ("zeros", without_weights)]
)
def test_subtler_errors_fail_the_long_run(name, plant, monkeypatch):
    plant(monkeypatch)
    assert smallest_p_value(name, 1000) < LEVEL
