"""Tidy observations, looked up by series and area."""

from dataclasses import dataclass

import pandas as pd

from erpt.periods import period_index

BREAK = "b"


@dataclass(frozen=True)
class Stored:
    series: str
    geo: str
    values: "pd.Series[float]"
    """On a PeriodIndex without holes, from the first observation to the last; a gap is NaN."""
    adjusted: frozenset[bool]
    """Both values, if only a part of it is seasonally adjusted."""
    breaks: pd.PeriodIndex
    """The periods that the publisher flags as a break in the series."""

    @property
    def label(self) -> str:
        return f"{self.series} ({self.geo})"


class SeriesStore:
    def __init__(self, observations: pd.DataFrame) -> None:
        self._observations = observations
        self._rows = observations.groupby(["series", "geo"]).indices
        self._stored: dict[tuple[str, str], Stored] = {}
        self.simulated = bool((observations["source"] == "simulated").any())

    def get(self, series: str, geo: str) -> Stored | None:
        key = (series, geo)
        if key in self._rows and key not in self._stored:
            rows = self._observations.iloc[self._rows[key]]
            periods = period_index(rows["period"].tolist())
            values = pd.Series(rows["value"].to_numpy(), periods)
            breaks = periods[[BREAK in flags for flags in rows["flag"].tolist()]]
            whole = pd.period_range(values.index.min(), values.index.max(), name="period")
            adjusted = frozenset(rows["adjusted"].tolist())
            self._stored[key] = Stored(series, geo, values.reindex(whole), adjusted, breaks)
        return self._stored.get(key)
