"""The saved files, and what makes the rules run again."""

import re
import shutil

import numpy as np
import openpyxl
import pandas as pd

from erpt.digest import code_digests
from erpt.report import slices
from erpt.report.parts.wording import SIMULATED


def test_each_figure_and_table_of_the_page_is_saved_and_nothing_else(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    named = set(re.findall(r"<code>([\w-]+)</code>", page))
    figures, tables = (
        {p.stem for p in (folder / part).iterdir()} for part in ("figures", "tables")
    )
    assert named | {"all-estimates"} == figures | tables
    assert {p.name for p in (folder / "figures").iterdir()} == {
        f"{n}.{kind}" for n in figures for kind in ("pdf", "png")
    }
    assert {p.name for p in (folder / "tables").iterdir()} == {
        f"{n}.{kind}" for n in tables for kind in ("csv", "tex")
    }
    assert (
        len(openpyxl.load_workbook(folder / "tables.xlsx", read_only=True).sheetnames)
        == len(tables) + 1
    )


def test_every_saved_file_says_that_it_is_simulated(folder):
    briefs = list((folder / "brief").iterdir())
    assert len(briefs) == 28
    for path in [*(folder / "tables").iterdir(), *(folder / "figures").iterdir(), *briefs]:
        assert b"Simulated data" in path.read_bytes(), path
    for sheet in openpyxl.load_workbook(folder / "tables.xlsx", read_only=True):
        assert (SIMULATED,) in sheet.iter_rows(max_row=3, max_col=1, values_only=True), sheet.title


def test_the_answer_is_ten_times_the_estimates(folder):
    answer = pd.read_csv(folder / "tables/answer.csv").set_index(["Area", "Method"]).sort_index()
    estimates = pd.read_parquet(folder / "estimates.parquet")
    for area, method, query in [
        (
            "Germany",
            "Pricing chain",
            "geo == 'DE' and quantity == 'passthrough_impact_corrected' and horizon == 4",
        ),
        ("Poland", "Panel VAR", "geo == 'PL' and quantity == 'passthrough' and horizon == 12"),
        (
            "Spain",
            "Factor model",
            "model == 'tvp_dfx' and geo == 'ES' and horizon == 4"
            " and quantity == 'passthrough_cumulated'",
        ),
    ]:
        expected = estimates.query(f"variable == 'hicp' and {query}")[
            ["estimate", "lower", "upper"]
        ]
        shown = answer.loc[[(area, method)]].filter(like="samples: One year")
        np.testing.assert_allclose(shown, 10 * expected)


def test_a_template_or_a_published_figure_reruns_the_page_only(plan, tmp_path, monkeypatch):
    for name in ("TEMPLATES", "PUBLISHED"):
        copy = shutil.copytree(getattr(slices, name), tmp_path / name)
        monkeypatch.setattr(slices, name, copy)
        figures, report = slices.figures(plan), slices.report(plan)
        next(copy.iterdir()).write_text("changed")
        assert slices.figures(plan) == figures
        assert slices.report(plan) != report


def test_the_report_runs_no_model_and_no_other_stage_runs_the_report():
    stages = [f"erpt.workflow.{stage}" for stage in ("series", "samples", "estimate", "merge")]
    assert not [module for module in code_digests(*stages) if module.startswith("erpt.report")]
    own = code_digests("erpt.report.stage", "erpt.report.draw.stage")
    assert [module for module in own if module.startswith("erpt.models")] == ["erpt.models.result"]
