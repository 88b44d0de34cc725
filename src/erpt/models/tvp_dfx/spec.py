"""Settings of the factor model, and those that it shares with the univariate regressions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from erpt.config.strict import BadValue
from erpt.models.spec import MOST_DRAWS, BayesianSpec, JobContext

# Fewer sweeps than this would not let a chain forget the shock draw before.
SWEEPS_PER_SHOCK_DRAW = 20
MIN_KEPT_SWEEPS = 50
MIN_FACTOR_COUNTRIES = 3


class DriftSpec(BayesianSpec):
    """Drifting effects of a given shock on inflation. Each column of the sample is a country."""

    variable: str | None = None
    """The price index, for the `variable` column of the estimates. Null is the job's unit."""
    differenced: bool = True
    """Whether the data are changes over one period, which cumulate. The workflow fills it in."""
    shock_draws: int | None = Field(default=None, ge=4, le=MOST_DRAWS)
    """Posterior draws of the shock to pool over; null uses their pointwise median."""
    trend_years: float | None = Field(default=None, ge=2, le=200)
    """Remove each country's trend: cycles of more years than this. Null removes its mean only."""
    placebo: bool | tuple[str, ...] = False
    """Estimate the model on the shock's placebos too. A list names the units for which to do so."""
    sweeps: int = Field(default=20_000, ge=1, le=MOST_DRAWS)
    """Gibbs sweeps over all chains and shock draws, burn-in included."""
    unit_effort: dict[str, Annotated[float, Field(gt=0, le=10)]] = Field(default_factory=dict)
    """Multiplies `sweeps` for each unit whose chains need fewer, or more."""
    burn_in: float = Field(default=0.5, gt=0, lt=1)
    """The share of sweeps dropped at the start of each chain, and of each shock draw."""
    chains: int = Field(default=4, ge=2, le=100)
    """Independent chains."""
    prior_variance: float = Field(default=0.01, gt=0, le=100)
    """What the prior expects of each drift and noise variance, on standardised data."""
    prior_degrees: float | None = Field(default=None, gt=1, le=1e9)
    """The prior's weight, in observations; null derives it from the countries' comovement."""
    robust_noise: bool | tuple[str, ...] = False
    """Give the countries' own noise a weak prior and let it be larger in some periods, in place of
    the paper's assumptions. A list names the units for which to do so."""
    split_year: int = Field(default=2010, ge=1000, le=9999)
    """Averages are given before this year, and from its start."""
    recent_years: int = Field(default=5, ge=1, le=1000)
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
        return _holds_for(self.robust_noise, self.variable)

    @property
    def has_placebo(self) -> bool:
        return _holds_for(self.placebo, self.variable)

    def for_job(self, job: JobContext) -> Self:
        if len(job.variables) != 1:
            raise BadValue("sample.variables", list(job.variables), "one rate of inflation")
        floor = max(2_000, int(MIN_KEPT_SWEEPS * self.chains / (1 - self.burn_in)) + 1)
        effort = job.effort * self.unit_effort.get(job.unit, 1)
        sweeps = replace(job, effort=effort).scaled(self.sweeps, floor)
        update = {
            "variable": self.variable or job.unit,
            "differenced": bool(job.differenced),
            "robust_noise": _holds_for(self.robust_noise, job.unit),
            "placebo": _holds_for(self.placebo, job.unit),
            "unit_effort": {},
            "sweeps": sweeps,
        }
        if self.shock_draws:
            wanted = self.shock_draws * job.scaled(self.sweeps, floor) // self.sweeps
            update["shock_draws"] = max(min(wanted, sweeps // SWEEPS_PER_SHOCK_DRAW), self.chains)
        return self.model_copy(update=update)

    def workload(self) -> float:
        return self.sweeps

    def observed(self, columns: Sequence[str]) -> list[str]:
        return [column for column in columns if column != "shock"]


def _holds_for(setting: bool | tuple[str, ...], unit: str | None) -> bool:
    return unit in setting if isinstance(setting, tuple) else setting


class TvpDfxSpec(DriftSpec):
    """The factor model with drifting parameters and an exogenous shock."""

    reversals: bool = False
    """Also sample the modes in which the factor's sign is reversed over a part of the sample."""

    def for_job(self, job: JobContext) -> Self:
        if len(job.areas) < MIN_FACTOR_COUNTRIES:
            allowed = f"at least {MIN_FACTOR_COUNTRIES} countries"
            raise BadValue("sample.areas", list(job.areas), allowed)
        return super().for_job(job)
