"""Responses and pass-through at each date, with that date's parameters held fixed."""

from concurrent.futures import Executor
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.bands import bands
from erpt.core.ratios import not_identified, opened, share_near_zero
from erpt.models.result import Estimates
from erpt.models.svar.design import Design
from erpt.models.svar.dynamics import responses
from erpt.models.svar.spec import FX
from erpt.models.tvp_svar.spec import TvpSvarSpec
from erpt.models.tvp_svar.summaries import Posterior

MONITORED_DATES = 5


class Summary(NamedTuple):
    """Of one date, or with a second axis of all. H horizons, n variables, p prices and s shocks."""

    irf: Floats
    """(3, H, n, s)"""
    volatility: Floats
    """(3, n)"""
    passthrough: Floats
    """(3, H, p, s) NaN where a recursive order makes the divisor zero."""
    passthrough_impact: Floats
    """(3, H, p, s) likewise."""
    near_zero: Floats
    """(s, H) the share of the draws in which the divisor of `passthrough` is near zero."""


def summarise_responses(
    table: Estimates, posterior: Posterior, design: Design, spec: TvpSvarSpec, pool: Executor
) -> tuple[Floats, list[str]]:
    """Add `irf`, `volatility` and the pass-throughs.

    Returns (D, quantities) draws of some of them, from dates spread over the sample, and notes.
    """
    variables, periods, shocks = design.variables, design.usable_periods, posterior.names
    prices = [price for price in spec.prices if price in variables and FX in variables]
    by_date = pool.map(partial(_at_date, posterior, variables, prices, spec), range(len(periods)))
    found = Summary(*(np.stack(part, axis=1) for part in zip(*by_date, strict=True)))
    by_horizon: dict[str, Any] = {"period": periods, "horizon": spec.horizons}
    table.add("irf", *found.irf, **by_horizon, variable=variables, shock=shocks)
    table.add("volatility", *found.volatility, period=periods, variable=variables)
    for quantity in ("passthrough", "passthrough_impact"):
        for row, column in np.ndindex(len(prices), len(shocks)):
            own = getattr(found, quantity)[..., row, column]
            defined = ~np.isnan(own[0]).any(axis=0)
            horizons = np.array(spec.horizons)[defined].tolist()
            labels = {"variable": prices[row], "shock": shocks[column]}
            table.add(quantity, *own[..., defined], period=periods, horizon=horizons, **labels)

    dates = np.unique(np.linspace(0, len(periods) - 1, MONITORED_DATES).astype(int))
    monitored = [_monitored(posterior, spec, t, j % len(shocks)) for j, t in enumerate(dates)]
    return np.concatenate(monitored).T, _mark(table, found.near_zero, periods, shocks, spec)


def _at_date(
    posterior: Posterior, variables: list[str], prices: list[str], spec: TvpSvarSpec, t: int
) -> Summary:
    def summarise(draws: Floats) -> Floats:
        return bands(draws.astype(np.float32), axis=-1, level=spec.confidence)

    def level(name: str) -> Floats:
        path = paths[:, variables.index(name)]
        # Many times faster than `cumsum` along the first axis.
        return np.array([*accumulate(path)]) if name in (spec.differenced or ()) else path

    paths, horizons = _paths(posterior, spec, t), list(spec.horizons)
    irf, volatility = summarise(paths[horizons]), summarise(_volatility(posterior, t))
    if not prices:
        return Summary(irf, volatility, irf[:, :, :0], irf[:, :, :0], np.zeros((0, len(horizons))))
    levels = np.stack([level(price)[horizons] for price in prices], axis=1)
    moves = -spec.appreciation_sign * level(FX)[[0, *horizons], None]
    moves[~moves.any(axis=-1)] = np.nan
    shares = share_near_zero(moves.astype(np.float32))
    per_impact = opened(summarise(levels / moves[0]), not_identified(shares[0], spec.confidence))
    return Summary(irf, volatility, summarise(levels / moves[1:]), per_impact, shares[1:, 0].T)


def _paths(posterior: Posterior, spec: TvpSvarSpec, t: int) -> Floats:
    """(last horizon + 1, n, s, D)"""
    lags = posterior.coefficients(t)[..., :-1]
    return np.array([*responses(lags, posterior.impact(t), spec.horizons[-1])])


def _volatility(posterior: Posterior, t: int) -> Floats:
    """(n, D)"""
    factors = posterior.factors(t)
    return np.asarray(np.sqrt(np.einsum("dij,dij->id", factors, factors)))


def _monitored(posterior: Posterior, spec: TvpSvarSpec, t: int, shock: int) -> Floats:
    """(quantities, D) of one shock at one date."""
    paths = _paths(posterior, spec, t)[:, :, shock]
    of_shock = [paths[0, :2], paths[-1, -1], paths[:, 1].sum(axis=0), posterior.shocks(t)[:, shock]]
    return np.vstack([*of_shock, _volatility(posterior, t)])


def _mark(
    table: Estimates, shares: Floats, periods: list[str], shocks: tuple[str, ...], spec: TvpSvarSpec
) -> list[str]:
    """Add `not_identified` rows for `passthrough`, given (s, T, H) `shares`, and return a note."""
    unclear = not_identified(shares, spec.confidence)
    for shock, step in np.argwhere(unclear.any(axis=1)):
        dates = unclear[shock, :, step]
        table.add(
            "not_identified",
            shares[shock, dates, step],
            period=np.array(periods)[dates].tolist(),
            horizon=spec.horizons[step],
            variable="passthrough",
            shock=shocks[shock],
        )
    note = (
        f"`passthrough` is not identified in {unclear.sum():,} of {unclear.size:,} combinations of "
        "date, horizon and shock (the rows `not_identified`): the depreciation that is still in "
        "place may be near zero. Read `passthrough_impact`."
    )
    return [note] if unclear.any() else []
