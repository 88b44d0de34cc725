"""The workflow as a user meets it: bad input, missing data, and what a job records."""

import hashlib
import json
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from erpt.workflow.local import prepare
from erpt.workflow.merge import convergence_flag
from tests.project import Project, economy

JOBS = ["tvp_dfx/baseline/hicp", "cvar/awm", "cvar/country/DE", "cvar/country/FR"]


@pytest.fixture(scope="module")
def ragged(tmp_path_factory):
    """No oil, no Area-Wide Model, and French output that never moves."""
    data = economy(JOBS)
    data = data[~data["series"].str.match("oil|awm")]
    data.loc[data.eval("series == 'gdp' and geo == 'FR'"), "value"] = 100.0
    specs = {"cvar": {"country": {"rank": 1}}}
    project = Project(tmp_path_factory.mktemp("ragged"), models=JOBS, specs=specs)
    project.write_data(data)
    project.run()
    return project


def test_jobs_without_an_estimate_have_a_reason_and_the_rest_goes_on(ragged):
    jobs = ragged.jobs()
    assert list(jobs)[:7] == ["model", "spec", "unit", "status", "reason", "start", "end"]
    assert (jobs["status"] + ": " + jobs["reason"].fillna("")).to_dict() == {
        "svarx/baseline/EA": "skipped: no data for oil (WORLD)",
        "tvp_dfx/baseline/hicp": "skipped: svarx/baseline/EA gave no shock",
        "cvar/awm/EA": "skipped: no data for awm_hex (EA)",
        "cvar/country/DE": "ok: ",
        "cvar/country/FR": "inconclusive: gdp is constant over the sample",
    }
    assert "gdp is constant over the sample" in (ragged.results / "report.html").read_text()
    estimates = ragged.estimates()
    columns = "model spec geo quantity variable shock horizon period estimate lower upper"
    assert list(estimates) == columns.split()
    assert set(estimates["geo"]) == {"DE"}
    assert np.isfinite(estimates["estimate"]).all()


def test_the_run_ends_with_the_counts_and_the_reports_path(ragged):
    counts, path = ragged.said.splitlines()[-2:]
    assert counts.startswith("5 jobs: 3 skipped, 1 inconclusive, ")
    assert path == f"Report: {ragged.results / 'report.html'}"


def test_a_jobs_record_repeats_its_numbers(ragged):
    record = json.loads((ragged.results / "models/cvar/country/DE/job.json").read_text())
    sample = ragged.results / "samples/cvar/country/DE.parquet"
    assert record["sample_sha256"] == hashlib.sha256(sample.read_bytes()).hexdigest()
    job = prepare("cvar/country/DE", **{**ragged.settings, "data": str(ragged.folder / "data")})
    assert (record["seed"], record["settings"]) == (job.seed, job.spec.model_dump(mode="json"))
    stored = ragged.estimates().drop(columns=["model", "spec"])
    pd.testing.assert_frame_equal(stored, job.fit().estimates)


def test_a_second_run_in_the_same_folder_is_refused(ragged):
    hold = "from erpt.workflow.lock import *; lock_until_exit(Path('results')); print(); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-uc", hold], cwd=ragged.folder, **pipes) as first:
        first.stdout.readline()
        second = ragged.attempt("--cores", 1, "--forcerun", "merge")
        first.communicate(b"\n")
    assert second.returncode != 0
    assert "Another run is writing to results" in second.stdout


def test_a_bad_setting_gets_one_message_before_any_job(tmp_path):
    done = Project(tmp_path).attempt("--cores", 1, "--config", "data=demo", "models=[cvr]")
    assert done.returncode != 0
    assert "erpt: Bad setting models: got 'cvr'; allowed: " in done.stdout
    assert "Traceback" not in done.stdout
    assert not (tmp_path / "results").exists()


def test_the_linter_has_no_remark(tmp_path):
    done = Project(tmp_path, data="demo").attempt("--lint")
    remarks = set(re.findall(r"^ +\* (.*):$", done.stdout, re.MULTILINE))
    assert not remarks, done.stdout


@pytest.mark.parametrize(
    ("changes", "flag"),
    [
        ({}, ""),
        ({"rhat": 1.06}, "R-hat 1.060"),
        ({"rhat": np.nan}, "R-hat nan"),
        ({"ess_tail": 399}, "399 effective draws (tail)"),
        ({"weight_ess": 12.3}, "12 effective draws (weights)"),
    ],
)
def test_convergence_flags(changes, flag):
    fine = {"rhat": 1.05, "ess_bulk": 400, "ess_tail": 400, "weight_ess": None}
    assert convergence_flag(fine | changes) == flag
