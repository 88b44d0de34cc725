"""The structural scenario, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz

from erpt.errors import BadValue, InputError
from erpt.models.result import Estimates, Fit
from erpt.models.svar.fit import fit
from erpt.models.svar.scenario import summarise_scenario
from erpt.workflow.plan import load_plan
from tests.models.svar import twin
from tests.models.svar.economy import posterior_of, select, simulate, specification

RHO, GAMMA, PHI, SIZE, OIL = 0.6, 0.1, 0.3, 2.0, 0.4
# Inflation follows its past and last period's appreciation, whose own shock moves it by SIZE.
LAGS = np.array([[RHO, -GAMMA], [0.0, PHI]])
IMPACT = np.array([[0.2, 0.0], [0.0, SIZE]])
SAMPLE, _ = simulate(800, lags=LAGS, impact=IMPACT, names=["hicp", "fx"], oil_effect=[OIL, 0])
PATH = [10, 0, -2]
MOVES = np.pad(PATH, (0, 5)).astype(float)


def scenario(path=PATH, shock="exchange_rate", **settings):
    own = {"differenced": ["hicp", "fx"], "exogenous": {"oil": [1]}, "lags": 1, **settings}
    return specification(
        {},
        shocks=["cost", "exchange_rate"],
        recursive=["hicp", "fx"],
        prices=["hicp"],
        scenario={"shock": shock, "path": path},
        **own,
    )


def at_the_truth(spec, sample=SAMPLE, draws=4000):
    """The scenario's rows and notes, from draws that all equal the true parameters."""
    coefficients = np.column_stack([LAGS, [OIL, 0], [0.5, 0.5]])
    posterior = replace(
        posterior_of(sample, spec),
        coefficients=np.tile(coefficients, (draws, 1, 1)),
        factors=np.tile(IMPACT, (draws, 1, 1)),
        impact=np.tile(IMPACT, (draws, 1, 1)),
    )
    table = Estimates()
    notes = summarise_scenario(table, sample, posterior, spec, seed=0)
    return Fit(table.frame(), notes=tuple(notes))


def annual(changes):
    return np.convolve(changes, np.ones(4))[: len(changes)]


def estimates(result, quantity):
    return select(result, quantity).estimate.to_numpy()


HELD = GAMMA * (1 - RHO ** np.arange(8)) / (1 - RHO)


def test_effects_and_shocks_equal_their_closed_forms():
    result = at_the_truth(scenario(correction=0.5))
    step = np.diff(HELD, prepend=0)
    assert_allclose(estimates(result, "passthrough_held"), HELD, atol=1e-12)
    assert_allclose(estimates(result, "passthrough_held_corrected"), HELD / 2, atol=1e-12)
    assert_allclose(estimates(result, "scenario_unit"), annual(step), atol=1e-12)
    assert_allclose(estimates(result, "scenario_path"), MOVES.cumsum())
    effect = annual(np.convolve(MOVES, step)[:8])
    assert_allclose(estimates(result, "scenario_effect"), effect, atol=1e-12)
    shocks = -np.convolve(MOVES, [1, -PHI])[:8] / SIZE
    assert_allclose(estimates(result, "scenario_shock"), shocks, atol=1e-12)


def test_inflation_under_the_path_has_the_closed_form_mean_and_spread():
    rows = select(at_the_truth(scenario()), "scenario_inflation")
    inflation = SAMPLE.hicp.tolist()[-3:]
    appreciations = [SAMPLE.fx.iloc[-1], *-MOVES]
    oil = [SAMPLE.oil.iloc[-1], *[SAMPLE.oil.mean()] * 7]
    for t in range(8):
        inflation.append(0.5 + RHO * inflation[-1] - GAMMA * appreciations[t] + OIL * oil[t])
    # The exchange rate is certain, so only inflation's own shocks are left.
    spread = 0.2 * np.sqrt(np.cumsum(annual(RHO ** np.arange(8)) ** 2))
    assert rows.period.tolist()[::7] == ["2190-Q1", "2191-Q4"]
    assert_allclose(rows.estimate, annual(inflation)[3:], atol=0.05)
    assert_allclose((rows.upper - rows.lower) / 2, 0.9945 * spread, rtol=0.06)


