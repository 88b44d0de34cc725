from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.errors import Inconclusive
from erpt.models.svar import proposer
from erpt.models.svar.fit import set_up
from erpt.models.svar.prior import minnesota
from erpt.models.svar.restrictions import LONG_RUN
from tests.models.svar import twin
from tests.models.svar.economy import (
    NAMES,
    SHOCKS,
    SIGNS,
    distance,
    posterior_of,
    simulate,
    specification,
)

SAMPLE, _ = simulate(periods=60)
ZEROS = {0: {"gdp": "+ . .", "hicp": "0 + -", "fx": ". . +"}, "long_run": {"gdp": ". 0 ."}}


def broken_restrictions(posterior, scheme):
    """How many draws break a restriction, judged by the twin's responses."""
    broken = 0
    for lags, impact in zip(posterior.lags, posterior.impact, strict=True):
        values = twin.restricted(scheme, lags, impact).T
        wrong_sign = (scheme.signs != 0) & (scheme.signs * values <= 0)
        broken += wrong_sign.any() or np.abs(values[scheme.zeros]).max(initial=0) > 1e-9
    return broken


@pytest.mark.parametrize("weighting", ["conditional", "arw2018", "none"])
@pytest.mark.parametrize(
    "tables",
    [
        {"0-3": SIGNS},
        ZEROS,
        {0: {"fx": "+ + +"}, 2: {"gdp": "0 + ."}, "long_run": {"hicp": "0 0 -"}},
    ],
)
def test_every_kept_draw_meets_every_restriction(tables, weighting):
    spec = specification(tables, weighting=weighting, draws=200)
    posterior = posterior_of(SAMPLE, spec)
    assert len(posterior.impact) == 200
    assert broken_restrictions(posterior, set_up(SAMPLE, spec)[1]) == 0
    covariances = posterior.factors @ posterior.factors.mT
    assert_allclose(posterior.impact @ posterior.impact.mT, covariances, atol=1e-9)


def test_reduced_form_and_rotation_are_accepted_jointly():
    """The signs favour a positive correlation, so they must move the covariance's posterior."""
    sample, _ = simulate(periods=20, lags=np.zeros((2, 2)), impact=np.eye(2), names=["a", "b"])
    tables = {0: {"a": "+ +", "b": "+ +"}}
    spec = specification(tables, shocks=["one", "two"], lags=1, differenced=[], draws=20_000)
    design, _, _ = set_up(sample, spec)
    rng = np.random.default_rng(1)
    sweeps = islice(twin.gibbs(rng, design, minnesota(design, spec)), 6000)
    factors = np.linalg.cholesky([covariance for _, covariance in sweeps]).repeat(60, axis=0)
    impact = factors @ twin.uniform_rotations(rng, len(factors), 2)
    plain = impact[(impact > 0).all(axis=(1, 2))]
    posterior = posterior_of(sample, spec)
    assert distance(posterior.impact, plain) < 0.04
    assert distance(posterior.factors, np.linalg.cholesky(plain @ plain.mT)) < 0.04
    assert distance(posterior.factors, factors[::60]) > 0.1


def reordered(weighting):
    """Impact draws of one model written in two ways, both put in the first's order.

    The shocks' names decide which is drawn first.
    """
    tables = {0: {"gdp": "+ 0 .", "hicp": "0 + .", "fx": ". . +"}}
    backwards = {0: {name: row[::-1] for name, row in tables[0].items()}}
    settings = {"shocks": ["a", "b", "c"], "weighting": weighting, "draws": 20_000}
    units = np.array([1.0, 100.0, 0.01])
    one = posterior_of(SAMPLE, specification(tables, **settings))
    other = posterior_of((SAMPLE * units)[NAMES[::-1]], specification(backwards, **settings), 1)
    return one.impact, other.impact[:, ::-1, ::-1] / units[:, None]


def test_the_conditional_posterior_ignores_the_order_of_shocks_and_variables_and_their_units():
    assert distance(*reordered("conditional")) < 0.025


def test_the_unweighted_posterior_depends_on_the_order_of_the_shocks():
    assert distance(*reordered("none")) > 0.06


