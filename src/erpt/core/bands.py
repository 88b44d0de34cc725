"""Posterior medians and bands."""

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats

USUAL_LEVEL = 0.68


def probabilities(level: float) -> Floats:
    """(3,) those of the median and of the ends of a central band."""
    return np.round([0.5, (1 - level) / 2, (1 + level) / 2], 12)


PROBABILITIES = probabilities(USUAL_LEVEL)


def bands(
    draws: NDArray[np.floating],
    weights: Floats | None = None,
    axis: int = 0,
    level: float = USUAL_LEVEL,
) -> Floats:
    """The median of `draws` along `axis` and the ends of the central band, stacked as (3, ...).

    Sorting is much faster with the draws on the last axis of a contiguous array.
    """
    values = np.array(np.moveaxis(draws, axis, -1), order="C")
    if weights is not None:
        weighted = np.quantile(
            values, probabilities(level), -1, weights=weights, method="inverted_cdf"
        )
        return np.asarray(weighted, dtype=np.float64)
    values.sort()
    position = probabilities(level) * (values.shape[-1] - 1)
    below = values[..., np.floor(position).astype(int)].astype(np.float64)
    above = values[..., np.ceil(position).astype(int)]
    quantiles: Floats = below + (above - below) * (position % 1)
    return np.moveaxis(quantiles, -1, 0)


def ratio_bands(
    numerators: NDArray[np.floating], divisors: NDArray[np.floating], level: float = USUAL_LEVEL
) -> Floats:
    """(3, ...) estimate and band of a ratio of (..., D) draws, whose divisor may be near zero.

    The band spans the r for which zero is inside the band of `numerators - r * divisors` (Fieller,
    1954; Anderson and Rubin, 1949), and the estimate makes zero its median. It is infinite if zero
    is inside the divisor's band, and that of `bands` if the divisor has one sign.
    """
    ratios = np.asarray(numerators / divisors, dtype=np.float64)
    signs = np.where(divisors > 0, 1, -1)
    signs *= np.where(signs.sum(axis=-1, keepdims=True) < 0, -1, 1)
    order = ratios.argsort(axis=-1)
    ratios, signs = (np.take_along_axis(x, order, -1) for x in np.broadcast_arrays(ratios, signs))
    against = (signs < 0).mean(axis=-1)
    # The share of draws whose difference is negative, as r passes each ratio.
    negative = against[..., None] + signs.cumsum(axis=-1) / signs.shape[-1]
    half, low, high = probabilities(level)
    last = signs.shape[-1] - 1 - (negative - signs / signs.shape[-1] <= high)[..., ::-1].argmax(-1)
    places = np.stack([(negative >= half).argmax(-1), (negative >= low).argmax(-1), last], axis=-1)
    found = np.take_along_axis(ratios, places, -1)
    found[against >= low, 1:] = -np.inf, np.inf
    return np.moveaxis(found, -1, 0)
