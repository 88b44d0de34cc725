"""The figures stage: every figure of the report as PDF and PNG, and each country's brief."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from erpt.report.answer.opening import opening
from erpt.report.draw.brief import save_brief
from erpt.report.draw.pdf import save_pdf
from erpt.report.draw.png import save_png
from erpt.report.draw.sheet import sheet
from erpt.report.load import read_results
from erpt.report.parts.blocks import Figure, walk, warnings
from erpt.report.sections.contents import method_sections


def write_figures(settings: Mapping[str, Any]) -> None:
    for task in figure_tasks(settings):
        task()


def figure_tasks(settings: Mapping[str, Any]) -> list[Callable[[], None]]:
    """`settings` is `slices.figures`. The tasks may run in any order, or side by side."""
    folder = Path(settings["results"])
    results = read_results(folder, settings["context"])
    for name in ("figures", "brief"):
        (folder / name).mkdir(exist_ok=True)
    start = opening(results, brief=True)
    blocks = [*start.blocks, *(b for section in method_sections(results) for b in section.blocks)]
    figures = [block for block in walk(blocks) if isinstance(block, Figure)]
    areas = [area for area in start.areas if area.has_brief]
    return [
        *(
            partial(save_figure, figure, folder / "figures", results.simulated)
            for figure in figures
        ),
        *(partial(save_brief, area, folder / "brief", results) for area in areas),
    ]


def save_figure(figure: Figure, folder: Path, simulated: bool) -> None:
    stamps = warnings(figure, simulated)
    scene = sheet(figure.title, figure.chart, stamps)
    facts = {"Title": figure.title, "Subject": " ".join(stamps)}
    save_pdf(scene, folder / f"{figure.name}.pdf", facts)
    save_png(scene, folder / f"{figure.name}.png", facts)
