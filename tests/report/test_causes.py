"""The structural estimates in the opening."""

import numpy as np
import pytest

from erpt.models.result import Estimates
from erpt.report.answer.opening import opening
from erpt.report.parts.readings import Reading
from tests.report import made_up
from tests.report.made_up import words

SIGNED = {
    "shocks": ["exchange_rate", "demand"],
    "restrictions": {"short_run": {"table": {"fx": "+ +", "hicp": "- +"}}},
}


def structural(name, placebo=None, shocks=(), suffix="", **changes):
    """`shocks` holds each one's estimate on impact, or that with its band."""
    rows = Estimates(geo=name.rpartition("/")[2], variable="hicp", horizon=4)
    for shock, given in dict(shocks).items():
        band = given if np.ndim(given) else (given, given - 0.05, given + 0.05)
        rows.add("passthrough", 9.9, 9.8, 10.0, shock=shock)
        rows.add(f"passthrough_impact{suffix}", *band, shock=shock)
    if placebo:
        rows.add(f"passthrough_impact_placebo{suffix}", *placebo, shock="exchange_rate")
    return made_up.job(name, rows, **changes)


def own_shock(name, size, **others):
    return structural(name, shocks={"exchange_rate": size}, **others)


def first_area(*jobs):
    return opening(made_up.results(*jobs)).areas[0]


def rows_of(*jobs):
    return first_area(*jobs).parts[-1].figure.chart.rows


def numbers(row):
    return {mark.label: round(mark.value.estimate, 6) for mark in row.marks[0]}


def test_estimates_are_per_one_percent_on_impact_and_the_newest_periods_come_first():
    rows = rows_of(
        own_shock("svarx/baseline/EA", 0.1, periods="2000-Q3 to 2019-Q2"),
        own_shock("pricing_chain/latest/EA", 0.2, end="2022-Q1", periods="2000-Q3 to 2018-Q4"),
        own_shock("shock_dependent/latest/EA", 0.3, periods="2000-Q3 to 2019-Q4, 2022-Q2"),
    )
    assert [numbers(row)["Estimate"] for row in rows] == [3, 1, 2]
    assert rows[0].detail.startswith("2000-Q3 to 2019-Q4, 2022-Q2")


def test_the_placebo_and_the_twin_without_the_surge_stand_beside_their_estimate():
    jobs = (
        own_shock("svarx/latest/EA", 0.3, placebo=(0.25, 0.1, 0.5), end="2024-Q1"),
        own_shock("svarx/no_surge/EA", 0.09, end="2024-Q1"),
    )
    [row] = rows_of(*jobs)
    assert list(numbers(row).values()) == [3, 0.9, 2.5]
    assert "takes the euro-dollar SVAR from 3.0% to 0.9%" in words(first_area(*jobs))


def test_a_sample_that_ends_before_the_surge_shows_no_twin():
    [row] = rows_of(own_shock("svarx/latest/EA", 0.3), own_shock("svarx/no_surge/EA", 0.31))
    assert list(numbers(row)) == ["Estimate"]


@pytest.mark.parametrize(("top", "phrase"), [(0.5, "can give as much"), (0.2, "gives less")])
def test_an_imposed_sign_is_no_evidence(top, phrase):
    job = own_shock("svarx/baseline/EA", 0.3, placebo=(0.1, 0.05, top), settings=SIGNED)
    text = words(first_area(job))
    for expected in ("whose signs impose that direction", "an assumption and no finding", phrase):
        assert expected in text
    assert "excludes zero" not in text


def test_without_the_regression_an_estimate_with_no_sign_leads():
    signed = own_shock("svarx/latest/EA", 0.3, settings=SIGNED, end="2024-Q1")
    area = first_area(signed, own_shock("svarx/agnostic/EA", -0.02))
    assert "0.2% lower after one year (68% band \N{MINUS SIGN}0.7% to 0.3%)" in words(area)
    assert "impose" not in area.headline.text
    assert area.outlook is None


def test_the_causes_are_compared_within_one_model_and_without_the_unidentified():
    shocks = {"exchange_rate": 0.3, "demand": -0.2, "monetary": (-14.3, -np.inf, np.inf)}
    job = structural("shock_dependent/baseline/EA", shocks=shocks, settings=SIGNED)
    text = words(first_area(job, own_shock("svarx/baseline/EA", 0.8)))
    assert "from \N{MINUS SIGN}2.0% after a demand shock to 3.0% after an exchange rate" in text
    assert "signs set the direction of both" in text
    assert "overlap" not in text
    unidentified = rows_of(job)[-1]
    assert (unidentified.marks, unidentified.remarks) == ([[]], ["not identified"])


@pytest.mark.parametrize(
    "job",
    [
        own_shock("svarx/baseline/EA", 0.77, flag="its residuals fail"),
        own_shock("svarx/baseline/EA", (0.77, -np.inf, np.inf)),
        own_shock("svarx/no_oil/EA", 0.77),
        made_up.cvar("cvar/country/EA", {"real": (0.77, 0.7, 0.8)}),
    ],
    ids=["flagged", "unidentified", "a variant", "an equilibrium of core prices"],
)
def test_what_is_no_finding_enters_no_sentence(job):
    text = words(first_area(job))
    assert "no figure to quote" in text
    assert "7.7" not in text


def test_the_median_shock_stays_out():
    rows = Estimates(geo="DE", variable="hicp", period="2015-Q1")
    rows.add("passthrough_cumulated", 0.77, 0.7, 0.8, horizon=4)
    jobs = [
        made_up.job(f"tvp_dfx/{spec}/hicp", rows, given_shock="exchange_rate")
        for spec in ("baseline", "latest")
    ]
    assert [row.marks[0][0].value.job.spec for row in rows_of(*jobs)] == ["latest"]


def test_a_member_is_measured_against_the_euro():
    job = own_shock("pricing_chain/baseline/DE", 0.2, placebo=(0.1, 0, 0.3), suffix="_corrected")
    [row] = rows_of(job)
    assert numbers(row) == {"Estimate": 2, "Placebo": 1}
    assert "euro's effective rate" in row.detail


def test_a_users_own_price_answers_under_its_own_name_and_only_alone():
    rows = Estimates(geo="PL", variable="wages", shock="exchange_rate", horizon=4)
    rows.add("passthrough_impact", 0.7, 0.6, 0.8)
    own = made_up.job("svar/mine/PL", rows)
    assert "leaves the series named wages 7.0% higher after one year" in words(first_area(own))
    beside = first_area(own, own_shock("shock_dependent/baseline/PL", 0.1))
    assert "consumer prices" in beside.headline.text


def test_a_readings_span_has_only_the_periods_that_count():
    job = made_up.job("tvp_dfx/latest/hicp", periods="1996-Q4 to 2019-Q4, 2021-Q4 to 2024-Q1")
    assert Reading(job, "DE").span == job.span
    assert Reading(job, "DE", start="2019-Q4").span == "2019-Q4, 2021-Q4 to 2024-Q1"
    assert Reading(job, "DE", start="2020-Q2").span == "2021-Q4 to 2024-Q1"


def test_a_job_without_an_estimate_is_named():
    lacking = made_up.job("svarx/latest/EA", status="inconclusive", reason="no draw")
    text = words(first_area(lacking, own_shock("svarx/baseline/EA", 0.1)))
    assert "Without an estimate: svarx/latest (inconclusive)" in text
    never_shown = made_up.job("cvar/latest/EA", status="inconclusive", reason="rank 0")
    assert "cvar" not in words(first_area(never_shown, own_shock("svarx/baseline/EA", 0.1)))
