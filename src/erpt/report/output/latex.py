"""Tables as LaTeX. Whatever a user named stays text."""

from collections.abc import Iterable

import numpy as np

from erpt.core.arrays import Floats
from erpt.report.output.typeset import footnote, heading_groups, shown, without_repeats
from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Table, warnings

# Each font size, with the characters that it fits on a line of 16 cm.
SIZES = {"footnotesize": 108, "scriptsize": 118, "tiny": 150}
PADDING = 1.5
ESCAPES = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after \\ or a rule, a bare bracket would open an optional argument
    "]": "{]}",
    "*": "{*}",
    **dict.fromkeys(map(chr, range(32)), " "),
    wording.MINUS: "$-$",
    wording.FLAG: r"\dag{}",
    "\N{INFINITY}": r"$\infty$",
}
TRANSLATION = str.maketrans(ESCAPES)


def latex(table: Table, simulated: bool) -> str:
    """A `longtable` with the rules of `booktabs`. Bands go on a line below their estimates."""
    size, columns = _layout(table)
    lines = [
        r"% Needs \usepackage{array,booktabs,longtable}.",
        rf"\begingroup\{size}\setlength{{\tabcolsep}}{{2pt}}\setlength{{\LTcapwidth}}{{\linewidth}}",
        rf"\begin{{longtable}}{{{columns}}}",
        rf"\caption{{{_escaped(table.title)}}}\\",
        *_head(table),
        r"\endfirsthead",
        *_head(table),
        r"\endhead",
    ]
    lines += [_line(map(_cell, row)) for row in without_repeats(table)]
    notes = " ".join([footnote(table), *warnings(table, simulated)]).strip()
    lines += [r"\bottomrule", r"\end{longtable}", rf"\noindent {_escaped(notes)}\par", r"\endgroup"]
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    return text.translate(TRANSLATION)


def _cell(cell: Cell) -> str:
    return r"\par ".join(_escaped(part) for part in shown(cell) if part)


def _line(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _head(table: Table) -> list[str]:
    groups = [
        rf"\multicolumn{{{span}}}{{c}}{{{_escaped(name)}}}" for name, span in heading_groups(table)
    ]
    above = [_line(groups)] * bool(groups)
    return [r"\toprule", *above, _line(_escaped(name) for _, name in table.headings), r"\midrule"]


def _widths(table: Table) -> tuple[Floats, Floats]:
    """The characters that each column needs if it wraps, and if it does not."""
    least, most = [], []
    for (_, heading), cells in zip(table.headings, zip(*table.rows, strict=True), strict=True):
        texts = [shown(cell) for cell in cells]
        lines = [heading, *(line for text in texts for line in (text.main, text.remark))]
        band = max(0.85 * len(text.band) for text in texts)  # its signs are narrow
        least.append(max(band, *(len(word) for line in lines for word in line.split(" "))))
        most.append(max(band, *map(len, lines)))
    return np.add(least, PADDING), np.add(most, PADDING)


def _layout(table: Table) -> tuple[str, str]:
    """The font size, and columns that fill the line. Those with long text take what is spare."""
    least, most = _widths(table)
    size = next((size for size, line in SIZES.items() if least.sum() <= line), "tiny")
    spare, wanted = max(SIZES[size] - least.sum(), 0), most - least
    widths = least + wanted * min(1, spare / max(wanted.sum(), 1))
    return size, "".join(
        rf">{{\ragged{'left' if numeric else 'right'}\arraybackslash}}"
        rf"p{{\dimexpr{share:.3f}\linewidth-2\tabcolsep}}"
        for share, numeric in zip(0.99 * widths / widths.sum(), table.numeric, strict=True)
    )
