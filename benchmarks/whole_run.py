"""Whole runs, from the command to the report, in an empty folder.

The default runs start from an empty kernel cache, and all others with the kernels compiled.

The peer is the release at commit 1789614, on every fourth job of its default run but `tvp_svar`,
whose time is all estimation. Each side runs these jobs at its own defaults and writes its own
report, so ours also pays for whatever a job has gained since. Processor time is that of all
processes. Memory is the peak of their sum, in which a shared library counts once for each, and of
the largest.

`python -m benchmarks.whole_run --data FOLDER [PART ...]` prints the figures of docs/performance.md.
"""

import argparse
import io
import json
import os
import re
import resource
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest.mock import patch

import psutil  # type: ignore[import-untyped]

from benchmarks.harness import Measurement, Unavailable
from erpt.paths import WORKFLOW
from erpt.workflow import layout
from erpt.workflow.plan import load_plan
from erpt.workflow.steps import Step, steps_of

RELEASE = "1789614"
CORES = 2
LIST_JOBS = "from erpt.workflow.plan import load_plan; print(*load_plan({'data': 'demo'}).jobs)"
WARM_UP = """
from importlib import import_module
from erpt.models.registry import MODELS
for engine in set(MODELS.values()):
    if getattr(engine, "compiles", True):
        import_module(engine.fit_module).warm_up()
"""


@dataclass(frozen=True)
class Cost:
    clock: float
    processor: float
    mb: float
    largest_mb: float

    def __str__(self) -> str:
        memory = f"{self.mb:.0f} MB in all, {self.largest_mb:.0f} MB the largest process"
        return f"clock {self.clock:.1f} s, processor {self.processor:.1f} s, {memory}"


def measure(data: str) -> list[Measurement]:
    with _release() as release:
        jobs = _ordinary_jobs(release)
        theirs, ours = (_fresh_run(tree, data, models=jobs) for tree in (release, _warm(WORKFLOW)))
    peer, count = f"commit {RELEASE}, {len(jobs)} jobs", 60 * len(jobs)
    return [
        Measurement(
            peer, count / ours.processor, count / theirs.processor, "jobs a processor minute"
        ),
        Measurement(peer, count / ours.clock, count / theirs.clock, "jobs a minute on two cores"),
    ]


def against_the_release(data: str) -> None:
    with _release() as release:
        jobs = _ordinary_jobs(release)
        print(f"{len(jobs)} jobs at {RELEASE}:", theirs := _fresh_run(release, data, models=jobs))
    print("The same here:", ours := _fresh_run(WORKFLOW, data, models=jobs))
    print(f"Ratios: {theirs.clock / ours.clock:.2f} and {theirs.processor / ours.processor:.2f}")
    print("The same with --cores 8:", _fresh_run(WORKFLOW, data, cores=8, models=jobs))


