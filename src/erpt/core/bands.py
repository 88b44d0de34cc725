"""Posterior medians and 68% bands."""

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats

PROBABILITIES = np.array([0.5, 0.16, 0.84])


def bands(draws: NDArray[np.floating], weights: Floats | None = None, axis: int = 0) -> Floats:
    """Median, 16th and 84th percentile of `draws` along `axis`, stacked as (3, ...).

    Sorting is much faster with the draws on the last axis of a contiguous array.
    """
    values = np.array(np.moveaxis(draws, axis, -1), order="C")
    if weights is not None:
        weighted = np.quantile(values, PROBABILITIES, -1, weights=weights, method="inverted_cdf")
        return np.asarray(weighted, dtype=np.float64)
    values.sort()
    position = PROBABILITIES * (values.shape[-1] - 1)
    below = values[..., np.floor(position).astype(int)].astype(np.float64)
    above = values[..., np.ceil(position).astype(int)]
    quantiles: Floats = below + (above - below) * (position % 1)
    return np.moveaxis(quantiles, -1, 0)
