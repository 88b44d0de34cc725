"""Draws panels of lines, bands and stacked bars."""

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from erpt.core.arrays import Floats
from erpt.report import wording
from erpt.report.charts import INK, Grid, Line, Panel, colour, round_ticks
from erpt.report.draw.sheet import MARGIN, MUTED, RULE, WARNING, WIDTH, Sheet, tick_labels

LEFT, TICK_WIDTH, RIGHT = 0.2, 0.36, 0.08
TITLE_HEIGHT, TICK_HEIGHT, LABEL_HEIGHT = 0.22, 0.2, 0.2
PANEL_HEIGHTS = {1: 2.3, 2: 1.55, 3: 1.15, 4: 0.85, 5: 0.75, 6: 0.68}
DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.2, 1, 1.2))
BAND_OPACITY = 0.18


def draw_grid(title: str, grid: Grid, warnings: Sequence[str]) -> Figure:
    columns = min(grid.columns, len(grid.panels))
    rows = math.ceil(len(grid.panels) / columns)
    left = LEFT + 0.3 * bool(grid.row_titles)
    column_width = (WIDTH - left - RIGHT) / columns
    height = PANEL_HEIGHTS.get(columns, 0.6) * (1.25 if rows == 1 < columns else 1)
    height = min(height, 7.6 / rows - TITLE_HEIGHT) if rows < 9 else min(height, 0.7)
    gap = 0.14 if grid.row_titles else TITLE_HEIGHT + 0.06
    body = TITLE_HEIGHT + rows * (height + gap) - gap + TICK_HEIGHT
    sheet = Sheet(title, _legend(grid), body + LABEL_HEIGHT, warnings)
    x_range = _x_range([line for panel in grid.panels for line in panel.drawn])
    shared = _y_range(grid.panels)
    for index, panel in enumerate(grid.panels):
        row, column = divmod(index, columns)
        x, y = left + column * column_width + TICK_WIDTH, TITLE_HEIGHT + row * (height + gap)
        width = column_width - TICK_WIDTH
        axes = sheet.axes(x, y, width, height)
        _draw_panel(axes, panel, shared if grid.share_y else _y_range([panel]), height)
        _x_axis(axes, x_range, width, labelled=index + columns >= len(grid.panels))
        if not (row and grid.row_titles):
            size = min(8.5, 135 * (width + 0.25) / max(len(panel.title), 1))
            sheet.text(x, y - 0.1, panel.title, weight=600, size=size)
        if grid.row_titles and not column:
            name = textwrap.fill(grid.row_titles[row], max(11, int(17 * height)))
            sheet.text(left - 0.13, y + height / 2, name, rotation=90, ha="center", weight=600)
    sheet.text((WIDTH + left + TICK_WIDTH) / 2, body + 0.08, grid.x_label, ha="center", color=MUTED)
    size = min(8.5, 150 * body / len(grid.y_label))
    sheet.text(MARGIN, body / 2, grid.y_label, rotation=90, color=MUTED, size=size)
    return sheet.figure


def _draw_panel(axes: Axes, panel: Panel, y_range: tuple[float, float], height: float) -> None:
    if not panel.drawn:
        remark = textwrap.fill(panel.remark or "no estimate", 18)
        axes.text(0.5, 0.5, remark, transform=axes.transAxes, ha="center", va="center", color=MUTED)
        axes.set_yticks([])
        return
    low, high = y_range
    ticks = [t for t in round_ticks(low, high, 4 + int(height * 1.3)) if low <= t <= high]
    axes.set_ylim(low, high)
    axes.set_yticks(ticks, tick_labels(ticks))
    rules = LineCollection(
        [[(0, tick), (1, tick)] for tick in ticks],
        colors=[RULE if tick else MUTED for tick in ticks],
        linewidths=0.5,
        transform=axes.get_yaxis_transform(),
        zorder=0,
    )
    axes.add_collection(rules, autolim=False)
    _draw_bars(axes, panel.bars)
    for line in filter(None, panel.lines):
        if line.has_band:
            lower, upper = line.bands[1:]
            axes.fill_between(
                line.x, lower, upper, color=colour(line.style), alpha=BAND_OPACITY, lw=0
            )
        axes.add_line(_line(line))
    if panel.remark:
        remark = textwrap.fill(panel.remark, 20)
        box = {"facecolor": "white", "alpha": 0.75, "lw": 0, "pad": 1}
        axes.text(0.03, 0.98, remark, transform=axes.transAxes, va="top", color=WARNING, bbox=box)


