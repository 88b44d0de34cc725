"""The manual's examples run, its links lead somewhere, and its generated page is current."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from erpt.models.svar.fit import fit
from erpt.workflow.local import prepare
from erpt.workflow.plan import load_plan
from tests.docs import generate
from tests.shared_data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def test_the_settings_reference_is_current():
    assert generate.PAGE.read_text() == generate.page(), "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(), re.MULTILINE)
            slugs = {re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings}
            assert re.sub(r"-\d$", "", anchor) in slugs, f"{target}#{anchor}"


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
def test_python_examples(page):
    names = {}
    for code in blocks(page, "python"):
        exec(code, names)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "yaml")], ids=lambda p: p.name)
def test_settings_examples_are_valid(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for text in blocks(page, "yaml"):
        settings = yaml.safe_load(text)
        for name in re.findall(r"\w+\.(?:csv|xlsx?)\b", text):
            Path(name).touch()
        if isinstance(settings, dict) and settings.keys() & {"specs", "files", "catalogue"}:
            assert load_plan(settings).jobs


def test_from_a_csv_file_and_a_table_of_restrictions_to_a_report(tmp_path, monkeypatch):
    page = ROOT / "docs/own-model.md"
    # Shocks with the page's signs. The exchange rate shock's pass-through is 0.2.
    impact = [[0.6, 0, 0, 0], [-0.3, 0.3, -0.2, 0.4], [0, 0.3, 0.4, 0.2], [0, -0.5, -0.8, 2]]
    shocks = np.random.default_rng(0).normal(size=(100, 4))
    changes = shocks @ np.transpose(impact)
    changes[:, 0] += np.diff(0.4 * shocks[:, 1] - 0.3 * shocks[:, 2], prepend=0)
    output, prices, _, zloty = 100 * np.exp(changes.cumsum(axis=0).T / 100)
    dates = pd.period_range("2000Q1", periods=100, freq="Q").strftime("%Y-Q%q")
    header = blocks(page, "csv")[0].splitlines()[0].split(",")
    columns = [dates, output, prices, zloty, 5 + changes[:, 2]]
    pd.DataFrame(dict(zip(header, columns, strict=True))).to_csv(tmp_path / "PL.csv", index=False)
    (tmp_path / "erpt.yaml").write_text(settings := blocks(page, "yaml")[0])

    program, *arguments = shlex.split(blocks(page, "sh")[0])
    nowhere = {f"ERPT_{name}_URL": "http://127.0.0.1:9" for name in ("EUROSTAT", "ECB", "FRED")}
    command = [Path(sys.executable).with_name(program), *arguments]
    subprocess.run(command, cwd=tmp_path, env=os.environ | nowhere, check=True)

    assert pd.read_csv(tmp_path / "results/jobs.csv")["status"].tolist() == ["ok"]
    assert "Pass-through from the zloty" in (tmp_path / "results/report.html").read_text()
    estimates = pd.read_csv(tmp_path / "results/estimates.csv")
    own = "quantity == 'passthrough_impact' and shock == 'exchange_rate'"
    row = estimates.query(own).iloc[0]
    assert 0 < row["lower"] < 0.2 < row["upper"]

    monkeypatch.chdir(tmp_path)
    job = prepare("svar/poland/PL", data="demo", effort=0.1, **yaml.safe_load(settings))
    assert not job.fit().notes
    noise = job.sample.assign(fx=np.roll(job.sample["fx"].fillna(0), 40))
    row = fit(noise, job.spec, seed=0).estimates.query(own).iloc[0]
    assert row["lower"] < 0 < row["upper"] < 0.2


def test_the_factor_model_takes_a_shock_from_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dates = pd.period_range("2000Q1", "2015Q4", freq="Q").strftime("%Y-Q%q")
    shock = np.random.default_rng(0).normal(size=len(dates))
    pd.DataFrame({"date": dates, "shock": shock}).to_csv("shock.csv", index=False)
    settings = yaml.safe_load(blocks(ROOT / "docs/own-model.md", "yaml")[-1])

    job = prepare("tvp_dfx/mine/hicp", data="demo", effort=0.1, **settings)
    np.testing.assert_allclose(job.shock.median, shock)
    assert job.notes[0] == "the sample ends in 2015-Q4, set by my_shock"
    estimates = job.fit().estimates
    by_quantity = estimates.query("geo == 'DE'").groupby("quantity")["estimate"]
    sensitivity, passthrough = map(by_quantity.get_group, ("sensitivity", "passthrough"))
    assert set(estimates.query("quantity == 'passthrough'")["shock"]) == {"my_shock"}
    np.testing.assert_allclose(passthrough, -sensitivity / 1.5, atol=1e-5)
