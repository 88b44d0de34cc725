"""From a panel's columns to each country's regression, and on to the sampler's statistics."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from erpt.core.arrays import Floats
from erpt.core.autoregression import own_lag_deviations
from erpt.core.regression import complete_rows, lagged, require_full_rank, require_observations
from erpt.errors import InputError, Skipped
from erpt.models.panel_bvar.spec import PanelBvarSpec
from erpt.models.panel_bvar.state import Statistics
from erpt.notes import Note


@dataclass(frozen=True)
class Country:
    """One country's usable periods."""

    outcomes: Floats
    """(T, M)"""
    regressors: Floats
    """(T, K) the endogenous variables, lag by lag."""
    fixed: Floats
    """(T, Q) the constant, then each exogenous variable's lags. Their coefficients are its own."""
    scale: Floats
    """(M,) residual standard deviations of univariate autoregressions."""


@dataclass(frozen=True)
class Panel:
    variables: tuple[str, ...]
    """The endogenous ones, in the Cholesky order."""
    countries: dict[str, Country]
    notes: tuple[str, ...]


def read_panel(sample: pd.DataFrame, spec: PanelBvarSpec) -> Panel:
    """Split columns named `AREA.variable` by area, leaving out areas that are too short."""
    areas, variables = column_names(sample, spec.exogenous)
    endogenous = tuple(spec.endogenous(variables))
    countries, notes = {}, []
    for area in areas:
        try:
            countries[area] = _country(area, sample, endogenous, spec)
        except Skipped as reason:
            notes.append(Note(f"{area} is left out: {reason}", "patch"))
    if len(countries) < 2:
        need = f"a panel needs two countries or more, and this one has {len(countries)}"
        raise Skipped("; ".join([need, *notes]))
    shared = [
        f"{name} is the same for all countries, yet each country's shocks move it. "
        "`exogenous` would prevent that."
        for name in endogenous
        if _same_everywhere(sample[[f"{area}.{name}" for area in countries]])
    ]
    return Panel(endogenous, countries, (*notes, *shared))


def column_names(sample: pd.DataFrame, exogenous: Collection[str]) -> tuple[list[str], list[str]]:
    """The areas and the variables. An exogenous variable may be one column for all areas."""
    pairs = [column.split(".", 1) for column in sample.columns if column not in exogenous]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError(f"columns must read AREA.variable: {list(sample.columns)}")
    areas = list(dict.fromkeys(area for area, _ in pairs))
    variables = list(dict.fromkeys(variable for _, variable in pairs))
    absent = [f"{a}.{v}" for a in areas for v in variables if [a, v] not in pairs]
    if absent:
        raise InputError(f"every country needs every variable; absent: {', '.join(absent)}")
    common = [name for name in exogenous if name in sample]
    if twice := set(common) & set(variables):
        raise InputError(f"{min(twice)} has a column for all countries, and one for each")
    return areas, [*variables, *common]


def _same_everywhere(columns: pd.DataFrame) -> bool:
    values = columns.dropna().to_numpy()
    return len(values) > 0 and bool((values == values[:, :1]).all())


def _country(
    area: str, sample: pd.DataFrame, endogenous: Sequence[str], spec: PanelBvarSpec
) -> Country:
    names = [f"{area}.{variable}" for variable in endogenous]
    values = sample[names].to_numpy(dtype=float)
    regressors = lagged(values, range(1, spec.lags + 1))
    blocks, names = [np.ones((len(values), 1))], names * (spec.lags + 1)
    for variable, lags in spec.exogenous.items():
        column = variable if variable in sample else f"{area}.{variable}"
        blocks.append(lagged(sample[[column]].to_numpy(dtype=float), lags))
        names += [column] * len(lags)
    usable = complete_rows(values, regressors, *blocks)
    outcomes, regressors, fixed = values[usable], regressors[usable], np.hstack(blocks)[usable]
    # Under the flat priors, the covariance has a posterior mean only with this many.
    require_observations(len(outcomes), len(names) + 3, area)
    require_full_rank(np.hstack([outcomes, regressors, fixed[:, 1:]]), names)
    return Country(outcomes, regressors, fixed, own_lag_deviations(outcomes, regressors))


def statistics(countries: Sequence[Country]) -> Statistics:
    parts = zip(*map(_country_statistics, countries), strict=True)
    *stacked, outer = (np.ascontiguousarray(part, dtype=float) for part in parts)
    return Statistics._make([*stacked, outer.reshape(-1, outer.shape[-1])])


def _country_statistics(country: Country) -> tuple[Floats | int, ...]:
    """The fields of `Statistics`. A projection integrates out the fixed terms' flat prior."""
    fixed = np.linalg.qr(country.fixed).Q
    outcomes, regressors = (
        x - fixed @ (fixed.T @ x) for x in (country.outcomes, country.regressors)
    )
    regressor_scale = np.resize(country.scale, regressors.shape[1])
    left, singular, directions = np.linalg.svd(regressors / regressor_scale, full_matrices=False)
    projection = left.T @ outcomes
    residuals = outcomes - left @ projection
    basis = directions * regressor_scale
    return (
        projection.T / singular,
        residuals.T @ residuals,
        len(outcomes) - fixed.shape[1],
        country.scale,
        singular**2,
        basis,
        directions / regressor_scale,
        (basis[:, :, None] * basis[:, None]).reshape(len(basis), -1),
    )
