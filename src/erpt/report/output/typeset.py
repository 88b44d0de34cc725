"""How tables and captions read, on the page and in LaTeX alike."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Figure, Number, Plain, Table
from erpt.report.parts.charts import Forest, Grid, Panel

DESCRIBED_PANELS = 6


class Shown(NamedTuple):
    main: str = ""
    band: str = ""
    remark: str = ""


def shown(cell: Cell) -> Shown:
    match cell:
        case Number(value=value, digits=digits):
            flag = wording.FLAG * bool(value.job.flag)
            if value.unbounded:
                return Shown(wording.NOT_IDENTIFIED + flag, remark=cell.remark)
            band = wording.band(value, digits) if value.has_band else ""
            return Shown(wording.number(value.estimate, digits) + flag, band, cell.remark)
        case Plain():
            return Shown(wording.number(cell.value, cell.digits), remark=cell.remark)
    return Shown(cell or "")


def without_repeats(table: Table) -> list[list[Cell]]:
    """With several columns of labels, the first is blank while it stays the same."""
    rows = [list(row) for row in table.rows]
    for row, above in zip(rows[1:], table.rows, strict=False):
        if table.stubs > 1 and row[0] == above[0]:
            row[0] = None
    return rows


def heading_groups(table: Table) -> list[tuple[str, int]]:
    """The upper line of headings, with the columns that each spans. Empty if there is none."""
    groups = [(name, len(list(own))) for name, own in groupby(top for top, _ in table.headings)]
    return groups if any(name for name, _ in groups) else []


def footnote(block: Table | Figure) -> str:
    """The block's note, then what its bands and its sample are."""
    return " ".join(filter(None, [block.note, bands_note(block), _samples(block)]))


def bands_note(block: Table | Figure) -> str:
    if isinstance(block, Table):
        values = [cell.value for row in block.rows for cell in row if isinstance(cell, Number)]
        lead = "In brackets"
    else:
        marks = block.chart.all_marks() if isinstance(block.chart, Forest) else ()
        values, lead = [mark.value for mark in marks], "Lines"
    banded = list(dict.fromkeys(v.job for v in values if v.has_band and not v.unbounded))
    stated = "standard error" in block.note or not banded
    return "" if stated else f"{lead}: {wording.kinds_of_band(banded)}."


def _samples(block: Table | Figure) -> str:
    jobs = block.jobs
    if len({job.model for job in jobs}) > 2:
        return ""
    spans = {}
    for spec in dict.fromkeys(job.spec for job in jobs):
        own = [job for job in jobs if job.spec == spec]
        spans[spec] = wording.widest_span(own)
    named = "; ".join(f"{span} ({spec})" for spec, span in spans.items())
    return f"Sample: {named}." if 0 < len(spans) <= 2 else ""


def alt_text(figure: Figure) -> str:
    """What the figure shows, for a reader who cannot see it."""
    chart = figure.chart
    if isinstance(chart, Grid):
        panels = [_describe(chart, index, p) for index, p in enumerate(chart.panels) if p.drawn]
        more = [f"and {len(panels) - DESCRIBED_PANELS} more"] * (len(panels) > DESCRIBED_PANELS)
        listed = "; ".join([*panels[:DESCRIBED_PANELS], *more])
        axes = f"Vertical axis: {chart.y_label}. Horizontal axis: {chart.x_label}"
        return f"{figure.title}. {axes}. {listed}."
    rows, titles = wording.counted(len(chart.rows), "row"), ", ".join(chart.numbers or chart.titles)
    return f"{figure.title}. Estimates with bands in {rows}: {titles}. {chart.x_label}."


def _describe(grid: Grid, index: int, panel: Panel) -> str:
    row = grid.row_titles[index // grid.columns] if grid.row_titles else ""
    path = panel.drawn[-1 if panel.bars else 0].bands[0]
    extent = f"between {wording.number(np.nanmin(path))} and {wording.number(np.nanmax(path))}"
    return ", ".join(filter(None, [row, panel.title, panel.remark or extent]))
