"""Status 0 means that every delivered file is whole, and is what a run from nothing would give."""

import contextlib
import json
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import zipfile

import psutil
import pytest

from tests.project import Project, economy
from tests.shared_data import ROOT

GERMANY, SVAR = "cvar/country/DE", "svarx/baseline/EA"
MODELS = ["cvar/country", "tvp_univariate/baseline/hicp", "regression/baseline/hicp"]
ESTIMATES = "results/estimates.parquet"
FROM_NOTHING = """
from erpt.config.load import folder_settings
from erpt.workflow.plan import load_plan
from tests import stages

plan = load_plan(folder_settings(), {"results": ".fresh"})
stages.estimate(plan)
stages.report(plan)
"""


def new_project(folder):
    specs = {
        "cvar": {"country": {"units": ["DE", "FR"], "rank": 2}},
        "regression": {"baseline": {"checks": False}},
    }
    project = Project(folder, own_code=True, models=MODELS, specs=specs)
    project.write_data(economy(MODELS))
    # Without a stopwatch, files can be compared byte for byte.
    project.edit("src/erpt/workflow/estimate.py", "round(seconds, 2)", "0.0")
    project.run(cores=2)
    return project


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return new_project(tmp_path_factory.mktemp("stale"))


def delivered(results):
    """The content of each file, but for the logs and the workflow's own records."""
    contents = {}
    for file in filter(lambda path: path.is_file(), results.rglob("*")):
        name = file.relative_to(results).as_posix()
        if re.match(r"\.(lock|steps|store)|logs/", name):
            continue
        if file.suffix == ".xlsx":
            with zipfile.ZipFile(file) as book:
                contents[name] = [book.read(n) for n in book.namelist() if n.startswith("xl/")]
        elif file.name == "job.json":
            contents[name] = json.loads(file.read_text()) | {"fingerprint": None}
        else:
            contents[name] = file.read_bytes()
    return contents


def owner(name):
    """The job that a file belongs to, the model for what is described, and else None."""
    found = re.match(r"(?:models|samples)/(\w+/\w+/\w+)[./]|described/(\w+)\.", name)
    return found and (found[1] or found[2])


def assert_as_from_nothing(project, history=()):
    """Against the same steps called one by one in an empty folder, with no receipt or store."""
    shutil.rmtree(fresh := project.folder / ".fresh", ignore_errors=True)
    environment = project.environment | {"PYTHONPATH": f"{project.folder / 'src'}:{ROOT}"}
    command = [sys.executable, "-c", FROM_NOTHING]
    subprocess.run(command, cwd=project.folder, env=environment, check=True, capture_output=True)
    ours, expected = delivered(project.results), delivered(fresh)
    assert {"report.html", "estimates.csv", f"models/{GERMANY}/job.json"} <= expected.keys()
    current = set(map(owner, expected))
    ours = {name: content for name, content in ours.items() if owner(name) in current}
    differing = [name for name in ours | expected if ours.get(name) != expected.get(name)]
    assert not differing, history


def truncate(file):
    with file.open("r+b") as content:
        content.truncate(file.stat().st_size // 2)


def with_a_gap(data):
    return data.query("not (series == 'gdp' and geo == 'DE' and period == '2010-Q3')")


def until(process, words):
    """Read a run's output up to a line, and return its workers."""
    for line in process.stdout:
        if re.search(words, line):
            break
    with contextlib.suppress(psutil.NoSuchProcess):
        return psutil.Process(process.pid).children(recursive=True)
    return []


def test_a_failure_fails_again_names_its_cause_once_and_marks_the_old_report(project):
    whole = project.read_data()
    project.write_data(with_a_gap(whole))
    for erpt in (True, False):
        done = project.attempt("--cores", 2, erpt=erpt)
        assert done.returncode != 0
        cause, old = done.stdout.splitlines()[-2:]
        assert cause.startswith(f"erpt: The sample of {GERMANY}: gdp (DE) has no value for 2010-Q3")
        assert old == "The old report results/report.html is out of date."
        assert done.stdout.count("has no value for") == 1
        assert "Traceback" not in done.stdout
        project.settings["seed"] = 2
    assert (project.results / "report.html").read_text().count("report is out of date") == 1

    project.write_data(whole)
    del project.settings["seed"]
    assert not project.run()[0]
    assert "out of date" not in (project.results / "report.html").read_text()


def test_what_is_damaged_is_made_again(project):
    before = delivered(project.results)
    for name in ("estimates.csv", "jobs.csv", "tables.xlsx", "series/inventory.csv"):
        (project.results / name).unlink()
    shutil.rmtree(project.results / "figures")
    for name in ("tables/of-an-old-specification.csv", "series/.of-a-killed-run.partial"):
        (project.results / name).touch()
    for name in ("report.html", f"models/{GERMANY}/estimates.parquet", ".steps/answer.json"):
        truncate(project.results / name)
    assert project.run()[0] == {GERMANY}
    assert delivered(project.results) == before


def test_no_worker_outlives_a_killed_run(project):
    project.settings["effort"] = 50
    with project.start("--cores", 2, f"results/models/{SVAR}/job.json") as run:
        log = project.results / f"logs/models/{SVAR}.log"
        log.unlink()
        while not log.exists():
            with pytest.raises(subprocess.TimeoutExpired):
                run.wait(0.05)
        workers = psutil.Process(run.pid).children(recursive=True)
        run.kill()
    project.settings["effort"] = 0.02
    assert workers
    _, alive = psutil.wait_procs(workers, timeout=1)
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in alive)