def test_recursive_identification_is_the_cholesky_factor_in_the_order_given():
    posterior = posterior_of(SAMPLE, specification({}, recursive=["fx", "gdp", "hicp"]))
    covariances = (posterior.factors @ posterior.factors.mT)[:, [2, 0, 1]][:, :, [2, 0, 1]]
    assert_allclose(posterior.impact[:, [2, 0, 1]], np.linalg.cholesky(covariances), atol=1e-10)
    assert posterior.acceptance == 1
    assert len(np.unique(posterior.impact[:, 0, 0])) == len(posterior.impact)


def test_a_long_run_triangle_is_blanchard_and_quahs_factor():
    tables = {"long_run": {"gdp": "+ 0 0", "hicp": ". + 0", "fx": ". . +"}}
    posterior = posterior_of(SAMPLE, specification(tables, draws=100))
    for lags, factor, impact in zip(
        posterior.lags, posterior.factors, posterior.impact, strict=True
    ):
        final = twin.response(lags, factor, LONG_RUN)
        expected = np.linalg.cholesky(final @ final.T)
        assert_allclose(twin.response(lags, impact, LONG_RUN), expected, atol=1e-8)


@pytest.mark.parametrize(("tables", "stable"), [(None, True), (ZEROS, False), (None, False)])
def test_explosive_draws_go_if_asked_or_if_there_is_a_long_run(tables, stable):
    posterior = posterior_of(
        SAMPLE.assign(fx=SAMPLE.fx.cumsum()), specification(tables, stable=stable)
    )
    largest = max(np.abs(np.linalg.eigvals(twin.companion(a))).max() for a in posterior.lags)
    assert (largest < 1) == (stable or tables is ZEROS)


def test_zeros_that_block_exogeneity_implies_are_not_counted_twice():
    tables = {0: {"gdp": "+ . .", "hicp": ". + .", "fx": "0 0 +"}}
    redundant = {**tables, 1: {"fx": "0 . ."}}
    one = posterior_of(SAMPLE, specification(tables, foreign=["fx"]))
    other = posterior_of(SAMPLE, specification(redundant, foreign=["fx"]))
    assert_allclose(one.impact, other.impact)


def test_a_response_that_is_zero_by_construction_meets_no_sign():
    tables = {0: {"gdp": "+", "fx": "0"}, 1: {"fx": "+"}}
    spec = specification(tables, shocks=["local"], foreign=["fx"])
    with pytest.raises(Inconclusive, match=r"\+ for local on cumulated fx at horizon 1 \(100%\)"):
        posterior_of(SAMPLE, spec)


def test_an_impossible_table_stops_early_and_names_what_fails():
    sample = SAMPLE.assign(hicp=SAMPLE.gdp + 0.01 * SAMPLE.hicp)
    tables = {0: {"gdp": "+ + +", "hicp": "- - -"}}
    with pytest.raises(Inconclusive, match=r"none of [\d,]+ rotations") as raised:
        posterior_of(sample, specification(tables))
    assert int(str(raised.value).split()[2].replace(",", "")) < 1_000_000
    assert "fail most often" in str(raised.value)
    assert all(shock in str(raised.value) for shock in SHOCKS)


def test_a_spent_budget_returns_fewer_draws_and_says_so():
    sample = SAMPLE.assign(hicp=SAMPLE.gdp + 0.03 * SAMPLE.hicp)
    tables = {0: {"gdp": "+ + .", "hicp": "- - ."}, 1: {"fx": ". . +"}}
    spec = specification(tables, draws=4000, max_rotations=1000)
    posterior = posterior_of(sample, spec)
    assert 0 < len(posterior.impact) < 4000
    assert "`max_rotations` ran out" in posterior.notes[-1]
    assert broken_restrictions(posterior, set_up(sample, spec)[1]) == 0


def test_collapsed_weights_are_reported(monkeypatch):
    rng = np.random.default_rng(0)
    monkeypatch.setattr(
        proposer, "volume_element", lambda _, lags, *rest: rng.lognormal(0, 4, len(lags))
    )
    posterior = posterior_of(SAMPLE, specification(ZEROS, weighting="arw2018"))
    assert posterior.weight_ess < 100
    assert "weights collapsed" in posterior.notes[-1]
