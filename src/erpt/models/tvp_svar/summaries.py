"""The posterior, its shocks and the decomposition, one period at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats
from erpt.core.bands import bands
from erpt.core.resampling import evenly
from erpt.models.result import Estimates, Shock
from erpt.models.svar.design import Design
from erpt.models.svar.dynamics import is_stable
from erpt.models.svar.spec import FX
from erpt.models.tvp_svar.identify import Identified
from erpt.models.tvp_svar.spec import TvpSvarSpec

SHOCK_DRAWS = 1000


@dataclass(frozen=True)
class Posterior:
    """The D draws of all chains, one after the other, read at one usable period t."""

    chains: Sequence[Identified]
    names: tuple[str, ...]
    """Of the s shocks."""

    def coefficients(self, t: int) -> Floats:
        """(D, n, k)"""
        return _joined([c.chain.coefficients[c.forms, t] for c in self.chains])

    def factors(self, t: int) -> Floats:
        """(D, n, n)"""
        return _joined([c.chain.factors[c.forms, t] for c in self.chains])

    def errors(self, t: int) -> Floats:
        """(D, n) residuals."""
        whitened = _joined([c.chain.errors[c.forms, t] for c in self.chains])
        errors: Floats = np.matvec(self.factors(t), whitened)
        return errors

    def impact(self, t: int) -> Floats:
        """(D, n, s)"""
        return _joined([c.impact[t] for c in self.chains])

    def shocks(self, t: int) -> Floats:
        """(D, s)"""
        return _joined([c.shocks[t] for c in self.chains])

    def by_chain(self, values: Floats) -> Floats:
        """(D, ...) as (chains, draws, ...), with every chain cut to the shortest."""
        lengths = [len(c.forms) for c in self.chains]
        return np.array(
            [part[: min(lengths)] for part in np.split(values, np.cumsum(lengths)[:-1])]
        )


def _joined(parts: Sequence[NDArray[np.float32]]) -> Floats:
    return np.concatenate(parts, dtype=np.float64)


def part_names(design: Design, shocks: Sequence[str]) -> list[str]:
    unidentified = ["unidentified"] * (len(shocks) < len(design.variables))
    return [*shocks, *unidentified, "constant", "initial"]


def contributions(posterior: Posterior, design: Design, parts: int) -> Iterator[Floats]:
    """(D, n, parts) for each usable period. They add up to the data in each draw.

    The initial conditions start afresh after an excluded window, whose shocks are unknown.
    """
    n, positions = len(design.variables), np.flatnonzero(design.usable)
    for t, fresh in enumerate(np.diff(positions, prepend=-2) > 1):
        coefficients = posterior.coefficients(t)
        if fresh:
            history = np.zeros((len(coefficients), design.lag_count, parts))
            history[..., -1] = design.regressors[t, :-1]
        current = coefficients[..., :-1] @ history
        effects = posterior.impact(t) * posterior.shocks(t)[:, None]
        s = effects.shape[2]
        current[..., :s] += effects
        if s < n:
            current[..., s] += posterior.errors(t) - effects.sum(axis=2)
        current[..., -2] += coefficients[..., -1]
        history = np.concatenate([current, history[:, :-n]], axis=1)
        yield current


def summarise_decomposition(
    table: Estimates, posterior: Posterior, design: Design, spec: TvpSvarSpec
) -> None:
    """Add `observed`, `decomposition` and `decomposition_mean`, which adds up to the data.

    The mean leaves out draws whose average coefficients are explosive: their parts grow without
    bound and cancel, so that a few of them would decide it.
    """
    names, periods = part_names(design, posterior.names), design.usable_periods
    average = sum(map(posterior.coefficients, range(len(periods))), np.zeros(1)) / len(periods)
    stable = is_stable(average[..., :-1])
    shape = (*design.observed.shape, len(names))
    quantiles, total = np.empty((3, *shape)), np.empty(shape)
    for t, parts in enumerate(contributions(posterior, design, len(names))):
        quantiles[:, t] = bands(parts.astype(np.float32), level=spec.confidence)
        total[t] = np.tensordot(stable, parts, 1)
    labels = {"period": periods, "variable": design.variables, "shock": names}
    table.add("observed", design.observed, period=periods, variable=design.variables)
    table.add("decomposition", *quantiles, **labels)
    if stable.any():
        table.add("decomposition_mean", total / stable.sum(), **labels)


def summarise_shocks(
    table: Estimates, posterior: Posterior, design: Design, spec: TvpSvarSpec
) -> dict[str, Shock]:
    """Add `shock`, and return each shock for a second stage, with its mean impact on `fx`."""
    dates, positions = range(len(design.observed)), np.flatnonzero(design.usable)
    quantiles = np.stack([bands(posterior.shocks(t), level=spec.confidence) for t in dates], axis=1)
    table.add("shock", *quantiles, period=design.usable_periods, shock=posterior.names)

    moves = np.zeros(posterior.shocks(0).shape)
    if FX in design.variables:
        for t in dates:
            moves += posterior.impact(t)[:, design.variables.index(FX)]
        moves *= spec.appreciation_sign / len(dates)
    stored = evenly(len(moves), SHOCK_DRAWS)
    periods = tuple(design.periods[positions[0] : positions[-1] + 1])
    paths = np.full((len(periods), 1 + len(stored), len(posterior.names)), np.nan)
    for t, position in enumerate(positions - positions[0]):
        paths[position] = np.vstack([quantiles[0, t], posterior.shocks(t)[stored]])
    return {
        name: Shock(periods, path[0], float(np.median(move)), path[1:], move[stored], name)
        for name, path, move in zip(posterior.names, paths.T.copy(), moves.T, strict=True)
    }
