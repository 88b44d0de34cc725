"""Each method's pass-through after a year and in the long run, in one sign and unit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from erpt.report import wording
from erpt.report.results import LATEST, Job, Results, Value

LONG_RUN_YEARS = 5
CONSUMER_PRICES = "hicp"
SHOCK = "exchange_rate"
# The median shock overstates the effect, and `latest` pools over its draws too.
PREFERRED = {("tvp_dfx", "shock_uncertainty")}
DEFAULT_SPECS = ("baseline", "country", "awm", "shock_uncertainty", LATEST)


@dataclass(frozen=True)
class Reading:
    """Percent per 1% depreciation. Both values are None where the job gave no estimate."""

    job: Job
    geo: str
    variable: str = ""
    shock: str = ""
    year: Value | None = None
    long_run: Value | None = None
    start: str = ""
    """The first period that the values describe, if not the sample's."""
    corrected: bool = False
    """Rescaled from a member's own effective rate to the euro's."""
    on_impact: bool = False
    """Per 1% depreciation on impact, not per 1% that is still in place."""
    remark: str = ""

    @property
    def values(self) -> tuple[Value | None, Value | None]:
        return self.year, self.long_run

    @property
    def latest(self) -> bool:
        return self.job.spec == LATEST

    @property
    def own_price(self) -> bool:
        """A user's price under another name, which may or may not be a consumer price."""
        return self.job.model == "svar" and self.variable != CONSUMER_PRICES

    @property
    def span(self) -> str:
        return (
            " to ".join(dict.fromkeys([self.start, self.job.end])) if self.start else self.job.span
        )

    @property
    def exchange_rate(self) -> str:
        return wording.exchange_rate(self.job, self.corrected)

    @property
    def absence(self) -> str:
        """Why there is no value, in a few words."""
        cause = self.job.reason.partition(":")[0]
        return f"{self.job.status}: {cause}" if len(cause) < 20 else self.job.status


def method(job: Job) -> str:
    """The name of a job's method in the answer. One method has one job for an area and sample."""
    name = wording.MODELS[job.model]
    if job.model == "svar":
        return f"{name} ({job.spec})"
    return f"{name}, AWM data" if (job.model, job.spec) == ("cvar", "awm") else name


def readings(job: Job) -> list[Reading]:
    """Those of every area, price and shock of a job."""
    read = {"tvp_dfx": _drifting, "tvp_univariate": _drifting, "tvp_svar": _last_date}
    read |= {"cvar": _equilibria, "panel_bvar": _panel}
    return [found for found in read.get(job.model, _ratios)(job) if any(found.values)]


def answers(results: Results) -> list[Reading]:
    """For consumer prices and the exchange rate shock, by area, then method, then sample."""
    chosen: dict[tuple[str, str, bool], list[Reading]] = {}
    for job in sorted(results.jobs, key=lambda job: (job.model, job.spec) not in PREFERRED):
        own = _answers_of(job)
        for geo in dict.fromkeys(reading.geo for reading in own):
            key = geo, method(job), job.spec == LATEST
            chosen.setdefault(key, [reading for reading in own if reading.geo == geo])
    ranked = sorted(results.jobs, key=lambda job: job.model == "cvar")
    methods = list(dict.fromkeys(map(method, ranked)))
    order = sorted(
        chosen, key=lambda key: (wording.area_order(key[0]), methods.index(key[1]), key[2])
    )
    return [reading for key in order for reading in chosen[key]]


def _answers_of(job: Job) -> list[Reading]:
    if job.status != "ok":
        speaks = job.unit in wording.AREAS and job.model != "svar"
        return [Reading(job, job.unit)] * speaks
    if job.model == "cvar":
        return _by_identification(readings(job))
    found = [reading for reading in readings(job) if reading.shock == SHOCK]
    consumer = [reading for reading in found if reading.variable == CONSUMER_PRICES]
    return consumer or found[-1:] * (job.model == "svar")


def _by_identification(found: list[Reading]) -> list[Reading]:
    """The identified equilibria, with how many there are in all; else one that stands for all."""
    known = [r for r in found if r.long_run and not r.long_run.unbounded]
    share = f" ({len(known)} of {len(found)} identified)" * (len(known) < len(found))
    shocks = [wording.shock_in_prose(reading.shock) for reading in known]
    named = [replace(r, remark=f"{s} shock{share}") for r, s in zip(known, shocks, strict=True)]
    return named or found[:1]


def _ratios(job: Job) -> Iterator[Reading]:
    """Each paper's own measure: the pricing chain's is per 1% on impact."""
    on_impact = job.model == "pricing_chain"
    quantity = "passthrough_impact" if on_impact else "passthrough"
    corrected = f"{quantity}_corrected" in job.quantities
    for curve in job.curves(quantity + "_corrected" * corrected):
        year, late = curve.at(job.per_year), curve.at(LONG_RUN_YEARS * job.per_year - 1)
        yield Reading(
            job, curve.geo, curve.variable, curve.shock, year, late, "", corrected, on_impact
        )


def _last_date(job: Job) -> Iterator[Reading]:
    for curve in job.curves("passthrough"):
        date = max(curve.periods)
        last = curve.only(curve.periods == date)
        year, late = last.at(job.per_year), last.at(LONG_RUN_YEARS * job.per_year - 1)
        yield Reading(job, curve.geo, curve.variable, curve.shock, year, late, date)


def _drifting(job: Job) -> Iterator[Reading]:
    for curve in job.curves("passthrough_cumulated"):
        year, limit = curve.at(job.per_year), job.value("passthrough_long_run", geo=curve.geo)
        shock = job.given_shock or ""
        yield Reading(
            job, curve.geo, curve.variable, shock, year, limit, curve.periods[0], on_impact=True
        )


def _panel(job: Job) -> Iterator[Reading]:
    for curve in job.curves("passthrough"):
        late = job.value("passthrough_long", geo=curve.geo, variable=curve.variable)
        yield Reading(job, curve.geo, curve.variable, curve.shock, curve.at(job.per_year), late)


def _equilibria(job: Job) -> Iterator[Reading]:
    for curve in job.curves("passthrough"):
        yield Reading(job, curve.geo, curve.variable, curve.shock, None, curve.values()[0])
