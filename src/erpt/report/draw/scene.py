"""A picture as shapes and labels, in inches from its top left. The page and the files both show it.

Laying charts out here is many times faster than through matplotlib's axes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from PIL import ImageFont

from erpt.core.arrays import Floats
from erpt.report.output import fonts

POINTS = 72
INK, MUTED, RULE, WARNING, ACCENT = "#1C2430", "#566070", "#E1E4E8", "#A33D00", "#0B4F80"
WHITE = "#FFFFFF"
MIDDLE = 0.3  # of the font size, above the baseline


@dataclass(frozen=True, eq=False)
class Shape:
    pieces: Sequence[Floats]
    """Each (n, 2). With a fill, they are closed."""
    stroke: str | None = None
    fill: str | None = None
    width: float = 0.5
    """In points."""
    dashes: Sequence[float] = ()
    """In widths."""
    alpha: float = 1.0


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    """Where its baseline starts."""
    text: str
    size: float
    weight: int
    colour: str
    upright: bool
    """It reads upwards."""


@dataclass
class Scene:
    width: float
    height: float = 0.0
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def draw(self, pieces: Sequence[ArrayLike] | Floats, **style: Any) -> None:
        if len(pieces):
            self.shapes.append(Shape([np.asarray(piece, float) for piece in pieces], **style))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 8.5,
        weight: int = 400,
        colour: str = INK,
        align: float = 0.0,
        upright: bool = False,
        room: float = np.inf,
    ) -> None:
        """With its middle at `y` and the share `align` of it before `x`; shrunk to fit `room`."""
        if not (text := " ".join("".join(c if c.isprintable() else " " for c in text).split())):
            return
        size = min(size, room / max(text_width(text, 1, weight), 1e-9))
        back, down = align * text_width(text, size, weight), MIDDLE * size / POINTS
        x, y = (x + down, y + back) if upright else (x - back, y + down)
        self.labels.append(Label(x, y, text, size, weight, colour, upright))

    def paragraph(
        self, text: str, size: float = 8.5, weight: int = 400, colour: str = INK, left: float = 0.04
    ) -> None:
        """Below all that there is."""
        for line in wrapped(text, self.width - 2 * left, size, weight):
            step = 1.28 * size / POINTS
            self.text(left, self.height + step / 2, line, size, weight, colour)
            self.height += step


def text_width(text: str, size: float, weight: int = 400) -> float:
    return sum(_advance(letter, weight) for letter in text) * size / POINTS


def wrapped(text: str, room: float, size: float, weight: int = 400) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size, weight) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def runs(known: ArrayLike) -> list[slice]:
    """The unbroken stretches where `known` is true."""
    edges = np.flatnonzero(np.diff(np.r_[False, known, False]))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2)]


@cache
def _advance(letter: str, weight: int) -> float:
    return _font(weight).getlength(letter) / 1000


@cache
def _font(weight: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(fonts.FILES[weight], 1000)
