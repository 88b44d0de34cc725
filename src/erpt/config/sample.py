"""How a job's sample is made from series: the `sample` block of a specification."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from erpt.areas import currency_area
from erpt.config.strict import BadValue, Strict, require_distinct, require_known_keys

Transform = Literal["level", "diff", "log", "log_diff", "log_annual", "gap"]
DIFFERENCED = ("diff", "log_diff")


def _period(given: Any, month: str) -> str:
    """A year stands for its `month`, and a day for its own month."""
    text = str(given).strip().upper()
    if found := re.fullmatch(r"(\d{4})(?:[- ]?(Q[1-4])|-(0[1-9]|1[0-2])(?:-[0-3]\d)?)?", text):
        return f"{found[1]}-{found[2] or found[3] or month}"
    raise BadValue("", given, "a year, a quarter such as 2019-Q2, or a month such as 2019-06")


def _one_period(text: str) -> str:
    if not re.fullmatch(r"\d{4}-(Q[1-4]|0[1-9]|1[0-2])", text):
        raise BadValue("", text, "a quarter such as 2019-Q2, or a month such as 2019-06")
    return text


def month_number(period: str, *, last: bool = False) -> int:
    """Months since year 0 of a period's first month, or of its last."""
    within = int(period[6]) * 3 - (0 if last else 2) if "Q" in period else int(period[5:])
    return int(period[:4]) * 12 + within - 1


PeriodText = Annotated[str, AfterValidator(_one_period)]
Start = Annotated[str, BeforeValidator(lambda given: _period(given, "01"))]
End = Annotated[str, BeforeValidator(lambda given: _period(given, "12"))]
Scenario = Annotated[
    tuple[Annotated[float, Field(gt=-100, le=1000)], ...],
    Field(min_length=1, max_length=8),
    BeforeValidator(lambda given: given if isinstance(given, list | tuple) else [given]),
]
Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]*$")]


class Term(Strict):
    """One series of a variable."""

    series: str
    """A catalogue name, or `unit` where the job's unit is a series."""
    geo: str = "own"
    """An area code; `own` for the job's area; `currency` for the euro area if it has the euro."""
    weight: float = 1.0
    """Multiplies the series, after logs. -1 subtracts a rate or inverts an index."""
    stand_in: tuple[str, ...] = ()
    """Series used, in this order, for the periods before this one starts and after it ends."""
    otherwise: str | None = None
    """A series to take in its place for an area that lacks it. It is not downloaded for this."""
    required: bool = False
    """Skip the job if the series is wholly absent, rather than run on stand-ins alone."""
    fill: Literal["none", "interpolate"] = "none"
    """What to do with gaps inside the series: stop, or interpolate linearly."""
    partners: dict[str, dict[str, Annotated[float, Field(gt=0)]]] | None = None
    """Weights by area and partner: use the partners' weighted mean growth in place of `geo`."""

    def candidates(self, unit: str) -> tuple[str, ...]:
        """The series, then its stand-ins."""
        return (unit if self.series == "unit" else self.series, *self.stand_in)

    def area(self, own: str) -> str:
        return {"own": own, "currency": currency_area(own)}.get(self.geo, self.geo)


class Variable(Strict):
    """A model variable. The keys of a single term may stand here in place of `terms`."""

    terms: tuple[Term, ...] = Field(min_length=1)
    """Series that are added up, after logs."""
    transform: Transform = "log_diff"
    """Logs are times 100. `log_annual` is over a year; `gap` is the HP-filtered log."""
    adjust: bool = False
    """Remove seasonality, unless the series come adjusted."""
    optional: bool = False
    """Drop the variable, for every area of the job, if one of them lacks it."""
    shorter: bool = False
    """It may start later and end earlier than the sample, as an instrument may."""
    whole: bool = False
    """Keep it in excluded periods and up to its newest value, for a model's outlook."""

    @property
    def logged(self) -> bool:
        return self.transform not in ("level", "diff")

    @model_validator(mode="before")
    @classmethod
    def _single_term(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        require_known_keys(given, [*cls.model_fields, *Term.model_fields])
        term = {key: value for key, value in given.items() if key in Term.model_fields}
        if term and "terms" in given:
            raise BadValue(next(iter(term)), term[next(iter(term))], "only inside `terms`")
        rest = {key: value for key, value in given.items() if key not in term}
        return {"terms": [term], **rest} if term else given


class Window(Strict):
    """A run of periods, both ends included."""

    start: Start
    """First period."""
    end: End
    """Last period."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        _require_order(self.start, self.end)
        return self


class SampleSpec(Strict):
    """The data of a job. It runs on the part of `start` to `end` where its series overlap."""

    frequency: Literal["Q", "M"] = "Q"
    """Quarterly or monthly. A quarter is the mean of its three months, if all are there."""
    start: Start | None = None
    """First period, initial lags included; null for the earliest common one."""
    end: End | None = None
    """Last period; null for the newest common one."""
    exclude: tuple[Window, ...] = ()
    """Periods whose data nothing may depend on. Differences that reach into them go too."""
    areas: tuple[str, ...] = ()
    """The countries of a panel. Each keeps its own span."""
    variables: dict[Name, Variable] = Field(min_length=1)
    """In model order. The exchange rate is named `fx`, a price after its series."""
    min_periods: int = Field(default=32, ge=8)
    """A job, or a panel's country, with fewer periods is left out."""

    @property
    def periods_per_year(self) -> int:
        return 4 if self.frequency == "Q" else 12

    def lookback(self, name: str) -> int:
        """How many periods the transform of a variable reaches back."""
        lags = {"diff": 1, "log_diff": 1, "log_annual": self.periods_per_year}
        return lags.get(self.variables[name].transform, 0)

    @field_validator("areas")
    @classmethod
    def _distinct(cls, areas: tuple[str, ...]) -> tuple[str, ...]:
        require_distinct("", areas, "area")
        return areas

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.start and self.end:
            _require_order(self.start, self.end)
        if all(variable.shorter for variable in self.variables.values()):
            raise BadValue("variables", list(self.variables), "one or more that is not `shorter`")
        return self


def _require_order(start: str, end: str) -> None:
    if month_number(end, last=True) < month_number(start):
        raise BadValue("end", end, f"a period that is not before the start, {start}")
