"""Draws estimates with their bands, one row below the other."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from erpt.report import wording
from erpt.report.charts import Forest, Mark, colour
from erpt.report.draw.sheet import MARGIN, MUTED, RULE, WIDTH, Sheet, tick_labels

MARKERS = "osD^vPXp"
MARK_HEIGHT, ROW_PADDING, TITLE_HEIGHT, AXIS_HEIGHT = 0.062, 0.07, 0.22, 0.56
GAP, REMARK_WIDTH = 0.34, 1.15


def draw_forest(title: str, forest: Forest, warnings: Sequence[str]) -> Figure:
    heights = [ROW_PADDING + MARK_HEIGHT * max(1.3, *map(len, row.marks)) for row in forest.rows]
    edges = [0.0, *accumulate(heights)]
    middles = [edge + height / 2 for edge, height in zip(edges, heights, strict=False)]
    legend = [_points([], [], style, hollow, label) for label, style, hollow in forest.legend]
    sheet = Sheet(title, legend, TITLE_HEIGHT + edges[-1] + AXIS_HEIGHT, warnings)
    left = min(0.25 + 0.054 * max(len(row.label) for row in forest.rows), 2.8)
    right = 0.15 + REMARK_WIDTH * any(any(row.remarks) for row in forest.rows)
    width = (WIDTH - left - right + GAP) / len(forest.titles)
    for row, middle in zip(forest.rows, middles, strict=True):
        sheet.text(MARGIN, TITLE_HEIGHT + middle, row.label, room=left)
        remark = "; ".join(filter(None, row.remarks))
        sheet.text(WIDTH - right + 0.12, TITLE_HEIGHT + middle, remark, size=7.5, color=MUTED)
    for panel, name in enumerate(forest.titles):
        axes = sheet.axes(left + panel * width, TITLE_HEIGHT, width - GAP, edges[-1])
        sheet.text(left + panel * width, TITLE_HEIGHT / 2, name, weight=600)
        _draw_frame(axes, forest.ticks, edges)
        placed = []
        for row, middle in zip(forest.rows, middles, strict=True):
            marks = row.marks[panel]
            offsets = MARK_HEIGHT * (np.arange(len(marks)) - (len(marks) - 1) / 2)
            placed += list(zip(marks, middle + offsets, strict=True))
        _draw_marks(axes, placed, forest.ticks[0], forest.ticks[-1])
    y, bands = TITLE_HEIGHT + edges[-1] + 0.28, f"Lines: {wording.kinds_of_band(forest.jobs)}."
    sheet.text((left + WIDTH - right) / 2, y, forest.x_label, ha="center", color=MUTED)
    sheet.text(MARGIN, y + 0.19, bands, size=8, color=MUTED)
    return sheet.figure


def _draw_frame(axes: Axes, ticks: Sequence[float], edges: Sequence[float]) -> None:
    axes.set(xlim=(ticks[0], ticks[-1]), ylim=(edges[-1], 0), yticks=[])
    axes.set_xticks(ticks, tick_labels(ticks))
    axes.hlines(edges[:-1], ticks[0], ticks[-1], colors=RULE, lw=0.5)
    axes.vlines(ticks, 0, edges[-1], colors=[RULE if tick else MUTED for tick in ticks], lw=0.5)


def _draw_marks(axes: Axes, placed: Sequence[tuple[Mark, float]], low: float, high: float) -> None:
    points = defaultdict(list)
    for mark, y in placed:
        shade = colour(-1 if mark.value.unbounded else mark.style)
        for start, end in mark.intervals:
            ends = np.clip([start, end], low, high)
            axes.add_line(Line2D(ends, [y, y], color=shade, lw=0.9, solid_capstyle="butt"))
            for beyond, x, arrow in ((start < low, low, "<"), (end > high, high, ">")):
                if beyond:
                    axes.plot(x, y, marker=arrow, ms=2.6, color=shade, clip_on=False)
        if not mark.value.unbounded and low <= mark.value.estimate <= high:
            points[mark.style, mark.hollow].append((mark.value.estimate, y))
    for (style, hollow), places in points.items():
        axes.add_line(_points([x for x, _ in places], [y for _, y in places], style, hollow))


def _points(x: list[float], y: list[float], style: int, hollow: bool, label: str = "") -> Line2D:
    shade = colour(style)
    points = Line2D(x, y, marker=MARKERS[max(style, 0) % len(MARKERS)], label=label, color=shade)
    points.set(ls="none", ms=3.6, mew=0.8, mfc="white" if hollow else shade, clip_on=False)
    return points
