"""The estimation stage: one job, from its sample file to its folder of results."""

import hashlib
import json
import logging
import pkgutil
import platform
import time
from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from erpt.errors import Inconclusive, Skipped
from erpt.models.result import Estimates, Fit
from erpt.periods import period_index
from erpt.workflow import layout, storage

log = logging.getLogger(__name__)

RECORDED_PACKAGES = ("erpt", "numba", "numpy", "pandas", "scipy", "statsmodels")


def run_job(job: Mapping[str, Any]) -> None:
    """Estimate the job that `slices.estimation` describes."""
    results = Path(job["results"])
    path = layout.sample(results, job["name"])
    table, facts = storage.read_table(path)
    start = time.perf_counter()
    try:
        if facts["skipped"]:
            raise Skipped(facts["skipped"])
        fit = _fit(results, job, table)
        status, reason = ("inconclusive" if fit.inconclusive else "ok"), fit.inconclusive
    except (Skipped, Inconclusive) as cause:
        fit = Fit(Estimates().frame())
        status, reason = ("skipped" if isinstance(cause, Skipped) else "inconclusive"), str(cause)
    seconds = time.perf_counter() - start
    log.info("%s: %s after %.1f s. %s", job["name"], status, seconds, reason or "")

    folder = layout.job_folder(results, job["name"])
    storage.write_table(folder / "estimates.parquet", fit.estimates, simulated=facts["simulated"])
    storage.write_arrays(folder / "draws.npz", fit.draws)
    storage.write_shocks(folder / "shocks.npz", fit.shocks)
    record = {
        "name": job["name"],
        "status": status,
        "reason": reason,
        "start": table["period"].min() if len(table) else None,
        "end": table["period"].max() if len(table) else None,
        "simulated": facts["simulated"],
        "notes": [*facts["notes"], *fit.notes],
        "diagnostics": {**asdict(fit.diagnostics), "seconds": round(seconds, 2)},
        "seed": job["seed"],
        "settings": json.loads(job["spec"]),
        "sample_sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
        "code": job["code"],
        "versions": {
            "python": platform.python_version(),
            **{package: version(package) for package in RECORDED_PACKAGES},
        },
    }
    storage.write_json(folder / "job.json", record)


def _fit(results: Path, job: Mapping[str, Any], table: pd.DataFrame) -> Fit:
    sample = table.drop(columns="period").set_axis(period_index(table["period"].tolist()))
    spec = pkgutil.resolve_name(job["spec_type"]).model_validate_json(job["spec"])
    shocks = {}
    if job["takes_shock"]:
        sample = sample.drop(columns="shock")
        shocks = storage.read_shocks(layout.sample_shock(results, job["name"]))
    fit: Fit = pkgutil.resolve_name(job["module"]).fit(sample, spec, job["seed"], *shocks.values())
    return fit
