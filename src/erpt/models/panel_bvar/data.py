"""From a panel's columns to each country's regression, and on to the sampler's statistics."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from erpt.core.arrays import Floats
from erpt.core.autoregression import own_lag_deviations
from erpt.core.regression import complete_rows, lagged, require_full_rank, require_observations
from erpt.errors import InputError, Skipped
from erpt.models.panel_bvar.state import Statistics


@dataclass(frozen=True)
class Country:
    """One country's usable periods."""

    outcomes: Floats
    """(T, M)"""
    regressors: Floats
    """(T, K) lag by lag, without the constant."""
    scale: Floats
    """(M,) residual standard deviations of univariate autoregressions."""


@dataclass(frozen=True)
class Panel:
    variables: tuple[str, ...]
    countries: dict[str, Country]
    notes: tuple[str, ...]


def read_panel(sample: pd.DataFrame, lags: int) -> Panel:
    """Split columns named `AREA.variable` by area, leaving out areas that are too short."""
    areas, variables = _names(sample)
    countries, notes = {}, []
    for area in areas:
        names = [f"{area}.{variable}" for variable in variables]
        try:
            countries[area] = _country(area, sample[names], lags)
        except Skipped as reason:
            notes.append(f"{area} is left out: {reason}")
    if len(countries) < 2:
        need = f"a panel needs two countries or more, and this one has {len(countries)}"
        raise Skipped("; ".join([need, *notes]))
    return Panel(variables, countries, tuple(notes))


def _names(sample: pd.DataFrame) -> tuple[tuple[str, ...], tuple[str, ...]]:
    pairs = [str(column).split(".", 1) for column in sample.columns]
    if any(len(pair) != 2 for pair in pairs) or not sample.columns.is_unique:
        raise InputError(f"columns must be distinct and read AREA.variable: {list(sample.columns)}")
    areas = tuple(dict.fromkeys(area for area, _ in pairs))
    variables = tuple(dict.fromkeys(variable for _, variable in pairs))
    absent = [f"{a}.{v}" for a in areas for v in variables if [a, v] not in pairs]
    if absent:
        raise InputError(f"every country needs every variable; absent: {', '.join(absent)}")
    return areas, variables


def _country(area: str, columns: pd.DataFrame, lags: int) -> Country:
    values = columns.to_numpy(dtype=float)
    m = values.shape[1]
    regressors = lagged(values, range(1, lags + 1))
    usable = complete_rows(values, regressors)
    outcomes, regressors = values[usable], regressors[usable]
    # Under the flat priors, the covariance has a posterior mean only with this many.
    require_observations(len(outcomes), m * lags + m + 3, area)
    names = [str(name) for name in columns] * (lags + 1)
    require_full_rank(np.hstack([outcomes, regressors]), names)
    return Country(outcomes, regressors, own_lag_deviations(outcomes, regressors))


def statistics(countries: Sequence[Country]) -> Statistics:
    parts = zip(*map(_country_statistics, countries), strict=True)
    *stacked, outer = (np.ascontiguousarray(part, dtype=float) for part in parts)
    return Statistics._make([*stacked, outer.reshape(-1, outer.shape[-1])])


def _country_statistics(country: Country) -> tuple[Floats | int, ...]:
    """The fields of `Statistics`. Centring integrates out the constant, which has a flat prior."""
    outcomes = country.outcomes - country.outcomes.mean(axis=0)
    regressors = country.regressors - country.regressors.mean(axis=0)
    regressor_scale = np.resize(country.scale, regressors.shape[1])
    left, singular, directions = np.linalg.svd(regressors / regressor_scale, full_matrices=False)
    projection = left.T @ outcomes
    residuals = outcomes - left @ projection
    basis = directions * regressor_scale
    rows, columns = np.tril_indices(len(basis))
    return (
        projection.T / singular,
        residuals.T @ residuals,
        len(outcomes) - 1,
        country.scale,
        singular**2,
        basis,
        directions / regressor_scale,
        basis[:, rows] * basis[:, columns],
    )