def test_ctrl_c_prints_one_line(project):
    # The kill above can cut one of Snakemake's records short, of which the next run warns.
    shutil.rmtree(project.folder / ".snakemake")
    project.settings["effort"] = 50
    with project.start(erpt=True, start_new_session=True) as run:
        for process in (psutil.Process(run.pid), *until(run, "depreciation")):
            process.send_signal(signal.SIGINT)
        said = run.stdout.read().splitlines()
    project.settings["effort"] = 0.02
    assert run.returncode != 0
    [line] = [line for line in said if not line.startswith("[")]
    assert line.startswith("Stopped.")


class Mishaps:
    """Things that a user does, or that happen to one."""

    def __init__(self, project, seed):
        self.project, self.random = project, random.Random(seed)

    def setting(self):
        settings, choice = self.project.settings, self.random.choice
        specs = settings["specs"]
        place, key, values = choice(
            [
                (settings, "seed", [1, 2]),
                (settings, "effort", [0.02, 0.03]),
                (settings, "models", [MODELS, ["cvar/country", SVAR]]),
                (settings, "scenario", [{}, {"PL": [10]}]),
                (specs["cvar"]["country"], "units", [["DE"], ["DE", "FR"], ["FI", "DE"]]),
                (specs["cvar"]["country"], "title", ["One", "Another"]),
                (specs, "svarx", [{}, {"baseline": {"lags": 1}}]),
                (specs["regression"]["baseline"], "lags", [3, 4]),
            ]
        )
        place[key] = choice([value for value in values if value != place.get(key)])

    def revision(self):
        data = self.project.read_data()
        series = self.random.choice(["hicp", "hicp_core", "gdp", "neer"])
        data.loc[(data["series"] == series) & data["period"].str.match("2011"), "value"] *= 1.002
        self.project.write_data(data)

    def own_file(self):
        oil = self.project.read_data().query("series == 'oil'")
        oil["value"] *= [self.random.uniform(0.99, 1.01) for _ in oil.index]
        oil.to_csv(file := self.project.folder / "oil.csv", index=False)
        os.utime(file, (0, 0))
        self.project.settings["files"] = {"oil": file.name}

    def code(self):
        module, old, new = self.random.choice(
            [
                ("estimate", '"flag": fit.flag', '"flag": "edited " + fit.flag'),
                ("merge", '"title": title', '"title": "Edited " + title'),
                ("samples", "sample.frame.reset_index", "sample.frame.mul(1.01).reset_index"),
            ]
        )
        path = f"src/erpt/workflow/{module}.py"
        undo = new in (self.project.folder / path).read_text()
        self.project.edit(path, *((new, old) if undo else (old, new)))

    def damage(self):
        for top in self.random.sample(sorted(self.project.results.iterdir()), 4):
            files = sorted(path for path in (top, *top.rglob("*")) if path.is_file())
            if files:
                self.random.choice([truncate, type(top).unlink])(self.random.choice(files))

    def deletion(self):
        folders = [".snakemake", *(f"results/{n}" for n in (".store", ".steps", "models/cvar"))]
        shutil.rmtree(self.project.folder / self.random.choice(folders), ignore_errors=True)

    def failure(self):
        whole = self.project.read_data()
        self.project.write_data(with_a_gap(whole))
        assert self.project.attempt("--cores", 2).returncode != 0
        self.project.write_data(whole)

    def kill(self):
        with self.project.start("--cores", 2) as run:
            until(run, rf"^\[([{self.random.randint(2, 9)}-9]|\d\d)/")
            run.kill()

    def part(self):
        self.project.run(self.random.choice([ESTIMATES, f"results/models/{SVAR}/job.json"]))

    def some(self):
        """Two changes, a run that does not end well or does not do everything, and two more."""
        edits = [self.setting, self.setting, self.setting, self.revision, self.own_file, self.code]
        first, second, *others = self.random.sample([*edits, self.damage, self.deletion], 4)
        run = self.random.choice([self.failure, self.kill, self.kill, self.part])
        return [first, second, run, *others]


def endure(project, seed, rounds):
    mishaps, history = Mishaps(project, seed), []
    for some in [mishaps.some() for _ in range(rounds)]:
        for mishap in some:
            history.append(mishap.__name__)
            mishap()
        project.run(cores=2)
        assert_as_from_nothing(project, history)
    return history


def test_a_random_sequence_of_edits_failures_kills_and_deletions(project):
    history = endure(project, seed=35, rounds=2)
    assert len(set(history)) == 8, "the seed is one that has all kinds of change, and of bad end"


@pytest.mark.full_calibration
def test_a_long_random_sequence(tmp_path):
    endure(new_project(tmp_path), seed=1, rounds=10)
