"""A run's result tables, indexed by job."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from erpt.core.arrays import Bools, Floats
from erpt.workflow import layout, storage

BAYESIAN_LEVEL = 0.68
LATEST = "latest"


@dataclass(frozen=True)
class Value:
    """One estimate. The ends of its band are NaN if it has none, and infinite if it is open."""

    job: "Job"
    estimate: float
    lower: float = math.nan
    upper: float = math.nan

    @property
    def has_band(self) -> bool:
        return not math.isnan(self.lower)

    @property
    def unbounded(self) -> bool:
        return math.isinf(self.lower) or math.isinf(self.upper)

    @property
    def excludes_zero(self) -> bool:
        return self.lower > 0 or self.upper < 0

    def times(self, factor: float) -> "Value":
        lower, upper = sorted((self.lower * factor, self.upper * factor))
        return Value(self.job, self.estimate * factor, lower, upper)


@dataclass(frozen=True, eq=False)
class Curve:
    """The rows of one quantity, area, variable and shock: a path over horizons or periods."""

    job: "Job"
    geo: str
    variable: str
    shock: str
    horizons: Floats
    periods: NDArray[np.object_]
    bands: Floats
    """(3, rows): the estimate, and the lower and upper end of its band."""

    def values(self) -> list[Value]:
        return [Value(self.job, *map(float, column)) for column in self.bands.T]

    def at(self, horizon: int) -> Value | None:
        found = np.flatnonzero(self.horizons == horizon)
        return Value(self.job, *map(float, self.bands[:, found[0]])) if len(found) else None

    def only(self, rows: Bools) -> "Curve":
        return replace(
            self,
            horizons=self.horizons[rows],
            periods=self.periods[rows],
            bands=self.bands[:, rows],
        )

    def series(self) -> "pd.Series[float]":
        return pd.Series(self.bands[0], index=self.periods)

    def without_band(self) -> "Curve":
        return replace(self, bands=self.bands * np.array([[1], [np.nan], [np.nan]]))


@dataclass(frozen=True, eq=False)
class Job:
    model: str
    spec: str
    unit: str
    status: str
    reason: str
    start: str
    end: str
    flag: str
    notes: tuple[str, ...]
    title: str
    diagnostics: Mapping[str, float]
    exchange_rate: tuple[str, str] | None
    """The series and area behind the variable `fx`, or behind that of the shock's source."""
    fx_rise: str | None
    """What a rise of `fx` means: `appreciation` or `depreciation`."""
    given_shock: str | None
    """The name of the shock that a second stage was given."""
    quantities: dict[str, list[Curve]] = field(default_factory=dict, repr=False)

    @property
    def name(self) -> str:
        return f"{self.model}/{self.spec}/{self.unit}"

    @property
    def per_year(self) -> int:
        return 4 if "Q" in self.start else 12

    @property
    def span(self) -> str:
        return f"{self.start} to {self.end}" if self.start else ""

    @property
    def level(self) -> float:
        """The probability of its bands."""
        own = self.value("confidence_level")
        return own.estimate if own else BAYESIAN_LEVEL

    def curves(self, quantity: str, **labels: str | None) -> list[Curve]:
        """Those with the given `geo`, `variable` and `shock`. None matches any."""
        wanted = [(key, label) for key, label in labels.items() if label is not None]
        return [
            curve
            for curve in self.quantities.get(quantity, ())
            if all(getattr(curve, key) == label for key, label in wanted)
        ]

    def curve(self, quantity: str, **labels: str | None) -> Curve | None:
        found = self.curves(quantity, **labels)
        if len(found) > 1:
            raise ValueError(f"{self.name} has several {quantity} for {labels}")
        return found[0] if found else None

    def value(
        self, quantity: str, horizon: int | None = None, **labels: str | None
    ) -> Value | None:
        curve = self.curve(quantity, **labels)
        if curve is None:
            return None
        if horizon is not None:
            return curve.at(horizon)
        [only] = curve.values()
        return only

    def labels(self, quantity: str, key: str, **labels: str | None) -> list[str]:
        """The distinct values of `key`, in the model's order."""
        return list(dict.fromkeys(getattr(c, key) for c in self.curves(quantity, **labels)))


