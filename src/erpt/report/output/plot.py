"""Where the lines of the page's outlook chart lie. `report.js` does the same for another move."""

import math
from dataclasses import dataclass

import numpy as np

from erpt.core.arrays import Floats
from erpt.report.parts.charts import Panel, round_ticks, tick_labels

MOST_STEPS = 6


@dataclass(frozen=True)
class Plot:
    """Across, all places are in percent."""

    box: str
    levels: list[tuple[str, float]]
    years: list[tuple[int, float]]
    now: float
    xs: list[list[float]]
    paths: list[str]
    bands: list[str]
    reach: list[list[float]]


def outlook_plot(panel: Panel) -> Plot:
    lines = panel.drawn
    first, last = lines[0].x[0], lines[0].x[-1]

    def across(x: Floats | float) -> Floats:
        return np.asarray(np.round(100 * (x - first) / (last - first), 2))

    reach = [[float(np.nanmin(line.bands)), float(np.nanmax(line.bands))] for line in lines]
    ticks = round_ticks(min(0, np.min(reach)), max(0, np.max(reach)), MOST_STEPS)
    heights = np.linspace(0, 100, len(ticks)).round(2).tolist()
    xs = [across(line.x) for line in lines]
    return Plot(
        box=f"0 {-ticks[-1]:g} 100 {ticks[-1] - ticks[0]:g}",
        levels=list(zip(tick_labels(list(ticks)), heights, strict=True)),
        years=[(year, float(across(year))) for year in range(math.ceil(first), int(last) + 1)],
        now=float(across(panel.now[0] if panel.now else last)),
        xs=[x.tolist() for x in xs],
        paths=[_points(x, line.bands[0]) for x, line in zip(xs, lines, strict=True)],
        bands=[
            _points(np.r_[x, x[::-1]], np.r_[line.bands[1], line.bands[2, ::-1]]) * line.has_band
            for x, line in zip(xs, lines, strict=True)
        ],
        reach=reach,
    )


def _points(x: Floats, y: Floats) -> str:
    return " ".join(f"{across:g},{-up:.4g}" for across, up in zip(x, y, strict=True))
