"""Whether an exchange rate may be the wrong way round, which no label need show."""

import numpy as np
from scipy.special import ndtri

from erpt.models.regression.data import Panel
from erpt.models.regression.least_squares import Estimate
from erpt.notes import Note
from erpt.periods import period_text

FALSE_ALARMS = 0.05  # the chance of any in a pool, if no area has any pass-through


def direction_doubts(panel: Panel, year: Estimate, pooled: bool) -> list[Note]:
    """For areas whose own estimate after a `year` (A, 1) is negative, with a fact to check.

    In a pool some are negative by chance, so there the bar is Bonferroni's.
    """
    bar = ndtri(FALSE_ALARMS / len(panel.areas)) if pooled else 0.0
    doubts = []
    for row in np.flatnonzero(year.value < bar * year.sd):
        at = int(np.nanargmax(np.abs(panel.fx[row])))
        way = "weakened" if panel.fx[row, at] > 0 else "strengthened"
        text = (
            f"By its own data, {panel.price_name} ({panel.areas[row]}) falls after a depreciation. "
            f"As the exchange rate is read, the currency's largest move is that it {way} in "
            f"{period_text(panel.periods[at])}. If it did the opposite, the rate is inverted."
        )
        doubts.append(Note(text, "doubt"))
    return doubts
