import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.vector_ar.vecm import VECM

from erpt.models.cvar.bootstrap import bootstrap_pvalue
from erpt.models.cvar.equilibrium import permanent_shocks
from erpt.models.cvar.passthrough import Replications, infer_passthrough
from erpt.models.cvar.rank import null_statistics
from erpt.models.cvar.spec import CvarSpec
from tests.models.cvar.systems import problem_of, rows, run, values

SETTINGS = {"exogenous": {"oil": [0, 1]}, "exogenous_long_run": ["foreign_prices"]}


def simulate(periods, rng):
    """The price closes 30% of its gap to 0.4 fx + 0.6 foreign prices; oil moves it and fx."""
    oil, abroad, currency, cost = rng.standard_normal((4, periods))
    foreign, fx, price = (abroad + 0.3).cumsum(), (currency + oil).cumsum(), np.zeros(periods)
    for t in range(1, periods):
        gap = price[t - 1] - 0.4 * fx[t - 1] - 0.6 * foreign[t - 1]
        price[t] = price[t - 1] - 0.3 * gap + 0.5 * oil[t] + 0.5 * cost[t]
    return pd.DataFrame({"oil": oil, "foreign_prices": foreign, "hicp": price, "fx": fx})


def test_estimates_equal_statsmodels():
    sample = simulate(120, np.random.default_rng(40))
    change = sample.foreign_prices.diff()
    short_run = np.nan_to_num(np.c_[sample.oil, sample.oil.shift(), change, change.shift()])
    peer = VECM(
        sample[["hicp", "fx"]].to_numpy(),
        exog=short_run,
        exog_coint=sample[["foreign_prices"]].to_numpy(),
        deterministic="co",
    ).fit()
    found = run(sample, rank=1, **SETTINGS)
    assert rows(found, "beta").variable.tolist() == ["hicp", "fx", "foreign_prices"]
    assert_allclose(values(found, "beta"), np.r_[peer.beta, peer.det_coef_coint][:, 0], atol=1e-8)
    assert_allclose(values(found, "alpha"), peer.alpha[:, 0], atol=1e-8)
    assert values(found, "log_likelihood") == pytest.approx(peer.llf)
    assert rows(found, "trace_pvalue").empty


def test_a_long_sample_with_a_gap_gives_back_rank_and_passthrough():
    sample = simulate(1000, np.random.default_rng(41))
    sample.iloc[500:504] = np.nan
    settings = SETTINGS | {"exogenous": {"oil": [0, 3]}}
    found = run(sample, restrictions={"one": ["b1 + b2 + b[foreign_prices] = 0"]}, **settings)
    assert (values(found, "rank"), values(found, "observations")) == (1, 1000 - 3 - 4 - 3)
    assert values(found, "passthrough") == pytest.approx(0.4, abs=0.02)
    assert values(found, "restriction_pvalue") > 0.01 > values(found, "ppp_pvalue")


@pytest.mark.parametrize("samples", [100, pytest.param(1000, marks=pytest.mark.full_calibration)])
def test_the_rank_test_and_the_set_keep_their_levels(samples):
    rng, spec, outcomes = np.random.default_rng(42), CvarSpec(horizon=0), []
    [shock] = permanent_shocks(["hicp", "fx"], spec, 1)
    for _ in range(samples):
        problem = problem_of(simulate(84, rng), **SETTINGS)
        [null] = null_statistics(problem, 1, 99, rng)
        found = infer_passthrough(problem, shock, Replications.draw(problem, 1, 199, rng), spec)
        rejected = bootstrap_pvalue(problem.rank_statistics()[0, 1], null[:, 0]) <= 0.05
        outcomes.append([rejected, any(low <= 0.4 <= high for low, high in found.pieces)])
    size, coverage = np.mean(outcomes, axis=0)
    print(f"exogenous: the true rank is rejected in {size}, and the set covers {coverage}")
    assert size <= 0.06 + 2 * np.sqrt(0.05 / samples)
    assert coverage == pytest.approx(0.9, abs=0.02 + 2 * np.sqrt(0.09 / samples))
