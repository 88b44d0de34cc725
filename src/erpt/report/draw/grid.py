"""Lays out panels of lines, bands and stacked bars."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from erpt.core.arrays import Floats
from erpt.report.draw.legend import MARGIN, SAMPLE, Entry, add_legend
from erpt.report.draw.scene import MUTED, RULE, WARNING, Scene, runs, wrapped
from erpt.report.parts import wording
from erpt.report.parts.charts import INK, Grid, Line, Panel, colour, round_ticks, tick_labels

LEFT, ROW_TITLE_WIDTH, TICK_WIDTH, GAP, RIGHT = 0.2, 0.3, 0.36, 0.15, 0.12
TITLE_HEIGHT, TICK_HEIGHT, LABEL_HEIGHT, TEXT_ROW = 0.22, 0.2, 0.2, 0.125
PANEL_HEIGHTS = {1: 1.9, 2: 1.5, 3: 1.2, 4: 1.0, 5: 0.9, 6: 0.9}  # by the number of columns
TALLEST, LOWEST_PANEL = 7.0, 0.7
DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.2, 1, 1.2))
SHADE = 0.18
OUTLINE = {"width": 0.45, "alpha": 0.75}

Range = tuple[float, float]


@dataclass(frozen=True)
class Frame:
    """A panel's place in the scene, and the values at its edges."""

    left: float
    top: float
    width: float
    height: float
    x_range: Range
    y_range: Range

    def place(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """(..., 2)"""
        (first, last), (low, high) = self.x_range, self.y_range
        across = self.left + self.width * (np.asarray(x) - first) / (last - first)
        down = self.top + self.height * (high - np.asarray(y)) / (high - low)
        return np.stack(np.broadcast_arrays(across, down), axis=-1)


def add_grid(scene: Scene, grid: Grid) -> None:
    """Below all that there is."""
    add_legend(scene, _legend(scene, grid))
    columns = min(grid.columns, len(grid.panels))
    rows = math.ceil(len(grid.panels) / columns)
    left = LEFT + ROW_TITLE_WIDTH * bool(grid.row_titles) + TICK_WIDTH
    x_gap = TICK_WIDTH if grid.share_y == "none" else GAP
    y_gap = GAP if grid.row_titles else TITLE_HEIGHT + 0.06
    width = (scene.width - left - RIGHT + x_gap) / columns - x_gap
    usual = PANEL_HEIGHTS.get(columns, 0.75) * (1.2 if rows == 1 else 1)
    height = grid.height or max(min(usual, TALLEST / rows - y_gap), LOWEST_PANEL)
    top = scene.height + TITLE_HEIGHT * any(panel.title for panel in grid.panels)
    body = rows * (height + y_gap) - y_gap + TICK_HEIGHT
    x_range = _x_range([line for panel in grid.panels for line in panel.drawn])
    reach = [_reach(panel) for panel in grid.panels]
    for index, panel in enumerate(grid.panels):
        row, column = divmod(index, columns)
        x, y = left + column * (width + x_gap), top + row * (height + y_gap)
        shared = {"all": slice(None), "row": slice(index - column, index - column + columns)}
        own = shared.get(grid.share_y, slice(index, index + 1))
        frame = Frame(x, y, width, height, x_range, _y_range(grid.panels[own], reach[own]))
        _y_axis(scene, frame, labelled=grid.share_y == "none" or not column)
        if index + columns >= len(grid.panels):
            _x_axis(scene, frame)
        _draw_panel(scene, frame, panel)
        if not (row and grid.row_titles):
            scene.text(x, y - 0.1, panel.title, weight=600, room=width + 0.08)
        if grid.row_titles and not column:
            _upright(scene, LEFT + 0.17, y, height, grid.row_titles[row], weight=600)
    scene.text((scene.width + left) / 2, top + body + 0.08, grid.x_label, colour=MUTED, align=0.5)
    style: dict[str, Any] = {"colour": MUTED, "align": 0.5, "upright": True, "room": body + 0.2}
    scene.text(MARGIN + 0.06, top + (body - TICK_HEIGHT) / 2, grid.y_label, **style)
    scene.height = top + body + LABEL_HEIGHT * bool(grid.x_label)


def _upright(scene: Scene, x: float, top: float, height: float, text: str, weight: int) -> None:
    lines = wrapped(text, height + 0.1, 8.5, weight)
    for number, line in enumerate(lines):
        at = x + TEXT_ROW * (number - (len(lines) - 1) / 2), top + height / 2
        scene.text(*at, line, weight=weight, align=0.5, upright=True, room=height + 0.1)


def _draw_panel(scene: Scene, frame: Frame, panel: Panel) -> None:
    for bar, (base, top) in zip(panel.bars, _stacked(panel.bars), strict=True):
        half = 0.42 / bar.job.per_year
        x = bar.x[:, None] + [-half, -half, half, half]
        boxes = frame.place(x, np.column_stack([base, top, top, base]))
        scene.draw(boxes[base != top], fill=colour(bar.style))
    lines, shaded = [line for line in panel.lines if line], _shaded(panel)
    paths = [frame.place(line.x, line.bands) for line in lines]
    for line, path in zip(lines, paths, strict=True):
        known = runs(np.isfinite(line.bands[1:]).all(axis=0))
        if line is shaded or panel.shades_all:
            areas = [np.concatenate([path[1, run], path[2, run][::-1]]) for run in known]
            scene.draw(areas, fill=colour(line.style), alpha=SHADE)
        else:
            ends = [path[end, run] for end in (1, 2) for run in known]
            scene.draw(ends, stroke=colour(line.style), **OUTLINE)
    for line, path in zip(lines, paths, strict=True):
        scene.draw([path[0, run] for run in runs(np.isfinite(line.bands[0]))], **_stroke(line))
    if panel.now:
        at, label = panel.now
        rule = frame.place(at, frame.y_range)
        scene.draw([rule], stroke=MUTED, dashes=(3, 3))
        scene.text(rule[1, 0] - 0.04, frame.top + 0.06, label, 7.5, colour=MUTED, align=1)
    remark = panel.remark or "no estimate" * (not panel.drawn)
    for number, text in enumerate(wrapped(remark, frame.width, 7.5)):
        scene.text(frame.left + 0.02, frame.top + 0.06 + 0.11 * number, text, 7.5, colour=WARNING)


def _shaded(panel: Panel) -> Line | None:
    """Only the first band is shaded, since shades on top of each other cannot be told apart."""
    return next((line for line in panel.drawn if line.has_band), None)


def _stroke(line: Line) -> dict[str, Any]:
    thin = line.style == INK
    dashes = () if thin else DASHES[line.style % len(DASHES)]
    return {"stroke": colour(line.style), "width": 0.8 if thin else 1.15, "dashes": dashes}


def _stacked(bars: Sequence[Line]) -> list[tuple[Floats, Floats]]:
    """Where each bar starts and ends."""
    if not bars:
        return []
    sizes = np.nan_to_num([bar.bands[0] for bar in bars])
    ends = np.where(sizes > 0, sizes.clip(min=0).cumsum(axis=0), sizes.clip(max=0).cumsum(axis=0))
    return list(zip(ends - sizes, ends, strict=True))


def _reach(panel: Panel) -> Range:
    lines = [line.bands.ravel() for line in panel.lines if line]
    values = np.concatenate([[0.0], *lines, *(ends for _, ends in _stacked(panel.bars))])
    return values[np.isfinite(values)].min(), values[np.isfinite(values)].max()


def _y_range(panels: Sequence[Panel], reach: Sequence[Range]) -> Range:
    low, high = min(low for low, _ in reach), max(high for _, high in reach)
    room = 0.05 * (high - low) if high - low > 1e-9 else 1.0
    return low - room, high + room * (11 if any(panel.remark for panel in panels) else 1)


def _x_range(lines: Sequence[Line]) -> Range:
    low, high = min(line.x.min() for line in lines), max(line.x.max() for line in lines)
    room = 0.01 * (high - low) or 0.5
    return low - room, high + room


def _ticks(low: float, high: float, most: int) -> list[float]:
    ticks = [tick for tick in round_ticks(low, high, most) if low <= tick <= high]
    return ticks if len(ticks) > 1 else _ticks(low, high, most + 1)


def _x_axis(scene: Scene, frame: Frame) -> None:
    ticks, low = _ticks(*frame.x_range, int(2.7 + 1.9 * min(frame.width, 3))), frame.y_range[0]
    whole = [tick for tick in ticks if tick % 1 == 0]
    ticks = whole if len(whole) > 1 and ticks[-1] > 2 else ticks  # no half years or periods
    places = frame.place(ticks, low)
    marks = [[(x, y), (x, y + 0.03)] for x, y in places]
    scene.draw([frame.place(frame.x_range, low), *marks], stroke=MUTED)
    for (x, y), text in zip(places, tick_labels(ticks), strict=True):
        scene.text(x, y + 0.1, text, 7.5, colour=MUTED, align=0.5)


def _y_axis(scene: Scene, frame: Frame, labelled: bool) -> None:
    ticks = _ticks(*frame.y_range, 4 + int(1.5 * frame.height))
    rules = frame.place(frame.x_range, np.array(ticks)[:, None])
    scene.draw(rules, stroke=RULE)
    scene.draw([frame.place(frame.x_range, 0.0)], stroke=MUTED)
    for (x, y), text in zip(rules[:, 0], tick_labels(ticks), strict=True):
        scene.text(x - 0.03, y, text * labelled, 7.5, colour=MUTED, align=1, room=TICK_WIDTH - 0.04)


def _legend(scene: Scene, grid: Grid) -> list[Entry]:
    def sample(x: float, y: float, **style: Any) -> None:
        left, right, half = x - SAMPLE / 2, x + SAMPLE / 2, 0.04
        box = [(left, y - half), (right, y - half), (right, y + half), (left, y + half)]
        scene.draw([box if "fill" in style else [(left, y), (right, y)]], **style)

    entries: dict[str, Entry] = {}
    for panel in grid.panels:
        for bar in panel.bars:
            entries.setdefault(bar.label, (bar.label, partial(sample, fill=colour(bar.style))))
        for line in filter(None, panel.lines):
            if line.label or line.has_band:
                entry = line.label or "Median", partial(sample, **_stroke(line))
                entries.setdefault(line.label, entry)
            if line.has_band and not panel.shades_all and f"band of {line.label}" not in entries:
                shade = colour(line.style)
                band = (
                    partial(sample, fill=shade, alpha=SHADE)
                    if line is _shaded(panel)
                    else partial(sample, stroke=shade, **OUTLINE)
                )
                entries[f"band of {line.label}"] = wording.band_name([line.job]), band
    return list(entries.values())
