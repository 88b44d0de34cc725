"""Array types, and the random streams of a job."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def generators(seed: int, count: int) -> list[np.random.Generator]:
    """Independent streams, one for each chain. numba kernels take them as arguments."""
    children = np.random.SeedSequence(seed).spawn(count)
    return [np.random.Generator(np.random.SFC64(child)) for child in children]
