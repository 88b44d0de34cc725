"""The merge stage: all jobs' estimates in one table, and one row for each job."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pandas as pd

from erpt.models.result import COLUMNS, Estimates
from erpt.workflow import layout, storage

PART_ROWS = 200_000
MAX_RHAT = 1.05
MIN_EFFECTIVE_DRAWS = 400
EFFECTIVE_SIZES = {"ess_bulk": "bulk", "ess_tail": "tail", "weight_ess": "weights"}


def merge(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.merge`."""
    results = Path(settings["results"])
    jobs = pd.DataFrame(
        job_row(storage.read_json(layout.job_folder(results, name) / "job.json"), title)
        for name, title in settings["titles"].items()
    ).astype({"draws": "Int64"})
    simulated = bool(jobs["simulated"].any())
    parts = _joined(_tables(results, settings["compare_with"]))
    storage.write_long_table(results / "estimates", parts, simulated=simulated)
    storage.write_csv(results / "jobs.csv", jobs)
    facts = {"simulated": simulated, "made": str(datetime.now(UTC).date())}
    storage.write_json(results / "run.json", settings["run"] | facts)


def _tables(results: Path, compare_with: Mapping[str, Sequence[str]]) -> Iterator[pd.DataFrame]:
    """Each job's rows: its own, then those that are shown beside them."""

    def read(name: str) -> pd.DataFrame:
        return storage.read_table(layout.job_folder(results, name) / "estimates.parquet")[0]

    models = dict.fromkeys(_labels(name)["model"] for name in compare_with)
    observed = pd.concat(storage.read_table(layout.described(results, m))[0] for m in models)
    described = dict(list(observed.groupby("job")))
    for name, others in compare_with.items():
        labels = _labels(name)
        tables = [read(name)]
        if name in described:
            tables.append(described[name])
        if others:
            peers = (f"{other}/{labels['unit']}" for other in others)
            compared = {job: read(job) for job in (name, *peers) if job in compare_with}
            tables.append(shock_correlations(name, others, compared))
        yield from (table.assign(model=labels["model"], spec=labels["spec"]) for table in tables)


def _joined(tables: Iterable[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    """In parts of at least `PART_ROWS`, which compress better than single jobs."""
    types = {"model": "str", "spec": "str", **COLUMNS}
    waiting: list[pd.DataFrame] = []
    rows = 0
    for table in tables:
        if rows >= PART_ROWS:
            yield pd.concat(waiting)[list(types)].astype(types)
            waiting, rows = [], 0
        waiting.append(table)
        rows += len(table)
    yield pd.concat(waiting)[list(types)].astype(types)


def job_row(record: Mapping[str, Any], title: str) -> dict[str, Any]:
    return {
        **_labels(record["name"]),
        **{key: record[key] for key in ("status", "reason", "start", "end")},
        **record["diagnostics"],
        "flag": "; ".join(filter(None, [convergence_flag(record["diagnostics"]), record["flag"]])),
        "notes": " | ".join(record["notes"]),
        "title": title,
        "simulated": record["simulated"],
        "seed": record["seed"],
        "sample_sha256": record["sample_sha256"],
        "version": record["versions"]["erpt"],
        "periods": record["periods"],
        "note_kinds": " | ".join(record["note_kinds"]),
    }


def convergence_flag(diagnostics: Mapping[str, float | None]) -> str:
    """Why a sampler's numbers are not to be quoted; empty if they are fine. NaN is not fine."""
    rhat = diagnostics["rhat"]
    faults = [] if rhat is None or rhat <= MAX_RHAT else [f"R-hat {rhat:.3f}"]
    for key, kind in EFFECTIVE_SIZES.items():
        size = diagnostics[key]
        if size is not None and not size >= MIN_EFFECTIVE_DRAWS:
            faults.append(f"{size:.0f} effective draws ({kind})")
    return "; ".join(faults)


def shock_correlations(
    name: str, others: Sequence[str], tables: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """Correlations of the median exchange rate shock with other jobs', named in `variable`."""
    unit = name.rpartition("/")[2]
    rows = Estimates(geo=unit, shock="exchange_rate")
    for other in others:
        if f"{other}/{unit}" in tables:
            pair = [_exchange_rate_shock(tables[job]) for job in (name, f"{other}/{unit}")]
            common = pd.concat(pair, axis=1, join="inner")
            if len(common) > 2:
                rows.add("shock_correlation", common.corr().to_numpy()[0, 1], variable=other)
    return rows.frame()


def _exchange_rate_shock(table: pd.DataFrame) -> "pd.Series[float]":
    rows = table[(table["quantity"] == "shock") & (table["shock"] == "exchange_rate")]
    return rows.set_index("period")["estimate"]


def _labels(name: str) -> dict[str, str]:
    return dict(zip(("model", "spec", "unit"), name.split("/"), strict=True))
