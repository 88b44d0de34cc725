"""Lag choice and residual tests. As in the paper, they look at the VAR of unrestricted rank."""

import math
from collections.abc import Sequence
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


def lag_candidates(design: Design, max_lags: int) -> list[Design]:
    """The model with 1, 2, ... lags on one common sample, for as many as the sample allows."""
    longest = design.with_lags(max_lags)
    while longest.lags > 1 and longest.observations < longest.observations_needed:
        longest = design.with_lags(longest.lags - 1)
    return [replace(longest, lags=lags) for lags in range(1, longest.lags + 1)]


def information_criteria(candidates: Sequence[Design]) -> dict[str, Floats]:
    """Each criterion for each candidate (Lutkepohl, 2005, section 4.3)."""
    count = candidates[0].observations
    fits = np.array([_log_det(_residuals(c.columns, c.changes.start)) for c in candidates])
    parameters = np.array([len(c.names) * c.changes.start for c in candidates])
    penalties = {"aic": 2, "bic": math.log(count), "hq": 2 * math.log(math.log(count))}
    return {name: fits + penalty * parameters / count for name, penalty in penalties.items()}


def lag_reduction(shorter: Design, longer: Design) -> Verdict | None:
    """Wald test that the last lag of `longer` is zero; None if there are too few observations.

    The statistic is a multiple of Hotelling's trace. Chi-squared p-values would reject too often
    in samples of twenty years, so they come from the F approximation of McKeon (1974).
    """
    n, dropped = len(longer.names), longer.changes.start - shorter.changes.start
    freedom = longer.observations - longer.changes.start
    spare = freedom - n
    if spare <= 3:
        return None
    restricted, free = (_residuals(d.columns, d.changes.start) for d in (shorter, longer))
    whitened = np.linalg.solve(np.linalg.qr(free).R.T, restricted.T)
    trace, df = float(np.square(whitened).sum()) - n, n * dropped
    spread = (spare + dropped - 1) * (freedom - 1) / ((spare - 3) * spare)
    denominator = 4 + (df + 2) / (spread - 1)
    ratio = trace * (spare - 1) * denominator / (df * (denominator - 2))
    return Verdict(freedom * trace, df, float(fdtrc(df, denominator, max(ratio, 0))))


def autocorrelation_tests(design: Design) -> dict[int, Verdict]:
    """The paper's two tests, by order, as far as the sample allows them."""
    return {order: verdict for order in (1, 4) if (verdict := autocorrelation(design, order))}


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
    residuals = _residuals(design.columns, design.changes.start)[~design.dummied[design.usable]]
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
