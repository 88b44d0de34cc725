"""The settings of a structural VAR."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from erpt.config.strict import BadValue, Strict, require_distinct
from erpt.models.spec import MOST_DRAWS, JobContext
from erpt.models.svar.findings_spec import FX as FX
from erpt.models.svar.findings_spec import FindingsSpec
from erpt.models.svar.identification import IdentifiedSpec, Label
from erpt.models.svar.restrictions import Pattern, Response

OTHER_PARTS = ("unidentified", "initial", "constant")
"""The parts of a decomposition that are neither a shock nor an exogenous variable."""

MOST_LAGS, MOST_VARIABLES, MOST_REGRESSORS = 120, 60, 1000
MOST_COEFFICIENTS = 10**9
"""Over all draws: 8 GB."""

Lag = Annotated[int, Field(ge=0, le=MOST_LAGS)]


class Prior(Strict):
    """Independent normal and inverse-Wishart priors, scaled by each variable's AR(1) error."""

    tightness: float = Field(default=10.0, gt=0)
    """Minnesota standard deviation of an own first lag: 10 is nearly flat, 0.2 is customary."""
    cross: float = Field(default=1.0, ge=1e-6, le=1)
    """Multiplies it for the lags of other variables: 0.5 is customary."""
    degrees: float = Field(default=0.0, ge=0)
    """Degrees of freedom of the covariance's prior. With `scale` 0, 0 is Jeffreys' flat prior."""
    scale: float = Field(default=0.0, ge=0)
    """Its scale matrix, as a multiple of the AR(1) error variances."""

    @property
    def shrinks(self) -> bool:
        """At a tightness of one, an own first lag is pulled some hundredths toward its mean."""
        return self.tightness <= 1


class Volatility(Strict):
    """Periods whose errors are larger by estimated factors (Lenza and Primiceri, 2022)."""

    periods: tuple[Label, ...] = Field(min_length=1, max_length=60)
    """Each has its own factor, and that of the last decays over the periods after it."""


class SvarSpec(FindingsSpec, IdentifiedSpec):
    """A VAR of all the columns that are neither `exogenous` nor the instrument."""

    lags: int = Field(default=2, ge=1, le=MOST_LAGS)
    """Lags of the endogenous variables."""
    constant: bool = True
    """Whether each equation has one."""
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
    volatility: Volatility | None = None
    """Keeps a turbulent time, such as the pandemic, in the sample at a lower weight."""
    draws: int = Field(default=10_000, ge=100, le=MOST_DRAWS)
    """Posterior draws, over all chains."""
    chains: int = Field(default=4, ge=2, le=10)
    """Independent chains."""
    max_rotations: int = Field(default=50_000, ge=1_000, le=10**8)
    """The most rotations to try for each draw asked for, which bounds a job's time."""
    optional: tuple[str, ...] = ()
    """The variables that may be absent. The workflow takes them from the sample."""
    geo: str | None = None
    """The area that labels the estimates. The workflow sets it to the job's unit."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in ("foreign", "recursive"):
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
        if self.instrument:
            self._check_instrument(self.instrument.column)
        return self

    def _check_instrument(self, column: str) -> None:
        if column in self.exogenous:
            raise BadValue("instrument.column", column, "a variable that is not `exogenous`")
        if self.recursive:
            raise BadValue("recursive", list(self.recursive), "this or `instrument`, not both")
        if self.weighting == "arw2018":
            raise BadValue("weighting", self.weighting, "conditional or none, with an instrument")

    def for_job(self, job: JobContext) -> Self:
        differenced = job.differenced if self.differenced is None else self.differenced
        known = {"geo": job.unit, "differenced": differenced, "optional": job.optional}
        draws = job.scaled(self.draws, at_least=400)
        spec = self.model_copy(update={**known, **self.findings_for(job), "draws": draws})
        spec.check(job.variables)
        spec._check_periods(job.periods_per_year)
        return spec

    def _check_periods(self, per_year: int) -> None:
        named = [(f"narrative.{n}.period", told.period) for n, told in enumerate(self.narrative)]
        if self.volatility:
            named += [("volatility.periods", period) for period in self.volatility.periods]
        form, like = ("-?Q[1-4]", "2020-Q2") if per_year == 4 else ("-(0[1-9]|1[0-2])", "2020-04")
        for key, period in named:
            if not re.fullmatch(rf"\d{{4}}{form}", period):
                raise BadValue(key, period, f"a period of the sample's frequency, such as {like}")

    def workload(self) -> float:
        return self.draws + self.findings_workload()

    def endogenous(self, variables: Iterable[str]) -> list[str]:
        outside = {*self.exogenous, *([self.instrument.column] if self.instrument else [])}
        return [name for name in variables if name not in outside]

    def patterns(
        self, variables: Collection[str], differenced: Collection[str]
    ) -> dict[str, Pattern]:
        if not self.recursive:
            return super().patterns(variables, differenced)
        patterns: dict[str, Pattern] = {}
        earlier: Pattern = {}
        for shock, variable in zip(self.shocks, self.recursive, strict=True):
            if variable in variables:
                impact = Response.on_impact(variable)
                patterns[shock] = {**earlier, impact: 1}
                earlier[impact] = 0
        return patterns

    def check(self, variables: Sequence[str]) -> None:
        """Raise `BadValue` unless these settings fit a sample with `variables`."""
        endogenous = self.endogenous(variables)
        _require_among("exogenous", self.exogenous, variables)
        if self.instrument:
            _require_among("instrument.column", [self.instrument.column], variables)
        self._check_limits(len(endogenous))
        _require_among("differenced", self.differenced or (), variables)
        _require_among("foreign", self.foreign, endogenous)
        _require_among("recursive", self.recursive, endogenous)
        if self.recursive and len(self.recursive) < len(endogenous):
            raise BadValue("recursive", list(self.recursive), f"all of {', '.join(endogenous)}")
        self.check_rows(endogenous)
        changes = self.differenced or ()
        self.check_identification(self.patterns(endogenous, changes), endogenous, changes)
        if self.differenced is None and any(
            bound.responses(()) != bound.responses(endogenous) for bound in self.bounds
        ):
            allowed = "the variables that are changes of a level, or [] if there is none"
            raise BadValue("differenced", None, allowed)
        self.check_findings(endogenous)

    def _check_limits(self, n: int) -> None:
        k = n * self.lags + sum(map(len, self.exogenous.values())) + self.constant
        if n > MOST_VARIABLES:
            raise BadValue("sample.variables", n, f"at most {MOST_VARIABLES} endogenous variables")
        if k > MOST_REGRESSORS:
            raise BadValue("lags", self.lags, f"at most {MOST_REGRESSORS:,} regressors, not {k:,}")
        if self.draws * n * k > MOST_COEFFICIENTS:
            allowed = f"at most {MOST_COEFFICIENTS // (n * k):,} draws of {n * k:,} coefficients"
            raise BadValue("draws", self.draws, allowed)


def _require_among(key: str, names: Iterable[str], allowed: Sequence[str]) -> None:
    for name in names:
        if name not in allowed:
            raise BadValue(key, name, allowed)
