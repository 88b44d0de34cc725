"""What each kind of change reruns, on the real DAG. Each test leaves the estimates current."""

import os
import re
import shutil

import pandas as pd
import pytest

from tests.project import Project, economy

SVAR, FACTOR = "svarx/baseline/EA", "tvp_dfx/baseline/hicp"
PANEL, LATEST_PANEL = "panel_bvar/baseline/CEE", "panel_bvar/latest/CEE"
GERMANY, FRANCE = "cvar/country/DE", "cvar/country/FR"
ESTIMATES = "results/estimates.parquet"
NOTHING = (set(), set())
MODELS = [SVAR, FACTOR, "cvar/country", PANEL, LATEST_PANEL]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    specs = {"cvar": {"country": {"units": ["DE", "FR"], "rank": 2}}}
    specs["tvp_dfx"] = {"baseline": {"title": "=1+1"}}
    project = Project(tmp_path_factory.mktemp("reruns"), own_code=True, models=MODELS, specs=specs)
    project.settings["catalogue"] = {"gdp": {"title": "=2+2"}}
    project.write_data(economy(MODELS).query("period < '2026'"))
    project.run(cores=2)
    return project


def test_a_title_is_no_formula_in_a_table_and_stands_as_given_in_the_report(project):
    assert project.jobs().loc[FACTOR, "title"] == "'=1+1"
    inventory = (project.results / "series/inventory.csv").read_text()
    assert inventory.count("=2+2") == inventory.count("'=2+2") > 0
    assert "baseline: =1+1" in (project.results / "report.html").read_text()


def test_a_comment_or_the_loss_of_snakemakes_records_reruns_nothing(project):
    for module in ("core/dense.py", "series/sample.py", "models/svar/fit.py"):
        project.edit(f"src/erpt/{module}", '"""', '# A comment.\n"""Reworded. ')
    shutil.rmtree(project.folder / ".snakemake")
    assert project.run() == NOTHING
    assert "Nothing to be done" in project.said
    assert project.said.endswith(f"Report: {project.results / 'report.html'}\n")


def test_a_setting_reruns_its_job_and_those_that_use_its_shock(project):
    project.settings["specs"]["svarx"] = {"baseline": {"lags": 1}}
    before = {file: file.stat().st_mtime_ns for file in project.results.rglob("*.*")}
    dry = project.attempt("--dry-run")
    assert "rule svarx:" in dry.stdout
    assert "rule cvar:" not in dry.stdout
    assert dry.stdout.endswith(f"Due: {SVAR}.\nDue if what they read changes: {FACTOR}.\n")
    touched = project.attempt("--touch", "--cores", 1)
    assert touched.returncode != 0
    assert "--touch cannot make them current" in touched.stdout
    assert before == {file: file.stat().st_mtime_ns for file in project.results.rglob("*.*")}

    assert project.run(ESTIMATES) == ({SVAR, FACTOR}, {"samples", "merge"})
    assert "out of date" in (project.results / "report.html").read_text()


def test_a_sample_setting_reruns_its_job_alone(project):
    project.settings["specs"]["panel_bvar"] = {"latest": {"sample": {"start": "2003-01"}}}
    other = project.results / f"models/{PANEL}/estimates.parquet"
    written = other.stat().st_mtime_ns
    assert project.run(ESTIMATES)[0] == {LATEST_PANEL}
    assert other.stat().st_mtime_ns == written


def test_a_country_added_runs_alone_and_a_country_removed_is_no_longer_shown(project):
    units = project.settings["specs"]["cvar"]["country"]["units"]
    units.append("FI")
    jobs, stages = project.run("results/report.html")
    assert jobs == {"cvar/country/FI"}
    assert "figures" in stages, "the page speaks of them"
    assert "cvar/country/FI" in project.jobs().index
    report = (project.results / "report.html").read_text()

    units.remove("FI")
    jobs, rules = project.run()
    assert not jobs
    assert {"merge", "report"} <= rules
    assert "cvar/country/FI" not in project.jobs().index
    assert (project.results / "models/cvar/country/FI/estimates.parquet").exists()
    assert "also holds cvar/country/FI, from an earlier run" in project.said
    assert set(project.estimates().query("model == 'cvar'")["geo"]) == {"DE", "FR"}
    assert (project.results / "report.html").read_text().count("Finland") < report.count("Finland")


