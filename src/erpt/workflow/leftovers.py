"""What a run from nothing would not leave.

The samples and results of jobs that have left the settings are the user's: they stay, and the run
says that they are not its own. The workflow's scraps go.
"""

from collections.abc import Mapping
from pathlib import Path

from erpt.workflow.files import remove
from erpt.workflow.steps import Step
from erpt.workflow.store import prune_departed

# Narrow patterns, since `results` may name a folder that holds other things too.
JOB_RECORDS = "models/*/*/*/job.json"
# What a killed run was writing.
PARTIAL = [f"{at}/.*.partial" for at in (".", "series", "described", "models/*/*", "samples/*/*")]


def departed_jobs(results: Path, steps: Mapping[str, Step]) -> list[str]:
    """The jobs that have results in the folder, and are not in the settings."""
    found = {"/".join(record.parts[-4:-1]) for record in results.glob(JOB_RECORDS)}
    return sorted(found - _job_names(steps))


def scraps(results: Path) -> list[Path]:
    return [path for pattern in PARTIAL for path in results.glob(pattern)]


def clear_away(results: Path, steps: Mapping[str, Step]) -> None:
    for path in scraps(results):
        remove(path)
    prune_departed(results, _job_names(steps))


def _job_names(steps: Mapping[str, Step]) -> set[str]:
    return {step.job.name for step in steps.values() if step.job}
