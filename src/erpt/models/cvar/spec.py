"""Settings of the cointegrated VAR."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator

from erpt.config.sample import Name, PeriodText
from erpt.config.strict import BadValue
from erpt.models.cvar.notation import Untestable, parse_hypothesis
from erpt.models.spec import JobContext, ModelSpec

Case = Literal["none", "restricted_constant", "constant", "restricted_trend", "trend"]
RESTRICTED_TERMS = {"restricted_constant": ("constant",), "restricted_trend": ("trend",)}
CRITERIA = ("aic", "bic", "hq")
FX = "fx"


class CvarSpec(ModelSpec):
    """A cointegrated VAR in levels, and the equilibrium pass-through of Masten (2015)."""

    lags: int | str = 2
    """Lags in levels, or the criterion that chooses them: `aic`, `bic` or `hq`."""
    max_lags: int = Field(default=4, ge=1)
    """The information criteria compare one to this many lags."""
    deterministic: Case = "constant"
    """Johansen's five cases. A restricted term enters the cointegrating relations only."""
    seasonals: bool = False
    """Add centred seasonal dummies."""
    dummies: tuple[PeriodText, ...] = ()
    """Periods that each get an unrestricted impulse dummy."""
    rank: int | str = "bootstrap"
    """The cointegration rank, or the trace test that chooses it: `bootstrap` or `asymptotic`."""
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
    confidence: float = Field(default=0.9, ge=0.5, le=0.99)
    """Level of the pass-through's confidence set and of the responses' bands."""
    critical_values: Literal["bootstrap", "asymptotic"] = "bootstrap"
    """For the confidence set. Asymptotic ones give sets that are too small in usual samples."""
    restrictions: dict[Name, Annotated[tuple[str, ...], Field(min_length=1)]] = Field(
        default_factory=dict
    )
    """Hypotheses to test, by name: lists of equations such as `b[1,3] - b[2,3] = 0` or `a4 = 0`."""
    replications: int = Field(default=1999, ge=99)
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
        if self.foreign_prices not in (None, *others):
            raise BadValue("foreign_prices", self.foreign_prices, ["null", *others])
        if unknown := [name for name in self.shocks if name not in others]:
            raise BadValue("shocks", unknown[0], others)
        self._check_optional(job)
        for name in (self.price_among(job.variables), FX):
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
        return self.model_copy(update={"geo": job.unit, "replications": replications})

    def workload(self) -> float:
        return float(self.replications)

    def price_among(self, variables: Sequence[str]) -> str:
        return self.price or next(name for name in variables if name != FX)

    def check(self, variables: Sequence[str]) -> None:
        """Raise `BadValue` unless these settings fit a system of `variables`."""
        if len(variables) < 2 or len(set(variables)) < len(variables):
            raise BadValue("sample.variables", list(variables), "two or more distinct variables")
        if isinstance(self.rank, int) and self.rank > len(variables):
            raise BadValue("rank", self.rank, f"at most {len(variables)}, the number of variables")
        if self.significance * (self.replications + 1) < 1:
            raise BadValue("replications", self.replications, "at least 1 / significance")
        price = self.price_among(variables)
        if price not in variables or price == FX:
            raise BadValue("price", price, [name for name in variables if name != FX])
        others = self._others(variables)
        if self.foreign_prices in (price, FX):
            raise BadValue("foreign_prices", self.foreign_prices, ["null", *others])
        if len({self.shocks.get(name, name) for name in others}) < len(others):
            raise BadValue("shocks", self.shocks, "a different name for each variable")
        self._check_restrictions(variables)

    def _others(self, variables: Sequence[str]) -> list[str]:
        return [name for name in variables if name not in (self.price_among(variables), FX)]

    def _check_optional(self, job: JobContext) -> None:
        """The settings must keep their meaning when the optional variables are dropped."""
        for name in job.optional:
            key = f"sample.variables.{name}.optional"
            if self.restrictions:
                raise BadValue(key, True, "false, since `restrictions` count the variables")
            if name not in self._others(job.variables):
                raise BadValue(key, True, "false for the price and the exchange rate")
        self.check([name for name in job.variables if name not in job.optional])

    def _check_restrictions(self, variables: Sequence[str]) -> None:
        """Each hypothesis must make sense at the given rank, or at one that a test may choose."""
        terms = RESTRICTED_TERMS.get(self.deterministic, ())
        ranks = [self.rank] if isinstance(self.rank, int) else range(1, len(variables))
        for name, equations in self.restrictions.items():
            faults = []
            for rank in ranks:
                try:
                    parse_hypothesis(equations, variables, terms, rank)
                    break
                except Untestable as fault:
                    faults.append(fault)
            else:
                raise BadValue(f"restrictions.{name}", faults[-1].value, faults[-1].allowed)


def _number_or_rule(value: object, least: int, rules: tuple[str, ...]) -> object:
    if value in rules or (type(value) is int and value >= least):
        return value
    raise BadValue("", value, (f"a whole number from {least}", *rules))
