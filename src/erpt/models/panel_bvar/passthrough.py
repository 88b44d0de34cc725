"""Pass-through from one area's responses to a depreciation."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools, Floats
from erpt.core.bands import bands, probabilities
from erpt.core.ratios import opened
from erpt.models.panel_bvar.responses import Dynamics
from erpt.models.panel_bvar.spec import FX, PanelBvarSpec
from erpt.models.result import Estimates

YEARS = 5
RUNS_IN_QUARTERS = {"short": (0, 1), "medium": (4, 8), "long": (16, 20)}
# A depreciation that has fallen to this share of its peak is too small to divide by.
GONE = 0.05
SHOCK = "exchange_rate"


@dataclass(frozen=True)
class Reading:
    """How a panel's responses are turned into pass-through."""

    variables: tuple[str, ...]
    prices: tuple[str, ...]
    per_year: int
    form: str | None
    """Of `fx` and the prices: `level`, `differenced`, `annual`, or None for either change."""
    depreciation: float
    """The change of `fx` in a depreciation: 1 or -1."""
    level: float
    """The probability of the bands."""

    @property
    def horizons(self) -> range:
        return range(YEARS * self.per_year)

    @property
    def runs(self) -> dict[str, slice]:
        quarter = self.per_year // 4
        return {run: slice(a * quarter, b * quarter) for run, (a, b) in RUNS_IN_QUARTERS.items()}


def form_of(fx: pd.DataFrame, spec: PanelBvarSpec, per_year: int) -> tuple[str | None, list[str]]:
    """The form that the settings state, or else the one that the countries' `fx` suggests."""
    if stated := spec.form(FX):
        return stated, []
    levels = look_like_levels(fx, per_year)
    taken = "levels" if levels else "changes, and `passthrough_impact` is left out"
    note = (
        "Neither `differenced` nor `annual` is given. From the persistence of fx, it and the "
        f"prices are taken for {taken}. Check this: a wrong form gives a wrong pass-through."
    )
    return "level" if levels else None, [note]


def look_like_levels(fx: pd.DataFrame, per_year: int) -> bool:
    """A level is near that of a year before or, in a short sample, near a random walk.

    Annual changes are persistent too, but each step drops out of them again a year later.
    """
    steps = fx.diff()
    near_last_year = (fx.diff(per_year).var() / fx.var()).median() < 1
    # T (1 - rho), whose median is about 4 for a random walk (Dickey and Fuller, 1979).
    near_a_walk = (fx.count() * steps.var() / (2 * fx.var())).median() < 12
    drops_out = steps.corrwith(steps.shift(per_year)).mean() < -0.25
    return bool((near_last_year or near_a_walk) and not drops_out)


@dataclass(frozen=True)
class Passthrough:
    """M variables, P prices, H horizons, D draws."""

    reading: Reading
    responses: Floats
    """(M, H, D) to a depreciation of one standard deviation."""
    ratios: Floats
    """(P, H, D) the price over the depreciation that is in place, both cumulated if changes."""
    gone: Bools
    """(H, D) that depreciation is near zero, or has turned into an appreciation."""

    @classmethod
    def of(cls, dynamics: Dynamics, reading: Reading) -> Self:
        at = reading.variables.index
        responses = dynamics.to_shock(at(FX), len(reading.horizons))
        responses *= reading.depreciation
        paths = responses[[at(FX), *map(at, reading.prices)]]
        if reading.form != "level":
            _cumulate(paths, 1)
        depreciation = reading.depreciation * paths[0]
        gone = depreciation <= GONE * np.maximum.accumulate(depreciation)
        return cls(reading, responses, paths[1:] / depreciation, gone)

    def run_means(self) -> Floats:
        """(runs, P, D) the short, medium and long run."""
        return np.array([self.ratios[:, run].mean(axis=1) for run in self.reading.runs.values()])

    def _too_often(self, gone: Bools) -> Bools:
        """Where the band of the divisor reaches zero, so that the ratio's is unbounded."""
        return np.asarray(gone.mean(axis=-1) >= probabilities(self.reading.level)[1])

    def add_to(self, table: Estimates, geo: str) -> list[str]:
        """Add the area's rows, and return notes."""
        reading, prices = self.reading, self.reading.prices
        labels = {"geo": geo, "shock": SHOCK}
        unbounded = self._too_often(self.gone)
        path = self._bands(self.ratios, unbounded)
        table.add("passthrough", *path, variable=prices, horizon=reading.horizons, **labels)
        for (name, run), means in zip(reading.runs.items(), self.run_means(), strict=True):
            summary = self._bands(means, self._too_often(self.gone[run].max(axis=0)))
            table.add(f"passthrough_{name}", *summary, variable=prices, **labels)
        if reading.form:
            path = bands(self._per_impact(), axis=-1, level=reading.level)
            table.add(
                "passthrough_impact", *path, variable=prices, horizon=reading.horizons, **labels
            )
        return [
            f"Pass-through in {geo} is not identified at {unbounded.sum()} horizons, from "
            f"{horizon}: too often there is no depreciation left to divide by."
            for horizon in np.flatnonzero(unbounded)[:1]
        ]

    def _bands(self, ratios: Floats, unbounded: Bools) -> Floats:
        return opened(bands(ratios, axis=-1, level=self.reading.level), unbounded)

    def _per_impact(self) -> Floats:
        """(P, H, D) the price level over the depreciation on impact, which is always positive."""
        reading, at = self.reading, self.reading.variables.index
        levels = self.responses[list(map(at, reading.prices))]
        if reading.form != "level":
            _cumulate(levels, reading.per_year if reading.form == "annual" else 1)
        return np.asarray(levels / np.abs(self.responses[at(FX), 0]))


def _cumulate(paths: Floats, step: int) -> None:
    """Turn changes over `step` periods (..., H, D) into levels, in place."""
    for horizon in range(step, paths.shape[-2]):
        paths[..., horizon, :] += paths[..., horizon - step, :]
