"""What can be read off a structural VAR's ratios, and what its restrictions put there."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from erpt.report.parts import wording
from erpt.report.parts.blocks import Number, cell
from erpt.report.parts.readings import LONG_RUN_YEARS, ON_IMPACT, Reading, along_horizons
from erpt.report.parts.results import Curve, Job, Results, Value
from erpt.report.sections.common import with_estimates

RATIO, IMPACT = "passthrough", "passthrough_impact"
UNIDENTIFIED = "not identified"


def versions(results: Results, job: Job) -> list[Job]:
    """`job`, its counterpart on the newest data, and that without the surge."""
    pair = results.and_latest(job)
    return with_estimates([*pair, calm(results, pair[-1])])


def calm(results: Results, job: Job) -> Job | None:
    """`job` without the surge. None if its data end before it, so that only chance would differ."""
    twin = results.twin(job)
    return twin if twin and twin.status == "ok" and twin.span != job.span else None


def without_repeats(results: Results, jobs: Sequence[Job]) -> list[Job]:
    """`jobs` without the twins that have nothing to leave out."""
    others = [job for job in jobs if not job.without_surge]
    repeats = [results.twin(job) for job in others if job.span and not calm(results, job)]
    return [job for job in jobs if job not in repeats]


def the(variable: str) -> str:
    """A variable inside a sentence."""
    article = "the " * (variable in ("fx", "rate", "oil", "output_gap"))
    return article + wording.variable_in_prose(variable)


def variance_of(job: Job, variable: str = "fx") -> str:
    """What `fevd` shares out."""
    changes = "changes in " * (variable in (job.settings.get("differenced") or ()))
    return f"the forecast error variance of {changes}{the(variable)}"


def shocks_of(job: Job) -> list[str]:
    return job.labels("irf", "shock")


def prices_of(*jobs: Job) -> list[str]:
    return list(dict.fromkeys(price for job in jobs for price in job.labels(RATIO, "variable")))


def preferred(job: Job, quantity: str, price: str, shock: str | None = None) -> Curve | None:
    """Per 1% of the euro's rate, where the job has a correction: what the sentences quote."""
    found = (job.curve(name, variable=price, shock=shock) for name in _forms(quantity))
    return next(filter(None, found), None)


def _forms(quantity: str) -> tuple[str, str]:
    return f"{quantity}_corrected", quantity


def bounded(curve: Curve | None) -> Curve | None:
    """None for a ratio that is not identified."""
    return curve if curve and not np.isinf(curve.bands).any() else None


def unidentified(job: Job, shock: str, quantity: str = RATIO) -> list[int]:
    """The horizons at which the exchange rate's band includes zero."""
    marks = job.curve("not_identified", variable=quantity, shock=shock)
    return [int(horizon) for horizon in marks.horizons] if marks else []


def _marks(reading: Reading) -> list[bool]:
    """For the year and the long run."""
    per_year, open_ = reading.job.per_year, unidentified(reading.job, reading.shock)
    return [not reading.on_impact and h in open_ for h in (per_year, LONG_RUN_YEARS * per_year - 1)]


def marked_cells(reading: Reading) -> list[Number | None]:
    """Both values as the papers would print them, with a remark where they say nothing."""
    pairs = zip(reading.values, _marks(reading), strict=True)
    return [
        cell(value, remark=UNIDENTIFIED * bool(marked and value and not value.unbounded))
        for value, marked in pairs
    ]


def printed_ratios(job: Job) -> Iterator[Reading]:
    return along_horizons(job, RATIO)


def ratios(job: Job) -> Iterator[Reading]:
    """For the tables of all methods, where a ratio that is not identified has no number."""
    for reading in printed_ratios(job):
        year, long_run = (
            Value(job, value.estimate, -math.inf, math.inf) if value and marked else value
            for value, marked in zip(reading.values, _marks(reading), strict=True)
        )
        yield replace(reading, year=year, long_run=long_run)


def on_impact(job: Job) -> Iterator[Reading]:
    for reading in along_horizons(job, IMPACT, ON_IMPACT):
        yield replace(reading, imposed=is_signed(job, reading.variable, reading.shock))


def is_signed(job: Job, variable: str, shock: str) -> bool:
    """Whether a table, the recursive order or a bound on a ratio gives that response a sign."""
    settings, shocks = job.settings, list(job.settings.get("shocks", ()))
    if shock not in shocks:
        return False
    column = shocks.index(shock)
    rows = (own["table"].get(variable) for own in settings.get("restrictions", {}).values())
    limits = (
        (bound["above"], bound["below"])
        for bound in settings.get("bounds", ())
        if bound["shock"] == shock and variable in (bound["variable"], bound["over"])
    )
    return (
        any(row.split()[column] in "+-" for row in rows if row)
        or list(settings.get("recursive", ()))[column : column + 1] == [variable]
        or any(
            (low is not None and low >= 0) or (high is not None and high <= 0)
            for low, high in limits
        )
    )
