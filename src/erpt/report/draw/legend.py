"""A chart's legend."""

from collections.abc import Callable, Iterable

from erpt.report.draw.scene import Scene, text_width

MARGIN = 0.04
ROW, SAMPLE, GAP = 0.17, 0.24, 0.16

Entry = tuple[str, Callable[[float, float], None]]
"""A label, and what draws its sample around a point."""


def add_legend(scene: Scene, entries: Iterable[Entry]) -> None:
    """Below all that there is, in as many rows as it takes."""
    x = scene.width
    for label, draw_sample in entries:
        width = SAMPLE + 0.05 + text_width(label, 8.5)
        if x + width > scene.width:
            x, scene.height = MARGIN, scene.height + ROW
        y = scene.height - ROW / 2
        draw_sample(x + SAMPLE / 2, y)
        scene.text(x + SAMPLE + 0.05, y, label, room=scene.width - SAMPLE - GAP)
        x += width + GAP
    scene.height += 0.06
