"""A working folder in which tests run the real workflow."""

import os
import re
import shutil
import subprocess
import sys
from functools import cache

import pandas as pd
import yaml

from erpt.config.load import load_settings
from erpt.sources.demo import simulate
from erpt.workflow.plan import load_plan
from tests.shared_data import ROOT

ERPT = "import sys; from erpt.cli.main import main; sys.exit(main())"
CORE_JOBS = [
    "svarx/baseline/EA",
    "tvp_dfx/baseline/hicp",
    "cvar/country/DE",
    "panel_bvar/baseline/CEE",
]


@cache
def _economy():
    return simulate(load_settings().catalogue, seed=1)[["series", "geo", "period", "value"]]


def economy(models):
    """Simulated series for these jobs alone, which are quick to read."""
    needed = load_plan({"data": "demo", "models": models}).needed
    return _economy()[_economy()["series"].isin(needed)].copy()


class Project:
    """With `own_code`, the folder holds a copy of the workflow and package that tests may edit."""

    def __init__(self, folder, own_code=False, **settings):
        self.folder = folder
        self.results = folder / "results"
        self.settings = {"effort": 0.02, "results": "results", **settings}
        self.environment = dict(os.environ)
        self.said = ""
        self.snakefile = ROOT / "Snakefile"
        folder.mkdir(exist_ok=True)
        if own_code:
            for part in ("rules", "scripts", "config", "profiles", "src"):
                shutil.copytree(ROOT / part, folder / part)
            self.snakefile = shutil.copy(self.snakefile, folder)
            self.environment["PYTHONPATH"] = str(folder / "src")

    def command(self, *arguments, erpt=False):
        """Bare Snakemake, or `erpt run`."""
        (self.folder / "erpt.yaml").write_text(yaml.safe_dump(self.settings, sort_keys=False))
        start = ["-c", ERPT, "run"] if erpt else ["-m", "snakemake", "-s", str(self.snakefile)]
        return [sys.executable, *start, *map(str, arguments)]

    def start(self, *arguments, prefix=(), erpt=False, **options):
        return subprocess.Popen(
            [*prefix, *self.command(*arguments, erpt=erpt)],
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **{"cwd": self.folder, **options},
        )

    def attempt(self, *arguments, **options):
        with self.start(*arguments, **options) as process:
            try:
                self.said = process.communicate(timeout=900)[0]
            finally:
                process.kill()
        return subprocess.CompletedProcess(process.args, process.returncode, self.said)

    def run(self, *targets, cores=1, options=()):
        """Run Snakemake; return the jobs that it estimated, and the other stages that did work."""
        done = self.attempt(*options, "--cores", cores, "--", *targets)
        assert done.returncode == 0, done.stdout[-4000:]
        steps = set(re.findall(r"^\[\d+/\d+\] (\S+): done$", done.stdout, re.MULTILINE))
        jobs = {step for step in steps if step.count("/") == 2}
        return jobs, {step.partition("/")[0] for step in steps - jobs}

    def read_data(self):
        return pd.read_parquet(self.folder / "data/series.parquet")

    def write_data(self, data):
        (self.folder / "data").mkdir(exist_ok=True)
        data.to_parquet(file := self.folder / "data/series.parquet")
        os.utime(file, (0, 0))  # as a file unpacked from an archive may be
        self.settings["data"] = "data"

    def edit(self, path, old, new):
        file = self.folder / path
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new, 1))

    def estimates(self):
        return pd.read_parquet(self.results / "estimates.parquet")

    def jobs(self):
        jobs = pd.read_csv(self.results / "jobs.csv")
        return jobs.set_index(jobs["model"] + "/" + jobs["spec"] + "/" + jobs["unit"])
