"""Simulation-based calibration of the whole sampler (Talts et al., 2018).

Parameters drawn from the prior, restrictions included, must rank uniformly among the posterior
draws of data simulated from them.
"""

from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chisquare

from erpt.models.svar import identifier, reduced_form, sampler
from erpt.models.svar.design import Design, build_design
from erpt.models.svar.narratives import Narratives
from erpt.models.svar.prior import NormalWishart
from erpt.models.svar.scheme import Scheme
from tests.models.svar import rejection, twin
from tests.models.svar.economy import NAMES, specification

PERIODS, DRAWS, BINS = 9, 100, 5
LEVEL = 0.001
THINNING = 10  # successes that share a reduced form would tie the replications together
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
    "bounds": {
        "tables": {0: {"gdp": "+ +", "hicp": "+ .", "fx": ". +"}},
        "shocks": ["one", "two"],
        "bounds": [
            {"shock": "one", "variable": "hicp", "over": "gdp", "below": 3},
            {"shock": "one", "variable": "gdp", "over": "fx", "horizon": 1, "above": -1},
            {"shock": "two", "share_of": "fx", "horizon": 1, "below": 0.6},
        ],
    },
    "narrative": {
        "tables": {0: {"gdp": "+"}},
        "shocks": ["one"],
        "narrative": [
            {"shock": "one", "period": "3", "sign": "-"},
            {"shock": "one", "period": "3", "variable": "fx", "contribution": "largest"},
            {"shock": "one", "period": "6", "variable": "fx", "contribution": "overwhelming"},
        ],
        # Without it, the prior would hold shocks that next to never meet the narrative.
        "bounds": [{"shock": "one", "share_of": "fx", "above": 0.1}],
    },
    "volatility": {
        "tables": {0: {"gdp": "+ +"}},
        "shocks": ["one", "two"],
        "volatility": {"periods": ["6", "7"]},
        "draws": 1000,
    },
}


def design_of(values, spec):
    return build_design(pd.DataFrame(values, columns=NAMES), spec)


def from_the_prior(rng, spec, scheme, count):
    """Coefficients and impact matrices that meet the scheme, by the plain twin's steps."""
    dropped = design_of(np.zeros((PERIODS + 1, 3)), spec).dropped
    spread = np.outer(PRIOR.by_equation, PRIOR.by_regressor) ** -0.5
    weighted = scheme.zeros.any()
    draws, weights = [], []
    while len(draws) < count * (8 if weighted else THINNING):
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
        for bound in spec.bounds if found else ():
            impacts = factor @ np.array([columns for columns, _ in found]).reshape(-1, 3, 3).mT
            lags = np.broadcast_to(coefficients[:, :3], impacts.shape)
            found = list(compress(found, rejection.meet_bound(bound, spec, NAMES, lags, impacts)))
        draws += [(coefficients, factor @ columns.T) for columns, _ in found]
        weights += [weight for _, weight in found]
    if not weighted:
        return draws[::THINNING][:count]
    return [draws[i] for i in rng.choice(len(draws), count, p=np.divide(weights, sum(weights)))]


def shocks_for(rng, spec, impact):
    """(T, n) shocks that meet the narratives, with volatility scales from their prior."""
    shocks = rng.normal(size=(PERIODS, 3))
    for period, claims in rejection.by_period(spec).items():
        fresh = rng.normal(size=(1, 20_000, 3))
        met = rejection.meet_narrative(claims, spec, NAMES, impact[None], fresh)
        shocks[int(period) - 1] = fresh[met][0]
    if not spec.volatility:
        return shocks, np.empty(0)
    first, last = 1 / rng.random(2)
    decay = rng.beta(3.0357, 1.5089)
    shocks[5:] *= np.append(first, 1 + (last - 1) * decay ** np.arange(PERIODS - 6))[:, None]
    return shocks, np.array([first, last, decay])


def statistics(coefficients, factors, impact, scales, design):
    """Every parameter, the covariance, and the fit to the data, which few errors escape."""
    errors = design.observed - design.regressors @ coefficients.mT
    misfit = (np.linalg.solve(factors, errors.mT) ** 2).sum(axis=(1, 2))
    covariances = factors @ factors.mT
    shares = impact[:, 2, 0] ** 2 / covariances[:, 2, 2]
    size = np.linalg.slogdet(factors).logabsdet
    parameters = [coefficients[:, ~design.dropped], impact.reshape(len(impact), -1), scales]
    return np.column_stack([*parameters, covariances[:, *np.tril_indices(3)], shares, size, misfit])


