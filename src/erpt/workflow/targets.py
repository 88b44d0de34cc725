"""The results that can be asked for by their paths."""

from collections.abc import Mapping
from pathlib import Path

from erpt.errors import InputError
from erpt.workflow.steps import Step

# Patterns of paths below the results folder.
FOLDERS = r"figures|tables|brief"
JOB_FILES = r"models/\w+/\w+/\w+/\w+\.\w+"
FILES = (
    r"(?:series|samples|described|figures|tables|brief)/.+|raw/latest\.json|report\.html|run\.json"
    r"|tables\.xlsx|estimates\.parquet|(?:estimates|jobs|answer|outlook|changes|replication|claims)\.csv"
)
NOT_MADE = "These settings do not make {}. See `data`, `models` and `countries`."


def step_making(path: Path, steps: Mapping[str, Step]) -> str:
    for step in steps.values():
        if not {path, path.parent}.isdisjoint((*step.makes, *step.keeps)):
            return step.name
    raise InputError(NOT_MADE.format(path))
