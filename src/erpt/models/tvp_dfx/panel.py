"""Inflation and the shock, checked, aligned and standardised, and the prior that they imply."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools, Floats
from erpt.core.regression import complete_rows, lagged, require_observations, require_variation
from erpt.errors import Inconclusive, InputError
from erpt.models.result import Shock
from erpt.models.tvp_dfx.spec import DriftSpec
from erpt.models.tvp_dfx.steps import Prior
from erpt.periods import period_texts

MIN_OBSERVATIONS = 16
MIN_DEGREES = 3.0
# Degrees of freedom and scale: worth three observations, with the whole variance as its mean.
WEAK_NOISE_PRIOR = (3.0, 1.0)
TAIL_DEGREES = 5.0
# The median squared difference of two independent standard normals.
UNRELATED_DISTANCE = 0.9099


@dataclass(frozen=True)
class Panel:
    """T periods of n countries, and D paths of the shock. NaN marks what is missing."""

    index: pd.PeriodIndex
    countries: list[str]
    inflation: Floats
    """(T, n) with mean 0 and standard deviation 1."""
    spread: Floats
    """(n,) the standard deviations before that."""
    shocks: Floats
    """(D, T) centred, and divided by `shock_size`."""
    shock_size: float
    appreciation: Floats
    """(D,) percent appreciation on impact, for a shock of one in its own unit."""

    @property
    def observed(self) -> Bools:
        return ~np.isnan(self.inflation)


def prepare_panel(sample: pd.DataFrame, shock: Shock, spec: DriftSpec) -> Panel:
    """Cut both to the span they share. The shock is its median, or the draws to pool over."""
    index = _checked_index(sample)
    paths = pd.DataFrame(np.vstack([shock.median, shock.draws]).T, index=list(shock.periods))
    paths = paths.reindex(period_texts(index))
    has_shock = paths.notna().all(axis=1).to_numpy()
    shared = np.flatnonzero(has_shock & sample.notna().any(axis=1).to_numpy())
    require_observations(len(shared), MIN_OBSERVATIONS, "the overlap of inflation and the shock")
    span = slice(shared[0], shared[-1] + 1)
    values, countries = sample.to_numpy(dtype=float)[span], list(map(str, sample.columns))
    _check_inflation(values, has_shock[span], countries)

    shocks = np.where(has_shock, paths.to_numpy(dtype=float).T, np.nan)[:, span]
    require_variation(shocks[:1].T, ["the shock"])
    shocks -= np.nanmean(shocks, axis=1, keepdims=True)
    # The priors suit a shock of unit variance, as a structural VAR's draws are.
    size = float(np.sqrt(np.nanmean(shocks[1:] ** 2)))
    spread = np.nanstd(values, axis=0, ddof=1)
    return Panel(
        index=index[span],
        countries=countries,
        inflation=(values - np.nanmean(values, axis=0)) / spread,
        spread=spread,
        shocks=(shocks[1:] if spec.shock_draws else shocks[:1]) / size,
        shock_size=size,
        appreciation=shock.appreciation
        if spec.shock_draws
        else np.array([shock.median_appreciation]),
    )


def variance_prior(inflation: Floats, spec: DriftSpec) -> Prior:
    """Appendix A.1, step 3: the more alike the countries' standardised rates, the firmer."""
    degrees = spec.prior_degrees
    if degrees is None:
        periods = int((~np.isnan(inflation)).any(axis=1).sum())
        degrees = max(0.1 * periods / _median_distance(inflation), MIN_DEGREES)
    paper = float(degrees), spec.prior_variance * (degrees - 1)
    if spec.has_robust_noise:
        return Prior(*paper, *WEAK_NOISE_PRIOR, tail_degrees=TAIL_DEGREES)
    return Prior(*paper, *paper, tail_degrees=0.0)


def _median_distance(inflation: Floats) -> float:
    first, second = np.triu_indices(inflation.shape[1], 1)
    squares = (inflation[:, first] - inflation[:, second]) ** 2
    return UNRELATED_DISTANCE if np.isnan(squares).all() else float(np.nanmedian(squares))


def _checked_index(sample: pd.DataFrame) -> pd.PeriodIndex:
    index = sample.index
    if not isinstance(index, pd.PeriodIndex) or index.freqstr[0] not in "QM":
        raise InputError("the sample needs a quarterly or monthly PeriodIndex")
    if ((index[1:] - 1) != index[:-1]).any():
        raise InputError("the sample's periods must be consecutive: give missing ones as NaN rows")
    return index


def _check_inflation(values: Floats, has_shock: Bools, countries: list[str]) -> None:
    pairs = [np.column_stack([series, lagged(series[:, None], [1])]) for series in values.T]
    for country, pair in zip(countries, pairs, strict=True):
        usable = complete_rows(pair) & has_shock
        require_observations(int(usable.sum()), MIN_OBSERVATIONS, country)
    require_variation(values, countries)
    correlations = pd.DataFrame(values).corr(min_periods=MIN_OBSERVATIONS).to_numpy()
    for first, second in np.argwhere(np.triu(np.abs(correlations) > 1 - 1e-10, 1)):
        raise Inconclusive(f"duplicated series: {countries[first]} and {countries[second]}")
    for country, pair in zip(countries, pairs, strict=True):
        _require_not_explosive(pair[complete_rows(pair)], country)


def _require_not_explosive(pair: Floats, country: str) -> None:
    """Refuse a series whose own lag has a coefficient three standard errors beyond one."""
    require_variation(pair, [country, country])
    now, before = (pair - pair.mean(axis=0)).T
    root = now @ before / (before @ before)
    error = np.std(now - root * before, ddof=2) / np.linalg.norm(before)
    if abs(root) - 3 * error > 1:
        raise Inconclusive(
            f"explosive series: {country} has an autoregressive root of {root:.2f}; "
            "the model needs rates of inflation, not price levels"
        )
