"""Settings of the hierarchical panel VAR."""

from collections.abc import Collection, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator

from erpt.config.strict import require_distinct
from erpt.errors import BadValue
from erpt.models.spec import MOST_DRAWS, BayesianSpec, JobContext

FX = "fx"
MOST_LAGS = 60
MOST_GIGABYTES = 8
MOST_COEFFICIENTS = 3000  # of one country; the time grows with their cube

Lags = Annotated[tuple[Annotated[int, Field(ge=0, le=MOST_LAGS)], ...], Field(min_length=1)]


class PanelBvarSpec(BayesianSpec):
    """One VAR for each country, with coefficients drawn around a common mean (Nalban, 2015)."""

    prices: tuple[str, ...] = Field(min_length=1)
    """The variables whose pass-through is reported. They must be transformed as `fx` is."""
    fx_rise: Literal["appreciation", "depreciation"] = "depreciation"
    """What a rise in the variable `fx` means."""
    lags: int = Field(default=3, ge=1, le=MOST_LAGS)
    """Lags of every endogenous variable."""
    exogenous: dict[str, Lags] = Field(default_factory=dict)
    """Variables without an equation, and the lags at which each enters; 0 is the same period."""
    differenced: tuple[str, ...] | None = None
    """The variables that are changes on the period before. The workflow knows them."""
    annual: tuple[str, ...] | None = None
    """The variables that are changes on a year before. Those in neither list are levels."""
    optional: tuple[str, ...] = ()
    """The variables that may be absent. The workflow takes them from the sample."""
    draws: int = Field(default=6000, ge=100, le=MOST_DRAWS)
    """Draws kept, over all chains."""
    burn_in: int = Field(default=50, ge=50, le=MOST_DRAWS)
    """Sweeps dropped at the start of each chain, while the proposal for tau is fitted."""
    chains: int = Field(default=4, ge=2, le=16)
    """Independent chains."""
    geo: str = "average"
    """The label of the average's rows. The workflow sets it to the job's unit."""

    @field_validator("prices")
    @classmethod
    def _distinct(cls, prices: tuple[str, ...]) -> tuple[str, ...]:
        if FX in prices or len(set(prices)) < len(prices):
            raise BadValue("", list(prices), "variables other than fx, each once")
        return prices

    def for_job(self, job: JobContext) -> Self:
        if FX in job.optional:
            raise BadValue("sample.variables", FX, "an exchange rate that is not optional")
        if len(job.areas) < 2:
            raise BadValue("sample.areas", list(job.areas), "two areas or more")
        if job.unit in job.areas:
            raise BadValue("units", job.unit, "a label for the average that is none of its areas")
        known = {"geo": job.unit, "optional": job.optional, "draws": job.scaled(self.draws, 400)}
        if self.differenced is None and self.annual is None:
            known |= {"differenced": job.differenced, "annual": job.annual}
        spec = self.model_copy(update=known)
        spec.check(job.variables, job.areas)
        return spec

    def workload(self) -> float:
        return self.draws + self.chains * self.burn_in

    def initial_periods(self) -> int:
        return max([self.lags, *map(max, self.exogenous.values())])

    def endogenous(self, variables: Sequence[str]) -> list[str]:
        return [name for name in variables if name not in self.exogenous]

    def form(self, variable: str) -> Literal["level", "differenced", "annual"] | None:
        """None if neither `differenced` nor `annual` is given."""
        if variable in (self.annual or ()):
            return "annual"
        if variable in (self.differenced or ()):
            return "differenced"
        return None if self.differenced is None and self.annual is None else "level"

    def check(self, variables: Sequence[str], areas: Collection[str]) -> None:
        """Raise `BadValue` unless these settings fit a sample with `variables` for `areas`."""
        if FX not in variables:
            allowed = "variables among which is the exchange rate, named fx"
            raise BadValue("sample.variables", list(variables), allowed)
        for name, lags in self.exogenous.items():
            require_distinct(f"exogenous.{name}", lags)
            if name not in variables or name in (FX, *self.optional):
                raise BadValue("exogenous", name, "a variable of the sample, not fx or optional")
        for key, names, among in [
            ("prices", self.prices, [name for name in self.endogenous(variables) if name != FX]),
            ("differenced", self.differenced, variables),
            ("annual", self.annual, [v for v in variables if v not in (self.differenced or ())]),
        ]:
            for name in names or ():
                if name not in among and (name in variables or name not in self.optional):
                    raise BadValue(key, name, among)
        for price in self.prices:
            if self.form(price) != self.form(FX):
                raise BadValue("prices", price, "a variable with the same transform as fx")
        self._check_size(len(self.endogenous(variables)), len(areas))

    def _check_size(self, variables: int, countries: int) -> None:
        coefficients = variables**2 * self.lags
        if coefficients > MOST_COEFFICIENTS:
            allowed = (
                f"fewer lags or variables: a country has {coefficients:,} coefficients, "
                f"and the limit is {MOST_COEFFICIENTS:,}"
            )
            raise BadValue("lags", self.lags, allowed)
        # A draw's coefficients and covariances, and a few copies of one area's responses.
        each = (countries + 1) * (4 * coefficients + 8 * variables**2) + 1500 * variables
        most = int(MOST_GIGABYTES * 1e9 / each)
        for key in ("draws", "burn_in"):
            if getattr(self, key) > most:
                allowed = f"at most {most:,} for this panel, which take {MOST_GIGABYTES} GB"
                raise BadValue(key, getattr(self, key), allowed)
