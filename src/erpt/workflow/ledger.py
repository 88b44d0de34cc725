"""Which results are current.

A step's receipt holds the fingerprint of what made it, and the checksum of each file that it made.
Dates and Snakemake's own records play no part.
"""

import platform
import re
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from erpt.digest import code_digest, short_hash
from erpt.workflow import layout
from erpt.workflow.files import Checksums, read_if_whole, write_json
from erpt.workflow.steps import Step

NUMERICAL_PACKAGES = ("arviz-stats", "erpt", "numba", "numpy", "pandas", "scipy", "statsmodels")

to_json = TypeAdapter[Any](Any).dump_json


class Ledger:
    def __init__(self, results: Path) -> None:
        self.results = results
        self.checksums = Checksums()

    def fingerprint(self, step: Step) -> str:
        """Of the step's settings, code and libraries, and of the files that it reads."""
        settings = to_json(step.settings(), exclude={"results"})  # a folder may be moved
        packages = NUMERICAL_PACKAGES if step.job else _required_packages()
        read = self.checksums.of(self.results, step.reads)
        code = code_digest(step.function.partition(":")[0])
        return short_hash(settings + to_json([code, _versions(packages), read]))

    def is_current(self, step: Step) -> bool:
        stored = read_if_whole(layout.receipt(self.results, step.name))
        return bool(stored) and stored == self._receipt(step, self.fingerprint(step))

    def sign(self, step: Step, fingerprint: str) -> None:
        write_json(layout.receipt(self.results, step.name), self._receipt(step, fingerprint))

    def forget(self, step: Step) -> None:
        layout.receipt(self.results, step.name).unlink(missing_ok=True)

    def _receipt(self, step: Step, fingerprint: str) -> dict[str, Any]:
        files = self.checksums.of(self.results, (*step.makes, *step.keeps))
        return {"fingerprint": fingerprint, "files": files}


@cache
def _required_packages() -> tuple[str, ...]:
    names = (re.split(r"[^\w.-]", line)[0] for line in metadata.requires("erpt") or ())
    return ("erpt", *sorted(names))


@cache
def _versions(packages: tuple[str, ...]) -> list[str]:
    return [platform.python_version(), *map(_version, packages)]


@cache
def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return ""
