"""Parts that the sections of all methods share."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Bullets, Section, Text, filled, fold
from erpt.report.parts.results import LATEST, NO_SURGE, Job

SPECIFICATIONS = {
    "baseline": "Baseline",
    LATEST: "Latest data",
    NO_SURGE: "Without the surge",
    "agnostic_latest": "Latest data",
    "non_euro": "Latest data",
    "non_euro_no_surge": "Without the surge",
    "since_2008": "From 2008",
    "no_rate": "No interest rate",
    "import_prices": "With import prices",
    "exogenous_oil": "Exogenous oil",
}


def section(
    name: str, title: str, source: str, jobs: Sequence[Job], *blocks: Block | None
) -> Section:
    """`blocks`, then the jobs' notes. A job without estimates is named after the introduction."""
    notes = [Text(f"{note.rstrip('.')} [{job_list(own)}]") for note, own in _by_note(jobs).items()]
    introduction, *others = blocks
    caveats = fold(f"Notes on data and estimation ({len(notes)})", Bullets(notes))
    return Section(name, title, source, filled([introduction, _absent(jobs), *others, caveats]))


def _by_note(jobs: Iterable[Job]) -> dict[str, list[Job]]:
    grouped: dict[str, list[Job]] = defaultdict(list)
    for job in jobs:
        for note in job.notes:
            grouped[note].append(job)
    return grouped


def job_list(jobs: Iterable[Job]) -> str:
    """`svarx/baseline, latest: EA; cvar/country: DE, FR`."""
    units = defaultdict(list)
    for job in jobs:
        units[job.model, job.spec].append(job.unit)
    specs = defaultdict(list)
    for (model, spec), own in units.items():
        specs[model, ", ".join(own)].append(spec)
    return "; ".join(f"{model}/{', '.join(names)}: {own}" for (model, own), names in specs.items())


def sample_name(job: Job) -> str:
    """For a legend, where one specification is drawn beside another."""
    return SPECIFICATIONS.get(job.spec, job.spec)


def horizon_label(job: Job) -> str:
    return f"{'Quarters' if job.per_year == 4 else 'Months'} after the shock"


def with_estimates(jobs: Iterable[Job | None]) -> list[Job]:
    return [job for job in jobs if job and job.status == "ok"]


def _absent(jobs: Sequence[Job]) -> Text | None:
    absent = [job for job in jobs if job.status != "ok"]
    if not absent:
        return None
    if len(absent) <= 2:
        return Text(" ".join(f"{j.name} is {j.status}: {j.reason.rstrip('.')}." for j in absent))
    count = wording.out_of(len(absent), len(jobs), "jobs")
    return Text(f"Skipped or inconclusive: {count}. The last section gives the reasons.")
