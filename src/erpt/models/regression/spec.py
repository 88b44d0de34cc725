"""Settings of the distributed-lag regression."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from erpt.config.sample import Scenario
from erpt.config.strict import BadValue, require_distinct
from erpt.models.spec import JobContext, ModelSpec

Lag = Annotated[int, Field(ge=0, le=36)]


class RegressionSpec(ModelSpec):
    """Inflation on its own past, on present and past depreciations, and on controls."""

    whole = ("fx",)

    price: str | None = None
    """The variable of price changes. Null takes the only one that is neither `fx` nor a control."""
    fx_rise: Literal["appreciation", "depreciation"] = "depreciation"
    """What a rise in the variable `fx` means."""
    lags: Lag | None = None
    """Lags of the exchange rate's change. Null is one year's."""
    price_lags: int = Field(default=1, ge=0, le=12)
    """Lags of inflation."""
    controls: dict[str, Annotated[tuple[Lag, ...], Field(min_length=1)]] = {}
    """By variable: the lags at which it enters; 0 is the same period."""
    optional: tuple[str, ...] = ()
    """Controls that the data may lack. The workflow takes them from the sample."""
    seasonals: bool = True
    """A dummy for each season, so that prices need no adjustment. Otherwise a constant."""
    years: int = Field(default=2, ge=2, le=10)
    """The longest horizon that is reported."""
    window_years: int = Field(default=10, ge=5, le=50)
    """The length of the rolling windows, and of the first part in the check out of sample."""
    checks: bool = True
    """Add the projections, the split tests, the windows, the placebo and that check."""
    scenario: dict[str, Scenario] = {}
    """By area: depreciations, in percent, in the quarters after its last exchange rate."""
    geo: str = "own"
    """The area of a sample whose columns name none."""
    variable: str | None = None
    """The price's name in the results. Null is `price`; the workflow sets it to the job's unit."""
    exchange_rate: str = "exchange rate"
    """The name of `fx` in the answer. The workflow takes it from the catalogue."""
    per_euro: bool = True
    """Give a euro member's answer per 1% of the area `EA`'s `fx`, if the sample has that."""

    @model_validator(mode="after")
    def _roles(self) -> Self:
        require_distinct("controls", ["fx", self.price, *self.controls], "of price, fx and control")
        for name, lags in self.controls.items():
            require_distinct(f"controls.{name}", lags, "lag")
        return self

    def price_among(self, names: Sequence[str]) -> str:
        """The price, once every variable is known to have its role."""
        for name in ("fx", *(name for name in self.controls if name not in self.optional)):
            if name not in names:
                raise BadValue("variables", list(names), f"variables among which is {name}")
        others = [name for name in names if name != "fx" and name not in self.controls]
        if self.price in others or (self.price is None and len(others) == 1):
            return self.price or others[0]
        raise BadValue("price", self.price, others or "a variable beside fx and the controls")

    def for_job(self, job: JobContext) -> Self:
        price = self.price_among(job.variables)
        for name in job.variables:
            if name not in ("fx", price, *self.controls):
                raise BadValue("controls", self.controls, f"lags for every variable: {name} too")
        for name in ("fx", price):
            if name not in job.differenced or name in job.optional:
                key = f"sample.variables.{name}"
                raise BadValue(key, name, "a change (log_diff or diff) that is not optional")
        update = {
            "price": price,
            "lags": job.periods_per_year if self.lags is None else self.lags,
            "optional": job.optional,
            "scenario": {**job.scenario, **self.scenario},
            "variable": self.variable or job.unit,
        }
        if "exchange_rate" not in self.model_fields_set:
            update["exchange_rate"] = job.exchange_rate
        return self.model_copy(update=update)

    def workload(self) -> float:
        return 1e4

    def observed(self, columns: Sequence[str]) -> list[str]:
        return [name for name in columns if name.rpartition(".")[2] == self.price]
