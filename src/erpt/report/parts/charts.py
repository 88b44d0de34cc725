"""Charts as data. The sections describe them; `erpt.report.draw` and the page draw them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from erpt.core.arrays import Floats
from erpt.report.parts.results import Curve, Job, Value
from erpt.report.parts.wording import MINUS

# Okabe and Ito's colours, which stay distinct under colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#222222", "#8C6D31")
INK = COLOURS.index("#222222")
GREY = "#B5B9BE"


@dataclass(frozen=True, eq=False)
class Line:
    job: Job
    x: Floats
    bands: Floats
    """(3, len(x)); NaN where there is no value or no band."""
    label: str
    style: int

    @property
    def has_band(self) -> bool:
        return bool(np.isfinite(self.bands[1]).any())


@dataclass(frozen=True)
class Panel:
    title: str
    lines: Sequence[Line | None] = ()
    bars: Sequence[Line] = ()
    """Stacked, with the positive and the negative ones apart."""
    remark: str = ""
    now: tuple[float, str] | None = None
    """Where what is observed ends, with a label."""
    shades_all: bool = False
    """Every band is shaded, and none has an entry in the legend."""

    @property
    def drawn(self) -> list[Line]:
        return [line for line in (*self.bars, *self.lines) if line]


@dataclass(frozen=True)
class Grid:
    """Panels, filled row by row, with one unit for each axis."""

    panels: Sequence[Panel]
    columns: int
    x_label: str
    y_label: str
    share_y: Literal["none", "row", "all"] = "none"
    """Which panels have one vertical scale."""
    row_titles: Sequence[str] = ()
    """With these, the panels' titles are those of the columns, and are shown once."""
    height: float | None = None
    """Of a panel, in inches, unless the usual one."""

    @property
    def jobs(self) -> list[Job]:
        return [line.job for panel in self.panels for line in panel.drawn]


@dataclass(frozen=True)
class Mark:
    """An estimate with its band. One that is unbounded has `pieces` and no point."""

    value: Value
    label: str
    style: int = 0
    hollow: bool = False
    pieces: Sequence[tuple[float, float]] = ()

    @property
    def intervals(self) -> Sequence[tuple[float, float]]:
        return self.pieces or [(self.value.lower, self.value.upper)]


@dataclass(frozen=True)
class ForestRow:
    label: str
    marks: Sequence[Sequence[Mark]]
    """For each panel."""
    remarks: Sequence[str] = ()
    """For each panel, shown in place of a number."""
    detail: str = ""
    group: str = ""
    """The heading of this row and those below it."""
    inset: bool = False
    geo: str = ""
    """The page picks the row out when that area is chosen."""


@dataclass(frozen=True)
class Forest:
    """Estimates with bands, one row below the other, in panels with a common scale."""

    titles: Sequence[str]
    rows: Sequence[ForestRow]
    x_label: str
    ticks: Sequence[float]
    """The first and last bound the axis. What lies beyond is drawn as an arrow."""
    legend: Sequence[tuple[str, int, bool]] = ()
    """Label, style and whether hollow."""
    numbers: Sequence[str] = ()
    """With one panel: the labels of its marks, as in `legend`. Each gets a column of values."""

    def all_marks(self) -> Iterator[Mark]:
        return (mark for row in self.rows for marks in row.marks for mark in marks)

    @property
    def jobs(self) -> list[Job]:
        return [mark.value.job for mark in self.all_marks()]


def colour(style: int) -> str:
    return GREY if style < 0 else COLOURS[style % len(COLOURS)]


def over_horizons(curve: Curve | None, label: str = "", style: int = 0) -> Line | None:
    return Line(curve.job, curve.horizons, curve.bands, label, style) if curve else None


def over_time(curve: Curve | None, label: str = "", style: int = 0) -> Line | None:
    """Against calendar years, with a break where periods are left out."""
    if curve is None:
        return None
    ordinals = np.array(list(map(ordinal, curve.periods)))
    step = np.gcd.reduce(ordinals - ordinals.min()) or 1  # such as a year, for rolling windows
    every = np.arange(ordinals.min(), ordinals.max() + 1, step)
    bands = np.full((3, len(every)), np.nan)
    bands[:, (ordinals - every[0]) // step] = curve.bands
    return Line(curve.job, 1970 + (every + 0.5) / curve.job.per_year, bands, label, style)


def ordinal(period: str) -> int:
    """The quarters or months from the start of 1970 to `2024-Q1` or `2024-01`."""
    year, part = period.split("-")
    return (4 if part[0] == "Q" else 12) * (int(year) - 1970) + int(part.lstrip("Q")) - 1


def plain(curve: Curve | None) -> Curve | None:
    return curve.without_band() if curve else None


def round_ticks(low: float, high: float, most: int) -> Floats:
    """Multiples of 1, 2 or 5 times a power of ten that enclose the range in `most` steps or so."""
    if high - low < 1e-12:
        low, high = low - 0.5, high + 0.5
    power = 10 ** np.floor(np.log10((high - low) / most))
    step = next(m * power for m in (1, 2, 5, 10, 20) if (high - low) / (m * power) <= most)
    return np.asarray(np.arange(np.floor(low / step), np.ceil(high / step) + 1) * step)


def tick_labels(ticks: Sequence[float]) -> list[str]:
    step = ticks[1] - ticks[0] if len(ticks) > 1 else 1
    digits = max(0, -math.floor(math.log10(step) + 1e-9))
    return [f"{tick + 0.0:.{digits}f}".replace("-", MINUS) for tick in ticks]


def forest_ticks(values: Sequence[Value], every_band: Sequence[Value] = ()) -> list[float]:
    """An axis with zero and every estimate, which a few very wide bands do not stretch.

    It holds all of the bands of `every_band`.
    """
    bounded = [value for value in values if not value.unbounded]
    if not bounded:
        return [-1.0, 0.0, 1.0]
    estimates = [0.0, *(value.estimate for value in bounded)]
    estimates += [end for value in every_band for end in (value.lower, value.upper)]
    low = np.quantile([np.fmin(v.lower, v.estimate) for v in bounded], 0.1, method="lower")
    high = np.quantile([np.fmax(v.upper, v.estimate) for v in bounded], 0.9, method="higher")
    return [float(tick) for tick in round_ticks(min(low, *estimates), max(high, *estimates), 6)]
