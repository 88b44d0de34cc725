"""Responses, shocks and the decomposition, one period at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats
from erpt.core.bands import bands
from erpt.core.resampling import evenly
from erpt.models.result import Estimates, Shock
from erpt.models.svar.design import Design
from erpt.models.svar.dynamics import is_stable, responses
from erpt.models.svar.spec import FX
from erpt.models.tvp_svar.identify import Identified
from erpt.models.tvp_svar.spec import TvpSvarSpec

SHOCK_DRAWS = 1000
MONITORED_DATES = 5


@dataclass(frozen=True)
class Posterior:
    """The D draws of all chains, one after the other, read at one usable period t."""

    chains: Sequence[Identified]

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


def summarise_responses(
    table: Estimates, posterior: Posterior, design: Design, spec: TvpSvarSpec
) -> Floats:
    """Add `irf`, `passthrough` and `volatility`, with each period's parameters held fixed.

    Returns (D, quantities) draws of some of them, from dates spread over the sample.
    """
    variables, periods = design.variables, design.usable_periods
    prices = [price for price in spec.prices if price in variables and FX in variables]
    watched = set(np.linspace(0, len(periods) - 1, MONITORED_DATES).astype(int))
    summaries = []
    monitored: list[Floats] = []
    for t in range(len(periods)):
        lags, impact = posterior.coefficients(t)[..., :-1], posterior.impact(t)
        paths = np.array([*responses(lags, impact, spec.horizons[-1])])
        irf = paths[list(spec.horizons)]
        ratios = _ratios(paths, variables, prices, spec)[list(spec.horizons)]
        volatility = np.linalg.norm(posterior.factors(t), axis=2).T
        summaries.append([bands(x.astype(np.float32), axis=-1) for x in (irf, ratios, volatility)])
        if t in watched:
            shock = len(monitored) % len(spec.shocks)
            of_shock = [irf[0, :2, shock], irf[-1, -1:, shock], ratios[-1, :1, shock]]
            monitored.append(np.vstack([*of_shock, posterior.shocks(t)[:, shock], volatility]))
    irf, ratios, volatility = (np.stack(kind, axis=1) for kind in zip(*summaries, strict=True))
    by_horizon: dict[str, Any] = {"period": periods, "horizon": spec.horizons}
    table.add("irf", *irf, **by_horizon, variable=variables, shock=spec.shocks)
    table.add("passthrough", *ratios, **by_horizon, variable=prices, shock=spec.shocks)
    table.add("volatility", *volatility, period=periods, variable=variables)
    return np.concatenate(monitored).T


def _ratios(paths: Floats, variables: list[str], prices: list[str], spec: TvpSvarSpec) -> Floats:
    """(H, prices, s, D) level responses over the depreciation, from (H, n, s, D) responses."""

    def level(name: str) -> Floats:
        path = paths[:, variables.index(name)]
        return path.cumsum(axis=0) if name in (spec.differenced or ()) else path

    if not prices:
        return paths[:, :0]
    depreciation = -_appreciation_sign(spec) * level(FX)
    return np.stack([level(price) / depreciation for price in prices], axis=1)


def _appreciation_sign(spec: TvpSvarSpec) -> int:
    return 1 if spec.fx_rise == "appreciation" else -1


def part_names(design: Design, spec: TvpSvarSpec) -> list[str]:
    unidentified = ["unidentified"] * (len(spec.shocks) < len(design.variables))
    return [*spec.shocks, *unidentified, "constant", "initial"]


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
    names, periods = part_names(design, spec), design.usable_periods
    average = sum(map(posterior.coefficients, range(len(periods))), np.zeros(1)) / len(periods)
    stable = is_stable(average[..., :-1])
    shape = (*design.observed.shape, len(names))
    quantiles, total = np.empty((3, *shape)), np.empty(shape)
    for t, parts in enumerate(contributions(posterior, design, len(names))):
        quantiles[:, t], total[t] = bands(parts.astype(np.float32)), parts[stable].sum(axis=0)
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
    quantiles = np.stack([bands(posterior.shocks(t)) for t in dates], axis=1)
    table.add("shock", *quantiles, period=design.usable_periods, shock=spec.shocks)

    moves = np.zeros(posterior.shocks(0).shape)
    if FX in design.variables:
        for t in dates:
            moves += posterior.impact(t)[:, design.variables.index(FX)]
        moves *= _appreciation_sign(spec) / len(dates)
    stored = evenly(len(moves), SHOCK_DRAWS)
    periods = tuple(design.periods[positions[0] : positions[-1] + 1])
    paths = np.full((len(periods), 1 + len(stored), len(spec.shocks)), np.nan)
    for t, position in enumerate(positions - positions[0]):
        paths[position] = np.vstack([quantiles[0, t], posterior.shocks(t)[stored]])
    return {
        name: Shock(periods, path[0], float(np.median(move)), path[1:], move[stored], name)
        for name, path, move in zip(spec.shocks, paths.T.copy(), moves.T, strict=True)
    }
