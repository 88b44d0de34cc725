"""The report stage: the page, its tables as files, and the comparison with the papers."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from erpt.report.answer.opening import opening
from erpt.report.load import read_results
from erpt.report.output import exports
from erpt.report.output.latex import latex
from erpt.report.output.page import render
from erpt.report.parts.blocks import Table, filled, walk
from erpt.report.replication.build import replicate
from erpt.report.sections import changes, health
from erpt.report.sections.contents import method_sections
from erpt.workflow.files import replacing


def write_report(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.report`."""
    folder = Path(settings["results"])
    results = read_results(folder, settings["context"])
    replicated = replicate(results, Path(settings["published"]))
    for name, table in replicated.files.items():
        exports.write_csv(folder / name, table)
    start, changed = opening(results), changes.build(folder, results.countries)
    every = [changed, *method_sections(results), replicated.section, health.build(results)]
    sections = [section for section in every if section]
    blocks = [
        *start.blocks,
        *filled([start.estimates]),
        *(b for s in sections for b in s.blocks),
    ]
    _write_tables(folder, [b for b in walk(blocks) if isinstance(b, Table)], results.simulated)
    page = render(results, start, sections, replicated.counterparts)
    _write_text(folder / "report.html", page)


def _write_tables(folder: Path, tables: list[Table], simulated: bool) -> None:
    (folder / "tables").mkdir(exist_ok=True)
    for table in tables:
        exports.write_csv(folder / f"tables/{table.name}.csv", exports.flat(table, simulated))
        _write_text(folder / f"tables/{table.name}.tex", latex(table, simulated))
    exports.write_workbook(folder / "tables.xlsx", tables, simulated)


def _write_text(path: Path, text: str) -> None:
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8")
