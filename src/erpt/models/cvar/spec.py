"""Settings of the cointegrated VAR."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator

from erpt.config.sample import Name, PeriodText
from erpt.config.strict import require_distinct
from erpt.errors import BadValue
from erpt.models.cvar import cost
from erpt.models.cvar.notation import Untestable, parse_hypothesis
from erpt.models.spec import MOST_DRAWS, JobContext, ModelSpec

Case = Literal["none", "restricted_constant", "constant", "restricted_trend", "trend"]
RESTRICTED_TERMS = {"restricted_constant": ("constant",), "restricted_trend": ("trend",)}
CRITERIA = ("aic", "bic", "hq")
FX = "fx"
MOST_LAGS = 60

Lags = Annotated[tuple[Annotated[int, Field(ge=0, le=MOST_LAGS)], ...], Field(min_length=1)]


class CvarSpec(ModelSpec):
    """A cointegrated VAR in levels, and the equilibrium pass-through of Masten (2015)."""

    lags: int | str = 2
    """Lags in levels, or the criterion that chooses them: `aic`, `bic` or `hq`."""
    max_lags: int = Field(default=4, ge=1, le=MOST_LAGS)
    """The information criteria and the Wald tests compare one to this many lags."""
    deterministic: Case = "constant"
    """Johansen's five cases. A restricted term enters the cointegrating relations only."""
    seasonals: bool = False
    """Add centred seasonal dummies."""
    dummies: tuple[PeriodText, ...] = ()
    """Periods that each get an unrestricted impulse dummy."""
    exogenous: dict[str, Lags] = Field(default_factory=dict)
    """Stationary variables without an equation, and the lags at which each enters the short run."""
    exogenous_long_run: tuple[str, ...] = ()
    """Variables in levels that have no equation, and enter the cointegrating relations."""
    rank: int | str = "bootstrap"
    """An assumed rank, or the trace test that chooses it: `bootstrap` or `asymptotic`."""
    significance: float = Field(default=0.05, gt=0, le=0.5)
    """Level of the trace tests that choose the rank."""
    price: str | None = None
    """The price that the exchange rate passes through to; null for the first variable but `fx`."""
    foreign_prices: str | None = None
    """The foreign price level, for the purchasing-power tests; null leaves them out."""
    fx_rise: Literal["appreciation", "depreciation"] = "depreciation"
    """What a rise of `fx` means."""
    shocks: dict[str, Name] = Field(default_factory=dict)
    """By variable, the name of the shock that moves it for good; else the variable's own name."""
    permanent_shocks: dict[Name, tuple[str, ...]] = Field(default_factory=dict)
    """By name, the rank - 1 variables that move with the price and `fx`; empty for every choice."""
    confidence: float = Field(default=0.9, ge=0.5, le=0.99)
    """Level of the pass-through's confidence set and of the responses' bands."""
    critical_values: Literal["bootstrap", "asymptotic"] = "bootstrap"
    """For the confidence set. Asymptotic ones give sets that are too small in usual samples."""
    restrictions: dict[Name, Annotated[tuple[str, ...], Field(min_length=1)]] = Field(
        default_factory=dict
    )
    """Hypotheses to test, by name: lists of equations such as `b[1,3] - b[2,3] = 0` or `a4 = 0`."""
    replications: int = Field(default=1999, ge=99, le=MOST_DRAWS)
    """Of each bootstrap: one for each null rank, and two levels for the chosen model."""
    horizon: int = Field(default=40, ge=0, le=1000)
    """The last horizon of the responses."""
    geo: str | None = None
    """The area that labels the estimates. The workflow sets it to the job's unit."""

    @field_validator("lags", mode="before")
    @classmethod
    def _lags(cls, lags: object) -> object:
        return _number_or_rule(lags, 1, CRITERIA)

    @field_validator("rank", mode="before")
    @classmethod
    def _rank(cls, rank: object) -> object:
        return _number_or_rule(rank, 0, ("bootstrap", "asymptotic"))

    def for_job(self, job: JobContext) -> Self:
        self.check(job.variables)
        others = self._others(job.variables)
        if self.foreign_prices not in (None, *others, *self.exogenous_long_run):
            raise BadValue("foreign_prices", self.foreign_prices, ["null", *others])
        if unknown := [name for name in self.shocks if name not in others]:
            raise BadValue("shocks", unknown[0], others)
        self._check_optional(job)
        for name in (self.price_among(job.variables), FX, *self.exogenous_long_run):
            if name in job.differenced:
                raise BadValue(
                    f"sample.variables.{name}.transform", "a difference", ("log", "level")
                )
        for period in self.dummies:
            if ("Q" in period) != (job.periods_per_year == 4):
                raise BadValue("dummies", period, "periods of the sample's frequency")
        # A p-value's steps are 1 / (replications + 1): keep them well below the levels used.
        fewest = round(10 / min(self.significance, 1 - self.confidence)) - 1
        replications = job.scaled(self.replications, at_least=max(fewest, 199))
        spec = self.model_copy(update={"geo": job.unit, "replications": replications})
        spec.check_cost(job.variables)
        return spec

    def workload(self) -> float:
        return float(self.replications)

    def initial_periods(self) -> int:
        return max([self.fewest_lags, *map(max, self.exogenous.values())])

    @property
    def fewest_lags(self) -> int:
        return self.lags if isinstance(self.lags, int) else 1

    def endogenous(self, variables: Sequence[str]) -> list[str]:
        return [v for v in variables if v not in (*self.exogenous, *self.exogenous_long_run)]

    def price_among(self, variables: Sequence[str]) -> str:
        return self.price or next(name for name in self.endogenous(variables) if name != FX)

    def check(self, variables: Sequence[str]) -> None:
        """Raise `BadValue` unless these settings fit a sample with `variables`."""
        self._check_exogenous(variables)
        system = self.endogenous(variables)
        if len(system) < 2 or len(set(system)) < len(system):
            raise BadValue("sample.variables", system, "two or more distinct endogenous variables")
        if isinstance(self.rank, int) and self.rank > len(system):
            raise BadValue("rank", self.rank, f"at most {len(system)}, the number of equations")
        if self.significance * (self.replications + 1) < 1:
            raise BadValue("replications", self.replications, "at least 1 / significance")
        price = self.price_among(system)
        if price not in system or price == FX:
            raise BadValue("price", price, [name for name in system if name != FX])
        others = self._others(system)
        if self.foreign_prices in (price, FX, *self.exogenous):
            raise BadValue("foreign_prices", self.foreign_prices, ["null", *others])
        if len({self.shocks.get(name, name) for name in others}) < len(others):
            raise BadValue("shocks", self.shocks, "a different name for each variable")
        self._check_permanent_shocks(others)
        self._check_restrictions(system)

    def check_cost(self, variables: Sequence[str], rank: int | None = None) -> None:
        """Refuse what would run on and on, at `rank` or else at the rank that is assumed."""
        size, rank = len(self.endogenous(variables)), rank or self.rank_if_assumed
        seconds = cost.rank_seconds(size, self.fewest_lags, self.replications)
        shocks = 0
        if FX in variables and 0 < rank < size:
            named = sum(len(moving) == rank - 1 for moving in self.permanent_shocks.values())
            shocks = named if self.permanent_shocks else math.comb(size - 2, rank - 1)
            rows = size + len(self._restricted_terms)
            seconds += shocks * cost.passthrough_seconds(rows, rank, self.replications)
        about = f"about {seconds / 60:,.0f} minutes"
        long_list = shocks > cost.LONG_LIST and not self.permanent_shocks
        if long_list and seconds > cost.MOST_SECONDS_FOR_A_LONG_LIST:
            allowed = (
                f"the shocks that you want, each with its {rank - 1} other variables: "
                f"{size} variables at rank {rank} have {shocks:,}, which would take {about}"
            )
            raise BadValue("permanent_shocks", {}, allowed)
        if seconds > cost.MOST_SECONDS:
            allowed = f"fewer, or fewer variables, lags or shocks: this job would take {about}"
            raise BadValue("replications", self.replications, allowed)

    @property
    def _restricted_terms(self) -> tuple[str, ...]:
        return (*self.exogenous_long_run, *RESTRICTED_TERMS.get(self.deterministic, ()))

    @property
    def rank_if_assumed(self) -> int:
        return self.rank if isinstance(self.rank, int) else 0

    def _others(self, variables: Sequence[str]) -> list[str]:
        fixed = (self.price_among(variables), FX)
        return [name for name in self.endogenous(variables) if name not in fixed]

    def _check_exogenous(self, variables: Sequence[str]) -> None:
        free = [name for name in variables if name not in (FX, self.price, "constant", "trend")]
        for key in ("exogenous", "exogenous_long_run"):
            for name in getattr(self, key):
                if name not in free:
                    raise BadValue(key, name, f"one of these, once: {', '.join(free)}")
                if self.rank == "asymptotic":
                    allowed = (
                        "a number or bootstrap: the tables do not hold for exogenous variables"
                    )
                    raise BadValue("rank", self.rank, allowed)
                free.remove(name)
        for name, lags in self.exogenous.items():
            require_distinct(f"exogenous.{name}", lags)

    def _check_permanent_shocks(self, others: Sequence[str]) -> None:
        for name, moving in self.permanent_shocks.items():
            key = f"permanent_shocks.{name}"
            require_distinct(key, moving)
            if unknown := [variable for variable in moving if variable not in others]:
                raise BadValue(key, unknown[0], ", ".join(others) or "no variable")
            if self.rank_if_assumed not in (0, len(moving) + 1):
                allowed = f"{self.rank_if_assumed - 1} variables, one less than the rank"
                raise BadValue(key, list(moving), allowed)

    def _check_optional(self, job: JobContext) -> None:
        """The settings must keep their meaning when the optional variables are dropped."""
        for name in job.optional:
            key = f"sample.variables.{name}.optional"
            if self.restrictions:
                raise BadValue(key, True, "false, since `restrictions` count the variables")
            if name not in self._others(job.variables):
                raise BadValue(key, True, "false for the price, fx and exogenous variables")
        self.check([name for name in job.variables if name not in job.optional])

    def _check_restrictions(self, variables: Sequence[str]) -> None:
        """Each hypothesis must make sense at the given rank, or at one that a test may choose."""
        ranks = [self.rank] if isinstance(self.rank, int) else range(1, len(variables))
        for name, equations in self.restrictions.items():
            faults = []
            for rank in ranks:
                try:
                    parse_hypothesis(equations, variables, self._restricted_terms, rank)
                    break
                except Untestable as fault:
                    faults.append(fault)
            else:
                raise BadValue(f"restrictions.{name}", faults[-1].value, faults[-1].allowed)


def _number_or_rule(value: object, least: int, rules: tuple[str, ...]) -> object:
    if value in rules or (type(value) is int and least <= value <= MOST_LAGS):
        return value
    raise BadValue("", value, (f"a whole number from {least} to {MOST_LAGS}", *rules))
