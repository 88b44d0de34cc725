"""The page: one HTML file that needs nothing else."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from erpt.report.answer.headline import A_MOVE, MOVE
from erpt.report.answer.opening import Opening
from erpt.report.draw.sheet import bare
from erpt.report.draw.svg import svg
from erpt.report.output import cells, fonts, typeset
from erpt.report.output.plot import outlook_plot
from erpt.report.parts import wording
from erpt.report.parts.blocks import Figure, Section, Table, walk, warnings
from erpt.report.parts.charts import colour
from erpt.report.parts.results import Results
from erpt.report.sections import notices
from erpt.report.sections.health import status_summary


def render(
    results: Results,
    opening: Opening,
    sections: Sequence[Section],
    counterparts: Mapping[str, str],
) -> str:
    environment = Environment(
        loader=PackageLoader("erpt.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"kind": lambda item: type(item).__name__, "resizable": _resizable}
    environment.globals |= {
        "wording": wording,
        "typeset": typeset,
        "colour": colour,
        "rows_of": cells.body,
        "resizing": cells.resizing,
        "outlook_plot": outlook_plot,
        "counterparts": counterparts,
        "move": MOVE,
        "a_move": A_MOVE,
        "numbers": _numbering(opening, sections),
        "warnings": lambda block: warnings(block, results.simulated),
        "picture": lambda figure: svg(bare(figure.chart), typeset.alt_text(figure)),
    }
    return environment.get_template("report.html").render(
        results=results,
        opening=opening,
        sections=sections,
        banners=notices.banners(results),
        doubts=notices.doubts(results),
        date=notices.date(results),
        credits=notices.credits_due(results),
        status=status_summary(results),
        fonts={weight: _encoded(Path(path)) for weight, path in fonts.FILES.items()},
    )


def _numbering(opening: Opening, sections: Sequence[Section]) -> dict[tuple[str, str], str]:
    """`Figure 3` or `Table 2`, by the kind and name of the block."""
    blocks = list(walk([*opening.blocks, *(b for section in sections for b in section.blocks)]))
    return {
        (kind.__name__, block.name): f"{kind.__name__} {number}"
        for kind in (Figure, Table)
        for number, block in enumerate((b for b in blocks if isinstance(b, kind)), start=1)
    }


def _resizable(text: str) -> Markup:
    """Marks the size of the depreciation in `text`, for the page's script to change."""
    return escape(text).replace(A_MOVE, Markup("<span data-move>{}</span>").format(A_MOVE))


def _encoded(path: Path) -> Markup:
    return Markup(b64encode(path.read_bytes()).decode())