def smallest_p_value(name, replications):
    """Of the chi-square tests of uniform ranks, with Bonferroni's correction."""
    spec = specification(**{"draws": DRAWS} | SETTINGS[name], lags=1, chains=2)
    scheme = Scheme.of(spec.patterns(NAMES, NAMES), NAMES)
    rng, ranks = np.random.default_rng(0), []
    for seed, (coefficients, impact) in enumerate(from_the_prior(rng, spec, scheme, replications)):
        values, (shocks, scales) = np.ones((PERIODS + 1, 3)), shocks_for(rng, spec, impact)
        for t in range(PERIODS):
            values[t + 1] = coefficients @ [*values[t], 1] + impact @ shocks[t]
        design = design_of(values, spec)
        posterior = sampler.sample_posterior(design, PRIOR, scheme, spec, seed)
        parts = posterior.coefficients, posterior.factors, posterior.impact, posterior.volatility
        drawn = statistics(*parts, design)[1 :: spec.draws // 50][:49]
        parts = coefficients, impact, impact[:, : len(spec.shocks)], scales
        truth = statistics(*(part[None] for part in parts), design)
        ranks.append((drawn < truth).sum(axis=0)[drawn.any(axis=0)] * BINS // 50)
    counts = np.array([np.bincount(column, minlength=BINS) for column in np.transpose(ranks)])
    return len(counts) * chisquare(counts, axis=1).pvalue.min()


def too_many_degrees(monkeypatch):
    right = reduced_form.conditionals
    monkeypatch.setattr(
        reduced_form,
        "conditionals",
        lambda d, prior: right(d, replace(prior, degrees=prior.degrees + 3)),
    )


def one_draw_for_each_reduced_form(monkeypatch):
    """As if rotations were retried until one passes."""
    right = identifier.draw_rotations

    def retried(rng, rows, scheme, tries):
        kept, used = right(rng, rows, scheme, 64)
        totals = np.bincount(kept.forms, kept.matches)[kept.forms]
        return kept._replace(matches=kept.matches / totals), used

    monkeypatch.setattr(identifier, "draw_rotations", retried)


def without(kind):
    """Plants the loss of one of the rotations' weights."""

    def plant(monkeypatch):
        right = identifier.draw_rotations

        def unweighted(*arguments):
            kept, used = right(*arguments)
            return kept._replace(**{kind: np.ones(len(kept.forms))}), used

        monkeypatch.setattr(identifier, "draw_rotations", unweighted)

    return plant


def without_narrative_weights(monkeypatch):
    right = Narratives.judge

    def unweighted(*arguments):
        verdicts, weights = right(*arguments)
        return verdicts, np.ones_like(weights)

    monkeypatch.setattr(Narratives, "judge", unweighted)


def without_volatility_weights(monkeypatch):
    monkeypatch.setattr(Design, "divided_by", lambda design, scales: design)


def long_run(*values):
    return pytest.param(*values, marks=pytest.mark.full_calibration)


@pytest.mark.parametrize(
    ("name", "replications"),
    [
        ("signs", 200),
        ("zeros", 200),
        ("bounds", 100),
        ("narrative", 100),
        long_run("signs", 2500),
        long_run("zeros", 2500),
        long_run("bounds", 2500),
        long_run("narrative", 1000),
        long_run("volatility", 300),
    ],
)
def test_ranks_are_uniform(name, replications):
    assert smallest_p_value(name, replications) > LEVEL


@pytest.mark.parametrize(
    ("name", "plant", "replications"),
    [
        ("signs", too_many_degrees, 100),
        ("narrative", without_narrative_weights, 100),
        long_run("zeros", too_many_degrees, 100),
        long_run("signs", one_draw_for_each_reduced_form, 1000),
        long_run("zeros", without("density"), 1000),
        long_run("bounds", without("matches"), 2500),
        long_run("volatility", without_volatility_weights, 100),
    ],
)
def test_planted_errors_fail_it(name, plant, replications, monkeypatch):
    plant(monkeypatch)
    assert smallest_p_value(name, replications) < LEVEL
