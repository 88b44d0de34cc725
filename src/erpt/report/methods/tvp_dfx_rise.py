"""Whether the sensitivity has risen: in the paper's model, without trends, and without a factor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from erpt.report.methods import tvp_dfx_parts as parts
from erpt.report.methods.tvp_dfx_parts import DETRENDED, FACTOR, POINTS, UNIVARIATE
from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Cell, Column, Number, Plain, Table, Text
from erpt.report.parts.results import Job, Results, Value
from erpt.report.sections.common import with_estimates

OWN, PLAIN = "sensitivity", "least_squares"


@dataclass(frozen=True)
class Change:
    """Of the median country, with the numbers of countries whose band shows a rise or a fall."""

    job: Job
    quantity: str
    before: float
    since: float
    rises: int
    falls: int
    countries: int

    @property
    def rose(self) -> bool:
        return self.rises > self.countries / 2

    @property
    def growth(self) -> float:
        """The change in size, over the larger of the two sizes."""
        before, since = abs(self.before), abs(self.since)
        return (since - before) / (max(before, since) or 1)

    @property
    def sizes(self) -> str:
        before, since = map(wording.number, (self.before, self.since))
        return f"{before} before {parts.split_year(self.job)} and {since} from then on"

    def among(self, count: int) -> str:
        return wording.out_of(count, self.countries, "countries")

    def __str__(self) -> str:
        return f"{self.sizes}, with a clear rise in {self.among(self.rises)}"


def change(job: Job | None, quantity: str = OWN) -> Change | None:
    """A rise is a move away from zero, in the direction of the median country's effect."""
    if job is None or len(changes := parts.by_country(job, f"{quantity}_change")) < 2:
        return None
    before, since = (
        parts.median_of(map(parts.by_country(job, f"{quantity}_{window}").__getitem__, changes))
        for window in ("before", "since")
    )
    outward = [value.times(np.sign(before + since)) for value in changes.values()]
    rises, falls = sum(v.lower > 0 for v in outward), sum(v.upper < 0 for v in outward)
    return Change(job, quantity, before, since, int(rises), int(falls), len(changes))


def finding(results: Results, job: Job) -> Text | None:
    """Of a component's leading job, and what becomes of it without trends."""
    own = change(job)
    if own is None:
        return None
    text = f"{wording.variable(job.unit)}: the median country's sensitivity is {own}."
    check = change(results.job(job.model, DETRENDED, job.unit))
    if check is None or check.job is job:
        unchecked = own.rose and job.model == FACTOR and not job.settings.get("trend_years")
        caveat = f" Trends in inflation can make such a rise: run {FACTOR}/{DETRENDED} to check."
        return Text(text + caveat * unchecked, [job])
    text += (
        " With each country's trend removed, and pooled over draws of the shock, it is "
        f"{check}.{_verdict(own, check)}"
    )
    return Text(text, [job, check.job])


def _vanishes(own: Change, check: Change) -> bool:
    """Pooling widens the bands, which alone can hide a rise. So the medians must lose it too."""
    return own.rose and not check.rose and check.growth < own.growth / 2


def _verdict(own: Change, check: Change) -> str:
    if not own.rose:
        return ""
    if check.rose:
        return " The rise survives."
    if _vanishes(own, check):
        return " The rise does not survive."
    return " The medians still rise, but the bands are too wide to tell."


def _cause(results: Results, job: Job) -> Text | None:
    own, check = change(job), change(results.job(job.model, DETRENDED, job.unit))
    if not (own and check and _vanishes(own, check)):
        return None
    return Text(
        "Do not quote that rise. The paper's model gives each country one mean, so its early "
        "factor follows trends, such as the disinflation of the countries that joined the euro "
        "late, and not the cycle that the shock moves."
    )


def _without_factor(results: Results, job: Job) -> Text | None:
    univariate = results.job(UNIVARIATE, job.spec, job.unit) if job.model == FACTOR else None
    checks = {
        "The paper's own check, a drifting regression for each country, gives": change(univariate),
        "Least squares on the same shock gives": change(job, PLAIN),
    }
    found = {words: check for words, check in checks.items() if check}
    text = " ".join(f"{words} {check}." for words, check in found.items())
    return Text(text, [check.job for check in found.values()]) if found else None


def headline(results: Results, job: Job) -> list[Block | None]:
    """The reasons and the other checks, for the first component."""
    labels = {job: "Constant means"}
    for own in with_estimates([results.job(job.model, DETRENDED, job.unit)]):
        labels[own] = "Trends removed"
    title = f"The factor of {parts.prices(job)}, with and without the countries' trends"
    return [
        _cause(results, job),
        _without_factor(results, job),
        parts.factors("drift-detrended", title, labels) if len(labels) > 1 else None,
    ]


def table(jobs: Sequence[Job]) -> Table:
    """Every job of one component, and least squares on the data of each of the factor model's."""
    found = [change(job) for job in jobs]
    plain = [job for job in jobs if job.model == FACTOR and job.spec != "robust_noise"]
    found += [change(job, PLAIN) for job in plain]
    rows = [_row(own) for own in found if own]
    year = parts.split_year(jobs[0])
    columns: list[Column] = [
        *("Model", "Specification", "Shock", "Periods"),
        *(("Median country", when) for when in (f"before {year}", f"from {year}")),
        *(("Countries", what) for what in ("rise", "fall", "all")),
    ]
    note = (
        f"{POINTS}. A rise or fall is counted where the band of the change in size excludes zero; "
        "pooling over draws of the shock widens the bands. The countries share one shock, so they "
        "are not independent tests. "
        "Least squares regresses a country's inflation on its lag and the shock, in each window."
    )
    title = f"Has the sensitivity of {parts.prices(jobs[0])} risen?"
    return Table(f"rise-{jobs[0].unit}", title, columns, rows, note, stubs=4)


def _row(own: Change) -> list[Cell]:
    job = own.job
    shock = "draws" if job.settings.get("shock_draws") else "median"
    return [
        job.method.name if own.quantity == OWN else "Least squares",
        job.spec,
        f"{wording.shock_in_prose(job.given_shock or '')}{f', {shock}' * bool(job.shock_source)}",
        job.span,
        *(Number(Value(job, size)) for size in (own.before, own.since)),
        *map(Plain, (own.rises, own.falls, own.countries)),
    ]


def monetary(jobs: Sequence[Job]) -> list[Block]:
    """The paper's footnote 20: a sentence for each component, and the paths of the first."""
    texts = [
        Text(
            f"{wording.variable(own.job.unit)}: the median country's sensitivity to the monetary "
            f"policy shock is {own.sizes}, with a clear fall in size in {own.among(own.falls)} "
            f"and a clear rise in {own.rises or 'none'}."
            + (f" Least squares gives {plain}." if (plain := change(own.job, PLAIN)) else ""),
            [own.job],
        )
        for own in filter(None, map(change, jobs))
    ]
    note = "Each panel has its own scale. With constant means, trends can make a rise here too."
    title = "Sensitivity of {} to the monetary policy shock"
    figures = [
        parts.multiples(
            "drift-monetary", title.format(parts.prices(job)), {job: ""}, OWN, POINTS, note
        )
        for job in jobs[:1]
    ]
    return [*texts, *figures]