def _line(line: Line) -> Line2D:
    dashes = () if line.style == INK else DASHES[line.style % len(DASHES)]
    drawn = Line2D(
        line.x.tolist(), line.bands[0].tolist(), color=colour(line.style), label=line.label
    )
    drawn.set(linewidth=0.8 if line.style == INK else 1.15, dashes=dashes)
    return drawn


def _draw_bars(axes: Axes, bars: Sequence[Line]) -> None:
    for bar, (base, top) in zip(bars, _stacked(bars), strict=True):
        half = 0.42 / bar.job.per_year
        left, right = bar.x - half, bar.x + half
        corners = np.array([[left, base], [left, top], [right, top], [right, base]])
        boxes = PolyCollection(list(corners.transpose(2, 0, 1)), color=colour(bar.style), lw=0)
        axes.add_collection(boxes, autolim=False)


def _stacked(bars: Sequence[Line]) -> list[tuple[Floats, Floats]]:
    """Where each bar starts and ends."""
    if not bars:
        return []
    sizes = np.nan_to_num([bar.bands[0] for bar in bars])
    ends = np.where(sizes > 0, sizes.clip(min=0).cumsum(axis=0), sizes.clip(max=0).cumsum(axis=0))
    return list(zip(ends - sizes, ends, strict=True))


def _y_range(panels: Sequence[Panel]) -> tuple[float, float]:
    lines = [line.bands.ravel() for panel in panels for line in panel.lines if line]
    bars = [ends for panel in panels for _, ends in _stacked(panel.bars)]
    values = np.concatenate([[0.0], *lines, *bars])
    low, high = values[np.isfinite(values)].min(), values[np.isfinite(values)].max()
    room = 0.05 * (high - low) if high - low > 1e-9 else 1.0
    return low - room, high + room


def _x_range(lines: Sequence[Line]) -> tuple[float, float]:
    low, high = min(line.x.min() for line in lines), max(line.x.max() for line in lines)
    room = 0.01 * (high - low) or 0.5
    return low - room, high + room


def _x_axis(axes: Axes, x_range: tuple[float, float], width: float, labelled: bool) -> None:
    low, high = x_range
    ticks = [t for t in round_ticks(low, high, int(2.5 + 1.9 * width)) if low <= t <= high]
    axes.set_xlim(low, high)
    # Ticks take most of the time, so only the last panel of each column has them.
    axes.set_xticks(*((ticks, tick_labels(ticks)) if labelled else ([],)))


def _legend(grid: Grid) -> list[Artist]:
    entries: dict[str, Artist] = {}
    for panel in grid.panels:
        for bar in panel.bars:
            entries.setdefault(bar.label, Patch(color=colour(bar.style), lw=0, label=bar.label))
        for line in filter(None, panel.lines):
            if line.label and line.label not in entries:
                entries[line.label] = _line(line)
    banded = [line for panel in grid.panels for line in panel.drawn if line.has_band]
    if banded:
        styles = {line.style for line in banded}
        shade = colour(styles.pop() if len(styles) == 1 else INK)
        label = wording.band_name(line.job for line in banded)
        entries[label] = Patch(color=shade, alpha=BAND_OPACITY, lw=0, label=label)
    return list(entries.values())
