"""The table of every country by every structural method."""

import numpy as np
import pytest

from erpt.models.result import Estimates
from erpt.report.answer.exhibits import all_methods
from erpt.report.answer.summary import answers
from erpt.report.output import typeset
from erpt.report.parts.blocks import Table
from tests.report import made_up
from tests.report.made_up import svar


def table_text(*jobs):
    blocks = all_methods(made_up.results(*jobs))
    table = next(block for block in blocks if isinstance(block, Table))
    cells = [typeset.shown(cell) for row in table.rows for cell in row]
    return " ".join([*(f"{c.main} {c.band} {c.remark}" for c in cells), typeset.footnote(table)])


@pytest.mark.parametrize(("start", "year", "long_run"), [("2000-Q1", 4, 19), ("2000-01", 12, 59)])
def test_horizons_follow_the_frequency(start, year, long_run):
    [reading] = answers(made_up.results(svar("svar/mine/PL", np.arange(80.0), start=start)))
    assert [value.estimate for value in reading.values] == [year, long_run]


def test_a_short_horizon_is_not_called_the_long_run():
    [reading] = answers(made_up.results(svar("svarx/baseline/EA", np.full(9, 0.1))))
    assert reading.long_run is None


def test_a_member_is_measured_against_the_euro():
    rows = Estimates(geo="DE", variable="hicp", shock="exchange_rate", horizon=4)
    for quantity, value in [("passthrough", 0.4), ("passthrough_corrected", 0.2)]:
        rows.add(quantity, value, 0.1, 0.5)
    corrected = made_up.job("shock_dependent/baseline/DE", rows)
    uncorrected = svar("pricing_chain/baseline/DE", 0.9, quantity="passthrough_impact")
    found = answers(made_up.results(corrected, uncorrected))
    assert [r.exchange_rate for r in found] == ["euro's effective rate", "own effective rate"]


def drifting(spec, year, shock="exchange_rate"):
    rows = Estimates(geo="DE", variable="hicp", period="2015-Q1")
    rows.add("passthrough", 0.01, 0.0, 0.02)
    rows.add("passthrough_cumulated", year, 0.0, 1.0, horizon=4)
    return made_up.job(f"tvp_dfx/{spec}/hicp", rows, given_shock=shock)


def test_the_factor_model_answers_with_its_cumulated_effect_pooled_over_the_shock():
    jobs = drifting("baseline", 0.3), drifting("shock_uncertainty", 0.2), drifting("latest", 0.1)
    found = answers(made_up.results(*jobs))
    assert [(r.year.estimate, r.latest, r.span) for r in found] == [
        (0.2, False, "2015-Q1 to 2019-Q4"),
        (0.1, True, "2015-Q1 to 2019-Q4"),
    ]


def test_another_shock_is_no_answer():
    assert answers(made_up.results(drifting("monetary", 0.3, shock="monetary"))) == []


def test_a_variant_does_not_stand_in_for_a_skipped_baseline():
    skipped = made_up.job("svarx/baseline/EA", status="skipped", reason="no data for gdp (EA)")
    text = table_text(skipped, svar("svarx/no_oil/EA", 0.77))
    assert "skipped" in text
    assert "7.7" not in text


def test_a_variant_alone_is_named():
    assert "Euro-dollar SVAR (no_oil)" in table_text(svar("svarx/no_oil/EA", 0.77))


def test_an_unbounded_set_shows_no_ratio():
    job = made_up.cvar("cvar/country/NL", {"nominal": (-54.8, -np.inf, np.inf)})
    assert "not identified by the data" in table_text(job)
    assert "548" not in table_text(job)


def test_an_identified_equilibrium_has_its_own_level():
    sets = {"nominal": (-54.8, -np.inf, np.inf), "real": (0.7, 0.6, 0.8)}
    jobs = svar("svarx/baseline/EA", 0.1), made_up.cvar("cvar/country/EA", sets)
    for phrase in (
        "7.0 [6.0, 8.0] real shock (1 of 2 identified)",
        "68% posterior",
        "90% confidence",
    ):
        assert phrase in table_text(*jobs)


def test_a_twin_without_the_surge_is_no_row_of_its_own():
    jobs = svar("svarx/no_surge/EA", 0.77), svar("svarx/latest/EA", 0.1)
    assert [reading.job.spec for reading in answers(made_up.results(*jobs))] == ["latest"]
