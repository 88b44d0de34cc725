"""Data and health: what every estimate rests on."""

from collections.abc import Sequence

import pandas as pd

from erpt.report import wording
from erpt.report.blocks import Cell, Heading, Plain, Section, Table, Text, filled, fold
from erpt.report.results import Job, Results
from erpt.report.sections.common import by_note, job_list

DIAGNOSTICS = {
    "draws": ("Draws", 0),
    "rhat": ("R-hat", 3),
    "ess_bulk": (("Effective draws", "Bulk"), 0),
    "ess_tail": (("Effective draws", "Tail"), 0),
    "weight_ess": (("Effective draws", "Weights"), 0),
    "acceptance": ("Accepted", 4),
}


def build(results: Results) -> Section:
    jobs, inventory = results.jobs, results.inventory
    stale = inventory[inventory["stale"] == "True"]
    notes = by_note(jobs)
    blocks = [
        Text(status_summary(results)),
        Heading("Jobs"),
        _with(
            "jobs-flagged", "Flagged jobs", "Flag", [(job.flag, job) for job in jobs if job.flag]
        ),
        _with(
            "jobs-without-estimate",
            "Skipped and inconclusive jobs",
            "Reason",
            [
                (f"{job.status.capitalize()}: {job.reason}", job)
                for job in jobs
                if job.status != "ok"
            ],
        ),
        fold(f"Every job with its status and diagnostics ({len(jobs)})", _jobs(jobs)),
        Heading("Data"),
        _series("series-stale", "Stale series, which have stopped updating", stale),
        _sources(inventory),
        fold(
            f"Stand-ins, fills, dropped variables, what set each sample, and other notes ({len(notes)})",
            _with(
                "notes",
                "Notes on data and estimation",
                "Note",
                [(note, job) for note, own in notes.items() for job in own],
            ),
        ),
        fold(
            f"Every series by area ({len(inventory)})", _series("series", "Every series", inventory)
        ),
        Heading("This run"),
        _run(results),
    ]
    return Section("health", "Data and health", "", filled(blocks))


def status_summary(results: Results) -> str:
    statuses = [job.status for job in results.jobs]
    kinds = ("ok", "inconclusive", "skipped")
    counts = wording.listing(f"{statuses.count(kind)} {kind}" for kind in kinds)
    flagged = sum(bool(job.flag) for job in results.jobs)
    stale = int((results.inventory["stale"] == "True").sum())
    return (
        f"This run has {wording.counted(len(statuses), 'job')}, each one model, specification and "
        f"area or component: {counts}. Flagged for poor convergence: {flagged or 'none'}. "
        f"Stale series: {stale or 'none'}."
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
    note = "A job is flagged if R-hat is above 1.05 or it has under 400 effective draws."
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
        for series, own in inventory.groupby("series")
    ]
    columns = ["Series", "Name", "Source", "Vintage", "Areas", "Widest span"]
    return Table("sources", "Where the data come from", columns, rows)


def _series(name: str, title: str, inventory: pd.DataFrame) -> Table:
    shown = inventory.assign(
        area=inventory["geo"].map(wording.area),
        span=inventory["start"] + " to " + inventory["end"],
        adjusted=inventory["adjusted"].map({"True": "yes", "False": "no"}),
        stale=inventory["stale"].map({"True": "stale", "False": ""}),
    )
    keys = ("series", "area", "source", "vintage", "span", "adjusted", "flags", "stale", "note")
    keys = tuple(key for key in keys if key in keys[:2] or shown[key].ne("").any())
    rows = shown[list(keys)].to_numpy().tolist()
    note = "Adjusted means seasonally adjusted as published. Flags are the provider's."
    return Table(name, title, [key.capitalize() for key in keys], rows, note, stubs=2)


def _run(results: Results) -> Table:
    run = results.run
    rows = [
        ["Data", str(run["data"])],
        ["Seed", str(run["seed"])],
        ["Effort, as a multiple of the default draws", f"{run['effort']:g}"],
        ["Seasonal adjustment", str(run["seasonal"])],
        ["Versions", ", ".join(f"{name} {number}" for name, number in results.versions.items())],
    ]
    return Table("run", "Settings and versions", ["Setting", "Value"], rows)
