"""From a member's own effective rate, which includes its euro partners, to the euro's."""

from dataclasses import dataclass

import numpy as np

from erpt.areas import EURO_SINCE
from erpt.models.regression.data import Panel
from erpt.models.regression.least_squares import regress

# A new member's currency was tied to the euro for years before, so those years can stand in.
FEWEST_YEARS = 5


@dataclass(frozen=True)
class Slope:
    value: float
    sd: float
    before_joining: bool
    """It rests in part on periods before the member had the euro."""


def euro_slopes(panel: Panel) -> dict[str, Slope]:
    """Each member's depreciation on the euro's and a constant, since it joined."""
    if "EA" not in panel.areas:
        return {}
    euro = panel.fx[panel.areas.index("EA")]
    x = np.column_stack([euro, np.ones(len(euro))])[None]
    slopes = {}
    for area, own in zip(panel.areas, panel.fx, strict=True):
        if area in EURO_SINCE:
            joined = np.asarray(panel.periods.year >= EURO_SINCE[area])
            recent = np.flatnonzero(~np.isnan(own + euro))[-FEWEST_YEARS * panel.per_year :]
            rows = joined | np.isin(np.arange(len(euro)), recent)
            found = regress(np.where(rows, own, np.nan)[None], x, 1).linear(np.eye(2, 1))
            if found.usable[0]:
                slopes[area] = Slope(
                    found.value.item(), found.sd.item(), bool((rows > joined).any())
                )
    return slopes
