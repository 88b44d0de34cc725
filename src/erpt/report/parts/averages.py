"""What followed the average move of a currency: an area's answer for one price, and its outlook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from erpt.core.arrays import Floats
from erpt.report.parts.results import Curve, Job, Value


@dataclass(frozen=True, eq=False)
class Outlook:
    """The exchange rate's contribution to annual inflation, in points, with normal bands."""

    past: Curve
    held: Curve
    per_one: Curve
    """What a further 1% depreciation adds to `held`."""
    covariance: Floats
    """Of those two, in units of the bands' squared half-width."""
    scenario: Curve | None
    """The path that the settings ask for."""
    moves: Sequence[float]
    """Its depreciations, in percent, by quarter."""

    def after(self, move: float) -> Floats:
        """(3, periods): `held` with a further depreciation of `move` percent."""
        held, one = self.held.bands, self.per_one.bands
        square = (held[2] - held[0]) ** 2 + (move * (one[2] - one[0])) ** 2
        reach = np.sqrt(np.maximum(square + 2 * move * self.covariance, 0))
        return np.asarray(held[0] + move * one[0] + np.outer([0, -1, 1], reach))


@dataclass(frozen=True, eq=False)
class Average:
    """Percent per 1% depreciation, with 90% bands."""

    row: Mapping[str, str]
    """Of `answer.csv`, for one year."""
    year: Value
    two_years: Value
    own: Value
    """`year` from the area's data alone."""
    pooled_areas: int
    slope: Value | None
    """A euro member's own rate, per 1% of the euro's."""
    outlook: Outlook

    @property
    def job(self) -> Job:
        return self.year.job

    @property
    def geo(self) -> str:
        return self.row["geo"]

    @property
    def price(self) -> str:
        return self.row["variable"]
