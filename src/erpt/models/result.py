"""What every model returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from erpt.core.arrays import Floats
from erpt.core.diagnostics import Diagnostics
from erpt.periods import period_texts

LABELS = {
    "geo": "str",
    "quantity": "str",
    "variable": "str",
    "shock": "str",
    "horizon": "Int64",
    "period": "str",
}
COLUMNS = {**LABELS, "estimate": "float64", "lower": "float64", "upper": "float64"}


@dataclass(frozen=True)
class Shock:
    """One structural shock over T periods, for a second stage. NaN marks an excluded period."""

    periods: tuple[str, ...]
    median: Floats
    """(T,) pointwise posterior median."""
    median_appreciation: float
    """Median percent appreciation on impact, for a shock of one."""
    draws: Floats
    """(D, T) equally weighted posterior draws."""
    appreciation: Floats
    """(D,) each draw's percent appreciation on impact."""
    name: str = "shock"
    """Labels the estimates of a second stage."""
    placebos: tuple["Shock", ...] = ()
    """The same shock, over the same periods, from each placebo exchange rate."""

    def within(self, periods: Sequence[str]) -> Self:
        """The shock in some of its periods."""
        rows = [self.periods.index(period) for period in periods]
        return replace(
            self,
            periods=tuple(periods),
            median=self.median[rows],
            draws=self.draws[:, rows],
            placebos=tuple(placebo.within(periods) for placebo in self.placebos),
        )

    @classmethod
    def known(cls, values: "pd.Series[float]", appreciation: float) -> Self:
        """A shock measured without error; a shock of one appreciates by `appreciation` percent."""
        path = np.asarray(values, dtype=np.float64)
        periods = tuple(period_texts(values.index))
        return cls(periods, path, appreciation, path[None], np.array([appreciation]))


@dataclass(frozen=True)
class Fit:
    """A model's result."""

    estimates: pd.DataFrame
    """The columns of the `estimates` table from `geo` on."""
    draws: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    diagnostics: Diagnostics = field(default_factory=Diagnostics)
    notes: tuple[str, ...] = ()
    """Caveats that the report prints beside the job."""
    shocks: Mapping[str, Shock] = field(default_factory=dict)
    inconclusive: str | None = None
    """Why there is no pass-through, where other estimates (rank tests, say) still stand."""
    flag: str = ""
    """Why the estimates are not to be quoted, apart from poor convergence."""
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    """Rows for the result files other than `estimates`, by name: `answer`, `outlook`."""


class Estimates:
    """Collects labelled arrays into the `estimates` table."""

    def __init__(self, **common: str | None) -> None:
        self._common = common
        self._parts: list[dict[str, NDArray[Any]]] = []

    def add(
        self,
        quantity: str,
        estimate: ArrayLike,
        lower: ArrayLike = np.nan,
        upper: ArrayLike = np.nan,
        **labels: str | int | Sequence[str] | Sequence[int] | None,
    ) -> None:
        """Add an array. Each label is one value, or a sequence that names the array's next axis.

        `add("irf", *bands(draws), horizon=range(20), variable=names, shock="supply")`
        """
        values = np.asarray(estimate, dtype=float)
        if not np.isfinite(values).all():
            raise ValueError(f"{quantity} holds an estimate that is not finite")
        named = {"quantity": quantity, **self._common, **labels}
        axes = {key: np.array(v, dtype=object) for key, v in named.items() if np.ndim(v)}  # type: ignore[arg-type]
        if values.shape != tuple(map(len, axes.values())) or named.keys() - LABELS.keys():
            raise ValueError(f"{quantity} of shape {values.shape} does not fit its labels")
        grids = dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij"), strict=True))
        part = {**dict.fromkeys(LABELS), **named, **grids}
        part |= {"estimate": values, "lower": lower, "upper": upper}
        self._parts.append(
            {key: np.broadcast_to(np.asarray(v), values.shape).ravel() for key, v in part.items()}
        )

    def frame(self) -> pd.DataFrame:
        columns = {
            key: np.concatenate([np.empty(0, dtype=object), *(part[key] for part in self._parts)])
            for key in COLUMNS
        }
        return pd.DataFrame(columns).astype(COLUMNS)
