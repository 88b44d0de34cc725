"""Lag choice and residual tests. As in the paper, they look at the VAR of unrestricted rank."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import chdtrc, fdtrc

from erpt.core.arrays import Floats
from erpt.core.regression import lagged
from erpt.models.cvar.design import Design


@dataclass(frozen=True)
class Verdict:
    """A test's result. `df` is the numerator's for an F test."""

    statistic: float
    df: int
    pvalue: float

    @classmethod
    def chi_squared(cls, statistic: float, df: int) -> Self:
        return cls(statistic, df, float(chdtrc(df, statistic)) if df else 1.0)


def information_criteria(design: Design, max_lags: int) -> dict[str, Floats]:
    """Each criterion for 1, 2, ... lags on one common sample (Lutkepohl, 2005, section 4.3).

    They stop before `max_lags` if the sample is too short for it.
    """
    longest = design.with_lags(max_lags)
    while longest.lags > 1 and longest.observations < longest.observations_needed:
        longest = design.with_lags(longest.lags - 1)
    count = longest.observations
    candidates = [replace(longest, lags=lags) for lags in range(1, longest.lags + 1)]
    fits = np.array([_log_det(_residuals(c.columns, c.changes.start)) for c in candidates])
    parameters = np.array([len(c.names) * c.changes.start for c in candidates])
    penalties = {"aic": 2, "bic": math.log(count), "hq": 2 * math.log(math.log(count))}
    return {name: fits + penalty * parameters / count for name, penalty in penalties.items()}


def autocorrelation(design: Design, order: int) -> Verdict | None:
    """LM test of lags 1 to `order`, in Rao's F form (Doornik, 1996); None if too few observations.

    Lagged residuals that precede the sample or fall in a gap are zero.
    """
    regressors, n = design.changes.start, len(design.names)
    added = n * order
    if design.observations < regressors + added + n:
        return None
    residuals = _residuals(design.columns, regressors)
    dated = np.zeros(design.levels.shape)
    dated[design.usable] = residuals
    past = np.nan_to_num(lagged(dated, range(1, order + 1)))[design.usable]
    auxiliary = np.hstack([design.columns[:, :regressors], past, residuals])
    gain = _log_det(residuals) - _log_det(_residuals(auxiliary, regressors + added))
    df = n * added
    power = math.sqrt((df**2 - 4) / (n**2 + added**2 - 5))
    effective = design.observations - regressors - added - (n - added + 1) / 2
    denominator = effective * power - df / 2 + 1
    statistic = math.expm1(gain / power) * denominator / df
    return Verdict(statistic, df, float(fdtrc(df, denominator, statistic)))


def normality(design: Design) -> Verdict:
    """The test of Doornik and Hansen (2008), without the periods that a dummy fits exactly."""
    dummied = sum(design.impulses.values(), np.zeros(len(design.usable)))[design.usable] > 0
    residuals = _residuals(design.columns, design.changes.start)[~dummied]
    left, _, right = np.linalg.svd(
        (residuals - residuals.mean(axis=0)) / residuals.std(axis=0), full_matrices=False
    )
    count = len(residuals)
    white = math.sqrt(count) * left @ right
    skewness, kurtosis = (white**3).mean(axis=0), (white**4).mean(axis=0)
    scores = [_skewness_score(skewness, count), _kurtosis_score(skewness, kurtosis, count)]
    return Verdict.chi_squared(float(np.square(scores).sum()), 2 * len(design.names))


def _skewness_score(skewness: Floats, t: int) -> Floats:
    """D'Agostino's transformation to a standard normal, for `t` observations."""
    beta = 3 * (t**2 + 27 * t - 70) * (t + 1) * (t + 3) / ((t - 2) * (t + 5) * (t + 7) * (t + 9))
    omega_squared = math.sqrt(2 * (beta - 1)) - 1
    scale = math.sqrt((omega_squared - 1) * (t + 1) * (t + 3) / (12 * (t - 2)))
    return np.arcsinh(scale * skewness) / math.sqrt(math.log(omega_squared) / 2)


def _kurtosis_score(skewness: Floats, kurtosis: Floats, t: int) -> Floats:
    """Kurtosis given skewness is about gamma; its cube root is about normal."""
    common = (t + 5) * (t + 7) / (6 * (t - 3) * (t + 1) * (t**2 + 15 * t - 4))
    shape = common * ((t - 2) * (t**2 + 27 * t - 70) + skewness**2 * (t - 7) * (t**2 + 2 * t - 5))
    chi = common * (t**3 + 37 * t**2 + 11 * t - 313) * (kurtosis - 1 - skewness**2)
    return np.asarray((np.cbrt(chi / (2 * shape)) - 1 + 1 / (9 * shape)) * np.sqrt(9 * shape))


def _residuals(columns: Floats, regressors: int) -> Floats:
    """The later columns, less their projection on the first `regressors`."""
    basis, rest = np.linalg.qr(columns[:, :regressors]).Q, columns[:, regressors:]
    return np.asarray(rest - basis @ (basis.T @ rest))


def _log_det(residuals: Floats) -> float:
    return float(np.linalg.slogdet(residuals.T @ residuals / len(residuals)).logabsdet)
