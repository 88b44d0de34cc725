"""Normal bands, as rows of the estimates."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from erpt.core.arrays import Floats
from erpt.core.bands import USUAL_LEVEL

ANSWER_LEVEL = 0.90
SIGNIFICANCE = 0.05


def band(mean: ArrayLike, sd: ArrayLike, level: float = USUAL_LEVEL) -> Floats:
    """(3, ...): the estimate and the two ends."""
    centre, reach = np.asarray(mean), ndtri((1 + level) / 2) * np.asarray(sd)
    return np.array([centre, centre - reach, centre + reach])
