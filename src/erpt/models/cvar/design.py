"""The regression behind the error-correction form, and the checks of its data.

dx[t] = alpha beta' (x[t-1], z[t-1], restricted term) + sum_i Gamma_i dx[t-i] + Phi D[t] + e[t]

D holds the deterministic terms, the exogenous variables, and the present and lagged changes of z,
the exogenous variables of the long run (Harbo, Johansen, Nielsen and Rahbek, 1998).
"""

from collections.abc import Iterable, Mapping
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
from erpt.models.frame import as_periods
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
    """The terms that follow x[t-1] in the cointegrating relations, each (N,)."""
    unrestricted: dict[str, Floats]
    impulses: dict[str, Floats]
    exogenous_changes: dict[str, Floats]
    """dz, which enters with as many lags as dx, and in the same period."""

    @cached_property
    def observations(self) -> int:
        return int(self.usable.sum())

    @cached_property
    def free_terms(self) -> dict[str, Floats]:
        """The unrestricted terms, with the impulse dummies that fall on an observation."""
        active = {name: dummy for name, dummy in self.impulses.items() if dummy[self.usable].any()}
        lags = dict.fromkeys(self.exogenous_changes, range(self.lags))
        return self.unrestricted | _at_lags(self.exogenous_changes, lags) | active

    @property
    def dummied(self) -> Bools:
        """(N,) the periods that an impulse dummy fits exactly."""
        return sum(self.impulses.values(), np.zeros(len(self.usable))) > 0

    @property
    def rows(self) -> list[str]:
        """The names of beta's rows."""
        return [*self.names, *self.restricted]

    @cached_property
    def columns(self) -> Floats:
        """(T, m): free terms, lagged differences, lagged levels, restricted terms, differences."""
        previous = lagged(self.levels, [1])
        change = self.levels - previous
        short_run = [*self.free_terms.values(), lagged(change, range(1, self.lags))]
        blocks = [*short_run, previous, *self.restricted.values(), change]
        columns: Floats = np.column_stack(blocks)[self.usable]
        return columns

    @cached_property
    def short_run(self) -> slice:
        return slice(0, len(self.free_terms) + len(self.names) * (self.lags - 1))

    @cached_property
    def long_run(self) -> slice:
        start = self.short_run.stop
        return slice(start, start + len(self.names) + len(self.restricted))

    @cached_property
    def changes(self) -> slice:
        return slice(self.long_run.stop, self.long_run.stop + len(self.names))

    @property
    def observations_needed(self) -> int:
        return int(self.changes.stop) + len(self.names)

    def with_lags(self, lags: int) -> "Design":
        """The same data with `lags` lags, on all the observations that this leaves."""
        changes = [lagged(dz[:, None], range(lags)) for dz in self.exogenous_changes.values()]
        terms = [term[:, None] for term in self.unrestricted.values()]
        usable = complete_rows(lagged(self.levels, range(lags + 1)), *changes, *terms)
        return replace(self, lags=lags, usable=usable)


def make_design(sample: pd.DataFrame, spec: CvarSpec, lags: int) -> Design:
    names = tuple(spec.endogenous(list(sample.columns)))
    values = {name: sample[name].to_numpy(float) for name in sample.columns}
    require_observations(len(sample), lags + 1)
    require_variation(sample.to_numpy(float), list(values))
    periods = as_periods(sample.index)
    if periods is None and (spec.seasonals or spec.dummies):
        raise InputError("seasonal and impulse dummies need a quarterly or monthly PeriodIndex")
    terms = {"constant": np.ones(len(sample)), "trend": np.arange(1.0, len(sample) + 1)}
    unrestricted = {name: terms[name] for name in UNRESTRICTED_TERMS.get(spec.deterministic, ())}
    if spec.seasonals and periods is not None:
        unrestricted |= _centred_seasonals(periods)
    texts = np.array(period_texts(sample.index if periods is None else periods))
    previous = {name: np.r_[np.nan, values[name][:-1]] for name in spec.exogenous_long_run}
    restricted = {name: terms[name] for name in RESTRICTED_TERMS.get(spec.deterministic, ())}
    return Design(
        names=names,
        levels=np.column_stack([values[name] for name in names]),
        lags=lags,
        usable=np.ones(len(sample), dtype=bool),
        restricted=previous | restricted,
        unrestricted=unrestricted | _at_lags(values, spec.exogenous),
        impulses={period: (texts == period).astype(float) for period in spec.dummies},
        exogenous_changes={f"change of {z}": values[z] - previous[z] for z in previous},
    ).with_lags(lags)


def _at_lags(values: Mapping[str, Floats], lags: Mapping[str, Iterable[int]]) -> dict[str, Floats]:
    return {
        f"{name} at lag {lag}": lagged(values[name][:, None], [lag])[:, 0]
        for name, own in lags.items()
        for lag in own
    }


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
