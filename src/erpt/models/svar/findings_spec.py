"""The settings of what is worked out from an SVAR's identified draws."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from erpt.config.sample import Name, Window
from erpt.config.strict import BadValue, Strict, require_distinct
from erpt.models.spec import MOST_DRAWS, JobContext
from erpt.models.svar.restrictions import MAX_HORIZON, RestrictedSpec

FX = "fx"

Factor = Annotated[float, Field(gt=0)]
Move = Annotated[float, Field(gt=-100, le=1000)]


class Scenario(Strict):
    """A path of the exchange rate after the sample, and the shock that brings it about."""

    shock: str
    """One of `shocks`."""
    path: tuple[Move, ...] = Field(default=(), max_length=MAX_HORIZON)
    """Depreciations in percent, period by period; then the rate holds. Empty: the run's, if any."""


class FindingsSpec(RestrictedSpec):
    """Which responses and ratios are reported."""

    horizon: int = Field(default=19, ge=1, le=MAX_HORIZON)
    """The last horizon reported."""
    prices: tuple[str, ...] = ()
    """The variables whose pass-through from `fx` is reported."""
    fx_rise: Literal["appreciation", "depreciation"] | None = None
    """What a rise of `fx` means for the home currency. Needed if there is an `fx`."""
    correction: Factor | dict[str, Factor] | None = None
    """The share of trade outside the euro area, by area, for `passthrough_corrected`."""
    varying_horizon: int | None = Field(default=None, ge=0)
    """The horizon of the ratios that `passthrough_varying` weights; null to leave it out."""
    differenced: tuple[str, ...] | None = None
    """The variables that are changes of a level. The workflow takes them from the sample."""
    placebos: int = Field(default=0, ge=0, le=100)
    """Estimate the model again on so many exchange rates that have no link to the data."""
    placebo_draws: int = Field(default=400, ge=100, le=MOST_DRAWS)
    """Draws for each of them."""
    scenario: Scenario | None = None
    """Prices under a given path of the exchange rate; null to leave it out."""
    episodes: tuple[Window, ...] = ()
    """Runs of periods over which the exchange rate's move is split by shock."""
    groups: dict[Name, Annotated[tuple[str, ...], Field(min_length=1)]] = Field(
        default_factory=dict
    )
    """Shocks that count as one in `episodes`, under a name of your choice."""

    @model_validator(mode="after")
    def _findings_consistent(self) -> Self:
        require_distinct("prices", self.prices)
        if self.varying_horizon is not None and self.varying_horizon > self.horizon:
            raise BadValue("varying_horizon", self.varying_horizon, f"0 to {self.horizon}")
        if self.scenario and self.scenario.shock not in self.shocks:
            raise BadValue("scenario.shock", self.scenario.shock, self.shocks)
        if self.scenario and not self.prices:
            raise BadValue("prices", [], "one or more, since there is a `scenario`")
        require_distinct(
            "groups", [shock for own in self.groups.values() for shock in own], "shock"
        )
        require_distinct("episodes", [f"{own.start} to {own.end}" for own in self.episodes])
        for name, members in self.groups.items():
            if name in self.shocks and name not in members:
                raise BadValue("groups", name, "a name that no other shock has")
        return self

    def findings_for(self, job: JobContext) -> dict[str, Any]:
        """The settings that take another value in `job`."""
        correction, scenario = self.correction_for(job.unit), self.scenario
        if scenario and not scenario.path:
            # The run's path is by quarter, and for a member it is the euro's.
            rest = (0.0,) * (job.periods_per_year // 4 - 1)
            moves = (move * (correction or 1) for move in job.scenario.get(job.unit, ()))
            path = tuple(value for move in moves for value in (move, *rest))
            scenario = scenario.model_copy(update={"path": path})
        draws = job.scaled(self.placebo_draws, at_least=100)
        return {"correction": correction, "scenario": scenario, "placebo_draws": draws}

    def findings_workload(self) -> float:
        """Draws beyond those of the posterior."""
        return self.placebos * self.placebo_draws

    def correction_for(self, geo: str | None) -> float | None:
        if isinstance(self.correction, dict):
            return self.correction.get(geo or "")
        return self.correction

    def check_findings(self, endogenous: Sequence[str]) -> None:
        """Raise `BadValue` unless these settings fit a VAR of the `endogenous` variables."""
        others = [name for name in endogenous if name != FX]
        for name in self.prices:
            if name not in others:
                raise BadValue("prices", name, others)
        if self.prices and FX not in endogenous:
            allowed = f"none, unless the exchange rate is an endogenous variable named {FX}"
            raise BadValue("prices", list(self.prices), allowed)
        if FX in endogenous and self.fx_rise is None:
            raise BadValue("fx_rise", None, ["appreciation", "depreciation"])
        levels_matter = self.patterns(endogenous, ()) != self.patterns(endogenous, endogenous)
        if self.differenced is None and (self.prices or levels_matter):
            allowed = "the variables that are changes of a level, or [] if there is none"
            raise BadValue("differenced", None, allowed)
        if self.varying_horizon is not None and len(self.shocks) < len(endogenous):
            allowed = "null, unless there is a shock for each variable"
            raise BadValue("varying_horizon", self.varying_horizon, allowed)
