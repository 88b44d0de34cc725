"""An area's response with its uncertainty, and what it implies for annual inflation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from erpt.core.arrays import Floats

YEARS_BACK = 3
YEARS_AHEAD = 2


@dataclass(frozen=True)
class Response:
    """The price level after a lasting 1% depreciation, at H horizons."""

    mean: Floats
    """(H,)"""
    factor: Floats
    """(N, H): the covariance is its transpose times itself."""

    @classmethod
    def pooled(cls, mean: Floats, sd: Floats, own_influence: Floats) -> Self:
        """Horizons are pooled one by one, and keep the correlations of the area's own estimate."""
        own_sd = np.linalg.norm(own_influence, axis=0)
        return cls(mean, own_influence * sd / np.where(own_sd > 0, own_sd, 1.0))

    @property
    def sd(self) -> Floats:
        return np.asarray(np.linalg.norm(self.factor, axis=0))

    def times(self, slope: float, slope_sd: float) -> Self:
        """Times an independent estimate."""
        return type(self)(slope * self.mean, np.vstack([slope * self.factor, slope_sd * self.mean]))

    def annual_effect(self, moves: Floats, per_year: int, periods: slice) -> "Response":
        """Points of annual inflation in `periods` that the depreciations `moves` (S,) account for.

        The level's share is sum(h) response[h] moves[t - h]; this is its change over a year.
        """
        annual = moves - np.r_[np.zeros(per_year), moves[:-per_year]]
        ago = np.arange(len(moves))[periods] - np.arange(len(self.mean))[:, None]
        weights = np.where(ago >= 0, annual[np.maximum(ago, 0)], 0.0)
        return Response(self.mean @ weights, self.factor @ weights)


@dataclass(frozen=True)
class Outlook:
    last: int
    """The row of the last known exchange rate."""
    past: Response
    """Up to that row."""
    held: Response
    """After it, without further moves."""
    per_one: Response
    """What a further 1% depreciation in the first period after it adds."""
    scenario: Response | None


def outlook(
    response: Response, moves: Floats, per_year: int, slope: float, scenario: Sequence[float]
) -> Outlook:
    """`moves` (T,) may be NaN. A further depreciation moves them `slope` times as much."""
    known = np.flatnonzero(~np.isnan(moves))
    last, ahead = int(known[-1]), YEARS_AHEAD * per_year
    history = np.r_[np.nan_to_num(moves[: last + 1]), np.zeros(ahead)]
    coming = slice(last + 1, None)

    def further(quarters: Sequence[float]) -> Floats:
        added = np.zeros(len(history))
        added[last + 1 :: per_year // 4][: len(quarters)] = slope * np.array(quarters)
        return added

    past = slice(max(last + 1 - YEARS_BACK * per_year, 0), last + 1)
    supposed = response.annual_effect(history + further(scenario), per_year, coming)
    return Outlook(
        last=last,
        past=response.annual_effect(history, per_year, past),
        held=response.annual_effect(history, per_year, coming),
        per_one=response.annual_effect(further([1.0]), per_year, coming),
        scenario=supposed if scenario else None,
    )
