"""Structural shocks and the historical decomposition of the posterior draws."""

from collections.abc import Iterator, Mapping

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.selection import row_bands
from erpt.models.result import Estimates, Shock
from erpt.models.svar.design import Design
from erpt.models.svar.dynamics import draws_last, propagate
from erpt.models.svar.passthrough import appreciation_sign, corrected
from erpt.models.svar.sampler import Posterior, evenly
from erpt.models.svar.spec import FX, SvarSpec

STORED_DRAWS = 1000


class History:
    """Splits the data of each draw into m parts that add up to it.

    The parts are the shocks, those left unidentified, each exogenous variable, the constant, and
    the initial conditions. These start afresh after an excluded window, whose shocks are unknown.
    """

    def __init__(self, posterior: Posterior, design: Design, shocks: tuple[str, ...]) -> None:
        self.posterior, self.design, self.shocks = posterior, design, shocks
        self._drivers = [name for name, _ in design.sources[design.lag_count :]] + ["constant"]
        unidentified = ["unidentified"] * (len(shocks) < len(design.variables))
        self.parts = [*shocks, *unidentified, *dict.fromkeys(self._drivers), "initial"]
        self._coefficients = np.ascontiguousarray(posterior.coefficients.transpose(1, 2, 0))
        self._impact = draws_last(posterior.impact)
        self._recover = draws_last(posterior.columns @ np.linalg.inv(posterior.factors))

    def errors(self, t: int) -> tuple[Floats, Floats]:
        """The (n, D) reduced-form errors and the (s, D) structural shocks of observation t."""
        errors = self.design.observed[t, :, None] - self.design.regressors[t] @ self._coefficients
        return errors, np.einsum("snd,nd->sd", self._recover, errors)

    def contributions(self) -> Iterator[Floats]:
        """(n, m, D) for each observation."""
        design = self.design
        lags = self.posterior.coefficients[..., : design.lag_count]
        positions = np.flatnonzero(design.usable)
        for run in np.split(np.arange(len(positions)), np.flatnonzero(np.diff(positions) > 1) + 1):
            start = np.zeros((design.lags, len(design.variables), len(self.parts), len(lags)))
            before = design.regressors[run[0], : design.lag_count]
            start[:, :, -1] = before.reshape(design.lags, -1, 1)
            yield from propagate(lags, map(self._inputs, run), list(start))

    def _inputs(self, t: int) -> Floats:
        n, s, count = self._impact.shape
        errors, shocks = self.errors(t)
        inputs = np.empty((n, len(self.parts), count))
        np.multiply(self._impact, shocks, out=inputs[:, :s])
        inputs[:, s:] = 0.0
        if s < n:
            inputs[:, s] = errors - inputs[:, :s].sum(axis=1)
        for regressor, name in enumerate(self._drivers, start=self.design.lag_count):
            effect = self._coefficients[:, regressor] * self.design.regressors[t, regressor]
            inputs[:, self.parts.index(name)] += effect
        return inputs


def summarise_decomposition(
    table: Estimates, history: History, target: int, ratios: Mapping[str, Floats], spec: SvarSpec
) -> None:
    """Add the decompositions, the counterfactuals and `passthrough_varying`.

    `ratios` holds the (s, D) pass-through of each price whose time-varying one is wanted.
    """
    design, s = history.design, len(history.shocks)
    shape = (*design.observed.shape, len(history.parts))
    quantiles, mean, single = np.empty((3, *shape)), np.empty(shape), np.empty(shape)
    varying = np.empty((3, len(design.observed), len(ratios)))
    for t, parts in enumerate(history.contributions()):
        quantiles[:, t] = row_bands(parts)
        mean[t], single[t] = parts.mean(axis=-1), parts[..., target]
        for price, ratio in enumerate(ratios.values()):
            sizes = np.abs(parts[design.variables.index(FX), :s])
            varying[:, t, price] = row_bands((ratio * sizes).sum(axis=0) / sizes.sum(axis=0))
    periods = design.usable_periods
    labels = {"period": periods, "variable": design.variables, "shock": history.parts}
    table.add("observed", design.observed, period=periods, variable=design.variables)
    table.add("decomposition", *quantiles, **labels)
    table.add("decomposition_mean", mean, **labels)
    table.add("decomposition_target", single, **labels)
    for price in (name for name in spec.prices if name in design.variables):
        row = design.variables.index(price)
        median, upper, lower = design.observed[:, row, None] - quantiles[:, :, row, :s]
        table.add(
            "counterfactual",
            median,
            lower,
            upper,
            period=periods,
            shock=history.shocks,
            variable=price,
        )
    weighted = {"passthrough_varying": varying}
    for quantity, summary in (weighted | corrected(weighted, spec)).items():
        table.add(
            quantity, *summary, period=periods, variable=list(ratios), horizon=spec.varying_horizon
        )


def summarise_shocks(table: Estimates, history: History, spec: SvarSpec) -> dict[str, Shock]:
    """Add `shock`, and return each shock for a second stage."""
    design, impact = history.design, history.posterior.impact
    stored = evenly(len(impact), STORED_DRAWS)
    positions = np.flatnonzero(design.usable)
    periods = tuple(design.periods[positions[0] : positions[-1] + 1])
    quantiles = np.full((3, len(periods), len(history.shocks)), np.nan)
    draws = np.full((len(history.shocks), len(stored), len(periods)), np.nan)
    positions -= positions[0]
    for t, position in enumerate(positions):
        shocks = history.errors(t)[1]
        quantiles[:, position], draws[..., position] = row_bands(shocks), shocks[:, stored]
    table.add("shock", *quantiles[:, positions], period=design.usable_periods, shock=history.shocks)
    if FX in design.variables:
        moves = appreciation_sign(spec) * impact[:, design.variables.index(FX)].T
    else:
        moves = np.zeros((len(history.shocks), len(impact)))
    return {
        name: Shock(periods, quantiles[0, :, j], float(np.median(move)), draws[j], move[stored])
        for j, (name, move) in enumerate(zip(history.shocks, moves, strict=True))
    }
