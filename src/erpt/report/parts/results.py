"""A run's result tables, indexed by job."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from erpt.core.arrays import Bools, Floats
from erpt.notes import Note

if TYPE_CHECKING:
    from erpt.report.parts.method import Method

BAYESIAN_LEVEL = 0.68
ENDS = ("estimate", "lower", "upper")
LABELS = ("model", "spec", "quantity", "geo", "variable", "shock", "period")
LATEST = "latest"
NO_SURGE = "no_surge"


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
    notes: tuple[Note, ...]
    title: str
    diagnostics: Mapping[str, float]
    exchange_rate: tuple[str, str] | None
    """The series and area behind the variable `fx`, or behind that of the shock's source."""
    fx_rise: str | None
    """What a rise of `fx` means: `appreciation` or `depreciation`."""
    given_shock: str | None
    """The name of the shock that a second stage was given."""
    method: "Method" = field(repr=False)
    periods: str = ""
    """Those that count as observations: `1996-Q4 to 2019-Q4, 2022-Q2`."""
    settings: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """Its model's own settings, as estimated."""
    shock_source: str | None = None
    """The name of the job that gave it its shock."""
    fx_series: Sequence[str] = ()
    """The series that its exchange rate may come from."""
    answers: Sequence[Mapping[str, str]] = field(default=(), repr=False)
    """Its rows of `answer.csv`."""
    quantities: dict[str, list[Curve]] = field(default_factory=dict, repr=False)

    @property
    def name(self) -> str:
        return f"{self.model}/{self.spec}/{self.unit}"

    @property
    def per_year(self) -> int:
        return 4 if "Q" in self.start else 12

    @property
    def span(self) -> str:
        """The periods that count, so that one observation after a gap does not pass for years."""
        return self.periods or f"{self.start} to {self.end}" * bool(self.start)

    @property
    def last(self) -> str:
        return self.span.rpartition(" ")[2]

    @property
    def latest(self) -> bool:
        return self.spec.endswith(LATEST)

    @property
    def without_surge(self) -> bool:
        """It is another job's twin, without the inflation of 2020 to 2023."""
        return self.spec.endswith(NO_SURGE)

    @property
    def level(self) -> float:
        """The probability of its bands."""
        own = self.value("confidence_level")
        return own.estimate if own else BAYESIAN_LEVEL

    def curves(self, quantity: str, **labels: str | None) -> list[Curve]:
        """Those with the given `geo`, `variable` and `shock`. None matches any."""
        found = self.quantities.get(quantity, [])
        for key, label in labels.items():
            if label is not None:
                found = [curve for curve in found if getattr(curve, key) == label]
        return list(found)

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
    notices: Sequence[Note] = ()
    """What the run was told about its data."""

    @property
    def countries(self) -> list[str]:
        """Those that the user asked for."""
        return list(self.run.get("countries") or ())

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
        for job in sorted(self.of(model), key=lambda job: (job.without_surge, job.latest)):
            first.setdefault(job.unit, job)
        return list(first.values())

    def and_latest(self, job: Job) -> list[Job]:
        """`job`, then its counterpart on the newest data if that has estimates."""
        latest = self.job(job.model, LATEST, job.unit)
        return [job, latest] if latest and latest is not job and latest.status == "ok" else [job]

    def twin(self, job: Job) -> Job | None:
        """`job` without the surge: `no_surge` of `latest`, `X_no_surge` of `X` and `X_latest`."""
        stem = job.spec.removesuffix(LATEST).rstrip("_")
        return self.job(job.model, f"{stem}_{NO_SURGE}".lstrip("_"), job.unit)


def index_estimates(estimates: pd.DataFrame, jobs: Iterable[Job]) -> None:
    """Hand each job its rows. The table has no unit: it is the rows' area, or their variable."""
    units: dict[tuple[str, str], dict[str, Job]] = defaultdict(dict)
    for job in jobs:
        units[job.model, job.spec][job.unit] = job
    codes, texts = zip(*(_factors(estimates[key]) for key in LABELS), strict=True)
    groups = np.zeros(len(estimates), np.intp)
    for code, text in zip(codes[:-1], texts, strict=False):
        groups = pd.factorize(groups * len(text) + code)[0]  # in the order of their first rows
    order = np.argsort(groups, kind="stable")
    edges = np.r_[0, np.bincount(groups).cumsum()]
    horizons = estimates["horizon"].to_numpy(float, na_value=np.nan)[order]
    periods = texts[-1][codes[-1][order]]  # a million rows share a few hundred strings
    bands = np.empty((len(ENDS), len(order)))
    for band, end in zip(bands, ENDS, strict=True):
        band[:] = estimates[end].to_numpy(float)[order]
    labels = (text[code[order[edges[:-1]]]] for code, text in zip(codes[:-1], texts, strict=False))
    for rows, model, spec, quantity, geo, variable, shock in zip(
        map(slice, edges[:-1].tolist(), edges[1:].tolist()), *labels, strict=True
    ):
        own = units[model, spec]
        owner = next(iter(own.values())) if len(own) == 1 else own.get(variable) or own.get(geo)
        if owner:
            curve = Curve(
                owner, geo, variable, shock, horizons[rows], periods[rows], bands[:, rows]
            )
            owner.quantities.setdefault(quantity, []).append(curve)


def _factors(column: "pd.Series[Any]") -> tuple[NDArray[np.int32], NDArray[np.object_]]:
    """Each cell's place among the column's texts. The first text is empty, for a missing cell."""
    codes, texts = column.factorize()
    return codes.astype(np.int32) + 1, np.array(["", *texts], dtype=object)
