"""What a reader must know about the run before any of its numbers."""

from erpt.report.parts import wording
from erpt.report.parts.results import Results

FRED = (
    "This product uses the FRED\N{REGISTERED SIGN} API but is not endorsed or certified by the "
    "Federal Reserve Bank of St. Louis."
)


def banners(results: Results) -> list[str]:
    effort, outages = results.run["effort"], of_kind(results, "outage")
    quick = (
        f"Quick run, with {100 * effort:g}% of the usual draws: the structural estimates "
        "are rough, and not for quoting."
    )
    incomplete = "This report is incomplete, since a data provider failed. " + " ".join(outages)
    texts = [
        wording.SIMULATED * results.simulated,
        incomplete * bool(outages),
        quick * (effort < 1),
    ]
    return [text for text in texts if text]


def of_kind(results: Results, kind: str) -> list[str]:
    return [notice for notice in results.notices if notice.kind == kind]


def doubts(results: Results) -> list[str]:
    """About the run's data, and about the samples behind the answer."""
    notes = (note for job in results.jobs if job.answers for note in job.notes)
    return list(dict.fromkeys(n for n in (*results.notices, *notes) if n.kind == "doubt"))


def date(results: Results) -> str:
    """The day on which the estimates were made; empty for a run that did not record it."""
    return str(results.run.get("made", ""))[: len("2024-01-31")]


def credits_due(results: Results) -> str:
    return FRED * bool(results.inventory["source"].str.startswith("FRED").any())
