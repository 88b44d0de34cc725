"""What a user can ask of a plain SVAR, and what it tells them."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from erpt.errors import BadValue, Inconclusive, Skipped
from erpt.models.svar.estimation import set_up
from erpt.models.svar.fit import fit
from erpt.models.svar.spec import SvarSpec
from tests.models.svar import rejection
from tests.models.svar.economy import (
    NAMES,
    bands_of,
    distance,
    posterior_of,
    select,
    simulate,
    specification,
    values,
)
from tests.shared_data import shared

SAMPLE, _ = simulate(periods=70, oil_effect=[-0.2, 0.4, 0.1])
PLAIN = {"exogenous": {"oil": [1]}, "prices": ["hicp"]}


@pytest.mark.parametrize("constant", [True, False])
def test_a_recursive_var_equals_statsmodels_on_us_data(constant):
    levels = sm.datasets.macrodata.load_pandas().data[["realgdp", "realcons", "realinv"]]
    sample = 100 * np.log(levels).diff().dropna()
    names = list(sample)
    spec = SvarSpec(
        shocks=names, recursive=names, constant=constant, differenced=names, draws=4000, horizon=8
    )
    result = fit(sample, spec, seed=0)
    peer = sm.tsa.VAR(sample.to_numpy()).fit(2, trend="c" if constant else "n")
    for quantity, paths in [
        ("irf", peer.irf(8).orth_irfs),
        ("irf_level", peer.irf(8).orth_cum_effects),
    ]:
        scale = np.abs(paths).max(axis=(0, 2), keepdims=True)
        assert_allclose(values(result, quantity).reshape(9, 3, 3) / scale, paths / scale, atol=0.03)
    assert_allclose(values(result, "fevd"), peer.fevd(9).decomp.swapaxes(0, 1).ravel(), atol=0.03)
    assert ("constant" in result.draws["regressors"]) == constant
    assert select(result, "decomposition", shock="constant").empty != constant
    assert_allclose(
        values(result, "decomposition_mean").reshape(200, 3, -1).sum(axis=2), sample[2:], atol=1e-9
    )


def test_blanchard_and_quahs_demand_explains_39_percent_of_the_level_of_output():
    sample = pd.read_csv(shared("oracles/bq1989.csv"), index_col="period")
    tables = {0: {"y": ". +"}, "long_run": {"y": "+ 0"}}
    spec = specification(
        tables, shocks=["supply", "demand"], lags=8, horizon=39, differenced=["y"], draws=2000
    )
    result, labels = fit(sample, spec, seed=0), {"variable": "y", "shock": "demand", "horizon": 39}
    assert values(result, "fevd_level", **labels) == pytest.approx(0.39, abs=0.025)
    assert values(result, "fevd", **labels) == pytest.approx(0.74, abs=0.025)


def test_sizes_levels_and_confidence_follow_their_definitions():
    size = {"exchange_rate": {"variable": "fx", "impact": -10}}
    spec = specification(**PLAIN, size=size, confidence=0.9, differenced=["hicp", "fx"], draws=2000)
    result, posterior = fit(SAMPLE, spec, seed=0), posterior_of(SAMPLE, spec)
    plain = rejection.responses(posterior.lags, posterior.impact, 19)
    levels = np.concatenate([plain[:, :, :1], plain[:, :, 1:].cumsum(axis=1)], axis=2)
    squares = (levels**2).cumsum(axis=1)
    shares = squares / squares.sum(axis=3, keepdims=True)
    levels[..., 2] *= -10 / posterior.impact[:, 2, 2, None, None]

    def quantiles(draws):
        return np.quantile(draws, [0.5, 0.05, 0.95], axis=0).reshape(3, -1)

    assert_allclose(bands_of(result, "irf_level"), quantiles(levels), rtol=0.04, atol=0.01)
    assert_allclose(values(result, "fevd_level"), shares.mean(axis=0).ravel())
    assert_allclose(bands_of(result, "fevd_level")[1:], quantiles(shares)[1:])
    assert_allclose(bands_of(result, "fevd_median", variable="gdp"), quantiles(shares[:, -1, 0]))
    target = values(result, "irf_target", variable="fx", shock="exchange_rate")
    assert target[0] == pytest.approx(-10)
    assert_allclose(
        values(result, "irf_level_target", variable="fx", shock="exchange_rate"), target.cumsum()
    )
    assert values(result, "confidence_level") == 0.9


def test_every_band_widens_with_the_confidence():
    usual, wide = (fit(SAMPLE, specification(**PLAIN, confidence=c), 0) for c in (0.68, 0.9))
    assert select(usual, "confidence_level").empty
    for quantity in usual.estimates.dropna(subset="lower").quantity.unique():
        inner, outer = (
            np.median(np.diff(bands_of(r, quantity)[1:], axis=0)) for r in (usual, wide)
        )
        assert outer > 1.2 * inner, quantity


def test_responses_to_an_exogenous_variable_equal_a_simulated_path():
    spec = specification(exogenous={"oil": [0, 2]}, lags=1, horizon=5, draws=100)
    result, b = fit(SAMPLE, spec, seed=0), posterior_of(SAMPLE, spec).coefficients
    paths = [np.zeros((100, 3))]
    for t in range(6):
        paths.append(np.matvec(b[..., :3], paths[-1]) + b[..., 3] * (t == 0) + b[..., 4] * (t == 2))
    for quantity, draws in [("irf_exogenous", paths), ("irf_exogenous_level", np.cumsum(paths, 0))]:
        assert_allclose(values(result, quantity, shock="oil"), np.median(draws[1:], axis=1).ravel())


def test_fifteen_variables_with_four_lags_need_only_a_minnesota_prior():
    names = [f"v{i}" for i in range(15)]
    noise = np.random.default_rng(0).normal(size=(60, 15))
    noise[:, 1] = 0.8 * noise[:, 0] + 0.4 * noise[:, 1]
    sample = pd.DataFrame(noise, columns=names)
    settings = {"shocks": names, "recursive": names, "lags": 4, "differenced": names, "horizon": 1}
    with pytest.raises(Skipped, match=r"too few observations.*tightness: 0.2"):
        set_up(sample, specification({}, **settings))
    spec = specification({}, **settings, prior={"tightness": 0.2}, draws=1600)
    result = fit(sample, spec, seed=0)
    assert result.diagnostics.rhat < 1.05
    own, linked, *others = values(result, "irf", shock="v0", horizon=0)
    assert linked / own == pytest.approx(0.8, abs=0.15)
    assert np.abs(others).max() < 0.4
    assert "`degrees: 17, scale: 1`" in result.notes[0]
    proper = specification({}, **settings, prior={"tightness": 0.2, "degrees": 17, "scale": 1})
    assert not set_up(sample, proper)[2]


@pytest.mark.parametrize(
    ("settings", "note"),
    [
        (
            {"tables": {0: {"gdp": "+"}, "long_run": {"hicp": "0"}}, "differenced": []},
            "zero on hicp",
        ),
        ({"tables": {0: {"gdp": "+"}, "long_run": {"hicp": "0"}}}, None),
        ({"foreign": ["gdp"]}, "foreign block (gdp) can move on impact after a shock to one"),
        ({"foreign": ["gdp"], "tables": {0: {"gdp": "0", "fx": "+"}}}, None),
        ({"foreign": ["fx"]}, None),
        ({"foreign": ["fx"], "tables": {}, "shocks": list("abc"), "recursive": NAMES}, "to a, b:"),
        ({"foreign": ["gdp"], "tables": {}, "shocks": list("abc"), "recursive": NAMES}, None),
    ],
)
def test_notes_on_settings_that_may_mislead(settings, note):
    given = {"tables": {0: {"fx": "+"}}, "shocks": ["one"], **PLAIN, **settings}
    notes = set_up(SAMPLE, specification(**given))[2]
    assert [note in text for text in notes] == [True] * (note is not None)


def test_a_tight_prior_says_where_it_centres_unless_told():
    spec = specification(
        {0: {"gdp": "+"}}, shocks=["one"], differenced=None, prior={"tightness": 0.2}
    )
    assert "random walk" in set_up(SAMPLE[["gdp", "hicp"]], spec)[2][0]


def test_a_far_out_value_is_noted_unless_a_dummy_takes_it():
    sample = SAMPLE.assign(gdp=SAMPLE.gdp - 60 * (SAMPLE.index == "2007Q2"))
    assert "gdp in 2007-Q2" in fit(sample, specification(**PLAIN), seed=0).notes[0]
    spec = specification(**PLAIN | {"exogenous": {"oil": [1], "dummy": [0]}})
    assert not fit(sample.assign(dummy=1.0 * (sample.index == "2007Q2")), spec, seed=0).notes


def test_outliers_that_make_the_system_explosive_are_named():
    sample = SAMPLE.copy()
    sample.iloc[-3:, 0] += [-60, 70, -120]
    with pytest.raises(Inconclusive, match=r"explosive system.*gdp in 2006-Q4"):
        fit(sample, specification(**PLAIN), seed=0)


def test_four_seasons_can_stand_in_for_the_constant():
    seasons = {f"q{i}": 1.0 * (SAMPLE.index.quarter == i) for i in (1, 2, 3, 4)}
    sample, exogenous = SAMPLE[NAMES].assign(**seasons), {name: [0] for name in seasons}
    with pytest.raises(Inconclusive, match=r"collinear series \(q1, q2, q3, q4"):
        set_up(sample, specification(exogenous=exogenous))
    spec = specification({}, recursive=NAMES, exogenous=exogenous, constant=False, draws=4000)
    posterior = posterior_of(sample, spec)
    flat = next(rejection.flat_posterior(np.random.default_rng(0), posterior.design, 4000))[1]
    assert distance(posterior.factors, flat) < 0.05


@pytest.mark.parametrize(
    ("sample", "reason"),
    [
        (SAMPLE[::-1], "oldest first"),
        (SAMPLE.drop(SAMPLE.index[20]), "rows are missing"),
        (SAMPLE.to_timestamp().reset_index(names="date"), "these are dates"),
    ],
)
def test_a_frame_that_would_be_misread_is_refused(sample, reason):
    with pytest.raises(BadValue, match=reason):
        fit(sample, specification(**PLAIN), seed=0)
