"""A method's pass-through after a year and in the long run, in one sign and unit."""

from collections.abc import Iterator
from dataclasses import dataclass

from erpt.report.parts import wording
from erpt.report.parts.results import Curve, Job, Value

LONG_RUN_YEARS = 5
CONSUMER_PRICES = "hicp"
SHOCK = "exchange_rate"
ON_IMPACT = "on impact"
YEAR_FIVE = "the long run is the end of year five."
RATIO = f"Price level over the depreciation that is still in place; {YEAR_FIVE}"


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
    basis: str = ""
    """How the depreciation is measured, unless by what is still in place: `ON_IMPACT`, say."""
    remark: str = ""
    label: str = ""
    """Stands for the method's name in the opening."""
    placebo: Value | None = None
    """`year` with noise in place of the exchange rate."""
    imposed: bool = False
    """A sign restriction sets the direction of the price's first response."""

    @property
    def values(self) -> tuple[Value | None, Value | None]:
        return self.year, self.long_run

    @property
    def latest(self) -> bool:
        return self.job.latest

    @property
    def on_impact(self) -> bool:
        return self.basis == ON_IMPACT

    @property
    def own_price(self) -> bool:
        """A user's price under another name, which may or may not be a consumer price."""
        return bool(self.year) and self.variable not in wording.CONSUMER_PRICES

    @property
    def span(self) -> str:
        """The job's periods that count, from `start` on."""
        runs = (run.split(" to ") for run in self.job.span.split(", "))
        kept = ((max(run[0], self.start), run[-1]) for run in runs if run[-1] >= self.start)
        return ", ".join(" to ".join(dict.fromkeys(run)) for run in kept)

    @property
    def exchange_rate(self) -> str:
        return wording.exchange_rate(self.job, self.corrected)

    @property
    def absence(self) -> str:
        """Why there is no value, in a few words."""
        cause = self.job.reason.partition(":")[0]
        return f"{self.job.status}: {cause}" if len(cause) < 20 else self.job.status


def readings(job: Job) -> list[Reading]:
    """Those of every area, price and shock of a job, by its method's own measure."""
    return [found for found in job.method.readings(job) if any(found.values)]


def consumer_prices(found: list[Reading]) -> list[Reading]:
    """Those of consumer prices after the exchange rate shock."""
    return [r for r in found if r.variable in wording.CONSUMER_PRICES and r.shock == SHOCK]


def year_and_long_run(curve: Curve) -> tuple[Value | None, Value | None]:
    per_year = curve.job.per_year
    return curve.at(per_year), curve.at(LONG_RUN_YEARS * per_year - 1)


def along_horizons(job: Job, quantity: str, basis: str = "") -> Iterator[Reading]:
    """Of a quantity with horizons, and its `_placebo`. Their `_corrected` forms are preferred."""
    corrected = f"{quantity}_corrected" in job.quantities
    suffix = "_corrected" * corrected
    for curve in job.curves(quantity + suffix):
        labels = {"geo": curve.geo, "variable": curve.variable, "shock": curve.shock}
        yield Reading(
            job,
            curve.geo,
            curve.variable,
            curve.shock,
            *year_and_long_run(curve),
            corrected=corrected,
            basis=basis,
            placebo=job.value(f"{quantity}_placebo{suffix}", job.per_year, **labels),
        )
