import numpy as np
import pytest
import scipy.linalg

from erpt.models.cvar.equilibrium import permanent_shocks
from erpt.models.cvar.notation import parse_hypothesis
from erpt.models.cvar.passthrough import Replications, infer_passthrough, parity_tests
from erpt.models.cvar.restrictions import restrict
from erpt.models.cvar.spec import CvarSpec
from tests.models.cvar import twin
from tests.models.cvar.systems import NAMES, RANK_ONE, RANK_THREE, problem_of, rank_two

# The system, its rank, which shock, and that shock's true pass-through.
SCENARIOS = {
    "rank 1": (RANK_ONE, 1, 0, 0.3),
    "rank 2": (rank_two(), 2, 1, 0.2),
    "denominator near zero": (rank_two(denominator=0.01), 2, 1, 0.2),
    "rank 3": (RANK_THREE, 3, 0, 0.5),
}
FULL = pytest.mark.full_calibration


def coverage(scenario, samples):
    """Shares of 90% sets that cover and that are bounded, and what chi-squared would cover."""
    system, rank, which, truth = SCENARIOS[scenario]
    spec = CvarSpec(horizon=0)
    shock = permanent_shocks(NAMES, spec, rank)[which]
    rng, bootstrap_rng = np.random.default_rng(10), np.random.default_rng(0)
    outcomes = []
    for _ in range(samples):
        problem = problem_of(system.simulate(84, rng))
        found = infer_passthrough(
            problem, shock, Replications.draw(problem, rank, 199, bootstrap_rng), spec
        )
        covered = any(low <= truth <= high for low, high in found.pieces)
        asymptotic = shock.likelihood_ratio(problem, np.arctan(truth)) <= 2.7055
        outcomes.append([covered, np.isfinite(found.pieces).all(), asymptotic])
    shares = np.mean(outcomes, axis=0)
    print(f"{scenario}: covered, bounded, covered by chi-squared: {shares}")
    return shares


@pytest.mark.parametrize(
    ("scenario", "samples"),
    [
        ("rank 2", 100),
        ("denominator near zero", 100),
        *(pytest.param(scenario, 1000, marks=FULL) for scenario in SCENARIOS),
    ],
)
def test_the_set_covers_the_truth_near_its_nominal_rate(scenario, samples):
    covered, bounded, asymptotic = coverage(scenario, samples)
    assert covered == pytest.approx(0.9, abs=0.02 + 2 * np.sqrt(0.09 / samples))
    assert covered > asymptotic
    assert bounded < 0.25 if scenario == "denominator near zero" else bounded > 0.5


def test_asymptotic_critical_values_give_a_smaller_set():
    problem = problem_of(rank_two().simulate(84, np.random.default_rng(11)))
    shock = permanent_shocks(NAMES, CvarSpec(), 2)[1]
    replications = Replications.draw(problem, 2, 499, np.random.default_rng(0))
    small, large = (
        infer_passthrough(problem, shock, replications, CvarSpec(critical_values=kind))
        for kind in ("asymptotic", "bootstrap")
    )
    assert small.critical_value == pytest.approx(2.705543)
    assert large.pieces[0][0] < small.pieces[0][0] < small.pieces[0][1] < large.pieces[0][1]


@pytest.mark.parametrize("rank", [1, 2, 3])
def test_the_purchasing_power_tests_equal_their_general_forms(rank):
    problem = problem_of(rank_two().simulate(84, np.random.default_rng(12)))
    tests, vector = parity_tests(problem, permanent_shocks(NAMES, CvarSpec(), rank)[0], foreign=2)
    relation = parse_hypothesis(["b[1,1] = 1", "b[1,2] = -1", "b[1,3] = -1"], NAMES, [], rank)
    restricted = restrict(problem, relation)
    general = restricted.verdict
    assert ("ppp" in tests) == (general.df > 0)
    if general.df:
        assert tests["ppp"].df == general.df
        assert tests["ppp"].statistic == pytest.approx(general.statistic, abs=1e-5)
        np.testing.assert_allclose(vector, restricted.beta[:, 0], rtol=1e-3)
    free = twin.eigenvalues(problem.design)
    confined = twin.eigenvalues(problem.design, scipy.linalg.null_space([[1, 1, 1, 0, 0]]))
    closed_form = 82 * (np.log1p(-confined[:rank]) - np.log1p(-free[:rank])).sum()
    assert tests["one_to_one"].statistic == pytest.approx(closed_form)
    assert tests["one_to_one"].df == rank
