"""The VAR as a regression, and the checks on its data."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools, Floats
from erpt.core.regression import (
    companion_roots,
    complete_rows,
    lagged,
    require_full_rank,
    require_observations,
)
from erpt.errors import Inconclusive
from erpt.models.svar.spec import SvarSpec
from erpt.periods import period_texts

# With a unit root, T (root - 1) exceeds 2 in about one sample in a hundred (Dickey and Fuller).
EXPLOSIVE_MARGIN = 4.0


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
    """(T, k): the variables lag by lag, each exogenous variable's lags, then the constant."""
    sources: list[tuple[str, int]]
    """The variable and the lag of each regressor but the constant."""
    dropped: Bools
    """(n, k) the coefficients that block exogeneity sets to zero."""

    @property
    def lag_count(self) -> int:
        """The number of regressors that are lags of endogenous variables."""
        return len(self.variables) * self.lags

    @property
    def usable_periods(self) -> list[str]:
        return [self.periods[t] for t in np.flatnonzero(self.usable)]


def build_design(sample: pd.DataFrame, spec: SvarSpec) -> Design:
    variables = spec.endogenous(sample.columns)
    exogenous = {name: lags for name, lags in spec.exogenous.items() if name in sample}
    sources = [(name, lag) for lag in range(1, spec.lags + 1) for name in variables]
    sources += [(name, lag) for name, lags in exogenous.items() for lag in lags]
    observed = sample[variables].to_numpy(dtype=float)
    columns = [lagged(sample[[name]].to_numpy(dtype=float), [lag]) for name, lag in sources]
    regressors = np.hstack([*columns, np.ones((len(sample), 1))])
    usable = complete_rows(observed, regressors)
    domestic = [name in variables and name not in spec.foreign for name, _ in sources]
    return Design(
        variables=variables,
        lags=spec.lags,
        periods=period_texts(sample.index),
        usable=usable,
        observed=observed[usable],
        regressors=regressors[usable],
        sources=sources,
        dropped=np.outer([name in spec.foreign for name in variables], [*domestic, False]),
    )


def check_data(design: Design) -> None:
    """Raise `Skipped` or `Inconclusive` with the reason if the VAR cannot be estimated."""
    count, k = design.regressors.shape
    # Any fewer, and the covariance has no posterior mean under a flat prior.
    require_observations(count, k + len(design.variables) + 2)
    names = design.variables + [name for name, _ in design.sources]
    require_full_rank(np.hstack([design.observed, design.regressors[:, :-1]]), names)
    lengths = np.linalg.norm(design.regressors, axis=0)
    coefficients = np.linalg.lstsq(design.regressors / lengths, design.observed)[0]
    root = companion_roots((coefficients / lengths[:, None])[: design.lag_count])[0]
    if root > 1 + EXPLOSIVE_MARGIN / count:
        raise Inconclusive(f"explosive system: the largest least-squares root is {root:.3f}")
