from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from erpt.errors import Inconclusive, InputError, Skipped
from erpt.models.cvar.fit import fit
from erpt.models.cvar.spec import CvarSpec
from tests.models.cvar.systems import (
    CASES,
    DANISH,
    RANDOM_WALKS,
    RANK_FOUR,
    RANK_ONE,
    RANK_THREE,
    SHOCKS,
    denmark,
    rank_two,
    rows,
    values,
)

SAMPLE = rank_two().simulate(100, np.random.default_rng(19))
NUMBERS = ["estimate", "lower", "upper"]


def run(sample, **settings):
    defaults = {"shocks": SHOCKS, "foreign_prices": "foreign_prices", "replications": 99}
    return fit(sample, CvarSpec(**defaults | settings), seed=1)


@pytest.mark.parametrize(
    ("system", "truth"),
    [
        (RANK_ONE, [0.3]),
        (rank_two(), [0.5, 0.2, -0.4]),
        (RANK_THREE, [0.5, 0.25, 0.44 / 0.76]),
        (RANK_FOUR, [0.6]),
    ],
)
def test_a_long_sample_gives_back_lags_and_passthrough(system, truth):
    sample = system.simulate(2000, np.random.default_rng(20))
    found = run(sample, lags="bic", rank=system.beta.shape[1])
    assert values(found, "lags") == 2
    assert_allclose(values(found, "passthrough"), truth, atol=0.03)
    assert values(found, "identified").all()
    assert (values(found, "complete_pvalue") < 1e-6).all()
    last = rows(found, "passthrough_path", horizon=40)
    assert_allclose(last.estimate, values(found, "passthrough"), atol=1e-5)
    # In a long sample the percentile band and the inverted test say the same.
    sets = rows(found, "passthrough")
    assert_allclose(last.upper - last.lower, sets.upper - sets.lower, rtol=0.4)


@pytest.mark.parametrize("case", CASES)
def test_every_case_labels_each_finite_estimate_once(case):
    table = run(SAMPLE, deterministic=case, rank=2, geo="DE", seasonals=True).estimates
    assert not table.duplicated(["quantity", "variable", "shock", "horizon"]).any()
    assert np.isfinite(table.estimate).all()
    assert set(table.geo) == {"DE"}
    assert table.query("quantity == 'passthrough'").shock.tolist() == list(SHOCKS.values())


def test_an_unbounded_set_gives_infinite_bounds_and_its_pieces():
    found = run(rank_two(denominator=0).simulate(100, np.random.default_rng(21)), rank=2)
    assert values(found, "identified", shock="financial") == 0
    for quantity in ("passthrough", "passthrough_path"):
        unbounded = rows(found, quantity, shock="financial")
        assert (set(unbounded.lower), set(unbounded.upper)) == ({-np.inf}, {np.inf})
    pieces = rows(found, "passthrough_set", shock="financial")
    assert (pieces.lower.iloc[0], pieces.upper.iloc[-1]) == (-np.inf, np.inf)
    assert any("financial shock is not identified by the data" in note for note in found.notes)


def test_passthrough_depends_on_neither_quotation_nor_order_nor_other_units():
    other = SAMPLE.assign(fx=-SAMPLE.fx, rate=SAMPLE.rate / 100, gdp=1e3 * SAMPLE.gdp + 1e6)
    other = other[["fx", "foreign_prices", "hicp", "rate", "gdp"]]
    first, second = run(SAMPLE, rank=2), run(other, rank=2, price="hicp", fx_rise="appreciation")
    for quantity in ("passthrough", "passthrough_path", "ppp_statistic", "one_to_one_statistic"):
        assert_allclose(rows(first, quantity)[NUMBERS], rows(second, quantity)[NUMBERS], atol=1e-6)


def test_the_seed_alone_sets_the_bootstrap():
    spec = CvarSpec(rank=2, replications=99)
    first, again, other = (fit(SAMPLE, spec, seed).estimates for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)


def test_restrictions_from_the_settings_on_data_without_an_exchange_rate():
    sample, oracle = denmark()
    test = oracle["tests"]["r2_identity_vector1_only_var3_zero"]
    spec = CvarSpec(**DANISH, rank=2, replications=99, restrictions={"h": test["restrictions"]})
    found = fit(sample, spec, seed=0)
    assert values(found, "restriction_statistic", variable="h") == pytest.approx(test["LR"])
    assert_allclose(values(found, "restricted_beta", shock="h"), np.ravel(test["beta"]), atol=1e-3)
    assert_allclose(values(found, "beta", variable="constant"), oracle["rank2"]["beta"][4])
    assert "no variable is named fx" in found.inconclusive


