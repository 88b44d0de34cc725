"""The sheet that every figure is drawn on: title, legend, the chart, and warnings below it.

Sizes are in inches and fixed, since matplotlib's layout engines would double the time.
"""

import logging
import math
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from erpt.report import fonts
from erpt.report.wording import MINUS

WIDTH = 7.0
TITLE_HEIGHT = 0.3
LEGEND_ROW = 0.17
WARNING_ROW = 0.14
MARGIN = 0.04
LETTERS_PER_INCH_AT_ONE_POINT = 143
INK, MUTED, RULE, WARNING = "#1C2430", "#566070", "#E1E4E8", "#A33D00"

STYLE: dict[Any, Any] = {
    "font.family": [fonts.FAMILY, "DejaVu Sans"],
    "font.size": 8.5,
    "text.color": INK,
    "text.parse_math": False,  # a user's label may hold dollar signs
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.5,
    "axes.facecolor": "none",
    "xtick.color": MUTED,
    "xtick.labelsize": 7.5,
    "xtick.major.size": 2,
    "xtick.major.width": 0.5,
    "xtick.major.pad": 2,
    "ytick.color": MUTED,
    "ytick.labelsize": 7.5,
    "ytick.left": False,
    "ytick.major.pad": 0,
    "legend.frameon": False,
    "pdf.fonttype": 3,  # cutting a TrueType font down to size would double the time
}


def register_fonts() -> None:
    # The fallback for other alphabets has no semibold, which is not worth a warning.
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    for path in fonts.FILES.values():
        font_manager.fontManager.addfont(path)


class Sheet:
    """A figure with a body of `height`, in which places are measured from its top left."""

    def __init__(
        self, title: str, legend: Sequence[Artist], height: float, warnings: Sequence[str]
    ) -> None:
        widths = [0.45 + 0.054 * len(str(entry.get_label())) for entry in legend] or [0.0]
        most = len(widths) if sum(widths) < WIDTH else max(1, int(WIDTH / max(widths)))
        rows = math.ceil(len(legend) / most)
        lines = [line for warning in warnings for line in textwrap.wrap(warning, 135)]
        self._top = TITLE_HEIGHT + LEGEND_ROW * rows + 0.06
        self._height = self._top + height + WARNING_ROW * len(lines) + MARGIN
        self.figure = Figure(figsize=(WIDTH, self._height))
        self.text(MARGIN, TITLE_HEIGHT / 2 - self._top, title, size=10, weight=600)
        if legend:
            self.figure.legend(
                legend,
                [f" {entry.get_label()}" for entry in legend],  # it hides labels like _name
                loc="upper left",
                bbox_to_anchor=(MARGIN / WIDTH, 1 - TITLE_HEIGHT / self._height),
                ncols=math.ceil(len(legend) / rows),
                borderaxespad=0,
                borderpad=0.1,
                handletextpad=0.3,
                labelspacing=0.3,
                columnspacing=1.4,
            )
        for row, line in enumerate(lines):
            self.text(MARGIN, height + WARNING_ROW * (row + 0.5), line, size=8, color=WARNING)

    def text(
        self, x: float, y: float, text: str, room: float = WIDTH, size: float = 8.5, **style: Any
    ) -> None:
        """In a smaller size if it would need more than `room`."""
        longest = max(map(len, text.split("\n")))
        style["size"] = min(size, LETTERS_PER_INCH_AT_ONE_POINT * room / max(longest, 1))
        place = x / WIDTH, 1 - (self._top + y) / self._height
        self.figure.text(*place, text, va="center", **style)

    def axes(self, x: float, y: float, width: float, height: float) -> Axes:
        bottom = 1 - (self._top + y + height) / self._height
        axes = self.figure.add_axes((x / WIDTH, bottom, width / WIDTH, height / self._height))
        # Left to itself, an axes measures all its text again to place labels that it does not have.
        axes.set_title("", y=1)
        axes.xaxis.set_label_coords(0, 0)
        axes.yaxis.set_label_coords(0, 0)
        return axes


def tick_labels(ticks: Sequence[float]) -> list[str]:
    step = ticks[1] - ticks[0] if len(ticks) > 1 else 1
    digits = max(0, -math.floor(math.log10(step) + 1e-9))
    return [f"{tick + 0.0:.{digits}f}".replace("-", MINUS) for tick in ticks]
