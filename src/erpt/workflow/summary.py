"""What the terminal says about a run's results. It loads no large library."""

import csv
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from erpt.config.settings import Settings
from erpt.errors import InputError
from erpt.workflow import layout
from erpt.workflow.files import read_if_whole, read_json

MOST_NOTES = 6
MOST_JOBS = 12


def notices(path: Path, kind: str) -> list[str]:
    return [n["text"] for n in read_if_whole(path).get("notices", ()) if n["kind"] == kind]


def about_the_data(results: Path) -> list[str]:
    path = layout.notices(results)
    return [*_some("Check", notices(path, "doubt")), *_some("Note", notices(path, "absence"))]


def doubts(results: Path, jobs: Iterable[str]) -> list[str]:
    """About the data of these jobs, each once."""
    found: dict[str, str] = {}
    for name in jobs:
        record = read_json(layout.job_folder(results, name) / "job.json")
        for note, kind in zip(record["notes"], record["note_kinds"], strict=True):
            if kind == "doubt":
                found.setdefault(note, f"{name}: {note}")
    return _some("Check", list(found.values()))


def counts(results: Path) -> str:
    with (results / "jobs.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    parts = [
        f"{sum(row['status'] == 'skipped' for row in rows)} skipped",
        f"{sum(row['status'] == 'inconclusive' for row in rows)} inconclusive",
        f"{sum(bool(row['flag']) for row in rows)} flagged",
    ]
    return f"{len(rows)} job{'s' * (len(rows) != 1)}: {', '.join(parts)}."


def departed(jobs: Sequence[str]) -> list[str]:
    held = f"models/ also holds {_first(jobs, 1)}"
    return [f"Note: {held}, from an earlier run: not checked, and not reported."] * bool(jobs)


def some_jobs(words: str, names: Sequence[str]) -> list[str]:
    return [f"{words}: {_first(names, MOST_JOBS)}."] * bool(names)


def _first(names: Sequence[str], most: int) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


@contextmanager
def naming_the_old_report(*layers: Mapping[str, Any]) -> Iterator[None]:
    """For a block that checks settings. The page is not marked: the fault may be a slip."""
    try:
        yield
    except InputError as error:
        given = {key: str(value) for layer in layers for key, value in layer.items() if value}
        folder = Settings.model_construct(data=given.get("data", ""), results=given.get("results"))
        page = folder.results_folder / layout.PAGE
        if not os.path.isfile(page):  # noqa: PTH113 (it takes any text for a path)
            raise
        raise InputError(f"{error}\nThe old report {page} may be out of date.") from None


def _some(label: str, notes: Sequence[str]) -> list[str]:
    rest = [f"{len(notes) - MOST_NOTES} more are in the report."] * (len(notes) > MOST_NOTES)
    return [f"{label}: {note}" for note in (*notes[:MOST_NOTES], *rest)]
