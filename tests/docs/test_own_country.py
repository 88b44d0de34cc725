import os
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from erpt.workflow.local import prepare
from tests.docs.test_manual import blocks
from tests.shared_data import ROOT

PAGE = ROOT / "docs/own-country.md"


def write_file(folder, frequency, periods, inverted=False):
    """A quarter of each move of the rate reaches prices."""
    rng = np.random.default_rng(0)
    rate = 80 * np.exp(rng.normal(0.002, 0.02, periods).cumsum())
    prices = 16 * rate**0.25 * np.exp(rng.normal(0.005, 0.002, periods).cumsum())
    dates = pd.period_range("2005-01", periods=periods, freq=frequency).astype(str)
    header = blocks(PAGE, "csv")[0].splitlines()[0].split(",")
    table = pd.DataFrame(
        dict(zip(header, [dates, prices, 6400 / rate if inverted else rate], strict=True))
    )
    table.to_csv(folder / "kenya.csv", index=False)


def run_the_example(tmp_path):
    [settings] = blocks(PAGE, "yaml")
    assert len(settings.splitlines()) <= 6
    (tmp_path / "erpt.yaml").write_text(settings)
    program, *arguments = shlex.split(blocks(PAGE, "sh")[0])
    providers = ("EUROSTAT", "ECB", "FRED", "BIS")
    done = subprocess.run(
        [Path(sys.executable).with_name(program), *arguments],
        cwd=tmp_path,
        env=os.environ | {f"ERPT_{name}_URL": "http://127.0.0.1:9" for name in providers},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_two_columns_give_the_answer_and_the_outlook_without_a_network(tmp_path):
    write_file(tmp_path, "M", 251)
    said = run_the_example(tmp_path)
    assert "Kenya" in said
    assert "Check" not in said

    results = tmp_path / "results"
    year = pd.read_csv(results / "answer.csv").query("months == 12").squeeze()
    assert 0.15 < year["lower"] < 0.25 < year["upper"] < 0.35
    assert (year["geo"], year["end"]) == ("KE", "2025-Q3")
    held = pd.read_csv(results / "outlook.csv").query("kind == 'held'")
    assert held["period"].tolist()[::7] == ["2026-Q1", "2027-Q4"], "two months of Q4 count"
    assert (results / "brief/KE.pdf").exists()


def test_an_inverted_rate_is_doubted_in_the_terminal_and_above_the_answer(tmp_path):
    write_file(tmp_path, "M", 251, inverted=True)
    assert "the rate is inverted" in run_the_example(tmp_path)
    page = (tmp_path / "results/report.html").read_text()
    assert page.index("the rate is inverted") < page.index('<p class="headline">')


def test_quarterly_data_needs_one_more_line(tmp_path, monkeypatch):
    write_file(tmp_path, "Q", 80)
    monkeypatch.chdir(tmp_path)
    settings = yaml.safe_load(blocks(PAGE, "yaml")[0])
    settings["catalogue"] = {"cpi": {"frequency": "Q"}, "fx_usd": {"frequency": "Q"}}
    answer = prepare("regression/own_dollar/cpi", data="demo", **settings).fit().tables["answer"]
    assert answer["estimate"].tolist() == pytest.approx([0.25] * 4, abs=0.06)
