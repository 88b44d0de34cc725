"""What `erpt run` shows, and where it runs."""

import os
import pty
import re
import subprocess
from contextlib import suppress

import pytest

from tests.project import Project, economy

JOB = "regression/baseline/hicp"
QUICK = {"models": [JOB], "specs": {"regression": {"baseline": {"checks": False}}}}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Data in the working folder, a read-only home, a wrong number and a stale series."""
    project = Project(tmp_path_factory.mktemp("terminal"), **QUICK)
    del project.settings["effort"]
    data = economy([JOB]).query("not (series == 'hicp' and geo == 'LU' and period > '2020')")
    data.loc[data.eval("series == 'neer' and geo == 'PL' and period == '2010-05'"), "value"] *= 4
    data.to_parquet(project.folder / "series.parquet")
    project.environment.pop("XDG_CACHE_HOME", None)
    project.environment["HOME"] = "/proc/home"  # where not even root can write
    for provider in ("EUROSTAT", "ECB", "FRED", "BIS"):
        project.environment[f"ERPT_{provider}_URL"] = "http://127.0.0.1:9"
    return project


ARGUMENTS = ("--config", "data=.", "--quick", "--config", "countries=Poland")


def test_piped_it_prints_plain_lines_the_answer_and_the_reports_path(project):
    done = project.attempt(*ARGUMENTS, erpt=True)
    assert done.returncode == 0, done.stdout
    lines = done.stdout.splitlines()
    assert len(lines) < 20
    assert "\x1b" not in done.stdout
    [answer] = [number for number, line in enumerate(lines) if "after one year" in line]
    assert "Poland" in lines[answer]
    assert any(line.endswith("report: done") for line in lines[answer:])
    assert any(line.startswith("Check: ") and "PL" in line for line in lines), lines
    assert any(line.startswith("Note: ") and "hicp" in line for line in lines), lines
    assert re.fullmatch(r"\d jobs?: \d skipped, 0 inconclusive, \d flagged\.", lines[-2])
    assert lines[-1] == f"Report: {project.results / 'report.html'}"
    assert "Quick run" in (project.results / "report.html").read_text()
    for name in ("brief/PL.pdf", "answer.csv", "outlook.csv", "claims.csv"):
        assert (project.results / name).stat().st_size


def test_data_in_the_working_folder_is_not_changed_by_the_results(project):
    done = project.attempt(*ARGUMENTS, "--verbose", erpt=True)
    assert done.returncode == 0, done.stdout
    assert "Nothing to be done" in done.stdout
    assert "after one year" in done.stdout


def test_bare_snakemake_counts_both_config_options_too_and_needs_no_home(project):
    words = ["--config", "data=.", "effort=0.05", "--cores", 1, "--config", "countries=Poland"]
    done = project.attempt(*words)
    assert "Nothing to be done" in done.stdout
    assert "after one year" in done.stdout
    assert done.stdout.endswith(f"Report: {project.results / 'report.html'}\n")


def test_a_bad_setting_or_target_ends_with_its_cause(project):
    done = project.attempt(*ARGUMENTS, "--config", "data=gone", erpt=True)
    assert done.returncode != 0
    assert done.stdout.splitlines()[1:] == [
        "The old report results/report.html may be out of date."
    ]
    done = project.attempt("results/brief/BR.pdf", *ARGUMENTS, "--latency-wait", 0, erpt=True)
    assert done.returncode != 0
    assert done.stdout.splitlines()[-1].startswith("erpt: These settings do not make brief/BR.pdf")


def test_on_a_screen_it_shows_one_bar(project):
    screen, terminal = pty.openpty()
    command = project.command("results/answer.csv", *ARGUMENTS, "--forcerun", "answer", erpt=True)
    options = {"stdout": terminal, "stderr": terminal, "cwd": project.folder}
    with subprocess.Popen(command, env=project.environment | {"TERM": "xterm"}, **options) as run:
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # which is how a terminal's output ends
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert run.returncode == 0, shown
    assert b"0/1" in shown
    assert b"after one year" in shown
    assert b": done" not in shown
