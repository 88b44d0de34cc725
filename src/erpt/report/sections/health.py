"""Data and health: what every estimate rests on."""

from collections.abc import Sequence

import pandas as pd

from erpt.report.parts import wording
from erpt.report.parts.blocks import (
    Block,
    Cell,
    Column,
    Heading,
    Plain,
    Section,
    Table,
    Text,
    filled,
    fold,
)
from erpt.report.parts.results import Job, Results
from erpt.report.sections import notices
from erpt.report.sections.common import job_list

NOTICES = {"outage": "Outage", "doubt": "Doubt", "absence": "Absence"}
DIAGNOSTICS: dict[str, tuple[Column, int]] = {
    "draws": ("Draws", 0),
    "rhat": ("R-hat", 3),
    "ess_bulk": (("Effective draws", "Bulk"), 0),
    "ess_tail": (("Effective draws", "Tail"), 0),
    "weight_ess": (("Effective draws", "Weights"), 0),
    "acceptance": ("Accepted", 4),
}


def build(results: Results) -> Section:
    jobs, inventory = results.jobs, results.inventory
    flags = [(job.flag, job) for job in jobs if job.flag]
    reasons = [
        (f"{job.status.capitalize()}: {job.reason}", job) for job in jobs if job.status != "ok"
    ]
    notes = [(note, job) for job in jobs for note in job.notes]
    patched = [(note, job) for note, job in notes if note.kind == "patch"]
    others = [(note, job) for note, job in notes if note.kind in ("span", "caveat")]
    doubts = [(note, job) for note, job in notes if note.kind in NOTICES]
    told = [[NOTICES.get(notice.kind, "Note"), notice] for notice in results.notices]
    blocks: list[Block] = [
        Text(status_summary(results)),
        Heading("Jobs"),
        _with("jobs-without-estimate", "Skipped and inconclusive jobs", "Reason", reasons),
        _with("jobs-flagged", "Flagged jobs", "Flag", flags),
        fold(f"Every job with its status and diagnostics ({len(jobs)})", _jobs(jobs)),
        Heading("Data"),
        Table("notices", "What the run found amiss in its data", ["Kind", "Notice"], told, stubs=0),
        _with("doubts", "Doubts about the data of single jobs", "Doubt", doubts),
        _series("series-stale", "Stale series, which have stopped updating", _stale(results)),
        _series(
            "series-missing", "Series that could not be had", inventory[inventory["end"] == ""]
        ),
        _sources(inventory),
        _with("stand-ins", "Stand-ins, fills, and what was dropped", "Note", patched),
        fold(
            "What set each sample, and other notes",
            _with("notes", "Notes on the jobs", "Note", others),
        ),
        fold(
            f"Every series by area ({len(inventory)})", _series("series", "Every series", inventory)
        ),
        Heading("This run"),
        _run(results),
    ]
    return Section("health", "Data and health", "", filled(blocks))


def _stale(results: Results) -> pd.DataFrame:
    return results.inventory[results.inventory["stale"] == "True"]


def status_summary(results: Results) -> str:
    statuses = [job.status for job in results.jobs]
    kinds = ("ok", "inconclusive", "skipped")
    counts = wording.listing(f"{statuses.count(kind)} {kind}" for kind in kinds)
    flagged = sum(bool(job.flag) for job in results.jobs)
    troubles = {
        "Stale series": len(_stale(results)),
        "Notices of absent data": len(notices.of_kind(results, "absence")),
        "Jobs with a doubt about their data": sum(
            any(note.kind == "doubt" for note in job.notes) for job in results.jobs
        ),
    }
    more = "".join(f" {name}: {count}." for name, count in troubles.items() if count)
    return (
        f"This run has {wording.counted(len(statuses), 'job')}, each one model, specification and "
        f"area or component: {counts}. Flagged as not for quoting: {flagged or 'none'}.{more}"
    )


def _with(name: str, title: str, heading: str, pairs: Sequence[tuple[str, Job]]) -> Table:
    """A row for each text, with the jobs that have it."""
    texts = dict.fromkeys(text for text, _ in pairs)
    rows = [[job_list(job for own, job in pairs if own == text), text] for text in texts]
    return Table(name, title, ["Jobs", heading], rows, stubs=0)


def _jobs(jobs: Sequence[Job]) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{job.model}/{job.spec}",
            job.unit,
            job.status + ", flagged" * bool(job.flag),
            job.span,
            *(
                Plain(job.diagnostics[key], digits) if key in job.diagnostics else None
                for key, (_, digits) in DIAGNOSTICS.items()
            ),
        ]
        for job in jobs
    ]
    columns = ["Specification", "Unit", "Status", "Sample", *(c for c, _ in DIAGNOSTICS.values())]
    note = (
        "A job is flagged if R-hat is above 1.05, if it has under 400 effective draws, or if its "
        "model's own checks fail."
    )
    return Table("jobs", "Every job", columns, rows, note, stubs=2)


def _sources(inventory: pd.DataFrame) -> Table:
    def distinct(texts: "pd.Series[str]") -> str:
        first, *others = texts.unique()
        return "; ".join([first, *others]) if len(others) < 3 else f"{first} and {len(others)} more"

    rows: list[list[Cell]] = [
        [
            own["title"].iloc[0],
            str(series),
            distinct(own["source"]),
            distinct(own["vintage"]) or "not recorded",
            Plain(len(own)),
            f"{own['start'].min()} to {own['end'].max()}",
        ]
        for series, own in inventory[inventory["end"] != ""].groupby("series")
    ]
    columns = ["Series", "Name", "Source", "Vintage", "Areas", "Widest span"]
    return Table("sources", "Where the data come from", columns, rows)


def _series(name: str, title: str, inventory: pd.DataFrame) -> Table:
    shown = inventory.assign(
        area=inventory["geo"].map(wording.area),
        span=(inventory["start"] + " to " + inventory["end"]).replace(" to ", "not available"),
        adjusted=inventory["adjusted"].map({"True": "yes", "False": "no", "": ""}),
        stale=inventory["stale"].map({"True": "stale", "False": "", "": ""}),
    )
    details = ("source", "vintage", "span", "adjusted", "flags", "stale", "note")
    keys = ["series", "area", *(key for key in details if shown[key].ne("").any())]
    rows = shown[keys].to_numpy().tolist()
    note = (
        "Adjusted means seasonally adjusted as published. Flags are the provider's: p provisional, "
        "e estimated, b break, d definition differs."
    )
    return Table(name, title, [key.capitalize() for key in keys], rows, note, stubs=2)


def _run(results: Results) -> Table:
    run = results.run
    rows = [
        ["Data", str(run["data"])],
        ["Countries", ", ".join(map(wording.area, results.countries)) or "all"],
        ["Seed", str(run["seed"])],
        ["Effort, as a multiple of the default draws", f"{run['effort']:g}"],
        ["Seasonal adjustment", str(run["seasonal"])],
        ["Versions", ", ".join(f"{name} {number}" for name, number in results.versions.items())],
    ]
    return Table("run", "Settings and versions", ["Setting", "Value"], rows)
