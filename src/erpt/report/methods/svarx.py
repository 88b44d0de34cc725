"""What moves the euro against the dollar, and a shock that has no sign on prices."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from erpt.report.methods import svar_impact as impact
from erpt.report.methods import svar_parts as parts
from erpt.report.methods import svar_ratios, svar_responses, svar_scenario
from erpt.report.methods import svar_readings as read
from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Cell, Heading, Section, Table, Text, cell, fold
from erpt.report.parts.method import Method
from erpt.report.parts.readings import CONSUMER_PRICES, RATIO, Reading
from erpt.report.parts.results import Job, Results
from erpt.report.sections.common import section, with_estimates

MODEL, AGNOSTIC = "svarx", "agnostic"
INTRODUCTION = (
    "An exchange rate moves for many reasons, and prices respond to the reason as well as to the "
    "move. This structural VAR splits the euro's moves against the dollar into shocks, told apart "
    "by the signs of their first effects. Its exchange rate shock, a move that fundamentals and "
    "policy do not explain, feeds the factor model. The paper's interest rate and relative GDP "
    "are the euro area's against those of the United States."
)
AGNOSTIC_INTRODUCTION = (
    "The agnostic SVAR, which is not in the paper, puts no sign on prices. Its one shock is "
    "whatever accounts for more than half of the exchange rate's variance on impact, so it is the "
    "typical move of the currency, and may mix several causes. Its bands also span the ways in "
    "which the rest of that variance may be tied to prices, so more data would not close them. "
    "The paper's sample has the dollar rate; the newest data have each area's effective rate."
)


def build(results: Results) -> Section:
    jobs = results.of(MODEL)
    signed = replace(results, jobs=[job for job in jobs if not _is_agnostic(job)])
    leading = with_estimates(signed.leading(MODEL))
    return section(
        MODEL,
        "Euro-dollar SVAR: what moves the euro",
        "Leiva-Leon, Martinez-Martin and Ortega (2020)",
        jobs,
        Text(INTRODUCTION),
        *(block for job in leading for block in _area(results, job)),
        *svar_scenario.of_all(signed.jobs),
        fold(
            "Robustness: every specification",
            parts.variance_shares("svarx-variance", signed.jobs),
            _correlations(jobs),
            impact.table(
                "svarx-impact",
                "Pass-through after an exchange rate shock, in each specification",
                signed.jobs,
                impact.by_price(*signed.jobs),
            ),
            parts.variants(
                "svarx-passthrough",
                "The ratio to the depreciation at the same horizon, in each specification",
                signed.jobs,
                read.printed_ratios,
            ),
            parts.decomposition(
                "svarx-decomposition-alternative",
                "The exchange rate by shock, under the alternative signs",
                with_estimates(results.of(MODEL, "alternative")),
            ),
            parts.specifications("svarx-specifications", jobs),
        ),
        *_agnostic(results, with_estimates(job for job in jobs if _is_agnostic(job))),
    )


def _is_agnostic(job: Job) -> bool:
    return job.spec.startswith(AGNOSTIC)


def _area(results: Results, job: Job) -> list[Block | None]:
    pair, versions = results.and_latest(job), read.versions(results, job)
    unit, area = job.unit, wording.area(job.unit)
    columns = impact.by_shock(CONSUMER_PRICES, job)
    return [
        parts.variance_finding(job),
        parts.decomposition(
            f"svarx-decomposition-{unit}", f"{area}: the exchange rate by shock", pair
        ),
        *parts.episodes(f"svarx-episodes-{unit}", job),
        impact.by_shock_finding(job),
        *impact.findings(results, job),
        impact.figure(
            f"svarx-impact-{unit}", f"{area}: consumer prices by shock", results, pair, columns
        ),
        fold(
            f"{area}: impulse responses, ratios and the median-target draw",
            svar_responses.responses(
                f"svarx-responses-{unit}", f"{area}: responses to each shock", job
            ),
            svar_ratios.by_shock(
                f"svarx-ratios-{unit}", f"{area}: pass-through by shock", versions
            ),
            parts.target_decomposition(f"svarx-decomposition-target-{unit}", job),
        ),
    ]


def _correlations(jobs: Sequence[Job]) -> Table:
    rows: list[list[Cell]] = [
        [job.spec, curve.variable, job.title, cell(curve.values()[0])]
        for job in jobs
        for curve in job.curves("shock_correlation")
    ]
    title = "Correlation of the median exchange rate shock between specifications"
    columns = ["Specification", "With", "What it is", "Correlation"]
    note = "no_oil is the paper's SVAR, and svarx/baseline its SVAR-X."
    return Table("svarx-correlations", title, columns, rows, note, stubs=3)


def _agnostic(results: Results, jobs: Sequence[Job]) -> list[Block | None]:
    if not jobs:
        return []
    newest = [job for job in jobs if job.latest]
    columns = impact.by_price(*newest)
    return [
        Heading("A shock with no sign on prices"),
        Text(AGNOSTIC_INTRODUCTION),
        _agnostic_finding(newest or jobs[:1]),
        impact.table(
            "svarx-agnostic",
            "The agnostic SVAR: pass-through after a year",
            jobs,
            impact.by_price(*newest, *jobs),
        ),
        *svar_scenario.of_all(jobs),
        fold(
            "The agnostic SVAR over time",
            impact.figure(
                "svarx-agnostic-impact", "Prices after a depreciation", results, newest, columns
            ),
        ),
    ]


def _agnostic_finding(jobs: Sequence[Job]) -> Text | None:
    found = [r for job in jobs for r in impact.after_a_year(job, variable=CONSUMER_PRICES)]
    sides: dict[str, list[str]] = {"is above zero": [], "includes zero": [], "is below zero": []}
    for reading in found:
        if year := reading.year:
            side = list(sides)[1 - (year.lower > 0) + (year.upper < 0)]
            sides[side].append(wording.area_in_prose(reading.geo))
    listed = "; it ".join(
        f"{side} for {wording.listing(own)}" for side, own in sides.items() if own
    )
    text = f"After a year, the {wording.band_name(jobs)} of consumer prices {listed}."
    return Text(text, [reading.job for reading in found]) if found else None


def _on_impact(job: Job) -> Iterator[Reading]:
    label = "Agnostic SVAR" * _is_agnostic(job)
    return (replace(reading, label=label) for reading in read.on_impact(job))


def _readings(job: Job) -> Iterator[Reading]:
    """The agnostic SVAR is no paper's, and has the opening's measure."""
    return read.on_impact(job) if _is_agnostic(job) else read.ratios(job)


METHOD = Method(
    name="Euro-dollar SVAR",
    style=1,
    shock="Exogenous, by signs",
    measure=RATIO,
    section=build,
    on_impact=_on_impact,
    opens=lambda job: job.spec in ("baseline", "latest", AGNOSTIC, f"{AGNOSTIC}_latest"),
    readings=_readings,
    variant=lambda job: ", agnostic (no sign on prices; per 1% on impact)" * _is_agnostic(job),
)
