"""The estimation stage: one job, from its sample file to its folder of results."""

import hashlib
import json
import logging
import pkgutil
import platform
import time
from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from erpt.errors import Inconclusive, InputError, Skipped
from erpt.models.frame import counted_rows
from erpt.models.result import Estimates, Fit
from erpt.models.spec import ModelSpec
from erpt.notes import kind_of
from erpt.periods import describe_periods, period_index
from erpt.workflow import layout, storage
from erpt.workflow.estimation import Estimation

log = logging.getLogger(__name__)

RECORDED_PACKAGES = ("erpt", "numba", "numpy", "pandas", "scipy", "statsmodels")


def warm_up(settings: Mapping[str, str]) -> None:
    """Fill the cache with the kernels of an engine. `settings` is `slices.compilation`."""
    pkgutil.resolve_name(settings["module"]).warm_up()


def run_job(job: Estimation, folder: Path, fingerprint: str) -> None:
    """Estimate `job`, and write its results to `folder`."""
    path = layout.sample(job.results, job.name)
    table, facts = storage.read_table(path)
    start = time.perf_counter()
    try:
        if facts["skipped"]:
            raise Skipped(facts["skipped"])
        fit = _fit(job, table)
        status, reason = ("inconclusive" if fit.inconclusive else "ok"), fit.inconclusive
    except (Skipped, Inconclusive) as cause:
        fit = Fit(Estimates().frame())
        status, reason = ("skipped" if isinstance(cause, Skipped) else "inconclusive"), str(cause)
    except InputError as error:
        raise InputError(f"{job.name}: {error}") from None
    seconds = time.perf_counter() - start
    log.info("%s: %s after %.1f s. %s", job.name, status, seconds, reason or "")

    storage.write_table(folder / "estimates.parquet", fit.estimates, simulated=facts["simulated"])
    storage.write_arrays(folder / "draws.npz", fit.draws)
    storage.write_shocks(folder / "shocks.npz", fit.shocks)
    for name, rows in fit.tables.items():
        storage.write_table(folder / f"{name}.parquet", rows)
    record = {
        "name": job.name,
        "status": status,
        "reason": reason,
        **_span(table.set_index("period"), job.spec),
        "simulated": facts["simulated"],
        "notes": [*facts["notes"], *fit.notes],
        "note_kinds": [*facts["note_kinds"], *map(kind_of, fit.notes)],
        "flag": fit.flag,
        "tables": list(fit.tables),
        "diagnostics": {**asdict(fit.diagnostics), "seconds": round(seconds, 2)},
        "seed": job.seed,
        "settings": json.loads(job.spec.model_dump_json()),
        "sample_sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
        "code": job.code,
        "fingerprint": fingerprint,
        "versions": _versions(),
    }
    storage.write_json(folder / "job.json", record)


def _fit(job: Estimation, table: pd.DataFrame) -> Fit:
    sample = table.drop(columns="period").set_axis(period_index(table["period"].tolist()))
    shocks = {}
    if job.takes_shock:
        sample = sample.drop(columns="shock")
        shocks = storage.read_shocks(layout.sample_shock(job.results, job.name))
    fit: Fit = pkgutil.resolve_name(job.module).fit(sample, job.spec, job.seed, *shocks.values())
    return fit


def _span(sample: pd.DataFrame, spec: ModelSpec) -> dict[str, str | None]:
    """The first and last period, and those that count as observations."""
    observed = sample[spec.observed(list(sample.columns))]
    present = observed.dropna(how="all").index
    counted = observed.index[counted_rows(observed, spec.initial_periods())]
    return {
        "start": min(present, default=None),
        "end": max(present, default=None),
        "periods": describe_periods(period_index(counted.tolist())),
    }


@cache
def _versions() -> dict[str, str]:
    return {"python": platform.python_version(), **{p: version(p) for p in RECORDED_PACKAGES}}
