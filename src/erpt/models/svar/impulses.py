"""Responses and variance shares of the posterior draws."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats
from erpt.core.selection import row_bands
from erpt.models.result import Estimates
from erpt.models.svar.dynamics import responses
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.spec import FX, SvarSpec


@dataclass(frozen=True)
class Impulses:
    """What later summaries need from the responses."""

    levels: dict[str, NDArray[np.float32]]
    """(H, s, D) level responses of the exchange rate and the prices: the only paths kept."""
    shares: Floats
    """(n, s, D) variance shares at the last horizon."""
    target: int
    """The stable draw whose responses are closest to the medians (Fry and Pagan, 2011)."""


def summarise_impulses(table: Estimates, posterior: Posterior, spec: SvarSpec) -> Impulses:
    """Add `irf`, `irf_level`, `irf_target` and `fevd`, one horizon at a time."""
    count, n, s = posterior.impact.shape
    variables, lags = posterior.design.variables, posterior.lags
    keep = [name for name in (FX, *spec.prices) if name in variables]
    differenced = np.isin(variables, spec.differenced or ())
    # Any complete set of shocks gives the forecast error's whole variance.
    impact = posterior.impact if s == n else np.dstack([posterior.impact, posterior.factors])
    level, squares = np.zeros((n, s, count)), np.zeros((n, impact.shape[2], count))
    levels = {name: np.empty((spec.horizon + 1, s, count), np.float32) for name in keep}
    irf, irf_level, fevd = np.empty((3, 3, spec.horizon + 1, n, s))
    distance = np.zeros(count)
    for horizon, paths in enumerate(responses(lags, impact, spec.horizon)):
        plain = paths[:, :s]
        level[~differenced] = 0.0
        level += plain
        squares += paths**2
        shares = squares[:, :s] / squares[:, -n:].sum(axis=1, keepdims=True)
        irf[:, horizon] = row_bands(plain)
        irf_level[:, horizon] = row_bands(level)
        fevd[:, horizon] = shares.mean(axis=-1), *row_bands(shares)[1:]
        distance += _distance(plain, irf[0, horizon])
        for name in keep:
            levels[name][horizon] = level[variables.index(name)]
    if not posterior.mostly_explosive:
        distance[~posterior.stable] = np.inf
    target = int(distance.argmin())
    single = responses(lags[[target]], posterior.impact[[target]], spec.horizon)
    labels: dict[str, Any] = {
        "horizon": range(spec.horizon + 1),
        "variable": variables,
        "shock": posterior.shocks,
    }
    table.add("irf", *irf, **labels)
    if spec.differenced is not None:
        table.add("irf_level", *irf_level, **labels)
    table.add("irf_target", np.array([*single])[..., 0], **labels)
    table.add("fevd", *fevd, **labels)
    return Impulses(levels, shares, target)


def _distance(draws: Floats, medians: Floats) -> Floats:
    """(D,) squared distance of (n, s, D) `draws` from their medians, in standard deviations."""
    spread = draws.std(axis=-1)
    moves = spread > 1e-9 * spread.max(axis=1, keepdims=True)
    gaps = (draws[moves] - medians[moves, None]) / spread[moves, None]
    distance: Floats = np.einsum("cd,cd->d", gaps, gaps)
    return distance
