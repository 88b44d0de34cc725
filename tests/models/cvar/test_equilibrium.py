import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.models.cvar.equilibrium import confidence_set, permanent_shocks, responses
from erpt.models.cvar.notation import parse_hypothesis
from erpt.models.cvar.restrictions import restrict
from erpt.models.cvar.spec import CvarSpec
from tests.models.cvar.systems import (
    DANISH,
    NAMES,
    RANK_THREE,
    SHOCKS,
    denmark,
    problem_of,
    rank_two,
)

SPEC = CvarSpec(shocks=SHOCKS)
SAMPLE = RANK_THREE.simulate(100, np.random.default_rng(8))


def test_shocks_are_named_after_what_accompanies_them():
    assert [[s.name for s in permanent_shocks(NAMES, SPEC, rank)] for rank in (1, 2, 3, 4)] == [
        ["exchange_rate"],
        ["nominal", "financial", "real"],
        ["nominal+financial", "nominal+real", "financial+real"],
        ["nominal+financial+real"],
    ]


@pytest.mark.parametrize("rank", [1, 2, 3, 4])
@pytest.mark.parametrize("lags", [1, 3])
def test_responses_start_from_gamma_k_and_converge_to_k(rank, lags):
    model = problem_of(SAMPLE, lags, deterministic="restricted_trend").at_rank(rank)
    for shock in permanent_shocks(NAMES, SPEC, rank):
        change = shock.long_run(model)
        assert_allclose(change @ model.beta[:5], 0, atol=1e-10)
        assert change[1] == 1
        assert np.count_nonzero(change) == rank + 1
        path = responses(model, change, 1000)
        assert_allclose(path[0], (np.eye(5) - sum(model.gammas)) @ change)
        assert_allclose(path[-1], change, atol=1e-8)


def test_responses_follow_the_error_correction_form():
    model = problem_of(SAMPLE, 3).at_rank(2)
    shock = permanent_shocks(NAMES, SPEC, 2)[0]
    path = np.vstack([np.zeros((3, 5)), responses(model, shock.long_run(model), 6)])
    change = np.diff(path, axis=0)
    expected = path[3:-1] @ model.beta @ model.alpha.T
    expected += change[2:-1] @ model.gammas[0].T + change[1:-2] @ model.gammas[1].T
    assert_allclose(change[3:], expected, atol=1e-12)


def test_complete_passthrough_is_the_danish_cross_vector_test():
    sample, oracle = denmark()
    shock = permanent_shocks(["LRM", "fx", "IBO", "IDE"], CvarSpec(), 2)[1]
    found = shock.likelihood_ratio(problem_of(sample, **DANISH), math.atan(1))
    expected = oracle["tests"]["r2_identity_cross_vector_var4_equal"]["LR"]
    assert found == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("rank", [1, 2, 3, 4])
@pytest.mark.parametrize("case", ["constant", "restricted_trend"])
def test_the_search_agrees_with_maximising_over_all_of_beta(rank, case):
    problem = problem_of(SAMPLE, deterministic=case)
    shock = permanent_shocks(NAMES, SPEC, rank)[-1]
    equations = ["0.7*b[1,1] + b[1,2] = 0", *(f"b[1,{i + 1}] = 0" for i in shock.accompanying)]
    hypothesis = parse_hypothesis(equations, NAMES, list(problem.design.restricted), rank)
    general = restrict(problem, hypothesis).verdict
    assert general.df == 1
    found = shock.likelihood_ratio(problem, math.atan(0.7))
    assert found == pytest.approx(general.statistic, abs=1e-5)
    at_estimate = math.atan(shock.long_run(problem.at_rank(rank))[0])
    assert shock.likelihood_ratio(problem, at_estimate) == pytest.approx(0, abs=1e-7)


def test_the_set_is_exactly_what_the_test_accepts_in_each_of_its_three_shapes():
    rng = np.random.default_rng(9)
    shock = permanent_shocks(NAMES, SPEC, 2)[1]
    angles = np.linspace(-1.57, 1.57, 150)
    shapes = set()
    for _ in range(20):
        problem = problem_of(rank_two(denominator=0.1).simulate(84, rng))
        pieces = confidence_set(problem, shock, shock.long_run(problem.at_rank(2))[0], 2.7)
        shapes.add((len(pieces), int(np.isinf(pieces).sum())))
        for angle in angles:
            inside = any(low <= math.tan(angle) <= high for low, high in pieces)
            assert inside == (shock.likelihood_ratio(problem, angle) <= 2.7)
        for end in filter(math.isfinite, np.ravel(pieces)):
            assert shock.likelihood_ratio(problem, math.atan(end)) == pytest.approx(2.7, abs=1e-5)
    assert shapes == {(1, 0), (2, 2), (1, 2)}
