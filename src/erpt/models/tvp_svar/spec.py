"""Settings of the structural VAR with drifting coefficients and stochastic volatility."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from erpt.config.strict import BadValue, Strict, require_distinct
from erpt.models.spec import MOST_DRAWS, JobContext
from erpt.models.svar.restrictions import FREE, MAX_HORIZON, RestrictedSpec
from erpt.models.svar.spec import OTHER_PARTS, SvarSpec

Horizon = Annotated[int, Field(ge=0, le=MAX_HORIZON)]
Step = Annotated[float, Field(ge=1e-6, le=1)]

# A sweep's time grows with the cube of their number: at the limit it is seconds.
MOST_COEFFICIENTS = 2_000


class Drift(Strict):
    """How far each kind of parameter is expected to move in one period."""

    coefficients: Step = 0.01
    """A coefficient, in residual standard deviations per standard deviation of its regressor."""
    relations: Step = 0.02
    """A contemporaneous term, between residuals of unit variance."""
    volatility: Step = 0.1
    """The log of a shock's standard deviation."""
    weight: float = Field(default=5.0, gt=0, le=1e6)
    """How many periods of data these expectations are worth."""


class TvpSvarSpec(RestrictedSpec):
    """Primiceri's (2005) VAR on all columns, identified at each date by signs or an order."""

    lags: int = Field(default=2, ge=1, le=60)
    """Lags of every variable."""
    recursive: tuple[str, ...] = ()
    """Cholesky identification in place of tables: the variables in order, one for each shock."""
    drift: Drift = Drift()
    """The prior of the time variation."""
    draws: int = Field(default=10_000, ge=100, le=MOST_DRAWS)
    """Sweeps after the burn-in, over all chains."""
    keep: int = Field(default=2500, ge=100, le=100_000)
    """How many of them, evenly spaced, the estimates rest on. Memory grows with it."""
    burn_in: int = Field(default=300, ge=20, le=MOST_DRAWS)
    """Sweeps dropped at the start of each chain."""
    chains: int = Field(default=4, ge=2, le=10)
    """Independent chains."""
    horizons: tuple[Horizon, ...] = Field(default=(0, 1, 2, 4, 8), min_length=1)
    """The horizons that are reported for each period."""
    prices: tuple[str, ...] = ()
    """The variables whose pass-through from `fx` is reported."""
    fx_rise: Literal["appreciation", "depreciation"] | None = None
    """What a rise of `fx` means for the home currency. Needed if there is an `fx`."""
    differenced: tuple[str, ...] | None = None
    """The variables that are changes of a level. The workflow takes them from the sample."""
    optional: tuple[str, ...] = ()
    """The variables that may be absent. The workflow takes them from the sample."""
    geo: str | None = None
    """The area that labels the estimates. The workflow sets it to the job's unit."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if list(self.horizons) != sorted(set(self.horizons)):
            raise BadValue("horizons", list(self.horizons), "each once, in rising order")
        require_distinct("prices", self.prices)
        if taken := set(self.shocks) & set(OTHER_PARTS):
            raise BadValue("shocks", min(taken), f"any name but {', '.join(OTHER_PARTS)}")
        if self.recursive and (self.restrictions or len(self.recursive) != len(self.shocks)):
            allowed = "one variable for each shock, and then no `restrictions`"
            raise BadValue("recursive", list(self.recursive), allowed)
        require_distinct("recursive", self.recursive)
        for key, table, _, row in self._rows():
            if table.horizons == "long_run":
                allowed = "a horizon or a range: drifting coefficients have no long run"
                raise BadValue(key.partition(".table.")[0] + ".horizons", table.horizons, allowed)
            if "0" in row:
                allowed = f"a row of + - and {FREE}: this model takes no zeros but by `recursive`"
                raise BadValue(key, row, allowed)
        return self

    @property
    def appreciation_sign(self) -> int:
        return 1 if self.fx_rise == "appreciation" else -1

    def for_job(self, job: JobContext) -> Self:
        differenced = job.differenced if self.differenced is None else self.differenced
        known = {"geo": job.unit, "differenced": differenced, "optional": job.optional}
        scaled = {"draws": job.scaled(self.draws, 400), "burn_in": job.scaled(self.burn_in, 100)}
        scaled["keep"] = min(self.keep, job.scaled(self.keep, 400))
        spec = self.model_copy(update=known | scaled)
        spec.check(job.variables)
        return spec

    def workload(self) -> float:
        return self.draws + self.chains * self.burn_in

    def check(self, variables: Sequence[str]) -> None:
        """Raise `BadValue` unless these settings fit a sample with `variables`."""
        if len(set(variables) - set(self.optional)) < 2:
            raise BadValue("sample.variables", list(variables), "two or more that are not optional")
        if (count := len(variables) * (len(variables) * self.lags + 1)) > MOST_COEFFICIENTS:
            allowed = f"fewer lags or variables: {count:,} coefficients would drift, and the limit"
            raise BadValue("lags", self.lags, f"{allowed} is {MOST_COEFFICIENTS:,}")
        self.without_drift().check(variables)

    def without_drift(self) -> SvarSpec:
        """The same VAR and shocks with constant parameters."""
        shared = type(self).model_fields.keys() & SvarSpec.model_fields.keys()
        return SvarSpec(**{name: getattr(self, name) for name in shared})
