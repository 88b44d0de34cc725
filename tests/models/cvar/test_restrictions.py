import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.models.cvar.johansen import normalise
from erpt.models.cvar.notation import Untestable, parse_hypothesis
from erpt.models.cvar.restrictions import restrict
from tests.models.cvar.systems import DANISH, NAMES, denmark, problem_of, rank_two

PROBLEM = problem_of(rank_two().simulate(100, np.random.default_rng(13)))
IDENTITY = ["b[1,1] = 1", "b[1,2] = 0", "b[2,1] = 0", "b[2,2] = 1"]


@pytest.mark.parametrize("number", range(10))
def test_danish_likelihood_ratios(number):
    sample, oracle = denmark()
    test = list(oracle["tests"].values())[number]
    hypothesis = parse_hypothesis(test["restrictions"], list(sample), ["constant"], test["rank"])
    found = restrict(problem_of(sample, **DANISH), hypothesis)
    assert found.verdict.statistic == pytest.approx(test["LR"], abs=1e-4)
    assert found.verdict.df == test["df"]
    assert found.verdict.pvalue == pytest.approx(test["pvalue"], abs=1e-4)
    assert found.confirmed
    assert found.identified == ("b[2,2]=1" in test["restrictions"])
    if found.identified:
        # The cross-vector maximum lies on a ridge: 1% of beta moves the statistic by 1e-7.
        assert_allclose(found.beta, test["beta"], atol=0.01 * np.abs(test["beta"]).max())


def test_a_normalisation_restricts_nothing():
    found = restrict(PROBLEM, parse_hypothesis(IDENTITY, NAMES, [], 2))
    free = normalise(PROBLEM, PROBLEM.at_rank(2))
    assert (found.verdict.df, found.verdict.pvalue, found.identified) == (0, 1, True)
    assert_allclose(found.beta, free.beta, atol=1e-6)
    assert_allclose(found.alpha, free.alpha, atol=1e-6)


def test_one_loading_given_beta_is_a_test_in_one_regression():
    beta = rank_two().beta
    known = [f"b[{j + 1},{i + 1}] = {beta[i, j]}" for i in range(5) for j in range(2)]
    given, both = (
        restrict(PROBLEM, parse_hypothesis(equations, NAMES, [], 2))
        for equations in (known, [*known, "a[2,gdp] = 0.1"])
    )
    design = PROBLEM.design
    gaps = design.columns[:, design.long_run] @ beta
    regressors = np.hstack([design.columns[:, design.short_run], gaps])
    gdp = design.columns[:, -1]
    free = np.linalg.lstsq(regressors, gdp)[1]
    fixed = np.linalg.lstsq(regressors[:, :-1], gdp - 0.1 * gaps[:, 1])[1]
    assert (given.verdict.df, both.verdict.df) == (6, 7)
    assert both.alpha[4, 1] == pytest.approx(0.1)
    difference = both.verdict.statistic - given.verdict.statistic
    assert difference == pytest.approx(98 * np.log(fixed / free).item(), abs=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        "b[1,2] - 2*b[2,3] = 0.5",
        "b[1, fx] = 2 * b[2, foreign_prices] + .5",
        "-1e0 + 2b[1,2] = 4b[2,3]",
    ],
)
def test_spellings_of_one_equation(text):
    space = parse_hypothesis([text], NAMES, [], 2).beta
    beta = space.generic(np.random.default_rng(0))
    assert len(space.directions) == 9
    assert beta[1, 0] - 2 * beta[2, 1] == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("equations", "allowed"),
    [
        (["b1 + b2"], "a linear equation"),
        (["b1 ="], "a linear equation"),
        (["b1 = 1 2"], "a linear equation"),
        (["1 = 1"], "a linear equation"),
        (["b1 * b2 = 0"], "a linear equation"),
        (["a1 = b1"], "a linear equation"),
        (["b1 = b[1,2]"], "a linear equation"),
        (["b[3,1] = 0"], "vectors 1 to 2"),
        (["b[1,0] = 0"], "variables 1 to 6"),
        (["a[trend] = 0"], "variables 1 to 5"),
        (["b[1,1] = 1", "b[1,1] = 2"], "contradict"),
        (["a1 = 0", "a2 = 0", "a3 = 0", "a4 = 0"], "of rank 2"),
    ],
)
def test_bad_restrictions_say_what_is_allowed(equations, allowed):
    with pytest.raises(Untestable, match=allowed):
        parse_hypothesis(equations, NAMES, ["trend"], 2)
