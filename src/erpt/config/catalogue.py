"""The catalogue: what each series is, and where it comes from."""

from typing import Literal

from erpt.config.strict import Strict


class SeriesEntry(Strict):
    """One series of the catalogue."""

    title: str = ""
    """Shown in the report."""
    frequency: Literal["Q", "M"]
    """Quarterly or monthly. Finer data is averaged to it."""
    kind: Literal["index", "rate"]
    """An index or price level is positive and may be logged; a rate may have any sign."""
    adjusted: bool = False
    """Whether it comes seasonally adjusted."""
    rise: Literal["appreciation", "depreciation"] | None = None
    """For an exchange rate: what a rise means for the currency of the series' area."""
    areas: tuple[str, ...] = ()
    """The areas it is published for."""


Catalogue = dict[str, SeriesEntry]
