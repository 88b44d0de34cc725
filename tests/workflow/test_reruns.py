"""What each kind of change reruns, on the real DAG. Each test leaves the estimates current."""

import contextlib
import os
import shutil
import signal
import subprocess
import time

import pandas as pd
import psutil
import pytest

from erpt.config.load import load_settings
from erpt.sources.demo import simulate
from tests.project import Project

SVAR, FACTOR = "svarx/baseline/EA", "tvp_dfx/baseline/hicp"
PANEL, LATEST_PANEL = "panel_bvar/baseline/CEE", "panel_bvar/latest/CEE"
GERMANY, FRANCE = "cvar/country/DE", "cvar/country/FR"
ESTIMATES = "results/estimates.parquet"
NOTHING = (set(), set())


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(
        tmp_path_factory.mktemp("reruns"),
        own_code=True,
        data="data",
        models=[SVAR, FACTOR, "cvar/country", PANEL, LATEST_PANEL],
        specs={"cvar": {"country": {"units": ["DE", "FR"], "rank": 2}}},
    )
    data = simulate(load_settings().catalogue, seed=1)[["series", "geo", "period", "value"]]
    (project.folder / "data").mkdir()
    data.to_parquet(project.folder / "all.parquet")
    write_data(project, data[data["period"] < "2026"])
    project.run()
    return project


def read_data(project):
    return pd.read_parquet(project.folder / "data/series.parquet")


def write_data(project, data):
    file = project.folder / "data/series.parquet"
    data.to_parquet(file)
    os.utime(file, (0, 0))  # as a file unpacked from an archive may be


def test_nothing_or_a_comment_reruns_nothing(project):
    assert project.run(ESTIMATES) == NOTHING
    for module in ("core/dense.py", "series/sample.py", "models/svar/fit.py"):
        project.edit(f"src/erpt/{module}", '"""', '# A comment.\n"""Reworded. ')
    assert project.run(ESTIMATES) == NOTHING


def test_a_setting_reruns_its_job_and_those_that_use_its_shock(project):
    project.settings["specs"]["svarx"] = {"baseline": {"lags": 1}}
    jobs, rules = project.run()
    assert jobs == {SVAR, FACTOR}
    assert {"merge", "report"} <= rules


def test_a_sample_setting_reruns_its_job_alone(project):
    project.settings["specs"]["panel_bvar"] = {"latest": {"sample": {"start": "2003-01"}}}
    assert project.run(ESTIMATES)[0] == {LATEST_PANEL}


def test_a_country_added_runs_alone_and_a_country_removed_is_no_longer_shown(project):
    units = project.settings["specs"]["cvar"]["country"]["units"]
    units.append("FI")
    assert project.run()[0] == {"cvar/country/FI"}
    assert "cvar/country/FI" in project.jobs().index
    report = (project.results / "report.html").read_text()

    units.remove("FI")
    jobs, rules = project.run()
    assert not jobs
    assert {"merge", "report"} <= rules
    assert "cvar/country/FI" not in project.jobs().index
    assert set(project.estimates().query("model == 'cvar'")["geo"]) == {"DE", "FR"}
    assert (project.results / "report.html").read_text().count("Finland") < report.count("Finland")


def test_a_models_logic_reruns_its_jobs(project):
    with (project.folder / "src/erpt/models/cvar/fit.py").open("a") as module:
        module.write("\nEDITED = True\n")
    assert project.run(ESTIMATES) == ({GERMANY, FRANCE}, {"compile", "merge"})


def test_a_kernels_logic_reruns_its_callers_with_fresh_machine_code(project):
    before = project.estimates().query("model == 'tvp_dfx'")
    project.edit("src/erpt/models/tvp_dfx/steps.py", "return 2.0 *", "return 4.0 *")
    assert project.run(ESTIMATES)[0] == {FACTOR}
    assert not project.estimates().query("model == 'tvp_dfx'").equals(before)


@pytest.mark.parametrize("pattern", ["*.py", "*.html*"])
def test_plotting_code_or_a_template_reruns_only_the_report(project, pattern):
    project.run()
    file = max((project.folder / "src/erpt/report").rglob(pattern), key=os.path.getsize)
    file.write_text(file.read_text() + "\nEDITED = True\n")
    jobs, rules = project.run()
    assert not jobs
    assert "report" in rules
    assert rules <= {"figures", "replication", "report"}


def test_a_revision_reruns_only_the_jobs_whose_sample_holds_it(project):
    data = read_data(project)
    data.loc[data.eval("series == 'ppi' and geo == 'PL' and period == '2010-05'"), "value"] *= 1.01
    write_data(project, data)
    assert project.run(ESTIMATES)[0] == {PANEL, LATEST_PANEL}
    assert project.run(ESTIMATES) == NOTHING


def test_the_same_numbers_again_rerun_no_estimation(project):
    write_data(project, read_data(project).iloc[::-1])
    jobs, rules = project.run(ESTIMATES)
    assert "series" in rules
    assert not jobs


def test_a_changed_setting_is_not_overlooked_when_the_sample_comes_out_the_same(project):
    write_data(project, read_data(project).iloc[::-1])
    project.settings["specs"]["tvp_dfx"] = {"baseline": {"chains": 2}}
    assert project.run(ESTIMATES)[0] == {FACTOR}


def test_a_new_month_reruns_only_the_latest_jobs(project):
    january = pd.read_parquet(project.folder / "all.parquet").query("period == '2026-01'")
    write_data(project, pd.concat([read_data(project), january]))
    assert project.run(ESTIMATES)[0] == {LATEST_PANEL}
    assert project.jobs().loc[LATEST_PANEL, "end"] == "2026-01"


def test_a_killed_run_resumes_and_one_core_gives_the_same_estimates(project):
    before = project.estimates()
    shutil.rmtree(project.results)
    run = subprocess.Popen(
        project.command("--cores", 8),
        cwd=project.folder,
        env=project.environment,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    while run.poll() is None and not list(project.results.glob("models/*/*/*/estimates.parquet")):
        time.sleep(0.01)
    started = psutil.Process(run.pid).children(recursive=True)
    os.killpg(run.pid, signal.SIGKILL)
    for process in started:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()
    assert run.wait() == -signal.SIGKILL

    project.run(ESTIMATES, cores=1)
    pd.testing.assert_frame_equal(project.estimates(), before, check_exact=True)


def test_results_are_not_trusted_once_snakemakes_records_are_gone(project):
    shutil.rmtree(project.folder / ".snakemake")
    project.settings["seed"] = 2
    assert project.run(ESTIMATES)[0] == set(project.jobs().index)
