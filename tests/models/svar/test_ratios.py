"""Ratios whose divisor can be near zero, and what is summed from the decomposition."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.models.result import Estimates, Fit
from erpt.models.svar.fit import fit
from erpt.models.svar.passthrough import Passthrough
from tests.models.svar import twin
from tests.models.svar.economy import posterior_of, select, simulate, specification

SAMPLE, _ = simulate(periods=60)
BAND = ["estimate", "lower", "upper"]


def summarised(price, fx):
    """Of one shock, from (H, D) level responses."""
    spec = specification({0: {"fx": "+"}}, shocks=["one"], prices=["hicp"], horizon=len(fx) - 1)
    levels = {"hicp": np.float32(price)[:, None], "fx": np.float32(fx)[:, None]}
    table = Estimates()
    Passthrough(levels, spec).summarise(table, ("one",))
    return Fit(table.frame())


def draws(*means, spread=1.0, seed=0):
    return np.random.default_rng(seed).normal(np.array(means)[:, None], spread, (len(means), 4000))


def test_a_ratio_is_marked_from_where_the_exchange_rates_band_includes_zero():
    result = summarised(draws(-1, -1, -1, -1, seed=1), draws(9, 1.2, 0.8, -3))
    marks = select(result, "not_identified", variable="passthrough")
    assert marks.horizon.tolist() == [2]
    assert marks.estimate.item() == pytest.approx(0.21, abs=0.02)  # the normal tail beyond 0.8
    for quantity in ("passthrough", "passthrough_impact"):
        assert np.isfinite(select(result, quantity)[BAND]).all(axis=None)


def test_an_impact_without_a_clear_sign_gives_an_unbounded_band():
    rows = select(summarised(draws(-9, -9, seed=1), draws(0.5, 9)), "passthrough_impact")
    assert rows.lower.tolist() == [-np.inf] * 2
    assert rows.upper.tolist() == [np.inf] * 2


def test_a_few_reversed_impacts_do_not_pull_the_band_towards_zero():
    """For a numerator of one, the band's ends are the inverses of the divisor's."""
    rows = select(summarised(-np.ones((2, 4000)), draws(1.5, 9)), "passthrough_impact", horizon=0)
    assert_allclose(rows[BAND].to_numpy()[0], 1 / np.array([1.5, 2.494, 0.506]), rtol=0.12)


@pytest.mark.parametrize(("spread", "bounded"), [(0.2, True), (2.0, False)])
def test_the_speed_is_that_of_the_plotted_medians(spread, bounded):
    prices = draws(-0.6, -1.5, -1.0, spread=np.array([[0.1], [0.1], [spread]]), seed=1)
    result = summarised(prices, draws(2, 2, 2, spread=0.1))
    plotted, speed = (select(result, quantity) for quantity in ("passthrough_impact", "speed"))
    assert_allclose(speed.estimate, plotted.estimate / plotted.estimate.iloc[-1])
    assert_allclose(speed.estimate, [0.6, 1.5, 1.0], rtol=0.1)
    assert np.isfinite(speed.upper).tolist() == [bounded] * 3
    assert (speed.lower < speed.estimate).all()


def test_the_speed_of_a_falling_price_has_its_band_in_order():
    speed = select(summarised(draws(1, 2, spread=0.1), draws(2, 2, spread=0.1, seed=1)), "speed")
    assert_allclose(speed.estimate, [0.5, 1.0], rtol=0.02)
    assert (speed.lower < speed.upper).all()


def responses_and_shocks(spec):
    """Each draw's (D, T, n, s) responses and (D, T, s) shocks, by powers of its companion."""
    posterior = posterior_of(SAMPLE, spec)
    design = posterior.design
    companions = np.array([twin.companion(lags) for lags in posterior.lags])
    powers = np.stack([np.linalg.matrix_power(companions, h)[:, :3, :3] for h in range(58)], 1)
    errors = design.observed - design.regressors @ posterior.coefficients.mT
    return powers @ posterior.impact[:, None], np.linalg.solve(posterior.impact, errors.mT).mT


def test_the_varying_ratio_per_impact_weights_by_the_periods_surprise():
    spec = specification(prices=["hicp"], varying_horizon=4, draws=100)
    result, (paths, shocks) = fit(SAMPLE, spec, seed=0), responses_and_shocks(spec)
    ratios = -paths[:, :5, 1].sum(axis=1) / paths[:, 0, 2]
    sizes = np.abs(paths[:, :1, 2] * shocks)
    mixed = (ratios[:, None] * sizes).sum(axis=2) / sizes.sum(axis=2)
    expected = np.quantile(mixed, [0.5, 0.16, 0.84], axis=0).T
    assert_allclose(select(result, "passthrough_impact_varying")[BAND], expected, atol=1e-6)
    marked = select(result, "not_identified", horizon=4).groupby("variable").shock.agg(list)
    lower, upper = np.quantile(paths[:, :5, 2].sum(axis=1), [0.16, 0.84], axis=0)
    unsigned = np.array(spec.shocks)[lower * upper < 0].tolist()
    assert marked["passthrough_varying"] == marked["passthrough"] == unsigned


@pytest.mark.parametrize("differenced", [True, False])
def test_an_episode_sums_the_decomposition_by_group(differenced):
    spec = specification(
        draws=100,
        stable=True,
        differenced=["fx"] * differenced,
        episodes=[{"start": "2000-Q1", "end": "2000-Q3"}],
        groups={"real": ["supply", "demand"]},
    )
    result, (paths, shocks) = fit(SAMPLE, spec, seed=0), responses_and_shocks(spec)
    # The first observation is 1990-Q3, so that the episode is observations 38 to 40.
    weights = {38: 1, 39: 1, 40: 1} if differenced else {37: -1, 40: 1}
    parts = sum(w * (paths[:, : t + 1, 2] * shocks[:, t::-1]).sum(1) for t, w in weights.items())
    move = sum(w * SAMPLE.fx.iloc[t + 2] for t, w in weights.items())
    sums = np.array([parts[:, :2].sum(axis=1), parts[:, 2]])
    rows = select(result, "episode", period="2000-Q1", horizon=2)
    assert rows.shock.tolist() == ["real", "exchange_rate"]
    assert_allclose(rows.estimate, sums.mean(axis=1))
    assert_allclose(rows.upper, np.quantile(sums, 0.84, axis=1))
    assert select(result, "episode_move").estimate.item() == pytest.approx(move)
    first = np.mean(move * sums[0] > move * sums[1])
    assert_allclose(select(result, "episode_largest").estimate, [first, 1 - first])


def test_inherited_episodes_and_groups_that_do_not_fit_are_noted():
    windows = [("1990-Q1", "1991-Q1"), ("2000-Q1", "2000-Q1"), ("2030-Q1", "2030-Q4")]
    spec = specification(
        draws=100,
        prices=["hicp"],
        episodes=[{"start": start, "end": end} for start, end in windows],
        groups={"real": ["supply", "technology"]},
    )
    result = fit(SAMPLE, spec, seed=0)
    assert select(result, "episode").shock.tolist() == ["supply", "demand", "exchange_rate"]
    notes = " ".join(result.notes)
    assert all(f"{name} is left out" in notes for name in ("1991-Q1", "2030-Q4", "real"))
