"""Ten normals that approximate the log of a squared standard normal (Omori et al., 2007)."""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import inline_kernel

WEIGHTS, MEANS, VARIANCES = np.array(
    [
        (0.00609, 1.92677, 0.11265),
        (0.04775, 1.34744, 0.17788),
        (0.13057, 0.73504, 0.26768),
        (0.20674, 0.02266, 0.40611),
        (0.22715, -0.85173, 0.62699),
        (0.18842, -1.97278, 0.98583),
        (0.12047, -3.46788, 1.57469),
        (0.05591, -5.55246, 2.54498),
        (0.01575, -8.68384, 4.16591),
        (0.00115, -14.65000, 7.33342),
    ]
).T.copy()
DEVIATIONS = np.sqrt(VARIANCES)
_HEIGHTS = WEIGHTS / (DEVIATIONS * np.sqrt(2 * np.pi))
_CURVATURES = -0.5 / VARIANCES


@inline_kernel
def density(value: float, sums: Floats) -> float:
    """The mixture's density. Writes the running sums of its components into `sums` (10,)."""
    total = 0.0
    for j in range(len(sums)):
        gap = value - MEANS[j]
        # The floor keeps clear of underflow, which is slow.
        total += _HEIGHTS[j] * math.exp(max(_CURVATURES[j] * gap * gap, -500.0))
        sums[j] = total
    return total
