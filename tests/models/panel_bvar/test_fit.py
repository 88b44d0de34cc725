import numpy as np
import pandas as pd
import pytest

from erpt.errors import BadValue, Inconclusive, InputError, Skipped
from erpt.models.panel_bvar.data import read_panel
from erpt.models.panel_bvar.fit import fit, warm_up
from erpt.notes import kind_of
from tests.models.panel_bvar.panels import (
    COMMON,
    IMPACT,
    SPEC,
    VARIABLES,
    changed,
    rows,
    simulate,
    true_passthrough,
)


@pytest.fixture(scope="module")
def recovered():
    warm_up()
    sample, truth = simulate([3000, 2000, 2500, 1500, 3000, 2000, 2500, 3000], spread=0.05)
    return fit(sample, SPEC.model_copy(update={"draws": 2000}), 0), truth


@pytest.fixture
def sample():
    return simulate([80, 70, 60])[0]


def test_recovers_each_countrys_passthrough_and_the_average(recovered):
    result, truth = recovered
    for geo, coefficients in {**truth, "ALL": COMMON}.items():
        found = rows(result, "passthrough", geo)
        error = found.estimate - true_passthrough(coefficients, 60)
        assert (error.abs() < 2 * (found.upper - found.lower)).all()
        assert (found.upper - found.lower < 0.15).all()


def test_with_noise_for_the_exchange_rate_there_is_no_passthrough():
    sample, _ = simulate([1000, 1000])
    noise = simulate([1000, 1000], seed=1)[0].filter(like=".fx")
    for quantity, horizon in [("passthrough", 12), ("passthrough_impact", 12)]:
        real, placebo = (
            rows(fit(data, SPEC, 0), quantity).iloc[horizon]
            for data in (sample, sample.assign(**noise))
        )
        assert real.lower > 0.25
        assert abs(placebo.estimate) < placebo.upper - placebo.lower < 0.3


def test_recovers_the_responses_to_every_shock_and_their_shares(recovered):
    result, truth = recovered
    true = np.array([np.linalg.matrix_power(truth["C0"], h) @ IMPACT for h in range(12)])
    shares = (true**2).sum(axis=0) / (true**2).sum(axis=(0, 2))[:, None]
    for column, shock in enumerate(["oil", "exchange_rate", "hicp"]):
        for row, variable in enumerate(VARIABLES):
            found = rows(result, "irf_by_shock", "C0", variable, shock).estimate
            np.testing.assert_allclose(found[:12], true[:, row, column], atol=0.05)
            share = rows(result, "fevd", "C0", variable, shock).query("horizon == 11").estimate
            assert share.item() == pytest.approx(shares[row, column], abs=0.03)


def test_irf_holds_the_exchange_rate_shock_alone(recovered):
    alone, among = (
        rows(recovered[0], q, shock=s)
        for q, s in [("irf", None), ("irf_by_shock", "exchange_rate")]
    )
    np.testing.assert_array_equal(alone[["horizon", "lower"]], among[["horizon", "lower"]])


def test_an_exogenous_variable_has_no_equation_and_its_effect_is_recovered():
    sample, _ = simulate([3000, 3000])
    result = fit(sample, changed(exogenous={"oil": [0, 1]}), 0)
    assert rows(result, "irf_by_shock", variable="oil").empty
    found = rows(result, "passthrough").estimate
    np.testing.assert_allclose(found, true_passthrough(COMMON, 60), atol=0.05)
    # Oil's surprise is its value less 0.3 times the last.
    own, now = COMMON[1:, 1:], IMPACT[1:, 0]
    true = [now, own @ now + COMMON[1:, 0] - 0.3 * now]
    for row, variable in enumerate(["fx", "hicp"]):
        found = rows(result, "irf_exogenous", variable=variable, shock="oil").estimate[:2]
        np.testing.assert_allclose(found, np.array(true)[:, row], atol=0.04)


def test_a_variable_of_all_countries_is_noted_unless_it_is_exogenous():
    sample, _ = simulate([80, 80])
    shared = sample.assign(**{"C1.oil": sample["C0.oil"]})
    assert "oil is the same for all countries" in fit(shared, SPEC, 0).notes[0]
    once = shared.drop(columns="C1.oil").rename(columns={"C0.oil": "oil"})
    each, common = (fit(data, changed(exogenous={"oil": [0]}), 0) for data in (shared, once))
    assert not each.notes
    pd.testing.assert_frame_equal(each.estimates, common.estimates)


def test_the_bands_have_the_level_that_is_asked_for(sample):
    usual, wide = (
        fit(sample, changed(draws=2000), 0),
        fit(sample, changed(draws=2000, confidence=0.95), 0),
    )
    assert rows(usual, "confidence_level").empty
    assert rows(wide, "confidence_level").estimate.item() == 0.95
    for quantity in (
        "irf",
        "irf_by_shock",
        "passthrough",
        "passthrough_impact",
        "passthrough_short",
    ):
        narrow, broad = (rows(result, quantity).iloc[0] for result in (usual, wide))
        assert (broad.upper - broad.lower) / (narrow.upper - narrow.lower) == pytest.approx(
            1.97, abs=0.25
        )


def test_a_misspelt_price_is_refused_and_an_optional_one_may_be_absent(sample):
    with pytest.raises(BadValue, match="prices: got 'hcip'; allowed: oil, hicp"):
        fit(sample, changed(prices=["hicp", "hcip"]), 0)
    names = ["ppi", "fx", "hicp"]
    result = fit(sample, changed(prices=["ppi", "hicp"], differenced=names, optional=["ppi"]), 0)
    assert rows(result, "passthrough", variable="ppi").empty


