"""Pass-through: ratios of level responses, and where their divisors make them meaningless.

A ratio is not identified where the band of its divisor includes zero (as in Fieller, 1954): its
draws then lie on both sides of a pole, and their quantiles say nothing about the size of an effect.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Bools, Floats
from erpt.core.bands import ratio_bands
from erpt.core.ratios import not_identified, opened
from erpt.core.selection import row_bands
from erpt.models.result import Estimates
from erpt.models.svar.spec import FX, SvarSpec

# Against a variable's largest response, what is left of one that a restriction sets to zero.
ROUNDING = 1e-9


class Passthrough:
    """Ratios of the (H, s, D) `levels` of prices and `fx`. A ratio to a restricted zero is NaN."""

    def __init__(self, levels: Mapping[str, NDArray[np.float32]], spec: SvarSpec) -> None:
        self._levels, self._spec = levels, spec
        self.prices = [name for name in spec.prices if name in levels and FX in levels]
        sizes = {name: np.maximum(v.max(axis=-1), -v.min(axis=-1)) for name, v in levels.items()}
        self._moves = {name: size > ROUNDING * size.max() for name, size in sizes.items()}

    def depreciation(self, horizon: int) -> Floats:
        """(s, D) draws, in percent."""
        moves = np.where(self._moves[FX][horizon, :, None], self._levels[FX][horizon], np.nan)
        return -appreciation_sign(self._spec) * moves.astype(np.float64)

    def responses(self, horizon: int) -> Floats:
        """(prices, s, D) draws of the price levels' responses."""
        return np.array([self._levels[price][horizon] for price in self.prices], dtype=np.float64)

    def at(self, horizon: int) -> Floats:
        """(prices, s, D) draws of `passthrough`."""
        return self.responses(horizon) / self.depreciation(horizon) if self.prices else np.empty(0)

    def per_impact(self) -> Floats:
        """(3, H, prices, s) bands of `passthrough_impact`."""
        first, horizons = self.depreciation(0), range(self._spec.horizon + 1)
        return np.stack([divided(self.responses(h), first, self._spec) for h in horizons], axis=1)

    def summarise(self, table: Estimates, shocks: tuple[str, ...]) -> None:
        if not self.prices:
            return
        spec, horizons = self._spec, range(self._spec.horizon + 1)
        per_impact = self.per_impact()
        quantities = {
            "passthrough": np.stack([self._ratio(h, shocks) for h in horizons], axis=1),
            "passthrough_impact": per_impact,
        }
        quantities |= corrected(quantities, spec)
        quantities["speed"] = self._speed(per_impact)
        for quantity, values in quantities.items():
            add_paths(table, quantity, values, self.prices, shocks)
        reversals = np.array([reversed_share(self.depreciation(h)) for h in horizons])
        for column, shock in enumerate(shocks):
            mark(table, "passthrough", shock, dict(enumerate(reversals[:, column])), spec)

    def _ratio(self, horizon: int, shocks: Sequence[str]) -> Floats:
        """(3, prices, s) the papers' quantiles, or bands that are valid for a weak instrument."""
        bands = summary(self.at(horizon), self._spec)
        if instrument := self._spec.instrument:
            own = [shocks.index(instrument.shock)]
            draws = self.responses(horizon)[:, own], self.depreciation(horizon)[own]
            bands[..., own] = divided(*draws, self._spec)
        return bands

    def _speed(self, per_impact: Floats) -> Floats:
        """The bands of `passthrough_impact` over its last median, so that the two always agree.

        Where a shock has no such band, that of the level response stands in.
        """
        bands, absent = per_impact.copy(), ~np.isfinite(per_impact[1, 0]).all(axis=0)
        for horizon in range(self._spec.horizon + 1):
            bands[:, horizon][..., absent] = summary(self.responses(horizon)[:, absent], self._spec)
        median, lower, upper = bands[:, -1]
        moves = np.array([self._moves[price][-1] for price in self.prices])
        speed = bands / np.where(moves, median, np.nan)
        speed[1:].sort(axis=0)
        return opened(speed, lower * upper <= 0)


def appreciation_sign(spec: SvarSpec) -> float:
    return 1.0 if spec.fx_rise == "appreciation" else -1.0


def summary(draws: Floats, spec: SvarSpec) -> Floats:
    """(3, ...) the median and the band of (..., D) `draws`."""
    return row_bands(draws, spec.confidence)


def reversed_share(divisors: Floats) -> Floats:
    """(...) the share of (..., D) `divisors` that have the rarer sign."""
    shares: Floats = np.minimum((divisors > 0).mean(axis=-1), (divisors < 0).mean(axis=-1))
    return shares


def lacks_sign(reversals: Floats, spec: SvarSpec) -> Bools:
    """Where the divisor's band includes zero, given its `reversed_share`."""
    return not_identified(reversals, spec.confidence)


def divided(numerators: Floats, divisors: Floats, spec: SvarSpec) -> Floats:
    """(3, prices, s) bands of (prices, s, D) over (s, D) draws, valid for divisors near zero."""
    bands, reversals = summary(numerators / divisors, spec), reversed_share(divisors)
    unsigned = lacks_sign(reversals, spec)
    if (mixed := (reversals > 0) & ~unsigned).any():
        bands[..., mixed] = ratio_bands(numerators[:, mixed], divisors[mixed], spec.confidence)
    return opened(bands, unsigned)


def mark(
    table: Estimates, quantity: str, shock: str, reversals: Mapping[int, float], spec: SvarSpec
) -> None:
    """Name the horizons at which `quantity` divides by a move of `fx` that has no clear sign.

    This is for the papers' own ratios, whose bands stay as the papers print them.
    """
    shares = {h: share for h, share in reversals.items() if lacks_sign(np.array(share), spec)}
    table.add(
        "not_identified", [*shares.values()], variable=quantity, shock=shock, horizon=[*shares]
    )


def add_paths(
    table: Estimates, quantity: str, bands: Floats, prices: Sequence[str], shocks: Sequence[str]
) -> None:
    """Add (3, H, prices, s) `bands`, without the horizons that have no value."""
    for row, column in np.ndindex(len(prices), len(shocks)):
        defined = np.flatnonzero(~np.isnan(bands[0, :, row, column]))
        table.add(
            quantity,
            *bands[:, defined, row, column],
            horizon=defined.tolist(),
            variable=prices[row],
            shock=shocks[column],
        )


def corrected(quantities: Mapping[str, Floats], spec: SvarSpec) -> dict[str, Floats]:
    """Pass-through per 1% move of the euro, not of a member's own effective rate.

    Comunale and Kunovac (2017), equation 11.
    """
    factor = spec.correction_for(spec.geo)
    if factor is None:
        return {}
    return {f"{quantity}_corrected": factor * values for quantity, values in quantities.items()}
