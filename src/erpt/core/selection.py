"""Exact medians and bands of many rows of draws, without sorting them.

A histogram finds the few values that can hold the wanted ranks, and only those are searched. For
10,000 draws that is about ten times as fast as a sort.
"""

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats, Ints
from erpt.core.bands import USUAL_LEVEL, probabilities
from erpt.core.jit import kernel

BINS = 512
PROBES = 32


def row_bands(draws: Floats, level: float = USUAL_LEVEL) -> Floats:
    """As `bands(draws, axis=-1)`: (..., D) to (3, ...). A row that holds a NaN gives NaN."""
    rows = np.ascontiguousarray(draws, dtype=np.float64).reshape(-1, draws.shape[-1])
    position = probabilities(level) * (rows.shape[1] - 1)
    ranks = np.concatenate([np.floor(position), np.ceil(position)]).astype(np.int64)
    found = np.empty((len(ranks), len(rows)))
    _order_statistics(rows, ranks, found)
    below, above = np.split(found, 2)
    quantiles: Floats = below + (above - below) * (position % 1)[:, None]
    return quantiles.reshape(3, *draws.shape[:-1])


@kernel
def _order_statistics(rows: Floats, ranks: Ints, found: Floats) -> None:
    size = rows.shape[1]
    bins, counts = np.empty(size, np.uint16), np.empty(BINS, np.int64)
    wanted, places = np.empty(BINS, np.uint8), np.empty(len(ranks), np.int64)
    candidates = np.empty(size + 1)
    for row in range(len(rows)):
        values = rows[row]
        complete = _bin(values, bins, counts)
        _locate(counts, ranks, wanted, places)
        count = 0
        for i in range(size):
            candidates[np.uint64(count)] = values[i]
            count += wanted[bins[i]]
        for j in range(len(ranks)):
            found[j, row] = _select(candidates, count, places[j]) if complete else np.nan


@kernel
def _bin(values: Floats, bins: NDArray[np.uint16], counts: Ints) -> bool:
    """Bin `values` over the range of a few of them, which heavy tails hardly stretch.

    Returns whether they are free of NaN.
    """
    low = high = values[0]
    for i in range(0, len(values), len(values) // PROBES + 1):
        low, high = min(low, values[i]), max(high, values[i])
    scale = BINS / (high - low) if high > low else 0.0
    missing = 0
    for i in range(len(values)):
        place = (values[i] - low) * scale
        place = place if place > 0.0 else 0.0
        bins[i] = np.int32(place if place < BINS - 1.0 else BINS - 1.0)
        missing += values[i] != values[i]
    for b in range(BINS):
        counts[b] = 0
    for i in range(len(values)):
        counts[bins[i]] += 1
    return missing == 0


@kernel
def _locate(counts: Ints, ranks: Ints, wanted: NDArray[np.uint8], places: Ints) -> None:
    """Mark the bins that hold `ranks`, and write each one's rank among those bins' values."""
    before = skipped = 0
    for b in range(BINS):
        wanted[b] = 0
        for j in range(len(ranks)):
            if before <= ranks[j] < before + counts[b]:
                wanted[b], places[j] = 1, ranks[j] - skipped
        before += counts[b]
        skipped += 0 if wanted[b] else counts[b]


@kernel
def _select(values: Floats, count: int, rank: int) -> float:
    """The value of `rank` among the first `count`, which are reordered (Hoare, 1961)."""
    first, last = 0, count - 1
    while first < last:
        pivot, i, j = values[rank], first, last
        while i <= j:
            while values[i] < pivot:
                i += 1
            while pivot < values[j]:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i, j = i + 1, j - 1
        if j < rank:
            first = i
        if rank < i:
            last = j
    return float(values[rank])
