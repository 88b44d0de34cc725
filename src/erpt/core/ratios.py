"""Ratios formed draw by draw, whose divisor may come near zero."""

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Bools, Floats
from erpt.core.bands import bands

NEAR_ZERO = 0.1


def share_near_zero(divisors: NDArray[np.floating]) -> Floats:
    """(...) the share of (..., D) `divisors` below a tenth of their median, or of the other sign.

    A sign restriction keeps a divisor from crossing zero, but not from coming near it.
    """
    median = bands(divisors, axis=-1)[0, ..., None]
    return np.asarray(np.mean(divisors * median <= NEAR_ZERO * median**2, axis=-1))


def not_identified(shares: Floats, level: float) -> Bools:
    """Where so many divisors are near zero that they, not the numerator, set an end of the band."""
    return shares > (1 - level) / 2


def opened(summary: Floats, where: Bools) -> Floats:
    """A (3, ...) median and band, with infinite ends `where`."""
    median, lower, upper = summary
    return np.array([median, np.where(where, -np.inf, lower), np.where(where, np.inf, upper)])
