"""The page: one HTML file that needs nothing else."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from erpt.report import fonts, typeset, wording
from erpt.report.answer.exhibits import Answer
from erpt.report.answer.sentences import A_MOVE, MOVE
from erpt.report.blocks import Figure, Section, Table, walk, warnings
from erpt.report.charts import colour
from erpt.report.results import Results
from erpt.report.sections.health import status_summary


def render(
    results: Results,
    answer: Answer,
    sections: Sequence[Section],
    figures: Path,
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
        "counterparts": counterparts,
        "move": MOVE,
        "a_move": A_MOVE,
        "numbers": _numbering(answer, sections),
        "warnings": lambda block: warnings(block, results.simulated),
        "picture": lambda figure: _encoded(figures / f"{figure.name}.png"),
    }
    return environment.get_template("report.html").render(
        results=results,
        answer=answer,
        sections=sections,
        status=status_summary(results),
        fonts={weight: _encoded(Path(path)) for weight, path in fonts.FILES.items()},
    )


def _numbering(answer: Answer, sections: Sequence[Section]) -> dict[tuple[str, str], str]:
    """`Figure 3` or `Table 2`, by the kind and name of the block."""
    blocks = list(walk([*answer.blocks, *(b for section in sections for b in section.blocks)]))
    return {
        (kind.__name__, block.name): f"{kind.__name__} {number}"
        for kind in (Figure, Table)
        for number, block in enumerate((b for b in blocks if isinstance(b, kind)), start=1)
    }


def _resizable(text: str) -> Markup:
    """Marks the size of the depreciation in `text`, for the page's script to change."""
    size = Markup("a <span data-move>{:g}</span>% depreciation").format(MOVE)
    return escape(text).replace(A_MOVE, size)


def _encoded(path: Path) -> Markup:
    return Markup(b64encode(path.read_bytes()).decode())
