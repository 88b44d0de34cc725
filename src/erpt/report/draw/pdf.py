"""A scene as PDF."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from erpt.report.draw.scene import POINTS, Scene, Shape
from erpt.report.output import fonts
from erpt.workflow.files import replacing

Size = tuple[float, float]


def save_pdf(scene: Scene, path: Path, facts: Mapping[str, str], paper: Size | None = None) -> None:
    """At its own size, or in the middle of `paper`, shrunk if it would not fit."""
    width, height = paper or (scene.width, scene.height)
    margin = (width - scene.width) / 2
    zoom = min(1, (height - 2 * margin) / scene.height)
    rl_config.useA85 = False  # that encoding is slow, and only makes the file larger
    size = POINTS * width, POINTS * height
    canvas = Canvas(None, size, invariant=True, initialFontName=_font(400))
    canvas.setTitle(facts["Title"])
    canvas.setSubject(facts["Subject"])
    canvas.setAuthor("")
    canvas.setCreator("erpt")
    canvas.translate(POINTS * (width - zoom * scene.width) / 2, POINTS * (height - margin))
    canvas.scale(zoom, zoom)
    canvas.setLineJoin(1)
    for shape in scene.shapes:
        _paint(canvas, shape)
    canvas.setFillAlpha(1)
    for label in scene.labels:
        text, turned = canvas.beginText(), int(label.upright)
        axes = 1 - turned, turned, -turned, 1 - turned
        text.setTextTransform(*axes, POINTS * label.x, -POINTS * label.y)
        text.setFont(_font(label.weight), label.size)
        text.setFillColorRGB(*_colour(label.colour))
        text.textLine(label.text)
        canvas.drawText(text)
    with replacing(path) as partial:
        partial.write_bytes(canvas.getpdfdata())


def _paint(canvas: Canvas, shape: Shape) -> None:
    if shape.stroke:
        canvas.setStrokeColor(_colour(shape.stroke), shape.alpha)
        canvas.setLineWidth(shape.width)
        canvas.setDash([shape.width * dash for dash in shape.dashes])
    if shape.fill:
        canvas.setFillColor(_colour(shape.fill), shape.alpha)
    # The canvas's own paths format one number at a time, which would take most of the stage.
    for piece in shape.pieces:
        pattern = "%.2f %.2f m" + " %.2f %.2f l" * (len(piece) - 1) + " h" * bool(shape.fill)
        canvas.addLiteral(pattern % tuple((piece * (POINTS, -POINTS)).ravel().tolist()))
    canvas.addLiteral("B" if shape.stroke and shape.fill else "f" if shape.fill else "S")


@cache
def _colour(code: str) -> tuple[float, ...]:
    return tuple(HexColor(code).rgb())


@cache
def _font(weight: int) -> str:
    name = f"{fonts.FAMILY} {weight}"
    pdfmetrics.registerFont(TTFont(name, fonts.FILES[weight], asciiReadable=False))
    return name
