"""A scene as SVG, inside the page."""

import numpy as np
from markupsafe import Markup, escape

from erpt.report.draw.scene import POINTS, Label, Scene, Shape

UNITS = 360  # to the inch: fine enough for whole numbers
PER_POINT = UNITS / POINTS


def svg(scene: Scene, description: str) -> Markup:
    box = f"0 0 {UNITS * scene.width:.0f} {UNITS * scene.height:.0f}"
    start = f'<svg viewBox="{box}" fill="none" role="img" aria-label="{escape(description)}">'
    return Markup("".join([start, *map(_path, scene.shapes), *map(_text, scene.labels), "</svg>"]))


def _path(shape: Shape) -> str:
    steps = []
    for piece in shape.pieces:
        points = np.rint(UNITS * piece).astype(int)
        points[1:] -= points[:-1].copy()  # steps take half the digits of places
        pattern = "M%d %d" + "l%d %d" * (len(points) - 1) + "z" * bool(shape.fill)
        steps.append(pattern % tuple(points.ravel().tolist()))
    width = PER_POINT * shape.width
    style = {
        "fill": shape.fill,
        "stroke": shape.stroke,
        "stroke-width": shape.stroke and f"{width:g}",
        "stroke-dasharray": " ".join(f"{width * dash:.0f}" for dash in shape.dashes),
        "opacity": shape.alpha < 1 and shape.alpha,
    }
    attributes = "".join(f' {name}="{value}"' for name, value in style.items() if value)
    return f'<path d="{"".join(steps)}"{attributes}/>'


def _text(label: Label) -> str:
    x, y = f"{UNITS * label.x:.0f}", f"{UNITS * label.y:.0f}"
    turn = f' transform="rotate(-90 {x} {y})"' * label.upright
    weight = f' font-weight="{label.weight}"' * (label.weight != 400)
    style = f'font-size="{PER_POINT * label.size:.1f}" fill="{label.colour}"{weight}{turn}'
    return f'<text x="{x}" y="{y}" {style}>{escape(label.text)}</text>'
