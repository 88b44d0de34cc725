import math

import numpy as np
import pytest

from erpt.models.result import Estimates
from erpt.report.parts.blocks import Text, walk
from erpt.report.parts.results import Value
from erpt.report.replication import section
from erpt.report.replication.compare import compare, replication_table, verdict
from erpt.report.replication.published import Printed, read_papers
from erpt.report.slices import PUBLISHED
from erpt.workflow.plan import load_plan
from tests.report import made_up
from tests.shared_data import shared

PAPERS = read_papers(PUBLISHED)


@pytest.mark.parametrize(
    ("printed", "ours", "expected"),
    [
        ("0.50", (0.554,), "match"),
        ("0.50", (0.556,), "miss"),
        ("-0.50", (0.5,), "miss"),
        ("0.00", (0.004,), "match"),
        ("0.50 [0.1, 0.9]", (0.3, 0.2, 0.4), "miss"),
        ("0.50", (0.3, 0.2, 0.6), "within band"),
        ("<0.2", (0.05,), "match"),
        ("<0.2", (0.21,), "miss"),
        (">0.9", (0.95,), "match"),
        (">0.9", (0.85,), "miss"),
        ("0.35", (0.35, -math.inf, math.inf), "not identified by the data"),
        ("0.35", None, "not estimated"),
    ],
)
def test_the_rule(printed, ours, expected):
    assert verdict(Printed.parse(printed), ours and Value(None, *ours)) == expected


@pytest.mark.parametrize(("ours", "expected"), [(0.001, "match"), (0.06, "miss")])
def test_p_values_are_judged_by_their_decision(ours, expected):
    assert verdict(Printed.parse("0.04"), Value(None, ours), is_pvalue=True) == expected


def test_every_published_figure_names_a_shipped_job():
    jobs = load_plan({"data": "demo"}).jobs
    chosen = [s for paper in PAPERS.values() for t in paper.tables for *_, s in t.figures()]
    assert {f"{s.model}/{s.spec}/{s.unit}" for s in chosen} <= jobs.keys()


def test_a_job_that_ran_gives_every_figure_that_names_it(estimated):
    compared = [c for paper in PAPERS.values() for c in compare(paper, estimated)]
    ran = [
        c for c in compared if estimated.job(c.selection.model, c.selection.spec, c.selection.unit)
    ]
    assert len(ran) > 100
    assert [c.row for c in ran if c.ours is None] == ["Without oil"], "that one needs svarx/no_oil"


def test_simulated_data_gets_no_verdict(estimated):
    table = replication_table(compare(PAPERS["nalban"], estimated), simulated=True)
    assert list(table)[:7] == [
        "paper",
        "item",
        "published",
        "estimate",
        "lower",
        "upper",
        "verdict",
    ]
    assert set(table["verdict"]) == {""}
    assert set(table["data"]) == {"simulated"}


def test_ours_takes_the_sign_and_the_periods_of_the_paper():
    job = made_up.svar("shock_dependent/baseline/EA", np.arange(20) / 100, width=0.005)
    table = replication_table(compare(PAPERS["comunale-kunovac"], made_up.results(job)), False)
    row = table[table["item"].str.match("Table 3;.*Period 5; Exchange rate")].squeeze()
    assert row[["published", "estimate", "lower", "upper"]].tolist() == pytest.approx(
        [-0.16, -0.04, -0.045, -0.035]
    )
    assert row["verdict"] == "miss"


def test_a_coefficient_takes_the_unit_of_the_paper_and_a_band_of_one_standard_error():
    rows = Estimates(geo="EA", variable="rate", horizon=2)
    rows.add("beta", 10.0)
    rows.add("beta_se", 5.0)
    results = made_up.results(made_up.job("cvar/awm/EA", rows))
    [found] = [c for c in compare(PAPERS["masten"], results) if c.ours]
    assert (found.printed.value, found.verdict) == (0.14, "within band")
    assert (found.ours.lower, found.ours.upper) == pytest.approx((0.05, 0.15))


def test_the_common_effect_is_turned_into_inflation_per_one_percent():
    periods, factor = ["2000-Q1", "2000-Q2", "2000-Q3"], np.array([1.0, -2.0, 4.0])
    rows = Estimates(variable="hicp")
    rows.add("factor", factor, period=periods)
    rows.add("observed", 0.5 + 0.25 * factor, period=periods, geo="EA")
    rows.add("common_effect", [-0.6, -0.8, -1.0], period=periods)
    rows.add("sensitivity_mean", -0.3, geo="DE")
    rows.add("passthrough_mean", 0.15, geo="DE")  # so the shock appreciates by 2%
    results = made_up.results(made_up.job("tvp_dfx/baseline/hicp", rows))
    [found] = [c for c in compare(PAPERS["leiva-leon"], results) if c.ours]
    assert found.ours.estimate == pytest.approx(0.8 * 0.25 / 2)


@pytest.mark.parametrize(
    ("shares", "phrase"), [((0.3, 0.15), "fit better"), ((0.15, 0.3), "fit no better")]
)
def test_the_note_on_swapped_rows_follows_our_shares(shares, phrase):
    rows = Estimates(geo="EA", variable="fx", horizon=19)
    rows.add("fevd", shares, shock=["demand", "supply"])
    compared = compare(
        PAPERS["leiva-leon"], made_up.results(made_up.job("svarx/baseline/EA", rows))
    )
    blocks = walk(section.build({"leiva-leon": compared}, simulated=False).blocks)
    assert any(phrase in block.text for block in blocks if isinstance(block, Text))


def test_the_ratio_tables_are_those_of_the_paper():
    lines = shared("../papers/comunale-kunovac-2017.txt").read_text(encoding="utf-8").splitlines()
    for table in PAPERS["comunale-kunovac"].tables[3:]:
        start = next(i for i, line in enumerate(lines) if line.startswith(f"{table.name}: "))
        cells = [line.split("\t")[-6:] for line in lines[start : start + 13] if "\t" in line][1:]
        printed = np.array(cells, dtype=float).reshape(3, 3, 6).transpose(0, 2, 1).reshape(-1, 3)
        ours = [[p.value, p.lower, p.upper] for _, _, p, _ in table.figures()]
        np.testing.assert_array_equal(ours, printed)
