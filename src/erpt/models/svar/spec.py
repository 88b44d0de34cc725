"""The settings of a structural VAR identified by signs and zeros."""

from collections.abc import Collection, Iterable, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from erpt.config.strict import BadValue, Strict, require_distinct
from erpt.models.spec import JobContext
from erpt.models.svar.restrictions import (
    MAX_HORIZON,
    Pattern,
    Response,
    RestrictedSpec,
    check_patterns,
)

FX = "fx"
OTHER_PARTS = ("unidentified", "initial", "constant")
"""The parts of a decomposition that are neither a shock nor an exogenous variable."""

Lag = Annotated[int, Field(ge=0)]
Factor = Annotated[float, Field(gt=0)]


class Prior(Strict):
    """Independent normal and inverse-Wishart priors, scaled by each variable's AR(1) error."""

    tightness: float = Field(default=10.0, gt=0)
    """Minnesota standard deviation of an own first lag: 10 is nearly flat, 0.2 is customary."""
    degrees: float = Field(default=0.0, ge=0)
    """Degrees of freedom of the covariance's prior. With `scale` 0, 0 is Jeffreys' flat prior."""
    scale: float = Field(default=0.0, ge=0)
    """Its scale matrix, as a multiple of the AR(1) error variances."""


class SvarSpec(RestrictedSpec):
    """A VAR with a constant, whose endogenous variables are all columns not named `exogenous`."""

    lags: int = Field(default=2, ge=1)
    """Lags of the endogenous variables."""
    exogenous: dict[str, Annotated[tuple[Lag, ...], Field(min_length=1)]] = Field(
        default_factory=dict
    )
    """The lags at which each exogenous variable enters; 0 is the same period."""
    foreign: tuple[str, ...] = ()
    """Block exogeneity: these variables do not depend on the lags of the other endogenous ones."""
    recursive: tuple[str, ...] = ()
    """Cholesky identification in place of tables: the variables in order, one for each shock."""
    weighting: Literal["conditional", "arw2018", "none"] = "conditional"
    """How draws under zero restrictions are weighted."""
    stable: bool = False
    """Discard explosive draws. A long-run restriction always does."""
    prior: Prior = Prior()
    """The prior of the reduced form."""
    draws: int = Field(default=10_000, ge=100)
    """Posterior draws, over all chains."""
    chains: int = Field(default=4, ge=2, le=10)
    """Independent chains."""
    max_rotations: int = Field(default=50_000, ge=1_000)
    """The most rotations to try for each draw asked for, which bounds a job's time."""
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
    optional: tuple[str, ...] = ()
    """The variables that may be absent. The workflow takes them from the sample."""
    geo: str | None = None
    """The area that labels the estimates. The workflow sets it to the job's unit."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in ("foreign", "recursive", "prices"):
            require_distinct(key, getattr(self, key))
        for name, lags in self.exogenous.items():
            require_distinct(f"exogenous.{name}", lags)
        if taken := set(self.shocks) & {*OTHER_PARTS, *self.exogenous}:
            reserved = ", ".join([*OTHER_PARTS, *self.exogenous])
            raise BadValue("shocks", min(taken), f"any name but the other parts' ({reserved})")
        if self.recursive and self.restrictions:
            raise BadValue("recursive", list(self.recursive), "this or `restrictions`, not both")
        if self.recursive and len(self.recursive) != len(self.shocks):
            raise BadValue("recursive", list(self.recursive), "one variable for each shock")
        if self.varying_horizon is not None and self.varying_horizon > self.horizon:
            raise BadValue("varying_horizon", self.varying_horizon, f"0 to {self.horizon}")
        return self

    def for_job(self, job: JobContext) -> Self:
        correction = self.correction_for(job.unit)
        differenced = job.differenced if self.differenced is None else self.differenced
        known = {"geo": job.unit, "differenced": differenced, "optional": job.optional}
        draws = job.scaled(self.draws, at_least=400)
        spec = self.model_copy(update={**known, "correction": correction, "draws": draws})
        spec.check(job.variables)
        return spec

    def workload(self) -> float:
        return self.draws

    def correction_for(self, geo: str | None) -> float | None:
        if isinstance(self.correction, dict):
            return self.correction.get(geo or "")
        return self.correction

    def endogenous(self, variables: Iterable[str]) -> list[str]:
        return [name for name in variables if name not in self.exogenous]

    def patterns(
        self, variables: Collection[str], differenced: Collection[str]
    ) -> dict[str, Pattern]:
        if not self.recursive:
            return super().patterns(variables, differenced)
        patterns: dict[str, Pattern] = {}
        earlier: Pattern = {}
        for shock, variable in zip(self.shocks, self.recursive, strict=True):
            if variable in variables:
                impact = Response(variable, 0, cumulated=False)
                patterns[shock] = {**earlier, impact: 1}
                earlier[impact] = 0
        return patterns

    def check(self, variables: Sequence[str]) -> None:
        """Raise `BadValue` unless these settings fit a sample with `variables`."""
        endogenous = self.endogenous(variables)
        _require_among("exogenous", self.exogenous, variables)
        _require_among("differenced", self.differenced or (), variables)
        _require_among("foreign", self.foreign, endogenous)
        _require_among("recursive", self.recursive, endogenous)
        _require_among("prices", self.prices, [name for name in endogenous if name != FX])
        if self.recursive and len(self.recursive) < len(endogenous):
            raise BadValue("recursive", list(self.recursive), f"all of {', '.join(endogenous)}")
        self.check_rows(endogenous)
        check_patterns(self.patterns(endogenous, self.differenced or ()), len(endogenous))
        self._check_passthrough(endogenous)

    def _check_passthrough(self, endogenous: Sequence[str]) -> None:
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


def _require_among(key: str, names: Iterable[str], allowed: Sequence[str]) -> None:
    for name in names:
        if name not in allowed:
            raise BadValue(key, name, allowed)
