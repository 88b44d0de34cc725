"""A scene as PNG, through matplotlib's rasteriser."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Outline
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from PIL import Image, PngImagePlugin

from erpt.core.arrays import Floats
from erpt.report.draw.scene import POINTS, Label, Scene, Shape, text_width
from erpt.report.output import fonts
from erpt.workflow.files import replacing

DPI = 200


def save_png(scene: Scene, path: Path, facts: Mapping[str, str]) -> None:
    size = round(DPI * scene.width), round(DPI * scene.height)
    renderer: Any = RendererAgg(*size, DPI)  # type: ignore[no-untyped-call]
    np.asarray(renderer.buffer_rgba())[:] = 255
    placed = Affine2D().scale(DPI, -DPI).translate(0, size[1])
    pen = renderer.new_gc()
    for shape in scene.shapes:
        pen.set_foreground(to_rgba(shape.stroke or "none", shape.alpha), isRGBA=True)
        pen.set_linewidth(shape.width if shape.stroke else 0)
        pen.set_dashes(0, [shape.width * dash for dash in shape.dashes] or None)
        fill = to_rgba(shape.fill, shape.alpha) if shape.fill else None
        renderer.draw_path(pen, _outline(shape), placed, fill)
    pen.set_linewidth(0)
    pen.set_snap(False)
    for label in scene.labels:
        renderer.draw_path(pen, _letters(label), placed, to_rgba(label.colour))
    # A palette makes the file a third of the size. Its white is a mean, and must be made pure.
    image = Image.frombuffer("RGBA", size, renderer.buffer_rgba()).convert("RGB")
    image = image.quantize(method=Image.Quantize.FASTOCTREE)
    image.putpalette([255 if level > 251 else level for level in image.getpalette() or ()])
    info = PngImagePlugin.PngInfo()
    for key, text in facts.items():
        info.add_text(key, text)
    with replacing(path) as partial:
        image.save(partial, "PNG", dpi=(DPI, DPI), pnginfo=info, compress_level=3)


def _outline(shape: Shape) -> Outline:
    closed = bool(shape.fill and shape.stroke)  # a fill closes by itself
    pieces = [np.vstack([piece, piece[:2]]) for piece in shape.pieces] if closed else shape.pieces
    starts = np.cumsum([0, *map(len, pieces)])
    codes = np.full(starts[-1], Outline.LINETO)
    codes[starts[:-1]] = Outline.MOVETO
    return Outline(np.concatenate(pieces), codes)


def _letters(label: Label) -> Outline:
    """Each letter's outline is kept, since laying text out anew would take half of the time."""
    glyphs = [_glyph(letter, label.weight) for letter in label.text]
    starts = np.cumsum([0, *(text_width(letter, POINTS, label.weight) for letter in label.text)])
    along, up = np.concatenate([points for points, _ in glyphs]).T
    along += np.repeat(starts[:-1], [len(points) for points, _ in glyphs])
    offsets = np.column_stack([-up, -along] if label.upright else [along, -up])
    places = offsets * label.size / POINTS + (label.x, label.y)
    return Outline(places, np.concatenate([codes for _, codes in glyphs]))


@cache
def _glyph(letter: str, weight: int) -> tuple[Floats, Any]:
    """At a size of one."""
    if letter == " ":
        return np.empty((0, 2)), np.empty(0, np.uint8)
    font = FontProperties(fname=fonts.FILES[weight])
    outline = TextPath((0, 0), letter.replace("$", r"\$"), size=1, prop=font)
    return np.asarray(outline.vertices), outline.codes
