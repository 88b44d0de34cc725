"""The report stage: the page, its tables as files, and the comparison with the papers."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from erpt.report import exports
from erpt.report.answer.exhibits import answer
from erpt.report.blocks import Table, filled, walk
from erpt.report.contents import method_sections
from erpt.report.latex import latex
from erpt.report.page import render
from erpt.report.replication import section as replication
from erpt.report.replication.compare import compare, replication_table
from erpt.report.replication.published import read_papers
from erpt.report.results import read_results
from erpt.report.sections import health


def write_report(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.report`. The figures must have been drawn."""
    folder = Path(settings["results"])
    results = read_results(folder, settings["context"])
    papers = read_papers(Path(settings["published"]))
    compared = {name: compare(paper, results) for name, paper in papers.items()}
    every = [comparison for own in compared.values() for comparison in own]
    exports.write_csv(folder / "replication.csv", replication_table(every, results.simulated))

    opening, replicated = answer(results), replication.build(compared, results.simulated)
    sections = [*method_sections(results), *filter(None, [replicated]), health.build(results)]
    blocks = [
        *opening.blocks,
        *filled([opening.estimates]),
        *(b for s in sections for b in s.blocks),
    ]
    _write_tables(folder, [b for b in walk(blocks) if isinstance(b, Table)], results.simulated)
    counterparts = {k: v for paper in papers.values() for k, v in paper.counterparts.items()}
    page = render(results, opening, sections, folder / "figures", counterparts)
    (folder / "report.html").write_text(page, encoding="utf-8")


def _write_tables(folder: Path, tables: list[Table], simulated: bool) -> None:
    (folder / "tables").mkdir(exist_ok=True)
    for table in tables:
        exports.write_csv(folder / f"tables/{table.name}.csv", exports.flat(table, simulated))
        (folder / f"tables/{table.name}.tex").write_text(latex(table, simulated), encoding="utf-8")
    exports.write_workbook(folder / "tables.xlsx", tables, simulated)