def test_the_estimated_model_recovers_it_whichever_way_the_rate_is_quoted():
    up = fit(SAMPLE, scenario(), seed=0)
    down = fit(SAMPLE.assign(fx=-SAMPLE.fx), scenario(fx_rise="depreciation"), seed=0)
    for result in (up, down):
        assert_allclose(estimates(result, "passthrough_held"), HELD, atol=0.025)
    inflation = [estimates(result, "scenario_inflation") for result in (up, down)]
    assert_allclose(*inflation, atol=0.25)


def test_with_feedback_and_two_lags_it_solves_each_draws_linear_system():
    sample, driver = simulate(80)[0], {"shock": "exchange_rate", "path": PATH}
    spec = specification(prices=["hicp"], scenario=driver, draws=100)
    posterior, effects = posterior_of(sample, spec), []
    for lags, impact in zip(posterior.lags, posterior.impact, strict=True):
        _, hicp, fx = np.array([twin.response(lags, impact, h, False) for h in range(8)])[..., 2].T
        shocks = np.linalg.solve(toeplitz(fx, np.zeros(8)), -MOVES)
        effects.append(annual(toeplitz(hicp, np.zeros(8)) @ shocks))
    rows = select(fit(sample, spec, seed=0), "scenario_effect")[["estimate", "lower", "upper"]]
    assert_allclose(rows.T, np.quantile(effects, [0.5, 0.16, 0.84], axis=0), rtol=1e-6)


def test_without_a_path_there_is_only_the_effect_of_one_percent():
    quantities = set(at_the_truth(scenario(path=[]), draws=10).estimates.quantity)
    assert quantities == {"passthrough_held", "scenario_unit"}


def test_a_members_effect_of_one_percent_is_also_given_per_one_percent_of_the_euro():
    result = at_the_truth(scenario(path=[]).model_copy(update={"correction": 0.5}), draws=10)
    own, euro = (select(result, f"scenario_unit{end}").estimate for end in ("", "_corrected"))
    assert own.any()
    assert_allclose(euro, own / 2)


def test_a_shock_that_does_not_move_the_rate_drives_no_scenario():
    result = at_the_truth(scenario(shock="cost"), draws=10)
    assert result.estimates.empty
    assert "cost does not move the exchange rate" in result.notes[0]


def test_a_gap_in_the_last_year_leaves_the_effect_and_no_forecast():
    gapped = SAMPLE.copy()
    gapped.iloc[-4] = np.nan
    result = at_the_truth(scenario(), gapped, draws=10)
    assert len(select(result, "scenario_effect")) == 8
    assert select(result, "scenario_inflation").empty
    assert "without gaps" in result.notes[0]


def test_a_scenario_needs_dates():
    with pytest.raises(BadValue, match="months or quarters"):
        fit(SAMPLE.iloc[:50].reset_index(drop=True), scenario(), seed=0)


def planned(job, own, **settings):
    model, spec, _ = job.split("/")
    specs = {model: {spec: {"scenario": own}}}
    return load_plan({"data": "demo", "models": [job], "specs": specs, **settings}).jobs[job].spec


@pytest.mark.parametrize(
    ("job", "own", "path"),
    [
        ("shock_dependent/non_euro/PL", [], (10, -2)),
        ("shock_dependent/non_euro/PL", [3], (3,)),
        ("shock_dependent/non_euro/CZ", [], ()),
        ("pricing_chain/non_euro/PL", [], (10, 0, 0, -2, 0, 0)),
        ("pricing_chain/latest/FR", [], (5, -1)),
    ],
)
def test_the_runs_path_reaches_a_job_in_its_frequency_and_exchange_rate(job, own, path):
    run = {"PL": [10, -2], "FR": [10, -2]}
    assert planned(job, {"shock": "exchange_rate", "path": own}, scenario=run).scenario.path == path


def test_an_unknown_driver_is_refused():
    with pytest.raises(InputError, match=r"scenario\.shock.*'monetary'"):
        planned("pricing_chain/latest/FR", {"shock": "monetary"})
