"""The comparison with the papers: its section, and its tables for the result files."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from erpt.report.parts.blocks import Section
from erpt.report.parts.results import Results
from erpt.report.replication import section
from erpt.report.replication.claims import claims_table, judge_claims
from erpt.report.replication.compare import compare, replication_table
from erpt.report.replication.published import read_papers


@dataclass(frozen=True)
class Replication:
    section: Section | None
    files: dict[str, pd.DataFrame]
    """By the name of the file."""
    counterparts: dict[str, str]
    """By the name of a figure or table of the report, the paper's that shows the same."""


def replicate(results: Results, published: Path) -> Replication:
    papers, simulated = read_papers(published), results.simulated
    compared = {name: compare(paper, results) for name, paper in papers.items()}
    tested = [claim for paper in papers.values() for claim in judge_claims(paper, results)]
    every = [comparison for own in compared.values() for comparison in own]
    files = {
        "replication.csv": replication_table(every, simulated),
        "claims.csv": claims_table(tested, simulated),
    }
    counterparts = {k: v for paper in papers.values() for k, v in paper.counterparts.items()}
    return Replication(section.build(compared, simulated, tested), files, counterparts)
