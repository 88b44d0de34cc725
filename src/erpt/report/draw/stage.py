"""The figures stage: every figure of the report, as PDF and PNG."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.figure
import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image, PngImagePlugin

from erpt.report.blocks import Figure, walk, warnings
from erpt.report.charts import Grid
from erpt.report.contents import estimate_blocks
from erpt.report.draw.forest import draw_forest
from erpt.report.draw.grid import draw_grid
from erpt.report.draw.sheet import STYLE, register_fonts
from erpt.report.results import read_results

DPI = 200


def write_figures(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.figures`."""
    folder = Path(settings["results"])
    results = read_results(folder, settings["context"])
    (folder / "figures").mkdir(exist_ok=True)
    register_fonts()
    for block in walk(estimate_blocks(results)):
        if isinstance(block, Figure):
            save_figure(block, folder / "figures", results.simulated)


def save_figure(figure: Figure, folder: Path, simulated: bool) -> None:
    title, chart, stamps = figure.title, figure.chart, warnings(figure, simulated)
    with matplotlib.style.context(["default", STYLE]):
        if isinstance(chart, Grid):
            drawn = draw_grid(title, chart, stamps)
        else:
            drawn = draw_forest(title, chart, stamps)
        facts = {"Title": title, "Subject": " ".join(stamps)}
        drawn.savefig(folder / f"{figure.name}.pdf", metadata={**facts, "CreationDate": None})
        _save_png(drawn, folder / f"{figure.name}.png", facts)


def _save_png(drawn: matplotlib.figure.Figure, path: Path, facts: Mapping[str, str]) -> None:
    drawn.set_dpi(DPI)
    pixels, size = FigureCanvasAgg(drawn).print_to_buffer()  # type: ignore[no-untyped-call]
    # A palette makes the page a third of the size. Its white is a mean, and must be made pure.
    image = Image.frombuffer("RGBA", size, pixels).convert("RGB")
    image = image.quantize(method=Image.Quantize.FASTOCTREE)
    image.putpalette([255 if level > 251 else level for level in image.getpalette() or ()])
    info = PngImagePlugin.PngInfo()
    for key, text in facts.items():
        info.add_text(key, text)
    image.save(path, dpi=(DPI, DPI), pnginfo=info)