def default_run(data: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        with _cold():
            cost = _run(WORKFLOW, Path(folder), data)
        steps = steps_of(load_plan({"data": data}))
        print(f"The default run, {sum(bool(step.job) for step in steps.values())} jobs:", cost)
        print("With nothing to do:", _run(WORKFLOW, Path(folder), data))
        seconds = {name: _seconds(layout.log(Path(folder, "results"), name)) for name in steps}
    stages = defaultdict(list)
    for name, step in steps.items():
        stages[step.job.model if step.job else name.partition("/")[0]].append(seconds[name])
    print("| Stage | Steps | Processor seconds | Slowest |")
    for stage, own in stages.items():
        print(f"| {stage} | {len(own)} | {sum(own):.1f} | {max(own):.1f} |")
    print(f"Outside the steps: {cost.processor - sum(seconds.values()):.1f} s")
    for name, step in steps.items():
        seconds[name] /= step.job.engine.threads if step.job else 1
    print("Critical path, cold:", _critical_path(steps, seconds))
    warm = seconds | {name: 0 for name in steps if name.startswith("compile/")}
    print("Critical path, warm:", _critical_path(steps, warm))


def default_run_of_the_release(data: str) -> None:
    with _release() as release, _cold():
        print(f"The default run at {RELEASE}:", _fresh_run(release, data))


def _critical_path(steps: Mapping[str, Step], seconds: Mapping[str, float]) -> str:
    def length(path: list[str]) -> float:
        return sum(seconds[name] for name in path)

    paths: dict[str, list[str]] = {}
    for name, step in steps.items():
        paths[name] = [*max((paths[need] for need in step.needs), key=length, default=[]), name]
    longest = max(paths.values(), key=length)
    return f"{length(longest):.1f} s: " + ", ".join(f"{n} {seconds[n]:.1f}" for n in longest)


def many_jobs(data: str) -> None:
    """Copies of 28 small jobs, so that what the workflow adds to each is a large share."""
    costs = {}
    for copies in (1, 3, 10, 30):
        specs = {f"copy{n}": {"extends": "country", "rank": 1} for n in range(copies)}
        settings: dict[str, Any] = {
            "specs": {"cvar": specs},
            "models": [f"cvar/{n}" for n in specs],
        }
        count = len(load_plan({"data": data}, settings).jobs)
        costs[count] = _fresh_run(WORKFLOW, data, "estimates.parquet", effort=0.01, **settings)
        fewer = max(costs.keys() - {count}, default=0)
        more = costs[count].processor - (costs[fewer].processor if fewer else 0)
        print(f"{count} jobs: {costs[count]}; {more / (count - fewer):.3f} s each beyond {fewer}")


@contextmanager
def _release() -> Iterator[Path]:
    try:
        command = ["git", "-C", str(WORKFLOW), "archive", RELEASE]
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise Unavailable(f"it needs git, and a checkout with commit {RELEASE}") from None
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extraction_filter = getattr(tarfile, "data_filter", None)
        tar.extractall(folder)
        yield _warm(Path(folder))


@contextmanager
def _cold() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as cache, patch.dict(os.environ, NUMBA_CACHE_DIR=cache):
        yield


def _warm(tree: Path) -> Path:
    _python(tree, "-m", "compileall", "-q", str(tree / "src"))
    _python(tree, "-c", WARM_UP)
    return tree


def _ordinary_jobs(release: Path) -> list[str]:
    jobs = _python(release, "-c", LIST_JOBS).split()
    chosen = [job for job in jobs if not job.startswith("tvp_svar/")][::4]
    return list(load_plan({"data": "demo", "models": chosen}).jobs)  # with their shocks' sources


def _python(tree: Path, *words: str) -> str:
    return subprocess.check_output([sys.executable, *words], env=_environment(tree), text=True)


def _environment(tree: Path) -> dict[str, str]:
    return os.environ | {"PYTHONPATH": str(tree / "src")}


def _fresh_run(tree: Path, data: str, *targets: str, cores: int = CORES, **settings: Any) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        return _run(tree, Path(folder), data, *targets, cores=cores, **settings)


def _run(
    tree: Path, folder: Path, data: str, *targets: str, cores: int = CORES, **settings: Any
) -> Cost:
    source = data if data == "demo" else str(Path(data).resolve())
    (folder / "erpt.yaml").write_text(
        json.dumps({"data": source, "results": "results", **settings})
    )
    command = [sys.executable, "-m", "snakemake", "-s", str(tree / "Snakefile"), f"-c{cores}"]
    command += [f"results/{target}" for target in targets]
    used, start, peak, largest = _processor_seconds(), time.perf_counter(), 0, 0
    with (folder / "output").open("w") as output:
        process = psutil.Popen(
            command, cwd=folder, env=_environment(tree), stdout=output, stderr=output
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                sizes = [member.memory_info().rss / 2**20 for member in family]
                peak, largest = max(peak, sum(sizes)), max(largest, *sizes)
            time.sleep(0.2)
    if process.returncode:
        sys.exit((folder / "output").read_text()[-3000:])
    return Cost(time.perf_counter() - start, _processor_seconds() - used, peak, largest)


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _seconds(log: Path) -> float:
    return float(re.findall(r"([\d.]+) s of processor time", log.read_text())[-1])


def main() -> None:
    parts = {"release": against_the_release, "default": default_run, "many": many_jobs}
    parts["released-default"] = default_run_of_the_release
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["release", "default"], help=", ".join(parts))
    parser.add_argument("--data", default="demo", help="`demo` or a data folder")
    arguments = parser.parse_args()
    _warm(WORKFLOW)
    for part in arguments.parts:
        try:
            parts[part](arguments.data)
        except Unavailable as reason:
            print(f"{part} is skipped: {reason}")
        sys.stdout.flush()


if __name__ == "__main__":
    main()
