"""The regression behind the error-correction form, and the checks of its data.

dx[t] = alpha beta' (x[t-1], restricted term) + sum_i Gamma_i dx[t-i] + Phi D[t] + e[t]
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools, Floats
from erpt.core.regression import (
    companion_roots,
    complete_rows,
    lagged,
    require_full_rank,
    require_observations,
    require_variation,
)
from erpt.errors import Inconclusive, InputError
from erpt.models.cvar.spec import RESTRICTED_TERMS, CvarSpec
from erpt.periods import period_texts

UNRESTRICTED_TERMS = {
    "constant": ("constant",),
    "restricted_trend": ("constant",),
    "trend": ("constant", "trend"),
}
# Unit roots are often estimated a little above one. A root that would multiply a shock by more
# than this over the sample is not one of those.
EXPLOSIVE_GROWTH = 1e4


@dataclass(frozen=True)
class Design:
    """N periods of n variables, of which the T that are `usable` are observations."""

    names: tuple[str, ...]
    levels: Floats
    """(N, n), NaN in excluded periods."""
    lags: int
    usable: Bools
    restricted: dict[str, Floats]
    """Deterministic terms inside the cointegrating relations, each (N,)."""
    unrestricted: dict[str, Floats]
    impulses: dict[str, Floats]

    @property
    def observations(self) -> int:
        return int(self.usable.sum())

    @cached_property
    def free_terms(self) -> dict[str, Floats]:
        """The unrestricted terms, with the impulse dummies that fall on an observation."""
        active = {name: dummy for name, dummy in self.impulses.items() if dummy[self.usable].any()}
        return self.unrestricted | active

    @cached_property
    def columns(self) -> Floats:
        """(T, m): free terms, lagged differences, lagged levels, restricted terms, differences."""
        previous = lagged(self.levels, [1])
        change = self.levels - previous
        short_run = [*self.free_terms.values(), lagged(change, range(1, self.lags))]
        blocks = [*short_run, previous, *self.restricted.values(), change]
        columns: Floats = np.column_stack(blocks)[self.usable]
        return columns

    @property
    def short_run(self) -> slice:
        return slice(0, len(self.free_terms) + len(self.names) * (self.lags - 1))

    @property
    def long_run(self) -> slice:
        start = self.short_run.stop
        return slice(start, start + len(self.names) + len(self.restricted))

    @property
    def changes(self) -> slice:
        return slice(self.long_run.stop, self.long_run.stop + len(self.names))

    @property
    def observations_needed(self) -> int:
        return int(self.changes.stop) + len(self.names)

    def with_lags(self, lags: int) -> "Design":
        """The same data with `lags` lags, on all the observations that this leaves."""
        usable = complete_rows(lagged(self.levels, range(lags + 1)))
        return replace(self, lags=lags, usable=usable)


def make_design(sample: pd.DataFrame, spec: CvarSpec, lags: int) -> Design:
    levels = sample.to_numpy(dtype=float, copy=True)
    names = tuple(map(str, sample.columns))
    require_observations(len(levels), lags + 1)
    require_variation(levels, names)
    periods = _periods(sample.index, needed=spec.seasonals or bool(spec.dummies))
    terms = {"constant": np.ones(len(levels)), "trend": np.arange(1.0, len(levels) + 1)}
    unrestricted = {name: terms[name] for name in UNRESTRICTED_TERMS.get(spec.deterministic, ())}
    if spec.seasonals and periods is not None:
        unrestricted |= _centred_seasonals(periods)
    texts = np.array(period_texts(sample.index if periods is None else periods))
    return Design(
        names=names,
        levels=levels,
        lags=lags,
        usable=complete_rows(lagged(levels, range(lags + 1))),
        restricted={name: terms[name] for name in RESTRICTED_TERMS.get(spec.deterministic, ())},
        unrestricted=unrestricted,
        impulses={period: (texts == period).astype(float) for period in spec.dummies},
    )


def _periods(index: pd.Index, needed: bool) -> pd.PeriodIndex | None:
    """The index as quarters or months, if it is that. Periods must follow one another."""
    if isinstance(index, pd.PeriodIndex):
        if not index.equals(pd.period_range(index[0], periods=len(index))):
            raise InputError("the sample's periods must be consecutive; mark a gap with NaN rows")
        if index.freqstr[0] in "QM":
            return index
    if needed:
        raise InputError("seasonal and impulse dummies need a quarterly or monthly PeriodIndex")
    return None


def _centred_seasonals(periods: pd.PeriodIndex) -> dict[str, Floats]:
    season, count = (periods.quarter, 4) if periods.freqstr[0] == "Q" else (periods.month, 12)
    return {
        f"season {s}": np.asarray(season == s, dtype=np.float64) - 1 / count
        for s in range(1, count)
    }


def require_estimable(design: Design) -> None:
    """Raise `Skipped` or `Inconclusive` if the data cannot carry the model."""
    require_observations(design.observations, design.observations_needed)
    root = unrestricted_roots(design)[0]
    if root > EXPLOSIVE_GROWTH ** (1 / design.observations):
        raise Inconclusive(f"explosive system: the VAR in levels has a root of {root:.3f}")
    terms = design.free_terms | design.restricted
    varying = {name: term for name, term in terms.items() if name != "constant"}
    values = np.column_stack([lagged(design.levels, range(design.lags + 1)), *varying.values()])
    require_full_rank(values[design.usable], [*design.names * (design.lags + 1), *varying])


def unrestricted_roots(design: Design) -> Floats:
    """Moduli of the roots of the VAR in levels, largest first. Collinear data does no harm."""
    terms = (design.free_terms | design.restricted).values()
    regressors = np.column_stack([lagged(design.levels, range(1, design.lags + 1)), *terms])
    regressors = regressors[design.usable]
    scale = np.maximum(np.linalg.norm(regressors, axis=0), np.finfo(float).tiny)
    scaled = np.linalg.lstsq(regressors / scale, design.levels[design.usable])[0]
    return companion_roots((scaled / scale[:, None])[: len(design.names) * design.lags])
