"""Each job's latest results, by fingerprint, so that going back to earlier settings is free.

Jobs write here and nowhere else. Only the run that holds the folder's lock delivers a result to
`models/`, so a cluster job that outlives its run can overwrite nothing.
"""

import os
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from erpt.workflow import layout
from erpt.workflow.files import Checksums, read_if_whole, remove, replacing, write_json
from erpt.workflow.plan import Job

KEPT = 4
DEPARTED = 500
FILES = Path("files")
RECEIPT = "receipt.json"


class Store:
    def __init__(self, results: Path, checksums: Checksums) -> None:
        self._results = results
        self._checksums = checksums

    def has(self, job: Job, fingerprint: str) -> bool:
        entry = self._entry(job, fingerprint)
        return read_if_whole(entry / RECEIPT).get("files") == self._checksums.of(entry, [FILES])

    @contextmanager
    def adding(self, job: Job, fingerprint: str) -> Iterator[Path]:
        """The folder to write to. It is kept if the block ends well."""
        entry = self._entry(job, fingerprint)
        with replacing(entry) as partial:
            yield partial / FILES
            files = self._checksums.of(partial, [FILES])
            write_json(partial / RECEIPT, {"workload": job.spec.workload(), "files": files})
            remove(entry)

    def deliver(self, job: Job, fingerprint: str) -> None:
        entry, folder = self._entry(job, fingerprint), layout.job_folder(self._results, job.name)
        with replacing(folder) as partial:
            shutil.copytree(entry / FILES, partial, copy_function=_link)
            remove(folder)
        (entry / RECEIPT).touch()
        _prune(entry)

    def forget(self, job: Job) -> None:
        """Not its results with other draws: a forced quick run must not cost the full ones."""
        for receipt in layout.stored(self._results, job.name).glob(f"*/{RECEIPT}"):
            if read_if_whole(receipt).get("workload") == job.spec.workload():
                remove(receipt.parent)

    def _entry(self, job: Job, fingerprint: str) -> Path:
        return layout.stored(self._results, job.name) / fingerprint


def prune_departed(results: Path, present: Collection[str]) -> None:
    """Of the jobs that are not `present` in the settings, keep those that were used last."""
    root = layout.stored(results, "")
    departed = [
        job for job in root.glob("*/*/*") if job.relative_to(root).as_posix() not in present
    ]

    def last_used(job: Path) -> int:
        return max((file.stat().st_mtime_ns for file in job.glob(f"*/{RECEIPT}")), default=0)

    for job in sorted(departed, key=last_used, reverse=True)[DEPARTED:]:
        shutil.rmtree(job, ignore_errors=True)


def _prune(current: Path) -> None:
    """Keep the last few used, and the last with the most draws: quick trials must not cost it."""
    others = set(current.parent.iterdir()) - {current}
    workloads = {entry: read_if_whole(entry / RECEIPT).get("workload") for entry in others}
    whole = [entry for entry in others if workloads[entry] is not None]
    whole.sort(key=lambda entry: (entry / RECEIPT).stat().st_mtime_ns, reverse=True)
    fullest = sorted(whole, key=lambda entry: -(workloads[entry] or 0))[:1]
    for entry in others - {*whole[: KEPT - 1], *fullest}:
        shutil.rmtree(entry, ignore_errors=True)


def _link(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:  # a file system without hard links
        shutil.copy2(source, target)
