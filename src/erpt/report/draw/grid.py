"""Draws panels of lines, bands and stacked bars."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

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

LEFT, ROW_TITLE_WIDTH, TICK_WIDTH, GAP, RIGHT = 0.2, 0.3, 0.36, 0.15, 0.12
TITLE_HEIGHT, TICK_HEIGHT, LABEL_HEIGHT = 0.22, 0.2, 0.2
PANEL_HEIGHTS = {1: 1.9, 2: 1.5, 3: 1.2, 4: 1.0, 5: 0.9, 6: 0.9}  # by the number of columns
TALLEST, LOWEST_PANEL = 7.0, 0.7
DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.2, 1, 1.2))
SHADE = 0.18
OUTLINE: dict[str, Any] = {"linewidth": 0.45, "alpha": 0.75}


def draw_grid(title: str, grid: Grid, warnings: Sequence[str]) -> Figure:
    columns = min(grid.columns, len(grid.panels))
    rows = math.ceil(len(grid.panels) / columns)
    left = LEFT + ROW_TITLE_WIDTH * bool(grid.row_titles) + TICK_WIDTH
    x_gap = TICK_WIDTH if grid.share_y == "none" else GAP
    y_gap = GAP if grid.row_titles else TITLE_HEIGHT + 0.06
    width = (WIDTH - left - RIGHT + x_gap) / columns - x_gap
    height = min(
        PANEL_HEIGHTS.get(columns, 0.75) * (1.2 if rows == 1 else 1), TALLEST / rows - y_gap
    )
    height = max(height, LOWEST_PANEL)
    body = TITLE_HEIGHT + rows * (height + y_gap) - y_gap + TICK_HEIGHT
    sheet = Sheet(title, _legend(grid), body + LABEL_HEIGHT, warnings)
    x_range = _x_range([line for panel in grid.panels for line in panel.drawn])
    for index, panel in enumerate(grid.panels):
        row, column = divmod(index, columns)
        x, y = left + column * (width + x_gap), TITLE_HEIGHT + row * (height + y_gap)
        axes = sheet.axes(x, y, width, height)
        sharing = {"all": grid.panels, "row": grid.panels[index - column :][:columns]}
        # Ticks take most of the time, so only the outer panels have those that are shared.
        _x_axis(axes, x_range, width, labelled=index + columns >= len(grid.panels))
        labelled = grid.share_y == "none" or not column
        _y_axis(axes, sharing.get(grid.share_y, [panel]), height, labelled)
        _draw_panel(axes, panel)
        if not (row and grid.row_titles):
            sheet.text(x, y - 0.1, panel.title, room=width + 0.08, weight=600)
        if grid.row_titles and not column:
            name = textwrap.fill(grid.row_titles[row], max(11, int(17 * height)))
            sheet.text(
                LEFT + 0.17,
                y + height / 2,
                name,
                room=height + 0.1,
                rotation=90,
                ha="center",
                weight=600,
            )
    sheet.text((WIDTH + left) / 2, body + 0.08, grid.x_label, ha="center", color=MUTED)
    sheet.text(MARGIN, body / 2, grid.y_label, room=body + 0.2, rotation=90, color=MUTED)
    return sheet.figure


def _draw_panel(axes: Axes, panel: Panel) -> None:
    _draw_bars(axes, panel.bars)
    for line in filter(None, panel.lines):
        if line is _shaded(panel):
            lower, upper = line.bands[1:]
            axes.fill_between(line.x, lower, upper, color=colour(line.style), alpha=SHADE, lw=0)
        elif line.has_band:
            for end in line.bands[1:]:
                axes.add_line(Line2D(line.x, end, color=colour(line.style), **OUTLINE))
        axes.add_line(_line(line))
    if remark := panel.remark or "no estimate" * (not panel.drawn):
        text = textwrap.fill(remark, 18)
        axes.text(0.02, 1, text, transform=axes.transAxes, va="top", size=7.5, color=WARNING)


def _shaded(panel: Panel) -> Line | None:
    """Only the first band is shaded, since shades on top of each other cannot be told apart."""
    return next((line for line in panel.drawn if line.has_band), None)


def _line(line: Line) -> Line2D:
    thin = line.style == INK
    drawn = Line2D(line.x, line.bands[0], color=colour(line.style), label=line.label or "Median")
    drawn.set(
        linewidth=0.8 if thin else 1.15, dashes=() if thin else DASHES[line.style % len(DASHES)]
    )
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
    return low - room, high + room * (11 if any(panel.remark for panel in panels) else 1)


def _x_range(lines: Sequence[Line]) -> tuple[float, float]:
    low, high = min(line.x.min() for line in lines), max(line.x.max() for line in lines)
    room = 0.01 * (high - low) or 0.5
    return low - room, high + room


def _ticks(low: float, high: float, most: int) -> list[float]:
    ticks = [tick for tick in round_ticks(low, high, most) if low <= tick <= high]
    return ticks if len(ticks) > 1 else _ticks(low, high, most + 1)


def _x_axis(axes: Axes, x_range: tuple[float, float], width: float, labelled: bool) -> None:
    axes.set_xlim(x_range)
    axes.xaxis.set_visible(labelled)
    axes.spines["bottom"].set_visible(labelled)
    if labelled:
        ticks = _ticks(*x_range, int(2.7 + 1.9 * width))
        axes.set_xticks(ticks, tick_labels(ticks))


def _y_axis(axes: Axes, panels: Sequence[Panel], height: float, labelled: bool) -> None:
    low, high = _y_range(panels)
    ticks = _ticks(low, high, 4 + int(1.5 * height))
    axes.set_ylim(low, high)
    axes.yaxis.set_visible(labelled)
    if labelled:
        axes.set_yticks(ticks, tick_labels(ticks))
    rules = LineCollection(
        [[(0, tick), (1, tick)] for tick in ticks],
        colors=[RULE if tick else MUTED for tick in ticks],
        linewidths=0.5,
        transform=axes.get_yaxis_transform(),
        zorder=0,
    )
    axes.add_collection(rules, autolim=False)


def _legend(grid: Grid) -> list[Artist]:
    entries: dict[str, Artist] = {}
    for panel in grid.panels:
        for bar in panel.bars:
            entries.setdefault(bar.label, Patch(color=colour(bar.style), lw=0, label=bar.label))
        for line in filter(None, panel.lines):
            if (line.label or line.has_band) and line.label not in entries:
                entries[line.label] = _line(line)
            if line.has_band:
                style: dict[str, Any] = {
                    "color": colour(line.style),
                    "label": wording.band_name([line.job]),
                }
                shaded = line is _shaded(panel)
                band = (
                    Patch(**style, alpha=SHADE, lw=0)
                    if shaded
                    else Line2D([], [], **style, **OUTLINE)
                )
                entries.setdefault(f"band of {line.label}", band)
    return list(entries.values())