def test_a_value_far_out_is_noted(sample):
    sample.loc["1904-02", "C1.hicp"] = 9999
    assert any("C1.hicp in 1904-02" in note for note in fit(sample, SPEC, 0).notes)


def test_recovers_the_spread_of_the_countries(recovered):
    # The variables have nearly equal residual variances, so the root of tau is the spread.
    assert rows(recovered[0], "sqrt_tau").estimate.item() == pytest.approx(0.05, abs=0.012)


def test_the_density_of_the_root_of_tau_agrees_with_its_quantiles(recovered):
    grid, density = (rows(recovered[0], f"sqrt_tau_{q}").estimate for q in ("grid", "density"))
    mass = (density.cumsum() - density / 2) * grid.diff().mean()
    quantiles = rows(recovered[0], "sqrt_tau")[["lower", "estimate", "upper"]].to_numpy()[0]
    np.testing.assert_allclose(np.interp(quantiles, grid, mass), [0.16, 0.5, 0.84], atol=0.02)


@pytest.mark.parametrize(
    ("frequency", "windows"),
    [("M", [(0, 3), (12, 24), (48, 60)]), ("Q", [(0, 1), (4, 8), (16, 20)])],
)
def test_the_runs_are_the_first_quarter_and_the_second_and_fifth_year(frequency, windows):
    slow = COMMON + np.diag([0, 0, 0.55])
    result = fit(simulate([300, 300], frequency=frequency, common=slow)[0], SPEC, 0)
    path = rows(result, "passthrough").estimate.to_numpy()
    assert len(path) == windows[-1][1]
    for name, (start, stop) in zip(("short", "medium", "long"), windows, strict=True):
        run = rows(result, f"passthrough_{name}").estimate.item()
        assert run == pytest.approx(path[start:stop].mean(), rel=0.01)


def test_passthrough_is_positive_whichever_way_the_rate_is_quoted():
    sample, _ = simulate([1000, 1000])
    usual = fit(sample, SPEC, 0)
    sample[["C0.fx", "C1.fx"]] *= -1
    inverted = fit(sample, SPEC.model_copy(update={"fx_rise": "appreciation"}), 0)
    for quantity in ("passthrough", "irf"):
        expected = rows(usual, quantity).estimate
        assert expected.iloc[0] > 0.1
        np.testing.assert_allclose(rows(inverted, quantity).estimate, expected, atol=0.015)


def test_an_excluded_window_is_neither_observation_nor_lag(sample):
    sample.iloc[40:45] = np.nan
    country = read_panel(sample, changed(lags=2)).countries["C0"]
    values, usable = sample.to_numpy()[:, :3], np.r_[2:40, 47:80]
    np.testing.assert_array_equal(country.outcomes, values[usable])
    np.testing.assert_array_equal(country.regressors, np.c_[values[usable - 1], values[usable - 2]])


def test_the_seed_decides_the_result(sample):
    first, again, other = (fit(sample, SPEC, seed).estimates for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)


def test_a_short_country_is_left_out_with_a_note():
    result = fit(simulate([80, 80, 8])[0], SPEC, 0)
    assert set(result.estimates.geo) == {"C0", "C1", "ALL"}
    assert result.notes[0].startswith("C2 is left out: too few observations")
    assert kind_of(result.notes[0]) == "patch"


def test_a_country_given_twice_pools_fully(sample):
    twice = pd.concat([sample.iloc[:, :3].add_prefix(a) for a in "AB"], axis=1)
    result = fit(twice, SPEC, 0)
    assert rows(result, "sqrt_tau").estimate.item() < 0.05


@pytest.mark.parametrize(
    ("spoil", "error", "reason"),
    [
        (lambda s: s.assign(**{"C1.hicp": 2.0}), Inconclusive, "C1.hicp is constant"),
        (lambda s: s.assign(**{"C1.hicp": 2 * s["C1.fx"]}), Inconclusive, "C1.fx, C1.hicp"),
        (lambda s: s.assign(**{"C0.hicp": s["C0.fx"].shift()}), Inconclusive, "singular"),
        (lambda s: s.assign(**{"C0.oil": s["C0.oil"] / 0}), BadValue, "C0.oil .* finite"),
        (lambda s: s[::-1], BadValue, "oldest first"),
        (lambda s: s.drop(s.index[9]), BadValue, "rows are missing"),
        (lambda s: s.tail(8), Skipped, "too few observations"),
        (lambda s: s.iloc[:, :3], Skipped, "two countries"),
        (lambda s: s.filter(regex="oil|fx"), BadValue, "prices: got 'hicp'"),
        (lambda s: s.drop(columns="C1.oil"), InputError, "absent: C1.oil"),
        (lambda s: s.rename(columns={"C0.oil": "oil"}), InputError, "AREA.variable"),
        (lambda s: s.reset_index(drop=True), InputError, "PeriodIndex"),
    ],
)
def test_bad_data_has_a_named_reason(sample, spoil, error, reason):
    with pytest.raises(error, match=reason):
        fit(spoil(sample), SPEC, 0)


def test_an_explosive_system_is_inconclusive():
    sample, _ = simulate([80, 80], common=COMMON + np.diag([0, 0, 0.68]))
    with pytest.raises(Inconclusive, match="explosive system"):
        fit(sample, SPEC, 0)


def test_a_root_just_above_one_is_noted():
    sample, _ = simulate([600, 600], common=COMMON + np.diag([0, 0, 0.61]))
    assert "long-run pass-through is unreliable" in fit(sample, SPEC, 0).notes[0]
