"""Lays out estimates with their bands, one row below the other."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate

import numpy as np

from erpt.core.arrays import Floats
from erpt.report.draw.legend import MARGIN, add_legend
from erpt.report.draw.scene import INK, MUTED, RULE, WHITE, Scene, text_width
from erpt.report.parts import wording
from erpt.report.parts.charts import Forest, ForestRow, Mark, colour, tick_labels

MARK_HEIGHT, ROW_PADDING, DETAIL_HEIGHT = 0.062, 0.07, 0.28
TITLE_HEIGHT, GROUP_HEIGHT, AXIS_HEIGHT = 0.22, 0.2, 0.38
GAP, REMARK_WIDTH, NUMBER_WIDTH, WIDEST_LABEL = 0.34, 1.3, 1.12, 2.7
RADIUS = 0.026
MARKERS = ((20, 0, 1.0), (4, 45, 1.25), (4, 0, 1.25), (3, 270, 1.3), (3, 90, 1.3), (5, 270, 1.15))
"""Polygons: their corners, the angle of the first, and their size."""


def add_forest(scene: Scene, forest: Forest) -> None:
    """Below all that there is."""
    keys = [(name, partial(_point, scene, style, hollow)) for name, style, hollow in forest.legend]
    add_legend(scene, [] if forest.numbers else keys)
    labels = (text_width(row.label, 8.5) + 0.1 * row.inset for row in forest.rows)
    first_number = min(max(labels), WIDEST_LABEL) + 0.2
    left = first_number + NUMBER_WIDTH * len(forest.numbers) + 0.1
    beside = not forest.numbers and any(any(row.remarks) for row in forest.rows)
    right = 0.15 + REMARK_WIDTH * beside
    width = (scene.width - left - right + GAP) / len(forest.titles)
    heights = [_height(row) + GROUP_HEIGHT * bool(row.group) for row in forest.rows]
    edges = list(accumulate(heights, initial=scene.height + TITLE_HEIGHT))
    starts = [left + panel * width for panel in range(len(forest.titles))]
    columns = [first_number + NUMBER_WIDTH * column for column in range(len(forest.numbers))]
    head = edges[0] - TITLE_HEIGHT / 2
    for x, (name, draw_key) in zip(columns, keys, strict=False):
        draw_key(x - 0.07, head)
        scene.text(x, head, name, weight=600, room=NUMBER_WIDTH - 0.15)
    for x, name in zip(starts, forest.titles, strict=True):
        scene.text(x, head, name, weight=600, room=width - 0.1)
    scales = [partial(_place, forest.ticks, x, width - GAP) for x in starts]
    for scale in scales:
        _draw_frame(scene, forest.ticks, scale(forest.ticks), edges[0], edges[-1])
    rules = [[(MARGIN, y), (scene.width - right, y)] for y in edges[:-1]]
    scene.draw(rules, stroke=RULE)
    for row, top, bottom in zip(forest.rows, edges, edges[1:], strict=False):
        y = bottom - _height(row) / 2
        scene.text(MARGIN, top + 0.12, row.group, weight=600, room=left - 0.15)
        x, line = MARGIN + 0.1 * row.inset, y - 0.05 * bool(row.detail)
        scene.text(x, line, row.label, room=first_number - 0.1 - x)
        scene.text(x, y + 0.07, row.detail, 7, colour=MUTED, room=left - 0.1 - x)
        remark = "; ".join(filter(None, row.remarks))
        if forest.numbers:
            _draw_numbers(scene, row, dict(zip(forest.numbers, columns, strict=True)), line)
            scene.text(first_number, line, remark, 7.5, colour=MUTED, room=NUMBER_WIDTH - 0.05)
        else:
            scene.text(scene.width - right + 0.12, y, remark, 7.5, colour=MUTED, room=right - 0.15)
        for marks, scale in zip(row.marks, scales, strict=True):
            for number, mark in enumerate(marks):
                middle = y + MARK_HEIGHT * (number - (len(marks) - 1) / 2)
                _draw_mark(scene, mark, forest.ticks, scale, middle)
    centre = (left + scene.width - right) / 2
    centre = min(centre, scene.width - MARGIN - text_width(forest.x_label, 8.5) / 2)
    scene.text(centre, edges[-1] + 0.28, forest.x_label, colour=MUTED, align=0.5)
    scene.height = edges[-1] + AXIS_HEIGHT


def _height(row: ForestRow) -> float:
    marks = ROW_PADDING + MARK_HEIGHT * max(1.3, *map(len, row.marks))
    return max(marks, DETAIL_HEIGHT * bool(row.detail))


def _place(ticks: Sequence[float], left: float, width: float, values: Sequence[float]) -> Floats:
    return np.asarray(np.interp(values, (ticks[0], ticks[-1]), (left, left + width)))


def _draw_frame(scene: Scene, ticks: Sequence[float], xs: Floats, top: float, end: float) -> None:
    for tick, x, text in zip(ticks, xs, tick_labels(ticks), strict=True):
        scene.draw([[(x, top), (x, end + 0.03)]], stroke=RULE if tick else MUTED)
        scene.text(x, end + 0.1, text, 7.5, colour=MUTED, align=0.5)
    scene.draw([[(xs[0], end), (xs[-1], end)]], stroke=MUTED)


def _draw_numbers(scene: Scene, row: ForestRow, columns: dict[str, float], y: float) -> None:
    for mark in row.marks[0]:
        value, x = mark.value, columns[mark.label]
        text = wording.number(value.estimate, 1) + wording.FLAG * bool(value.job.flag)
        first = x == min(columns.values()) and not value.job.flag
        scene.text(x, y, text, weight=600 if first else 400, colour=INK if first else MUTED)
        used = text_width(text, 8.5, 600) + 0.04
        band = wording.band(value, 1)
        scene.text(x + used, y, band, 7, colour=MUTED, room=NUMBER_WIDTH - used - 0.04)


def _draw_mark(
    scene: Scene, mark: Mark, ticks: Sequence[float], scale: partial[Floats], y: float
) -> None:
    value, (low, *_, high) = mark.value, ticks
    shade = colour(-1 if value.unbounded else mark.style)
    for start, end in mark.intervals if value.has_band else ():
        left, right = scale([start, end])
        scene.draw([[(left, y), (right, y)]], stroke=shade, width=0.9)
        for beyond, x, angle in ((start < low, left, 180), (end > high, right, 0)):
            scene.draw([_polygon(x, y, 3, angle, 0.95)] * bool(beyond), fill=shade)
    if not value.unbounded and low <= value.estimate <= high:
        _point(scene, mark.style, mark.hollow, scale([value.estimate])[0], y)


def _point(scene: Scene, style: int, hollow: bool, x: float, y: float) -> None:
    outline, shade = _polygon(x, y, *MARKERS[max(style, 0) % len(MARKERS)]), colour(style)
    scene.draw([outline], stroke=shade, fill=WHITE if hollow else shade, width=0.8)


def _polygon(x: float, y: float, corners: int, angle: float, size: float) -> Floats:
    angles = np.radians(angle) + 2 * np.pi * np.arange(corners) / corners
    return np.column_stack([x + RADIUS * size * np.cos(angles), y + RADIUS * size * np.sin(angles)])
