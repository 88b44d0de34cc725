"""Pass-through: ratios of level responses, formed in each draw."""

from collections.abc import Mapping

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.selection import row_bands
from erpt.models.result import Estimates
from erpt.models.svar.spec import FX, SvarSpec

# Against its largest response, what is left of one that a restriction sets to zero.
ROUNDING = 1e-9


def appreciation_sign(spec: SvarSpec) -> float:
    return 1.0 if spec.fx_rise == "appreciation" else -1.0


def divisor(levels: Floats) -> Floats:
    """(H, s, D) `levels`, with NaN where a restriction makes them zero."""
    size = np.abs(levels).max(axis=-1, keepdims=True)
    return np.where(size > ROUNDING * size.max(), levels, np.nan)


def summarise_passthrough(
    table: Estimates, levels: Mapping[str, Floats], shocks: tuple[str, ...], spec: SvarSpec
) -> dict[str, Floats]:
    """Add the ratios of each price, and return its (H, s, D) draws of `passthrough`."""
    ratios = {}
    for price in (name for name in spec.prices if name in levels and FX in levels):
        level, depreciation = levels[price], -appreciation_sign(spec) * divisor(levels[FX])
        ratios[price] = level / depreciation
        quantities = {
            "passthrough": row_bands(ratios[price]),
            "passthrough_impact": row_bands(level / depreciation[0]),
        }
        quantities |= corrected(quantities, spec)
        quantities["speed"] = row_bands(level / divisor(level)[-1])
        for quantity, summary in quantities.items():
            for column, shock in enumerate(shocks):
                defined = np.flatnonzero(~np.isnan(summary[0, :, column]))
                labels = {"horizon": defined.tolist(), "variable": price, "shock": shock}
                table.add(quantity, *summary[:, defined, column], **labels)
    return ratios


def corrected(quantities: Mapping[str, Floats], spec: SvarSpec) -> dict[str, Floats]:
    """Pass-through per 1% move of the euro, not of a member's own effective rate.

    Comunale and Kunovac (2017), equation 11.
    """
    factor = spec.correction_for(spec.geo)
    if factor is None:
        return {}
    return {f"{quantity}_corrected": factor * values for quantity, values in quantities.items()}
