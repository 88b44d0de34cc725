"""The report's section on replication."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from erpt.report.parts import wording
from erpt.report.parts.blocks import (
    Block,
    Bullets,
    Cell,
    Heading,
    Number,
    Plain,
    Section,
    Table,
    Text,
    filled,
    fold,
)
from erpt.report.parts.results import Job
from erpt.report.replication import claims
from erpt.report.replication.compare import (
    IN_BAND,
    MATCH,
    MISS,
    OUTCOMES,
    RULE,
    TOO_WIDE,
    Comparison,
)
from erpt.report.replication.published import Printed, PublishedTable

INTRODUCTION = (
    "The papers' specifications are estimated on this run's data, which differ from theirs in "
    "vintage and in some series. Nothing is tuned towards a published figure. One rule judges "
    "them all:"
)
CLAIMS_NOTE = (
    "Each rule follows the paper's words. Rankings are of medians, as in the papers, and may hold "
    "where the bands overlap. A conclusion can fail because the data have been revised."
)
NO_VERDICT = (
    "This run is on simulated data, so there is no verdict. The published figures are shown only "
    "to illustrate the comparison."
)


def build(
    by_paper: Mapping[str, Sequence[Comparison]],
    simulated: bool,
    tested: Sequence[claims.Tested] = (),
) -> Section | None:
    """`by_paper` is keyed by the name of each paper's file."""
    run = {name: own for name, own in by_paper.items() if _jobs(own)}
    tested = [claim for claim in tested if claim.jobs]
    if not run and not tested:
        return None
    rule = [
        *_claims(tested),
        Heading("The papers' figures"),
        Text(INTRODUCTION),
        Bullets([Text(line) for line in RULE]),
        _finding(run),
        _summary(run),
    ]
    papers = [block for name, own in run.items() for block in _paper(name, own)]
    blocks = filled([*([Text(NO_VERDICT)] if simulated else rule), *papers])
    return Section("replication", "Replication: the papers' conclusions and figures", "", blocks)


def _claims(tested: Sequence[claims.Tested]) -> list[Block]:
    if not tested:
        return []
    count = [claim.verdict for claim in tested].count
    finding = (
        f"Of {wording.counted(len(tested), 'conclusion')} that the papers state, "
        f"{count(claims.HOLDS)} hold on this data and {count(claims.FAILS)} fail; for "
        f"{count(claims.CANNOT_TELL) + count(claims.NOT_ESTIMATED)} it cannot tell."
    )
    rows: list[list[Cell]] = [
        [t.paper.paper, f"{t.claim.claim} ({t.claim.where})", t.verdict, t.evidence] for t in tested
    ]
    jobs = list(dict.fromkeys(job for claim in tested for job in claim.jobs))
    columns = ["Paper", "Conclusion", "Verdict", "Evidence"]
    note = f"{CLAIMS_NOTE} {wording.flag_warning(jobs)}".strip()
    rules: list[list[Cell]] = [[t.claim.claim, t.claim.rule] for t in tested]
    return [
        Text(finding, jobs),
        Table("claims", "The papers' conclusions, tested", columns, rows, note),
        fold("The rule for each", Table("claims-rules", "Rules", ["Conclusion", "Rule"], rules)),
    ]


def _jobs(comparisons: Sequence[Comparison]) -> list[Job]:
    return list(dict.fromkeys(c.ours.job for c in comparisons if c.ours))


def _tally(comparisons: Sequence[Comparison]) -> str:
    verdicts = [comparison.outcome for comparison in comparisons]
    counts = [
        wording.counted(verdicts.count(MATCH), "match", "matches"),
        f"{verdicts.count(IN_BAND)} within band",
        *[f"{verdicts.count(TOO_WIDE)} {TOO_WIDE}"] * (TOO_WIDE in verdicts),
        wording.counted(verdicts.count(MISS), "miss", "misses"),
    ]
    return wording.listing(counts)


def _finding(by_paper: Mapping[str, Sequence[Comparison]]) -> Text:
    judged = [c for own in by_paper.values() for c in own if c.verdict in (MATCH, IN_BAND, MISS)]
    count = wording.counted(len(judged), "published figure")
    return Text(f"{count} could be judged: {_tally(judged)}.", _jobs(judged))


