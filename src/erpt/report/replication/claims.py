"""Each paper's stated conclusions, tested on our estimates by the rules in config/published."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import pandas as pd

from erpt.report.parts import wording
from erpt.report.parts.results import Job, Results, Value
from erpt.report.replication.published import Claim, Condition, Paper, Selection
from erpt.report.replication.select import curve_of, job_of, ours

HOLDS, FAILS, CANNOT_TELL, NOT_ESTIMATED = "holds", "fails", "cannot tell", "not estimated"
VERDICTS = (HOLDS, FAILS, CANNOT_TELL, NOT_ESTIMATED)
COLUMNS = ["paper", "claim", "verdict", "evidence", "where", "rule", "flag", "data"]
TIE = 0.025  # of a band's width: about twice the simulation error of a gap between two medians
MOST_SHOWN = 3  # cases whose figures the evidence lists


@dataclass(frozen=True)
class Tested:
    paper: Paper
    claim: Claim
    verdict: str
    """Empty on simulated data."""
    evidence: str
    jobs: Sequence[Job]


@dataclass(frozen=True)
class _Case:
    values: Sequence[Value]
    met: bool | None
    """None if a value is not identified, or two that are ranked are tied."""


def judge_claims(paper: Paper, results: Results) -> list[Tested]:
    tested = []
    for claim in paper.claims:
        found = [(test, _cases(claim, test, results)) for test in claim.tests]
        verdicts = {_verdict(test, cases) for test, cases in found}
        verdict = next(v for v in (FAILS, NOT_ESTIMATED, CANNOT_TELL, HOLDS) if v in verdicts)
        evidence = " ".join(_evidence(test, cases) for test, cases in found)
        jobs = [v.job for _, cases in found for case in cases if case for v in case.values]
        shown = "" if results.simulated else verdict
        tested.append(Tested(paper, claim, shown, evidence, list(dict.fromkeys(jobs))))
    return tested


def claims_table(tested: Sequence[Tested], simulated: bool) -> pd.DataFrame:
    """What claims.csv holds."""
    rows = [
        (
            *(t.paper.paper, t.claim.claim, t.verdict, t.evidence, t.claim.where, t.claim.rule),
            "; ".join(dict.fromkeys(job.flag for job in t.jobs if job.flag)),
            "simulated" if simulated else "observed",
        )
        for t in tested
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def selections(claim: Claim, test: Condition, results: Results) -> Iterator[list[Selection]]:
    """For each case: what is tested, and what it is set against, if anything."""
    base = claim.select | test.of
    choices = [_choices(key, given, base, results) for key, given in test.each.items()]
    for parts in product(*choices):
        own = base | {key: value for part in parts for key, value in part.items()}
        other = test.less or test.correlated_with
        yield [Selection(**own), *([Selection(**own | other)] if other else [])]


def _choices(key: str, given: Any, base: dict[str, Any], results: Results) -> list[dict[str, Any]]:
    if given != "all":
        return [item if isinstance(item, dict) else {key: item} for item in given]
    chosen = Selection(**base)
    job = job_of(chosen, results)
    if key == "horizon":
        curve = curve_of(chosen, results)
        return [{key: int(horizon)} for horizon in curve.horizons] if curve else []
    return [{key: label} for label in job.labels(chosen.quantity, key)] if job else []


def _cases(claim: Claim, test: Condition, results: Results) -> list[_Case | None]:
    cases = [_case(test, chosen, results) for chosen in selections(claim, test, results)]
    return [case for case in cases if case or not test.where_estimated] or [None]


def _case(test: Condition, chosen: Sequence[Selection], results: Results) -> _Case | None:
    if test.correlated_with:
        first, second = (curve_of(selection, results) for selection in chosen)
        found = [first and second and Value(first.job, first.series().corr(second.series()))]
    else:
        found = [ours(selection, results) for selection in chosen]
    values = [value for value in found if value]
    if len(values) < len(found):
        return None
    if any(value.unbounded for value in values) and test.band != "includes_zero":
        return _Case(values, None)
    first_value, *others = (abs(v.estimate) if test.sizes else v.estimate for v in values)
    value = values[0]
    bands = {None: True, "includes_zero": not value.excludes_zero, "below_zero": value.upper < 0}
    gap = first_value - sum(others)
    ranked = others and 0 in (test.above, test.below) and value.has_band
    if ranked and abs(gap) < TIE * (value.upper - value.lower):
        return _Case(values, None)
    within = test.above < gap < test.below
    return _Case(values, bool(within and bands[test.band]))


def _verdict(test: Condition, cases: Sequence[_Case | None]) -> str:
    met, failed = (sum(bool(c and c.met is want) for c in cases) for want in (True, False))
    needed = math.ceil(test.share * len(cases) - 1e-9)
    if met >= needed:
        return HOLDS
    if len(cases) - failed < needed:
        return FAILS
    return NOT_ESTIMATED if None in cases else CANNOT_TELL


def _evidence(test: Condition, cases: Sequence[_Case | None]) -> str:
    known = [case for case in cases if case]
    if not known:
        return f"{test.label}: not estimated."
    if len(cases) > MOST_SHOWN:
        unknown = sum(case.met is None for case in known) + len(cases) - len(known)
        met = sum(bool(case.met) for case in known)
        return (
            f"{test.label}: in {met} of {len(cases)}" + f", {unknown} unknown" * bool(unknown) + "."
        )
    figures = (" against ".join(map(_figure, case.values)) for case in known)
    return f"{test.label}: {'; '.join(figures)}."


def _figure(value: Value) -> str:
    if value.unbounded:
        return "not identified"
    digits = 0 if value.estimate % 1 == 0 else 3 if abs(value.estimate) < 0.1 else 2
    band = f" {wording.band(value, digits)}" if value.has_band else ""
    return wording.number(value.estimate, digits) + band
