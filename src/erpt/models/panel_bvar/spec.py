"""Settings of the hierarchical panel VAR."""

from typing import Literal, Self

from pydantic import Field, field_validator

from erpt.config.strict import BadValue
from erpt.models.spec import JobContext, ModelSpec


class PanelBvarSpec(ModelSpec):
    """One VAR for each country, with coefficients drawn around a common mean (Nalban, 2015)."""

    prices: tuple[str, ...] = Field(min_length=1)
    """The variables whose pass-through is reported. They must be transformed as `fx` is."""
    fx_rise: Literal["appreciation", "depreciation"] = "depreciation"
    """What a rise in the variable `fx` means."""
    lags: int = Field(default=3, ge=1)
    """Lags of every variable."""
    draws: int = Field(default=4000, ge=100)
    """Draws kept, over all chains."""
    burn_in: int = Field(default=150, ge=50)
    """Sweeps dropped at the start of each chain, while the proposal for tau is fitted."""
    chains: int = Field(default=4, ge=2, le=16)
    """Independent chains."""
    geo: str = "average"
    """The label of the average's rows. The workflow sets it to the job's unit."""

    @field_validator("prices")
    @classmethod
    def _distinct(cls, prices: tuple[str, ...]) -> tuple[str, ...]:
        if "fx" in prices or len(set(prices)) < len(prices):
            raise BadValue("", list(prices), "variables other than fx, each once")
        return prices

    def for_job(self, job: JobContext) -> Self:
        if "fx" not in job.variables or "fx" in job.optional:
            allowed = "variables among which is the exchange rate, named fx and not optional"
            raise BadValue("sample.variables", list(job.variables), allowed)
        if len(job.areas) < 2:
            raise BadValue("sample.areas", list(job.areas), "two areas or more")
        if job.unit in job.areas:
            raise BadValue("units", job.unit, "a label for the average that is none of its areas")
        for price in self.prices:
            if price not in job.variables:
                raise BadValue("prices", price, (name for name in job.variables if name != "fx"))
            if (price in job.differenced) != ("fx" in job.differenced):
                raise BadValue("prices", price, "a variable with the same transform as fx")
        return self.model_copy(update={"geo": job.unit, "draws": job.scaled(self.draws, 400)})

    def workload(self) -> float:
        return self.draws + self.chains * self.burn_in
