from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from erpt.errors import BadValue, Inconclusive, InputError, Skipped
from erpt.models.cvar.fit import fit
from erpt.models.cvar.spec import CvarSpec
from erpt.notes import kind_of
from tests.models.cvar.systems import (
    CASES,
    DANISH,
    RANDOM_WALKS,
    RANK_FOUR,
    RANK_ONE,
    RANK_THREE,
    SHOCKS,
    danish_sample,
    denmark,
    rank_two,
    rows,
    run,
    values,
)

SAMPLE = rank_two().simulate(100, np.random.default_rng(19))
NUMBERS = ["estimate", "lower", "upper"]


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
    for quantity in ("passthrough", "passthrough_path", "irf"):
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


def test_the_danish_data_gives_the_results_of_johansen_and_juselius():
    """Their figures, to the decimals that urca and gretl print."""
    hypotheses = {"velocity": ["b1 + b2 = 0"], "spread": ["b1 + b2 = 0", "b3 + b4 = 0"]}
    spec = CvarSpec(**DANISH, rank=1, replications=99, restrictions=hypotheses)
    found = fit(danish_sample(), spec, seed=0)
    assert_allclose(values(found, "eigenvalue"), [0.4332, 0.1776, 0.1128, 0.0434], atol=5e-5)
    assert_allclose(values(found, "trace"), [49.14, 19.06, 8.69, 2.35], atol=5e-3)
    assert_allclose(values(found, "beta"), [1, -1.033, 5.207, -4.216, -6.060], atol=5e-4)
    assert_allclose(values(found, "alpha"), [-0.213, 0.115, 0.023, 0.029], atol=5e-4)
    assert_allclose(values(found, "restriction_statistic"), [0.043, 0.929], atol=5e-4)


def test_with_noise_for_the_exchange_rate_the_passthrough_is_not_found():
    sample = RANK_ONE.simulate(400, np.random.default_rng(25))

    def recovers(fx):
        found = rows(run(sample.assign(fx=fx), rank=1), "passthrough").iloc[0]
        return found.lower > 0.15 and found.upper < 0.45

    assert recovers(sample.fx)
    noise = [RANDOM_WALKS.simulate(400, np.random.default_rng(seed)).fx for seed in range(5)]
    assert not any(map(recovers, noise))


def test_an_assumed_rank_is_marked_beside_the_tests_choice():
    assumed, tested = run(SAMPLE, rank=3), run(SAMPLE)
    assert (values(assumed, "rank_assumed"), values(tested, "rank_assumed")) == (1, 0)
    assert "Rank 3 is assumed; the bootstrap trace test chooses 1." in assumed.notes


def test_a_value_far_out_is_noted_unless_a_dummy_takes_it():
    spiked = SAMPLE.copy()
    spiked.loc["2010Q2", "gdp"] += 100
    doubts = [
        [note for note in run(spiked, rank=2, dummies=dummies).notes if kind_of(note) == "doubt"]
        for dummies in ([], ["2010-Q2"])
    ]
    assert "gdp in 2010-Q2" in doubts[0][0]
    assert not doubts[1]


def test_named_shocks_are_the_same_as_in_the_full_list():
    named = {"money": ["rate"], "alone": []}
    sample = rank_two().simulate(300, np.random.default_rng(27))
    every, found = run(sample), run(sample, permanent_shocks=named)
    expected = rows(every, "passthrough", shock="financial")[NUMBERS]
    assert rows(found, "passthrough").shock.tolist() == ["money"]
    assert_allclose(rows(found, "passthrough")[NUMBERS], expected)
    assert "These shocks do not fit rank 2: alone." in found.notes
    assert "none of `permanent_shocks`" in run(sample, permanent_shocks={"alone": []}).inconclusive


def test_ten_variables_at_rank_five_need_their_shocks_named():
    rng = np.random.default_rng(26)
    loadings = np.vstack([[0.3, 0, 0, 0, 0], np.eye(5), rng.standard_normal((4, 5))])
    levels = rng.standard_normal((300, 5)).cumsum(axis=0) @ loadings.T
    sample = pd.DataFrame(levels + rng.standard_normal((300, 10)), columns=["p", "fx", *"abcdefgh"])
    with pytest.raises(BadValue, match=r"permanent_shocks.*have 70"):
        fit(sample, CvarSpec(rank=5), seed=0)
    tested = fit(sample, CvarSpec(lags=1), seed=0)
    assert "rank 5 would take too long" in tested.inconclusive
    spec = CvarSpec(rank=5, lags=1, replications=99, permanent_shocks={"one": list("efgh")})
    assert values(fit(sample, spec, seed=0), "passthrough") == pytest.approx(0.3, abs=0.03)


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
        (SAMPLE.replace(SAMPLE.fx.iloc[5], np.inf), BadValue, "fx in 2000-Q2.*finite"),
        (SAMPLE[:20], Skipped, "too few observations"),
        (SAMPLE[:0], Skipped, "too few observations"),
        (SAMPLE[::2].reindex(SAMPLE.index), Skipped, "too few observations"),
        (SAMPLE.drop(SAMPLE.index[50]), BadValue, "rows are missing"),
        (SAMPLE[::-1], BadValue, "oldest first"),
        (SAMPLE.reset_index(), BadValue, "these are dates"),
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
    dated = [SAMPLE, SAMPLE.to_timestamp()]
    assert_allclose(*(values(run(sample, dummies=["2008-Q4"]), "trace") for sample in dated))
    with pytest.raises(InputError, match="PeriodIndex"):
        run(undated, seasonals=True)


def test_monthly_seasonals_absorb_a_fixed_pattern():
    monthly = SAMPLE.set_axis(pd.period_range("2001-03", periods=100, freq="M"))
    seasonal = monthly.assign(hicp=monthly.hicp + monthly.index.month**2)
    plain, patterned = (run(sample, seasonals=True, rank=2) for sample in (monthly, seasonal))
    assert_allclose(values(patterned, "passthrough"), values(plain, "passthrough"))
