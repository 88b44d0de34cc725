"""A chart alone, for the page, and on a sheet with its title and warnings, for its files."""

from collections.abc import Sequence

from erpt.report.draw.forest import add_forest
from erpt.report.draw.grid import add_grid
from erpt.report.draw.legend import MARGIN
from erpt.report.draw.scene import MUTED, WARNING, Scene
from erpt.report.parts import wording
from erpt.report.parts.charts import Forest, Grid

WIDTH = 7.0
TITLE_HEIGHT = 0.3


def add_chart(scene: Scene, chart: Grid | Forest) -> None:
    if isinstance(chart, Grid):
        add_grid(scene, chart)
    else:
        add_forest(scene, chart)


def bare(chart: Grid | Forest) -> Scene:
    scene = Scene(WIDTH)
    add_chart(scene, chart)
    return scene


def sheet(title: str, chart: Grid | Forest, warnings: Sequence[str]) -> Scene:
    scene = Scene(WIDTH, TITLE_HEIGHT)
    scene.text(MARGIN, TITLE_HEIGHT / 2, title, 10, 600, room=WIDTH - 2 * MARGIN)
    add_chart(scene, chart)
    if isinstance(chart, Forest):
        scene.paragraph(f"Lines: {wording.kinds_of_band(chart.jobs)}.", 8, colour=MUTED)
    for warning in warnings:
        scene.paragraph(warning, 8, colour=WARNING)
    scene.height += MARGIN
    return scene
