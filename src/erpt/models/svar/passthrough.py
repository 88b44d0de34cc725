"""Pass-through: ratios of level responses, formed in each draw."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats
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

    def at(self, horizon: int) -> Floats:
        """(prices, s, D) draws of `passthrough`."""
        return -appreciation_sign(self._spec) * self._ratios(horizon, FX, horizon)

    def _ratios(self, horizon: int, divisor: str | None, its_horizon: int) -> Floats:
        """Each price's response over that of `divisor`, or over its own if that is None."""
        ratios = []
        for price in self.prices:
            moves = self._moves[divisor or price][its_horizon, :, None]
            below = np.where(moves, self._levels[divisor or price][its_horizon], np.nan)
            ratios.append(self._levels[price][horizon] / below)
        return np.array(ratios, dtype=np.float64)

    def summarise(self, table: Estimates, shocks: tuple[str, ...]) -> None:
        if not self.prices:
            return
        horizons, sign = range(self._spec.horizon + 1), -appreciation_sign(self._spec)
        quantities = {
            "passthrough": np.array([row_bands(self.at(h)) for h in horizons]),
            "passthrough_impact": np.array(
                [row_bands(sign * self._ratios(h, FX, 0)) for h in horizons]
            ),
        }
        quantities |= corrected(quantities, self._spec)
        quantities["speed"] = np.array([row_bands(self._ratios(h, None, -1)) for h in horizons])
        for quantity, summary in quantities.items():
            for row, column in np.ndindex(len(self.prices), len(shocks)):
                defined = np.flatnonzero(~np.isnan(summary[:, 0, row, column]))
                table.add(
                    quantity,
                    *summary[defined, :, row, column].T,
                    horizon=defined.tolist(),
                    variable=self.prices[row],
                    shock=shocks[column],
                )


def appreciation_sign(spec: SvarSpec) -> float:
    return 1.0 if spec.fx_rise == "appreciation" else -1.0


def corrected(quantities: Mapping[str, Floats], spec: SvarSpec) -> dict[str, Floats]:
    """Pass-through per 1% move of the euro, not of a member's own effective rate.

    Comunale and Kunovac (2017), equation 11.
    """
    factor = spec.correction_for(spec.geo)
    if factor is None:
        return {}
    return {f"{quantity}_corrected": factor * values for quantity, values in quantities.items()}
