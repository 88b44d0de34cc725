"""Reads a run's files."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, cast

import numpy as np

from erpt.notes import Kind, Note
from erpt.report.answer.headline import Row
from erpt.report.methods.registry import METHODS
from erpt.report.parts.results import LABELS, Curve, Job, Results, index_estimates
from erpt.workflow import layout, storage

MEASURES = ("draws", "rhat", "ess_bulk", "ess_tail", "acceptance", "weight_ess", "seconds")
TEXTS = ("model", "spec", "unit", "status", "reason", "start", "end", "flag", "title", "periods")


def read_results(folder: Path, context: Mapping[str, Mapping[str, Any]]) -> Results:
    """`context` holds what no result table has: what each job's exchange rate and shock are."""
    rows = {"{model}/{spec}/{unit}".format(**row): row for row in _rows(folder / "jobs.csv")}
    records = {n: storage.read_json(layout.job_folder(folder, n) / "job.json") for n in rows}
    answers = defaultdict(list)
    for answer in _rows(folder / "answer.csv"):
        answers[answer["job"]].append(answer)
    jobs = [_job(row, records[name], context[name], answers[name]) for name, row in rows.items()]
    index_estimates(storage.read_long_table(folder / "estimates.parquet", LABELS), jobs)
    for job in jobs:
        if job.method.shows_sample and job.status == "ok":
            job.quantities["sample"] = _panel_sample(layout.sample(folder, job.name), job)
    versions = records[jobs[0].name]["versions"]
    inventory = storage.read_csv(layout.inventory(folder))
    told = storage.read_json(layout.notices(folder))["notices"]
    notices = [Note(notice["text"], notice["kind"]) for notice in told]
    return Results(jobs, storage.read_json(folder / "run.json"), inventory, versions, notices)


def _rows(path: Path) -> list[Row]:
    return cast(list[Row], storage.read_csv(path).to_dict("records"))


def _panel_sample(path: Path, job: Job) -> list[Curve]:
    """The columns `AREA.variable` of a panel's sample."""
    table = storage.read_table(path)[0].set_index("period")
    periods, blank = table.index.to_numpy(object), np.full(len(table), np.nan)
    names = [name.partition(".") for name in table.columns]
    return [
        Curve(job, geo, variable, "", blank, periods, np.array([column, blank, blank]))
        for (geo, _, variable), column in zip(names, table.to_numpy(float).T, strict=True)
    ]


def _job(
    row: Row, record: Mapping[str, Any], own: Mapping[str, Any], answers: Sequence[Row]
) -> Job:
    kinds: list[Kind] = record["note_kinds"]
    return Job(
        **{key: row[key] for key in TEXTS},
        notes=tuple(map(Note, record["notes"], kinds)),
        diagnostics={key: float(row[key]) for key in MEASURES if row[key]},
        exchange_rate=own["exchange_rate"] and tuple(own["exchange_rate"]),
        fx_rise=own["fx_rise"],
        given_shock=own["given_shock"],
        shock_source=own["shock_source"],
        method=METHODS[row["model"]],
        settings=record["settings"],
        fx_series=own["fx_series"],
        answers=answers,
        quantities={},
    )
