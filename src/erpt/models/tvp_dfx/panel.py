"""Inflation and the shock, checked, aligned and standardised, and the prior that they imply."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools, Floats
from erpt.core.regression import complete_rows, lagged, require_observations, require_variation
from erpt.errors import BadValue, Inconclusive
from erpt.models.frame import as_periods, checked_frame, far_out_notes, periods_a_year
from erpt.models.result import Shock
from erpt.models.tvp_dfx.spec import DriftSpec
from erpt.models.tvp_dfx.steps import Prior
from erpt.models.tvp_dfx.trend import without_trend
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
    """(T, n) less its mean or trend, with standard deviation 1."""
    spread: Floats
    """(n,) the standard deviations before that."""
    shocks: Floats
    """(D, T) less their mean or trend, and divided by `shock_size`."""
    shock_size: float
    appreciation: Floats
    """(D,) percent appreciation on impact, for a shock of one in its own unit."""
    notes: tuple[str, ...] = ()
    placebo: "Panel | None" = None
    """The same, with the paths of all the shock's placebos in place of its own."""

    @property
    def observed(self) -> Bools:
        return ~np.isnan(self.inflation)


def prepare_panel(sample: pd.DataFrame, shock: Shock, spec: DriftSpec) -> Panel:
    """Cut both to the span they share. The shock is its median, or the draws to pool over."""
    sample = checked_frame(sample)
    if (index := as_periods(sample.index)) is None:
        require_observations(len(sample), MIN_OBSERVATIONS)
        allowed = "quarters or months, as a PeriodIndex or as dates"
        raise BadValue("sample.index", period_texts(sample.index)[0], allowed)
    paths = _aligned(shock, index)
    has_shock = ~np.isnan(paths.sum(axis=0))
    shared = np.flatnonzero(has_shock & sample.notna().any(axis=1).to_numpy())
    require_observations(len(shared), MIN_OBSERVATIONS, "the overlap of inflation and the shock")
    span = slice(shared[0], shared[-1] + 1)
    index, has_shock, paths = index[span], has_shock[span], paths[:, span]
    values, countries = sample.to_numpy()[span], list(sample.columns)
    _check_inflation(values, has_shock, countries)
    require_variation(paths[:1, has_shock].T, ["the shock"])
    given = pd.DataFrame(np.column_stack([values, paths[0]]), index, [*countries, "the shock"])

    cycle = spec.trend_years and spec.trend_years * periods_a_year(index)
    values = np.vstack([without_trend(series[None], cycle) for series in values.T]).T
    require_variation(values, [f"{country}, less its trend," for country in countries])
    spread = np.nanstd(values, axis=0, ddof=1)
    # The priors suit a shock of unit variance, as a structural VAR's draws are.
    size = float(np.sqrt(paths[1:, has_shock].var(axis=1).mean()))

    def together(shocks: Sequence[Shock]) -> Panel:
        used = slice(1, None) if spec.shock_draws else slice(1)
        stacked = np.vstack([_aligned(own, index)[used] for own in shocks])
        moves = np.hstack(
            [np.r_[own.median_appreciation, own.appreciation][used] for own in shocks]
        )
        # The shock passes through the same filter, which leaves its effect as it is.
        filtered = without_trend(np.where(has_shock, stacked, np.nan), cycle)
        return Panel(index, countries, values / spread, spread, filtered / size, size, moves)

    placebo = together(shock.placebos) if spec.has_placebo and shock.placebos else None
    return replace(together([shock]), notes=tuple(far_out_notes(given)), placebo=placebo)


def _aligned(shock: Shock, index: pd.PeriodIndex) -> Floats:
    """(1 + D, T) the shock's median and its draws in the periods of `index`, or NaN."""
    labels, wanted = pd.Index(shock.periods), period_texts(index)
    if not labels.isin(wanted).any() and (dated := as_periods(labels)) is not None:
        labels = pd.Index(period_texts(dated))
    if labels.has_duplicates:
        raise BadValue("shock.periods", labels[labels.duplicated()][0], "each period once")
    paths = pd.DataFrame(np.vstack([shock.median, shock.draws]).T, index=labels)
    return np.ascontiguousarray(paths.reindex(wanted).to_numpy(dtype=float).T)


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
