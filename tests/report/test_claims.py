import math

import numpy as np
import pytest

from erpt.models.result import Estimates
from erpt.report.parts.blocks import Table
from erpt.report.replication.build import replicate
from erpt.report.replication.claims import judge_claims, selections
from erpt.report.replication.published import read_papers
from erpt.report.slices import PUBLISHED
from erpt.workflow.plan import load_plan
from tests.report import made_up

PAPERS = read_papers(PUBLISHED)


def judged(paper, words, *jobs):
    [found] = [
        t for t in judge_claims(PAPERS[paper], made_up.results(*jobs)) if words in t.claim.claim
    ]
    return found


def test_each_paper_has_five_claims_that_name_shipped_jobs():
    jobs, nothing = load_plan({"data": "demo"}).jobs, made_up.results()
    for paper in PAPERS.values():
        assert len(paper.claims) >= 5
        tests = [(claim, test) for claim in paper.claims for test in claim.tests]
        chosen = [
            s for claim, test in tests for case in selections(claim, test, nothing) for s in case
        ]
        assert {f"{s.model}/{s.spec}/{s.unit}" for s in chosen} <= jobs.keys()
        assert {t.verdict for t in judge_claims(paper, nothing)} == {"not estimated"}


@pytest.mark.parametrize(
    ("financial", "nominal", "verdict"),
    [
        ((0.1, 0, 0.2), (-1, -2, 0), "holds"),
        ((0.6, 0, 0.9), (-1, -2, 0), "fails"),
        ((0.399, 0.2, 0.6), (-1, -2, 0), "cannot tell"),
        ((0.1, 0, 0.2), (-1, -math.inf, math.inf), "cannot tell"),
        ((0.6, 0, 0.9), (-1, -math.inf, math.inf), "fails"),
    ],
)
def test_a_ranking_needs_identified_ratios(financial, nominal, verdict):
    sets = {"real": (0.4, 0.2, 0.6), "financial": financial, "nominal": nominal}
    found = judged("masten", "highest after a real shock", made_up.cvar("cvar/awm/EA", sets))
    assert found.verdict == verdict
    assert "against 0.40 [0.20, 0.60]" in found.evidence


@pytest.mark.parametrize(("clear", "verdict"), [(3, "holds"), (2, "fails")])
def test_most_countries_means_more_than_half(clear, verdict):
    rows = Estimates(variable="hicp")
    upper = np.where(np.arange(4) < clear, -0.01, 0.01)
    rows.add("sensitivity_change", [-0.1] * 4, -0.2, upper, geo=["DE", "ES", "FR", "IT"])
    found = judged("leiva-leon", "in most countries", made_up.job("tvp_dfx/baseline/hicp", rows))
    assert (found.verdict, found.evidence) == (verdict, f"A clear rise: in {clear} of 4.")


@pytest.mark.parametrize(("sign", "verdict"), [(1, "holds"), (-1, "fails")])
def test_countries_must_lie_on_their_stated_side(sign, verdict):
    rows = Estimates()
    values = 0.3 + sign * np.outer([0, 0.1, 0.1, -0.1, -0.1], [1, 1])
    for run in ("short", "medium", "long"):
        areas = ["CEE", "HU", "CZ", "RO", "PL"]
        rows.add(f"passthrough_{run}", values, geo=areas, variable=["ppi", "hicp"])
    job = made_up.job("panel_bvar/baseline/CEE", rows)
    assert judged("nalban", "above the average", job).verdict == verdict


@pytest.mark.parametrize(("sign", "verdict"), [(1, "holds"), (-1, "fails")])
def test_paths_that_do_not_track_each_other_fail(sign, verdict):
    def job(name, path):
        rows = Estimates(variable="hicp", geo="DE")
        rows.add("sensitivity", path, period=["2000-Q1", "2000-Q2", "2000-Q3"])
        return made_up.job(name, rows)

    path = np.array([0.1, 0.3, 0.2])
    jobs = job("tvp_dfx/baseline/hicp", path), job("tvp_univariate/baseline/hicp", sign * path)
    assert judged("leiva-leon", "closely tracks", *jobs).verdict == verdict


def test_the_section_opens_with_the_claims_and_counts_wide_bands_apart():
    narrow = made_up.svar("shock_dependent/baseline/EA", 0.1, width=0.08)
    wide = made_up.svar("shock_dependent/baseline/DE", 0.02, width=1)
    sets = dict.fromkeys(("real", "financial", "nominal"), (-0.5, -0.6, -0.4))
    found = replicate(made_up.results(narrow, wide, made_up.cvar("cvar/awm/EA", sets)), PUBLISHED)
    assert list(found.files["claims.csv"])[:4] == ["paper", "claim", "verdict", "evidence"]
    tables = [block for block in found.section.blocks if isinstance(block, Table)]
    assert tables[0].name == "claims"

    inside = found.files["replication.csv"].query("verdict == 'within band'")
    assert inside.groupby(inside["job"].str[-2:])["too_wide"].unique().map(list).to_dict() == {
        "DE": [True],
        "EA": [False],
    }
    counts = dict(zip(tables[1].columns, tables[1].rows[0], strict=True))
    assert counts["Too wide to tell"].value == inside["too_wide"].sum()
    assert counts["Within band"].value == (~inside["too_wide"]).sum()
