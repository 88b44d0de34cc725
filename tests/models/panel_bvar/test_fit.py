import numpy as np
import pandas as pd
import pytest

from erpt.errors import Inconclusive, InputError, Skipped
from erpt.models.panel_bvar.data import read_panel
from erpt.models.panel_bvar.fit import fit, warm_up
from tests.models.panel_bvar.panels import COMMON, SPEC, rows, simulate, true_passthrough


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
    country = read_panel(sample, 2).countries["C0"]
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
        (lambda s: s.assign(**{"C0.oil": s["C0.oil"] / 0}), Inconclusive, "C0.oil .* infinite"),
        (lambda s: s.tail(8), Skipped, "too few observations"),
        (lambda s: s.iloc[:, :3], Skipped, "two countries"),
        (lambda s: s.filter(regex="oil|fx"), Skipped, "needs fx and one of hicp"),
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
