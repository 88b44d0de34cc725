"""Settings of the factor model, and those that it shares with the univariate regressions."""

from typing import Self

from pydantic import Field, model_validator

from erpt.config.strict import BadValue
from erpt.models.spec import JobContext, ModelSpec

# Fewer sweeps than this would not let a chain forget the shock draw before.
SWEEPS_PER_SHOCK_DRAW = 20
MIN_KEPT_SWEEPS = 50
MIN_FACTOR_COUNTRIES = 3


class DriftSpec(ModelSpec):
    """Drifting effects of a given shock on inflation. Each column of the sample is a country."""

    variable: str | None = None
    """The price index, for the `variable` column of the estimates. Null is the job's unit."""
    differenced: bool = True
    """Whether the data are changes over one period, which cumulate. The workflow fills it in."""
    shock_draws: int | None = Field(default=None, ge=4)
    """Posterior draws of the shock to pool over; null uses their pointwise median."""
    sweeps: int = Field(default=20_000, ge=1)
    """Gibbs sweeps over all chains and shock draws, burn-in included."""
    burn_in: float = Field(default=0.5, gt=0, lt=1)
    """The share of sweeps dropped at the start of each chain, and of each shock draw."""
    chains: int = Field(default=4, ge=2)
    """Independent chains."""
    prior_variance: float = Field(default=0.01, gt=0)
    """What the prior expects of each drift and noise variance, on standardised data."""
    prior_degrees: float | None = Field(default=None, gt=1)
    """The prior's weight, in observations; null derives it from the countries' comovement."""
    robust_noise: bool | tuple[str, ...] = False
    """Give the countries' own noise a weak prior and let it be larger in some periods, in place of
    the paper's assumptions. A list names the units for which to do so."""
    split_year: int = 2010
    """Averages are given before this year, and from its start."""
    recent_years: int = Field(default=5, ge=1)
    """The years at the end of the sample that make up the `recent` average."""

    @model_validator(mode="after")
    def _enough_sweeps(self) -> Self:
        if self.sweeps * (1 - self.burn_in) < MIN_KEPT_SWEEPS * self.chains:
            allowed = f"enough to keep {MIN_KEPT_SWEEPS} sweeps a chain after the burn-in"
            raise BadValue("sweeps", self.sweeps, allowed)
        if self.shock_draws is None:
            return self
        if self.shock_draws < self.chains:
            raise BadValue("shock_draws", self.shock_draws, f"at least `chains`, {self.chains}")
        if self.sweeps < (needed := SWEEPS_PER_SHOCK_DRAW * self.shock_draws):
            allowed = f"at least {needed}, which is {SWEEPS_PER_SHOCK_DRAW} for each shock draw"
            raise BadValue("sweeps", self.sweeps, allowed)
        return self

    @property
    def has_robust_noise(self) -> bool:
        return self._robust_for(self.variable)

    def _robust_for(self, unit: str | None) -> bool:
        return (
            unit in self.robust_noise if isinstance(self.robust_noise, tuple) else self.robust_noise
        )

    def for_job(self, job: JobContext) -> Self:
        if len(job.variables) != 1:
            raise BadValue("sample.variables", list(job.variables), "one rate of inflation")
        floor = max(2_000, int(MIN_KEPT_SWEEPS * self.chains / (1 - self.burn_in)) + 1)
        sweeps = job.scaled(self.sweeps, floor)
        update = {
            "variable": self.variable or job.unit,
            "differenced": bool(job.differenced),
            "robust_noise": self._robust_for(job.unit),
            "sweeps": sweeps,
        }
        if self.shock_draws:
            update["shock_draws"] = max(self.shock_draws * sweeps // self.sweeps, self.chains)
        return self.model_copy(update=update)

    def workload(self) -> float:
        return self.sweeps


class TvpDfxSpec(DriftSpec):
    """The factor model with drifting parameters and an exogenous shock."""

    def for_job(self, job: JobContext) -> Self:
        if len(job.areas) < MIN_FACTOR_COUNTRIES:
            allowed = f"at least {MIN_FACTOR_COUNTRIES} countries"
            raise BadValue("sample.areas", list(job.areas), allowed)
        return super().for_job(job)