@dataclass(frozen=True)
class Results:
    jobs: list[Job]
    run: Mapping[str, Any]
    inventory: pd.DataFrame
    versions: Mapping[str, str]

    @property
    def simulated(self) -> bool:
        return bool(self.run["simulated"])

    def of(self, model: str, spec: str | None = None) -> list[Job]:
        return [job for job in self.jobs if job.model == model and spec in (None, job.spec)]

    def job(self, model: str, spec: str, unit: str) -> Job | None:
        return next((job for job in self.of(model, spec) if job.unit == unit), None)

    def leading(self, model: str) -> list[Job]:
        """Each unit's job of the first specification that lists it: the paper's, if it ran."""
        first: dict[str, Job] = {}
        for job in sorted(self.of(model), key=lambda job: job.spec == LATEST):
            first.setdefault(job.unit, job)
        return list(first.values())

    def and_latest(self, job: Job) -> list[Job]:
        """`job`, then its counterpart on the newest data if that has estimates."""
        latest = self.job(job.model, LATEST, job.unit)
        return [job, latest] if latest and latest is not job and latest.status == "ok" else [job]


def read_results(folder: Path, context: Mapping[str, Mapping[str, Any]]) -> Results:
    """`context` holds what no result table has: what each job's exchange rate and shock are."""
    rows = _read_text(folder / "jobs.csv").to_dict("records")
    jobs = [_job({str(key): text for key, text in row.items()}, context) for row in rows]
    index_estimates(storage.read_table(folder / "estimates.parquet")[0], jobs)
    for job in jobs:
        if job.model == "panel_bvar" and job.status == "ok":
            job.quantities["sample"] = _panel_sample(layout.sample(folder, job.name), job)
    versions = storage.read_json(layout.job_folder(folder, jobs[0].name) / "job.json")["versions"]
    inventory = _read_text(layout.inventory(folder))
    return Results(jobs, storage.read_json(folder / "run.json"), inventory, versions)


def index_estimates(estimates: pd.DataFrame, jobs: Iterable[Job]) -> None:
    """Hand each job its rows. The table has no unit: it is the rows' area, or their variable."""
    units: dict[tuple[str, str], dict[str, Job]] = defaultdict(dict)
    for job in jobs:
        units[job.model, job.spec][job.unit] = job
    keys = ["model", "spec", "quantity", "geo", "variable", "shock"]
    horizons = estimates["horizon"].to_numpy(float, na_value=np.nan)
    codes, texts = estimates["period"].fillna("").factorize()
    periods = np.asarray(texts, dtype=object)[codes]  # a million rows share a few hundred strings
    bands = estimates[["estimate", "lower", "upper"]].to_numpy(float).T
    groups: dict[Any, Any] = estimates[keys].fillna("").groupby(keys).indices
    for labels, rows in sorted(groups.items(), key=lambda group: group[1][0]):
        model, spec, quantity, geo, variable, shock = labels
        own = units[model, spec]
        owner = next(iter(own.values())) if len(own) == 1 else own.get(variable) or own.get(geo)
        if owner:
            curve = Curve(
                owner, geo, variable, shock, horizons[rows], periods[rows], bands[:, rows]
            )
            owner.quantities.setdefault(quantity, []).append(curve)


def _panel_sample(path: Path, job: Job) -> list[Curve]:
    """The columns `AREA.variable` of a panel's sample."""
    table = storage.read_table(path)[0].set_index("period")
    periods, blank = table.index.to_numpy(object), np.full(len(table), np.nan)
    names = [name.partition(".") for name in table.columns]
    return [
        Curve(job, geo, variable, "", blank, periods, np.array([column, blank, blank]))
        for (geo, _, variable), column in zip(names, table.to_numpy(float).T, strict=True)
    ]


def _read_text(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def _job(row: Mapping[str, str], context: Mapping[str, Mapping[str, Any]]) -> Job:
    own = context["/".join(row[key] for key in ("model", "spec", "unit"))]
    measures = ("draws", "rhat", "ess_bulk", "ess_tail", "acceptance", "weight_ess", "seconds")
    texts = ("model", "spec", "unit", "status", "reason", "start", "end", "flag", "title")
    return Job(
        **{key: row[key] for key in texts},
        notes=tuple(filter(None, row["notes"].split(" | "))),
        diagnostics={key: float(row[key]) for key in measures if row[key]},
        exchange_rate=own["exchange_rate"] and tuple(own["exchange_rate"]),
        fx_rise=own["fx_rise"],
        given_shock=own["given_shock"],
        quantities={},
    )
