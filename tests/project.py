"""A working folder in which tests run the real workflow."""

import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import yaml

from tests.shared_data import ROOT

CORE_JOBS = [
    "svarx/baseline/EA",
    "tvp_dfx/baseline/hicp",
    "cvar/country/DE",
    "panel_bvar/baseline/CEE",
]


class Project:
    """With `own_code`, the folder holds a copy of the workflow and package that tests may edit."""

    def __init__(self, folder, own_code=False, **settings):
        self.folder = folder
        self.results = folder / "results"
        self.settings = {"effort": 0.02, "results": "results", **settings}
        self.environment = dict(os.environ)
        self.snakefile = ROOT / "Snakefile"
        folder.mkdir(exist_ok=True)
        if own_code:
            for part in ("rules", "scripts", "config", "profiles", "src"):
                shutil.copytree(ROOT / part, folder / part)
            self.snakefile = shutil.copy(self.snakefile, folder)
            self.environment["PYTHONPATH"] = str(folder / "src")

    def command(self, *arguments):
        (self.folder / "erpt.yaml").write_text(yaml.safe_dump(self.settings, sort_keys=False))
        return [sys.executable, "-m", "snakemake", "-s", str(self.snakefile), *map(str, arguments)]

    def attempt(self, *arguments, prefix=()):
        return subprocess.run(
            [*prefix, *self.command(*arguments)],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=900,
        )

    def run(self, *targets, cores=2):
        """Run Snakemake; return the estimation jobs and the other rules that it started."""
        done = self.attempt("--cores", cores, "--", *targets)
        assert done.returncode == 0, done.stdout[-4000:]
        jobs = set(re.findall(r"log: results/logs/models/(\S+)\.log", done.stdout))
        rules = set(re.findall(r"^local(?:rule|checkpoint) (\w+):", done.stdout, re.MULTILINE))
        return jobs, rules - {job.split("/")[0] for job in jobs} - {"all"}

    def edit(self, path, old, new):
        file = self.folder / path
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new, 1))

    def estimates(self):
        return pd.read_parquet(self.results / "estimates.parquet")

    def jobs(self):
        jobs = pd.read_csv(self.results / "jobs.csv")
        return jobs.set_index(jobs["model"] + "/" + jobs["spec"] + "/" + jobs["unit"])