def test_what_is_left_out_is_noted():
    found = run(
        RANK_ONE.simulate(200, np.random.default_rng(22)).rename(columns={"foreign_prices": "w"}),
        dummies=["1980-Q1"],
        restrictions={"second": ["b[2,1] = 0"]},
        lags="bic",
        max_lags=40,
    )
    notes = " ".join(found.notes)
    for part in ("1980-Q1", "second does not fit rank 1", "lacks foreign_prices", "than 31 lags"):
        assert part in notes


@pytest.mark.parametrize(
    ("system", "reason"),
    [
        (RANDOM_WALKS, "rank 0: no cointegration"),
        (replace(RANK_ONE, alpha=-0.6 * np.eye(5), beta=np.eye(5)), "rank 5: the system is stat"),
    ],
)
def test_the_extreme_ranks_are_inconclusive_and_keep_their_tests(system, reason):
    found = run(system.simulate(150, np.random.default_rng(23)))
    assert reason in found.inconclusive
    assert rows(found, "trace").horizon.tolist() == [0, 1, 2, 3, 4]
    assert rows(found, "passthrough").empty


def with_root(root):
    noise = np.random.default_rng(24).standard_normal(100)
    return SAMPLE.assign(gdp=np.convolve(noise + 1, root ** np.arange(100))[:100])


def test_a_mildly_explosive_system_has_no_long_run():
    found = run(with_root(1.05))
    assert found.inconclusive.startswith("explosive system: a root of 1.0")
    assert rows(found, "irf").empty


@pytest.mark.parametrize(
    ("sample", "error", "reason"),
    [
        (with_root(1.15), Inconclusive, "explosive system"),
        (with_root(2.0), Inconclusive, "explosive system"),
        (SAMPLE.assign(rate=3.0), Inconclusive, "rate is constant"),
        (SAMPLE.assign(rate=np.r_[1, 2, np.zeros(98)]), Inconclusive, "rate is constant"),
        (SAMPLE.assign(gdp=SAMPLE.hicp), Inconclusive, r"duplicated .*\(hicp, gdp\)"),
        (SAMPLE.assign(gdp=SAMPLE.hicp - SAMPLE.fx), Inconclusive, "singular covariance"),
        (SAMPLE.assign(gdp=SAMPLE.hicp.shift()), Inconclusive, "singular covariance"),
        (SAMPLE.assign(gdp=np.arange(100.0)), Inconclusive, r"singular covariance.*\(gdp\)"),
        (SAMPLE.replace(SAMPLE.fx.iloc[5], np.inf), Inconclusive, "fx holds an infinite value"),
        (SAMPLE[:20], Skipped, "too few observations"),
        (SAMPLE[:0], Skipped, "too few observations"),
        (SAMPLE[::2].reindex(SAMPLE.index), Skipped, "too few observations"),
        (SAMPLE.drop(SAMPLE.index[50]), InputError, "must be consecutive"),
    ],
)
def test_bad_data_gets_a_named_reason(sample, error, reason):
    with pytest.raises(error, match=reason):
        run(sample)


def test_the_shortest_sample_that_is_accepted_runs():
    found = run(SAMPLE[:23], rank=2)
    assert values(found, "observations") == 21
    assert rows(found, "autocorrelation_pvalue").horizon.tolist() == [1]


def test_dummies_need_dates_and_nothing_else_does():
    undated = SAMPLE.reset_index(drop=True)
    assert_allclose(values(run(undated), "trace"), values(run(SAMPLE), "trace"))
    with pytest.raises(InputError, match="PeriodIndex"):
        run(undated, seasonals=True)


def test_monthly_seasonals_absorb_a_fixed_pattern():
    monthly = SAMPLE.set_axis(pd.period_range("2001-03", periods=100, freq="M"))
    seasonal = monthly.assign(hicp=monthly.hicp + monthly.index.month**2)
    plain, patterned = (run(sample, seasonals=True, rank=2) for sample in (monthly, seasonal))
    assert_allclose(values(patterned, "passthrough"), values(plain, "passthrough"))
