"""Bounds and narratives."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.errors import Inconclusive, Skipped
from erpt.models.svar.estimation import set_up
from erpt.models.svar.fit import fit
from erpt.models.svar.restrictions import LONG_RUN
from tests.models.svar import classics, rejection, twin
from tests.models.svar.economy import (
    IMPACT,
    NAMES,
    bands_of,
    distance,
    posterior_of,
    simulate,
    specification,
    values,
)
from tests.shared_data import shared

SAMPLE, SHOCKS = simulate(periods=60)
PARTS_OF_FX = np.abs(IMPACT[2] * SHOCKS)[2:]
WHEN = SAMPLE.index[2:][np.argsort(2 * PARTS_OF_FX[:, 2] - PARTS_OF_FX.sum(axis=1))[::-1]]
FIRST, SECOND = (f"{period.year}-Q{period.quarter}" for period in WHEN[[0, 8]])
SIGN = "+" if SHOCKS[SAMPLE.index.get_loc(WHEN[0]), 2] > 0 else "-"
OVERLAPPING = {"tables": {0: {"gdp": ". +", "fx": "+ ."}}, "shocks": ["fx_shock", "other"]}
RATIO = {"shock": "fx_shock", "variable": "hicp", "over": "fx"}
SHARE = {"shock": "fx_shock", "share_of": "fx"}
TOLD = {"shock": "fx_shock", "period": FIRST}
DROVE = {**TOLD, "variable": "fx", "contribution": "overwhelming"}
CASES = {
    "a ratio with a signed divisor": {"bounds": [{**RATIO, "above": -0.1, "below": 0.2}]},
    "a ratio with a free divisor": {
        "bounds": [{**RATIO, "shock": "other", "horizon": 2, "above": 0}]
    },
    "shares": {
        "bounds": [
            {**SHARE, "horizon": 3, "above": 0.4},
            {"shock": "other", "share_of": "gdp", "horizon": 2, "response": "plain", "below": 0.3},
        ]
    },
    "narratives": {
        "narrative": [
            {**TOLD, "sign": SIGN},
            DROVE,
            {**DROVE, "period": SECOND, "contribution": "largest"},
        ]
    },
    "a direction from a narrative alone": {
        "tables": {0: {"gdp": ". +"}},
        "narrative": [{**DROVE, "sign": SIGN}],
        "bounds": [{**RATIO, "below": 0}],
    },
}


def plain_draws(sample, spec, forms, tries, degrees=0):
    design, scheme, _ = set_up(sample, spec)
    rng = np.random.default_rng(1)
    batch = next(rejection.flat_posterior(rng, design, forms, degrees))
    return rejection.reject(rng, batch, design, scheme, spec, tries)


@pytest.mark.parametrize("case", CASES)
def test_the_posterior_is_that_of_plain_rejection(case):
    spec = specification(**OVERLAPPING | CASES[case], draws=10_000)
    posterior, plain = posterior_of(SAMPLE, spec), plain_draws(SAMPLE, spec, 15_000, 3)
    assert distance(plain.impact[..., :2], posterior.impact, plain.weights) < 0.045
    assert distance(plain.coefficients, posterior.coefficients, plain.weights) < 0.045
    free = plain_draws(SAMPLE, specification(**OVERLAPPING), 2000, 1)
    assert distance(free.impact[..., :2], posterior.impact) > 0.15


def test_all_kinds_of_restriction_hold_together_in_every_draw():
    spec = specification(
        {0: {"gdp": "0 + 0", "hicp": ". . +", "fx": "+ . ."}},
        shocks=["fx_shock", "abroad", "cost"],
        foreign=["gdp"],
        bounds=[{**SHARE, "above": 0.5}, {**RATIO, "horizon": "long_run", "below": -0.2}],
        narrative=[{**DROVE, "sign": SIGN}],
    )
    posterior = posterior_of(SAMPLE, spec)
    design, impact = posterior.design, posterior.impact
    t = design.usable_periods.index(FIRST)
    errors = design.observed[t] - posterior.coefficients @ design.regressors[t]
    shocks = np.linalg.solve(impact, errors[..., None]).mT
    assert rejection.meet_narrative(spec.narrative, spec, NAMES, impact, shocks).all()
    assert rejection.meet_bound(spec.bounds[0], spec, NAMES, posterior.lags, impact).all()
    final = np.array(
        [twin.response(a, b, LONG_RUN) for a, b in zip(posterior.lags, impact, strict=True)]
    )
    assert (final[:, 1, 0] / final[:, 2, 0] < -0.2).all()
    assert_allclose(final[:, 0, [0, 2]], 0, atol=1e-9)
    assert replace(posterior, all_stable=False).stable.all()


def test_a_bound_on_the_variance_share_finds_passthrough_and_none_in_noise():
    spec = specification(
        {0: {"fx": "+"}}, shocks=["fx_shock"], bounds=[{**SHARE, "above": 0.9}], prices=["hicp"]
    )
    sample = simulate(400, impact=np.array([[1, 0, 0], [0, 0.5, -0.6], [0, 0, 2]]))[0]
    noise = sample.assign(fx=np.random.default_rng(5).permutation(sample.fx))
    for data, truth, wrong in [(sample, 0.3, 0), (noise, 0, 0.3)]:
        _, lower, upper = bands_of(fit(data, spec, seed=0), "passthrough", horizon=0)
        assert lower < truth < upper
        assert not lower < wrong < upper


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        (
            {"bounds": [{**SHARE, "above": 0.1}, {**RATIO, "above": 0.1}]},
            r"fewest of them meet the bound on fx_shock, hicp over fx at horizon 0 above 0.1 \(0\)",
        ),
        (
            {"bounds": [{**SHARE, "below": 1e-4}], "narrative": [DROVE]},
            "and 0 meet all at once; the fewest of them meet the bound on fx_shock, share of fx",
        ),
        (
            {"narrative": [{**TOLD, "period": "1995-Q1", "sign": "+"}]},
            r"fewest of them meet the narrative on fx_shock in 1995-Q1, sign \+ \(0\)",
        ),
    ],
)
def test_the_diagnosis_names_the_bound_or_narrative_that_fails(settings, named):
    sample = SAMPLE.copy()
    sample.loc["1995Q1"] += [-12, 12, -25]
    tables = {0: {"gdp": "+", "hicp": "-", "fx": "+"}}
    tight = {"prior": {"tightness": 0.01, "degrees": 1000, "scale": 1000}}
    with pytest.raises(Inconclusive, match=named):
        posterior_of(sample, specification(tables, shocks=["fx_shock"], **tight | settings))


def test_the_diagnosis_names_signs_when_nothing_gets_as_far_as_a_bound():
    tables = {0: {"gdp": "+", "fx": "0"}, 1: {"fx": "+"}}
    bounds = [{"shock": "local", "share_of": "gdp", "above": 0.1}]
    with pytest.raises(Inconclusive, match="for local on cumulated fx at horizon 1"):
        posterior_of(SAMPLE, specification(tables, shocks=["local"], foreign=["fx"], bounds=bounds))


@pytest.mark.parametrize("period", ["1990-Q2", "2030-Q1", "1995-03"])
def test_a_narrative_needs_an_observation(period):
    spec = specification(**OVERLAPPING, narrative=[{**DROVE, "period": period}])
    with pytest.raises(Skipped, match=f"{period}, which is not an observation.*1990-Q3 to 2004-Q4"):
        fit(SAMPLE, spec, seed=0)


def test_a_narrative_finds_its_period_in_any_index_of_dates():
    spec = specification(**OVERLAPPING, narrative=[DROVE])
    expected = posterior_of(SAMPLE, spec).impact
    for index in (SAMPLE.index.to_timestamp(), SAMPLE.index.astype(str)):
        assert_allclose(posterior_of(SAMPLE.set_axis(index), spec).impact, expected)


def test_a_bound_on_an_absent_variable_is_not_dropped_in_silence():
    spec = specification(**OVERLAPPING, bounds=[{**RATIO, "below": 0}], optional=["hicp"])
    with pytest.raises(Skipped, match="need hicp"):
        fit(SAMPLE[["gdp", "fx"]], spec, seed=0)


@pytest.mark.parametrize(
    ("narrative", "expected"),
    [((), [0.06, -0.08, 0.20]), (classics.UHLIG.narrative, [-0.12, -0.21, -0.04])],
    ids=["signs", "October 1979"],
)
def test_uhligs_model_equals_the_reference_by_plain_rejection(narrative, expected):
    """The reference gives the covariance T degrees of freedom, as Uhlig does, and not T - k."""
    sample = classics.read_uhlig(shared(f"oracles/{classics.UHLIG_FILE}"))
    prior = classics.UHLIG.prior.model_copy(update={"tightness": 1e4, "degrees": 72})
    spec = classics.UHLIG.model_copy(update={"narrative": narrative, "prior": prior})
    posterior = posterior_of(sample, spec)
    gdp = rejection.responses(posterior.lags, posterior.impact, 24)[:, 24, 0, 0]
    assert_allclose(np.quantile(gdp, [0.5, 0.16, 0.84]), expected, atol=0.015)


@pytest.mark.full_calibration
def test_the_oil_model_equals_plain_rejection():
    sample = classics.read_oil(shared(f"oracles/{classics.OIL_FILE}"))
    design, scheme, _ = set_up(sample, classics.OIL)
    rng = np.random.default_rng(0)
    forms = rejection.flat_posterior(rng, design, 500)
    plain = [
        rejection.reject(rng, next(forms), design, scheme, classics.OIL, 300) for _ in range(70)
    ]
    impact = np.concatenate([draws.impact for draws in plain])
    result = fit(sample, classics.OIL, seed=0)
    assert distance(result.draws["impact"], impact) < 0.08
    assert_allclose(values(result, "irf", horizon=0), np.median(impact, axis=0).ravel(), rtol=0.1)
