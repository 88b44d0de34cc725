"""A table's rows as HTML. A template would take seconds for the many thousands of cells."""

from html import escape

from markupsafe import Markup

from erpt.report.answer.headline import MOVE
from erpt.report.output.typeset import shown, without_repeats
from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Number, Table
from erpt.report.parts.results import Value

DAGGER = f"<sup>{wording.FLAG}</sup>"


def body(table: Table, resizes: bool) -> Markup:
    """With `resizes`, numbers are for the standard depreciation and follow the reader's choice."""
    numeric, lines = table.numeric, []
    for row in without_repeats(table):
        lines.append('<tr class="same">' if row[0] is None else "<tr>")
        for cell, is_numeric in zip(row, numeric, strict=True):
            look = ' class="n words"' if isinstance(cell, str) else ' class="n"'
            lines.append(f"<td{look * is_numeric}>{_cell(cell, resizes)}</td>")
        lines.append("</tr>\n")
    return Markup("".join(lines))


def resizing(value: Value) -> Markup:
    """An estimate for the standard depreciation, with its band."""

    def span(number: float, opposite: float | None = None) -> str:
        other = "" if opposite is None else f' data-opposite="{opposite / MOVE:.6g}"'
        return f'<span data-per-one="{number / MOVE:.6g}"{other}>{wording.number(number, 1)}</span>'

    ends = f"{span(value.lower, value.upper)}, {span(value.upper, value.lower)}"
    band = f" <small>[{ends}]</small>" * value.has_band
    return Markup(f"<b>{span(value.estimate)}{DAGGER * bool(value.job.flag)}</b>{band}")


def _cell(cell: Cell, resizes: bool) -> str:
    if cell is None or isinstance(cell, str):
        return escape(cell or "")
    text = shown(cell)
    if isinstance(cell, Number) and cell.value.unbounded:
        main = f"<i>{text.main}</i>"
    elif isinstance(cell, Number) and resizes:
        main = str(resizing(cell.value))
    else:
        main = f"<b>{text.main.replace(wording.FLAG, DAGGER)}</b>"
        main += f" <small>{text.band}</small>" * bool(text.band)
    remark = escape(text.remark)
    return main + f' <small class="remark" data-remark="{remark}">{remark}</small>' * bool(remark)
