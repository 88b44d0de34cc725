"""Ten normals that approximate the log of a squared standard normal (Omori et al., 2007)."""

import numpy as np

from erpt.core.arrays import Floats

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
).T
DEVIATIONS = np.sqrt(VARIANCES)
_HEIGHTS = WEIGHTS / (DEVIATIONS * np.sqrt(2 * np.pi))
# Each component's log density is a quadratic, so all are one matrix product.
_QUADRATICS = np.column_stack(
    [np.log(_HEIGHTS) - 0.5 * MEANS**2 / VARIANCES, MEANS / VARIANCES, -0.5 / VARIANCES]
)
_RUNNING_SUM = np.tri(len(WEIGHTS))


def cumulated_densities(values: Floats) -> Floats:
    """(10, N) running sums of the weighted components at (N,) `values`; the last is the mixture."""
    powers = np.ones((3, len(values)))
    powers[1], powers[2] = values, values * values
    # The floor keeps clear of underflow, which is slow.
    sums: Floats = _RUNNING_SUM @ np.exp(np.maximum(_QUADRATICS @ powers, -500.0))
    return sums
