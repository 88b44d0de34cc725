"""Choosing among the draws of a chain."""

import numpy as np

from erpt.core.arrays import Floats, Ints


def resample(rng: np.random.Generator, weights: Floats, count: int) -> Ints:
    """Systematic resampling. It keeps the order, so that copies show up as autocorrelation."""
    cumulated = weights.cumsum()
    points = (rng.random() + np.arange(count)) * (cumulated[-1] / count)
    picks: Ints = np.searchsorted(cumulated[:-1], points, side="right")
    return picks


def evenly(size: int, count: int) -> Ints:
    """At most `count` evenly spaced positions among `size`."""
    count = min(size, count)
    return np.arange(count) * size // count