def test_a_models_logic_reruns_its_jobs(project):
    with (project.folder / "src/erpt/models/cvar/fit.py").open("a") as module:
        module.write("\nEDITED = True\n")
    assert project.run(ESTIMATES) == ({GERMANY, FRANCE}, {"compile", "merge"})


def test_plotting_code_reruns_only_the_report(project):
    file = max((project.folder / "src/erpt/report/draw").glob("*.py"), key=os.path.getsize)
    project.run()
    file.write_text(file.read_text() + "\nEDITED = True\n")
    jobs, stages = project.run()
    assert not jobs
    assert "figures" in stages <= {"figures", "report"}


def test_a_revision_reruns_only_the_jobs_whose_sample_holds_it(project):
    data = project.read_data()
    revised = data.eval("series == 'ppi_total' and geo == 'PL' and period == '2010-05'")
    data.loc[revised, "value"] *= 1.01
    project.write_data(data)
    assert project.run(ESTIMATES)[0] == {PANEL, LATEST_PANEL}


def test_the_same_numbers_again_rerun_no_estimation(project):
    project.write_data(project.read_data().iloc[::-1])
    assert project.run(ESTIMATES) == (set(), {"series"})


def test_a_new_month_reruns_only_the_latest_jobs(project):
    january = economy(MODELS).query("period == '2026-01'")
    project.write_data(pd.concat([project.read_data(), january]))
    assert project.run(ESTIMATES)[0] == {LATEST_PANEL}
    assert project.jobs().loc[LATEST_PANEL, "end"] == "2026-01"


def test_other_effort_and_back_estimates_nothing(project):
    before = project.estimates()
    project.settings["effort"] = 0.2
    assert GERMANY in project.run(f"results/models/{GERMANY}/job.json", ESTIMATES)[0]
    assert not project.estimates().equals(before)
    project.settings["effort"] = 0.02
    assert not project.run(ESTIMATES)[0]
    pd.testing.assert_frame_equal(project.estimates(), before, check_exact=True)


def test_a_path_as_target_makes_that_much_and_is_never_taken_on_trust(project):
    project.settings["seed"] = 2
    project.settings["specs"]["panel_bvar"] = {"latest": {"sample": {"start": "2004-01"}}}
    targets = [f"models/{FRANCE}/estimates.parquet", f"samples/{LATEST_PANEL}.parquet"]
    assert project.run(*(f"results/{path}" for path in targets)) == ({FRANCE}, {"samples"})
    assert pd.read_parquet(project.results / targets[1])["period"].iloc[0] == "2004-01"

    removed = project.attempt("--cores", 1, "--", "results/models/cvar/country/FI/job.json")
    assert removed.returncode != 0
    assert "These settings do not make models/cvar/country/FI/job.json" in removed.stdout
    project.settings["seed"] = 1


def test_a_path_can_be_forced_and_the_run_started_from_another_folder(project):
    project.run(ESTIMATES)
    assert project.run(ESTIMATES, options=["--force"]) == (set(), {"merge"})
    options = ["--forcerun", f"results/models/{FRANCE}/job.json", "--directory", project.folder]
    done = project.attempt(ESTIMATES, *options, erpt=True, cwd=project.folder.parent)
    assert done.returncode == 0, done.stdout
    assert re.findall(r"(\S+): done", done.stdout)[0] == FRANCE
    assert GERMANY not in done.stdout
    assert "6 jobs: " in done.stdout


def test_forced_jobs_are_estimated_again_and_any_cores_give_the_same_numbers(project):
    project.run(ESTIMATES)
    before = project.estimates()
    jobs, _ = project.run(ESTIMATES, cores=8, options=["--forceall"])
    assert jobs == set(project.jobs().index)
    pd.testing.assert_frame_equal(project.estimates(), before, check_exact=True)
