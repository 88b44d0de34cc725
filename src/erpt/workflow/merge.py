"""The merge stage: all jobs' estimates in one table, and one row for each job."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from erpt.models.result import COLUMNS, Estimates
from erpt.workflow import layout, storage

MAX_RHAT = 1.05
MIN_EFFECTIVE_DRAWS = 400
EFFECTIVE_SIZES = {"ess_bulk": "bulk", "ess_tail": "tail", "weight_ess": "weights"}

# The drifting model's shock is compared with the constant models' (Leiva-Leon et al., A.2.3).
COMPARED_SHOCKS = {"tvp_svar": ("svarx/baseline", "svarx/no_oil")}


def merge(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.merge`."""
    results = Path(settings["results"])
    tables, rows = {}, []
    for name, title in settings["titles"].items():
        folder = layout.job_folder(results, name)
        tables[name] = storage.read_table(folder / "estimates.parquet")[0]
        rows.append(job_row(storage.read_json(folder / "job.json"), title))
    models = dict.fromkeys(row["model"] for row in rows)
    described = pd.concat(storage.read_table(layout.described(results, m))[0] for m in models)
    for name in tables:
        beside = [described[described["job"] == name], shock_correlations(name, tables)]
        tables[name] = pd.concat([tables[name], *beside])
    estimates = pd.concat(
        [table.assign(**_labels(name)) for name, table in tables.items()], ignore_index=True
    )[["model", "spec", *COLUMNS]]
    jobs = pd.DataFrame(rows).astype({"draws": "Int64"})
    simulated = bool(jobs["simulated"].any())
    storage.write_table(results / "estimates.parquet", estimates, simulated=simulated)
    storage.write_csv(results / "estimates.csv", estimates)
    storage.write_csv(results / "jobs.csv", jobs)
    storage.write_json(results / "run.json", {**settings["run"], "simulated": simulated})


def job_row(record: Mapping[str, Any], title: str) -> dict[str, Any]:
    return {
        **_labels(record["name"]),
        **{key: record[key] for key in ("status", "reason", "start", "end")},
        **record["diagnostics"],
        "flag": convergence_flag(record["diagnostics"]),
        "notes": " | ".join(record["notes"]),
        "title": title,
        "simulated": record["simulated"],
        "seed": record["seed"],
        "sample_sha256": record["sample_sha256"],
        "version": record["versions"]["erpt"],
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


def shock_correlations(name: str, tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Correlations of the median exchange rate shock with other jobs', named in `variable`."""
    model, _, unit = name.split("/")
    rows = Estimates(geo=unit, shock="exchange_rate")
    for other in COMPARED_SHOCKS.get(model, ()):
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
