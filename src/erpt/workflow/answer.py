"""The answer stage: the headline and the outlook, from the jobs that give them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from erpt.workflow import layout, storage

BAND = ["estimate", "lower", "upper"]
COLUMNS = {
    "answer": ["geo", "variable", "months", *BAND, "exchange_rate", "start", "end"],
    "outlook": ["geo", "variable", "period", "kind", *BAND],
}


def write_answer(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.answer`. Without a job that answers, the files hold headers only."""
    results = Path(settings["results"])
    folders = [layout.job_folder(results, job) for job in settings["jobs"]]
    records = {folder: storage.read_json(folder / "job.json") for folder in folders}
    for name, columns in COLUMNS.items():
        parts = [
            storage.read_table(folder / f"{name}.parquet")[0].assign(
                job=record["name"], simulated=record["simulated"]
            )
            for folder, record in records.items()
            if name in record["tables"]
        ]
        table = pd.concat(parts) if parts else pd.DataFrame()
        order = dict.fromkeys([*columns, "job", "simulated", *table.columns])
        storage.write_csv(results / f"{name}.csv", table.reindex(columns=list(order)))
