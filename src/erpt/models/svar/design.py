"""The VAR as a regression."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools, Floats, Ints
from erpt.core.regression import complete_rows, lagged
from erpt.errors import Skipped
from erpt.models.frame import as_periods
from erpt.models.svar.spec import SvarSpec
from erpt.periods import period_texts


@dataclass(frozen=True)
class Design:
    """y_t = B x_t + u_t over T usable periods, with n variables and k regressors."""

    variables: list[str]
    lags: int
    periods: list[str]
    """Every period of the sample."""
    usable: Bools
    """Which of them are observations."""
    observed: Floats
    """(T, n)"""
    regressors: Floats
    """(T, k): the variables lag by lag, each exogenous variable's lags, then any constant."""
    sources: list[tuple[str, int]]
    """The variable and the lag of each regressor but the constant."""
    dropped: Bools
    """(n, k) the coefficients that block exogeneity sets to zero."""
    dates: list[str] = field(default_factory=list)
    """`periods` as settings write them, whichever way the frame does."""
    instrument: Floats | None = None
    """(T,) NaN where it is missing."""
    volatile: list[int] = field(default_factory=list)
    """The observations whose errors have a scale of their own, in order."""

    @property
    def lag_count(self) -> int:
        """The number of regressors that are lags of endogenous variables."""
        return len(self.variables) * self.lags

    @property
    def drivers(self) -> list[str]:
        """The exogenous variable, or `constant`, of each regressor after the lags."""
        constant = ["constant"] * (self.regressors.shape[1] - len(self.sources))
        return [name for name, _ in self.sources[self.lag_count :]] + constant

    @property
    def deterministic(self) -> Bools:
        """(k,) the constant, and the exogenous regressors that are dummies or trends."""
        positions = np.flatnonzero(self.usable)
        given = self.regressors[:, self.lag_count :].T
        fixed = [False] * self.lag_count + [_is_deterministic(x, positions) for x in given]
        return np.array(fixed, dtype=np.bool_)

    @property
    def usable_periods(self) -> list[str]:
        return [self.periods[t] for t in np.flatnonzero(self.usable)]

    def row_of(self, period: str, key: str) -> int:
        """The observation of a `period` that the setting `key` names."""
        positions = np.flatnonzero(self.usable).tolist()
        dates, wanted = [self.dates[t] for t in positions], _plain(period)
        for row, t in enumerate(positions):
            if wanted in (_plain(self.dates[t]), _plain(self.periods[t])):
                return row
        span = f"run from {dates[0]} to {dates[-1]}" if dates else "are none"
        raise Skipped(
            f"`{key}` names {period}, which is not an observation: those {span}, "
            "without excluded periods and the lags after them"
        )

    @cached_property
    def calm(self) -> Self:
        """The same regression with the `volatile` periods excluded, also as lags."""
        if not self.volatile:
            return self
        positions = np.flatnonzero(self.usable)
        usable = self.usable.copy()
        for position in positions[self.volatile]:
            usable[position : position + self.lags + 1] = False
        kept = usable[positions]
        return replace(
            self,
            usable=usable,
            observed=self.observed[kept],
            regressors=self.regressors[kept],
            instrument=None if self.instrument is None else self.instrument[kept],
            volatile=[],
        )

    def divided_by(self, scales: Floats) -> Self:
        """Both sides of each observation over its (T,) scale."""
        weights = 1 / scales[:, None]
        return replace(self, observed=self.observed * weights, regressors=self.regressors * weights)


def _plain(label: str) -> str:
    return label.upper().replace("-Q", "Q")


def _is_deterministic(values: Floats, positions: Ints) -> bool:
    """It takes few values, or mostly one, or it is a polynomial in time of degree two at most."""
    counts = np.unique_counts(values).counts
    if len(counts) <= 3 or counts.max() > len(values) / 2:
        return True
    curve = np.polynomial.Polynomial.fit(positions, values, 2)
    return bool(np.abs(curve(positions) - values).max() < 1e-8 * np.ptp(values))


def build_design(sample: pd.DataFrame, spec: SvarSpec) -> Design:
    variables = spec.endogenous(sample.columns)
    exogenous = {name: lags for name, lags in spec.exogenous.items() if name in sample}
    sources = [(name, lag) for lag in range(1, spec.lags + 1) for name in variables]
    sources += [(name, lag) for name, lags in exogenous.items() for lag in lags]
    values = dict(zip(sample.columns, sample.to_numpy(dtype=float).T, strict=True))
    observed = np.column_stack([values[name] for name in variables])
    columns = [lagged(values[name][:, None], [lag]) for name, lag in sources]
    regressors = np.hstack([*columns, np.ones((len(sample), int(spec.constant)))])
    usable = complete_rows(observed, regressors)
    domestic = [name in variables and name not in spec.foreign for name, _ in sources]
    domestic += [False] * spec.constant
    periods = period_texts(sample.index)
    dates = as_periods(sample.index) if spec.narrative or spec.volatility else None
    design = Design(
        variables=variables,
        lags=spec.lags,
        periods=periods,
        usable=usable,
        observed=observed[usable],
        regressors=regressors[usable],
        sources=sources,
        dropped=np.outer([name in spec.foreign for name in variables], domestic),
        dates=periods if dates is None else period_texts(dates),
        instrument=values[spec.instrument.column][usable] if spec.instrument else None,
    )
    named = spec.volatility.periods if spec.volatility else ()
    return replace(design, volatile=sorted({design.row_of(p, "volatility") for p in named}))
