from dataclasses import replace

import numpy as np
import pytest

from erpt.models.cvar.flags import adjustment_faults, price_adjustment, residual_faults
from erpt.models.cvar.misspecification import autocorrelation_tests
from erpt.workflow.local import prepare
from tests.models.cvar.systems import RANK_ONE, adjusting, problem_of, rank_two, rows, run, values

STEADY, TRIPLING = np.ones(84), np.repeat([1.0, 3.0], [63, 21])
SLOW = adjusting([[1, -0.3, -0.7]])
# The exchange rate overcorrects the gap that the price widens.
RUNAWAY = replace(SLOW, alpha=np.array([[0.1], [1.5], [0.0]]))
SCENARIOS = {
    "rank 1": (RANK_ONE, 0.04),
    "rank 2": (rank_two(), 0.04),
    "slow adjustment": (replace(SLOW, alpha=np.array([[-0.1], [0.0], [0.0]])), 0.08),
}


def flagged(system, volatility, samples, lags=2):
    """The shares of samples that the rules on the residuals and on the price flag, and either."""
    rng, outcomes = np.random.default_rng(30), []
    for _ in range(samples):
        problem = problem_of(system.simulate(len(volatility), rng, volatility), lags)
        residuals = residual_faults(autocorrelation_tests(problem.design))
        price = adjustment_faults(price_adjustment(problem.at_rank(system.beta.shape[1]), 0))
        outcomes.append([bool(residuals), bool(price), bool(residuals + price)])
    shares = np.mean(outcomes, axis=0)
    print(f"flagged for residuals, price, either: {shares}")
    return shares


@pytest.mark.parametrize("scenario", SCENARIOS)
@pytest.mark.parametrize("samples", [100, pytest.param(1000, marks=pytest.mark.full_calibration)])
def test_false_alarms(scenario, samples):
    system, most = SCENARIOS[scenario]
    assert flagged(system, STEADY, samples)[2] <= most + 2 * np.sqrt(most / samples)


def test_true_alarms():
    assert flagged(RUNAWAY, STEADY, 100)[1] > 0.6
    assert flagged(replace(rank_two(), gamma=0.6), STEADY, 100, lags=1)[0] > 0.8


def test_a_break_in_volatility_is_flagged_too():
    """The rule's known weak spot, as the manual reports it."""
    assert flagged(rank_two(), TRIPLING, 100)[0] > 0.8


@pytest.mark.full_calibration
def test_an_assumed_rank_without_cointegration_can_find_an_effect():
    """The weak spot of `imports`, as the manual reports it: the price ignores the exchange rate."""
    rng, outcomes = np.random.default_rng(33), []
    for _ in range(400):
        sample = replace(SLOW, alpha=np.zeros((3, 1))).simulate(84, rng)
        sample["fx"] = replace(SLOW, alpha=np.zeros((3, 1))).simulate(84, rng).fx
        found = run(sample, rank=1, deterministic="restricted_trend", replications=199)
        sets = rows(found, "passthrough")
        quoted = not found.flag and values(found, "identified").any()
        outcomes.append([quoted, quoted and (sets.lower * sets.upper > 0).any()])
    quoted, nonzero = np.mean(outcomes, axis=0)
    print(f"identified and not flagged: {quoted}; and the set excludes zero: {nonzero}")
    assert nonzero < quoted < 0.5


@pytest.mark.full_calibration
@pytest.mark.parametrize("spec", ["imports", "imports_oil"])
def test_the_bounded_sets_cover_only_if_the_relation_has_every_cost(spec):
    """As the manual reports it: the demo's import prices follow oil too, which `imports` omits."""
    outcomes = []
    for seed in range(1, 201):
        found = prepare(f"cvar/{spec}/DE", data="demo", seed=seed, effort=0.3).fit()
        [(estimate, lower, upper)] = rows(found, "passthrough")[
            ["estimate", "lower", "upper"]
        ].values
        outcomes.append(
            [estimate, lower <= 0.6 <= upper, upper - lower < np.inf and not found.flag]
        )
    estimates, covered, quoted = np.transpose(outcomes)
    print(f"cover: {covered.mean()}; of the {quoted.sum()} quoted: {covered[quoted > 0].mean()}")
    assert np.median(estimates) == pytest.approx(0.6, abs=0.1)
    assert covered.mean() > 0.8
    assert (covered[quoted > 0].mean() > 0.8) == (spec == "imports_oil")


def test_the_flag_names_each_fault_of_a_result():
    rng = np.random.default_rng(31)
    sound = SLOW.simulate(300, rng)
    assert run(sound, rank=1).flag == ""
    assert (
        "autocorrelation" in run(replace(SLOW, gamma=0.6).simulate(300, rng), lags=1, rank=1).flag
    )
    assert run(RUNAWAY.simulate(300, rng), rank=1).flag == "the price moves away from equilibrium"
    steep = adjusting([[1, -3, -0.7]]).simulate(300, rng)
    assert "is no pass-through" in run(steep, rank=1).flag


def test_a_wide_set_with_impossible_values_is_bounded_and_not_identified():
    sample = SLOW.simulate(84, np.random.default_rng(32))
    found = run(sample.assign(hicp=-30 * sample.hicp), rank=1)
    assert np.isfinite(rows(found, "passthrough_set")[["lower", "upper"]].to_numpy()).all()
    assert values(found, "identified") == 0
    assert rows(found, "passthrough").upper.item() == np.inf