def _summary(by_paper: Mapping[str, Sequence[Comparison]]) -> Table:
    rows: list[list[Cell]] = [
        [own[0].paper.paper, *(Plain(sum(c.outcome == v for c in own)) for v in OUTCOMES)]
        for own in by_paper.values()
    ]
    columns = ["Paper", *(verdict.capitalize() for verdict in OUTCOMES)]
    note = wording.flag_warning(job for own in by_paper.values() for job in _jobs(own))
    return Table("replication-summary", "Published figures by verdict", columns, rows, note)


def _misses(name: str, comparisons: Sequence[Comparison]) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{c.table.name}. {c.table.title}",
            ", ".join(filter(None, [c.row, c.column])),
            _published(c.printed),
            _ours(replace(c, verdict="")),
        ]
        for c in comparisons
        if c.verdict == MISS
    ]
    title = f"The misses: {comparisons[0].paper.paper}"
    note = "In the paper's signs and units. The tables below have the notes, and every figure."
    return Table(
        f"misses-{name}", title, ["Where", "Item", "Published", "Ours"], rows, note, stubs=2
    )


def _paper(name: str, comparisons: Sequence[Comparison]) -> list[Block | None]:
    paper = comparisons[0].paper
    spans = wording.listing(sorted({job.span for job in _jobs(comparisons)}))
    folds: list[Block | None] = []
    for number, table in enumerate(paper.tables, start=1):
        own = [comparison for comparison in comparisons if comparison.table is table]
        if _jobs(own):
            tally = f" ({_tally(own)})" if own[0].verdict else ""
            grid = _grid(f"published-{name}-{number}", table, own)
            folds.append(fold(f"{table.name}. {table.title}{tally}", grid, _swapped(table, own)))
    return [
        Heading(paper.paper),
        Text(
            f"{paper.reference} Its sample is {paper.sample}; ours is {spans}. Known differences:"
        ),
        Bullets([Text(line) for line in paper.differences]),
        _misses(name, comparisons),
        *folds,
    ]


def _grid(name: str, table: PublishedTable, comparisons: Sequence[Comparison]) -> Table:
    """Laid out as the paper's table, with our row below each of its rows."""
    title = f"{comparisons[0].paper.paper}, {table.name}. {table.title}"
    if len(table.columns) == 1:
        pairs: list[list[Cell]] = [[c.row, _published(c.printed), _ours(c)] for c in comparisons]
        return Table(name, title, ["Item", "Published", "Ours"], pairs, table.note)
    found = {(comparison.row, comparison.column): comparison for comparison in comparisons}
    rows: list[list[Cell]] = []
    for row in table.rows:
        own = [found.get((row, column)) for column in table.columns]
        rows.append([row, "Published", *(_published(c.printed) if c else None for c in own)])
        rows.append([row, "Ours", *(_ours(c) if c else None for c in own)])
    return Table(name, title, ["Item", "Source", *table.columns], rows, table.note, stubs=2)


def _published(printed: Printed) -> Plain:
    remark = {"<": "or less", ">": "or more"}.get(printed.bound, printed.spread)
    return Plain(printed.value, printed.digits, remark.replace("-", wording.MINUS))


def _ours(comparison: Comparison) -> Cell:
    if comparison.ours is None:
        return "not estimated"
    digits = comparison.printed.digits
    verdict = "" if comparison.ours.unbounded else comparison.outcome
    return Number(comparison.ours, digits + (digits < 2), verdict)


def _swapped(table: PublishedTable, comparisons: Sequence[Comparison]) -> Text | None:
    """How our two rows fit the paper's as printed, and with the paper's exchanged."""
    if table.perhaps_swapped is None or not comparisons[0].verdict:
        return None
    first, second = ([c for c in comparisons if c.row == row] for row in table.perhaps_swapped)
    pairs = [
        ((a.printed.value, b.printed.value), (a.ours.estimate, b.ours.estimate))
        for a, b in zip(first, second, strict=True)
        if a.ours and b.ours
    ]
    if not pairs:
        return None
    printed, ours = np.array(pairs).transpose(1, 0, 2)
    as_printed, swapped = (np.abs(own - ours).mean() for own in (printed, printed[:, ::-1]))
    rows = wording.listing(row.lower() for row in table.perhaps_swapped)
    fit = "better, so their labels may have been exchanged" if swapped < as_printed else "no better"
    return Text(
        f"The rows for {rows} are shown and judged as printed. Swapped, they fit {fit}: the mean "
        f"gap to ours is {as_printed:.1f} points as printed and {swapped:.1f} swapped.",
        _jobs(comparisons),
    )
