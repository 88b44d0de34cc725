"""The settings that identify shocks beside the tables: bounds, narratives and an instrument."""

from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from erpt.config.strict import BadValue, Strict, require_distinct
from erpt.models.svar.restrictions import (
    LONG_RUN,
    MAX_HORIZON,
    Pattern,
    Response,
    RestrictedSpec,
    check_patterns,
    zeros,
)

MOST_ENTRIES = 200

Label = Annotated[str, BeforeValidator(str)]
"""A period, or the label of a row."""


class Bound(Strict):
    """Limits on a ratio of one shock's responses, or on its share of a variance."""

    shock: str
    """The shock that must meet it."""
    variable: str | None = None
    """The variable whose response is divided."""
    over: str | None = None
    """The variable whose response divides it."""
    share_of: str | None = None
    """In place of those two: the variable whose forecast error variance is shared."""
    horizon: Annotated[int, Field(ge=0, le=MAX_HORIZON)] | Literal["long_run"] = 0
    """That of both responses, or the last that counts in the variance."""
    response: Literal["level", "plain", "cumulated"] = "level"
    """As in a table: `level` cumulates the responses of differenced variables only."""
    above: float | None = None
    """The lower limit."""
    below: float | None = None
    """The upper limit."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if list(self.names) not in (["variable", "over"], ["share_of"]):
            raise BadValue("", self.names, "`variable` with `over`, or else `share_of`")
        if self.over is not None and self.over == self.variable:
            raise BadValue("over", self.over, "another variable than `variable`")
        if not self.limits:
            raise BadValue("", self.names, "a bound with `above`, `below` or both")
        if self.above is not None and self.below is not None and self.above >= self.below:
            raise BadValue("above", self.above, f"less than `below`, which is {self.below:g}")
        for side, limit in self.limits.items() if self.share_of else ():
            if not 0 < limit < 1:
                raise BadValue(side, limit, "a share between 0 and 1, such as 0.5 for half")
        return self

    @property
    def names(self) -> dict[str, str]:
        """The variables, by the key that names them."""
        given = {"variable": self.variable, "over": self.over, "share_of": self.share_of}
        return {key: name for key, name in given.items() if name is not None}

    @property
    def limits(self) -> dict[str, float]:
        given = {"above": self.above, "below": self.below}
        return {side: limit for side, limit in given.items() if limit is not None}

    def responses(self, differenced: Collection[str]) -> list[Response]:
        """A ratio's two responses, or all that add to the variance."""
        if self.horizon == "long_run":
            return [Response(name, LONG_RUN, cumulated=True) for name in self.names.values()]
        return [
            Response.of(name, horizon, self.response, name in differenced)
            for name in self.names.values()
            for horizon in range(0 if self.share_of else self.horizon, self.horizon + 1)
        ]

    def describe(self, side: str) -> str:
        what = f"share of {self.share_of}" if self.share_of else f"{self.variable} over {self.over}"
        when = "in the long run" if self.horizon == "long_run" else f"at horizon {self.horizon}"
        return f"the bound on {self.shock}, {what} {when} {side} {self.limits[side]:g}"


class Narrative(Strict):
    """What is known of a shock in one period (Antolin-Diaz and Rubio-Ramirez, 2018)."""

    shock: str
    """The shock."""
    period: Label
    """A period of the sample, such as 1979-10 or 2008-Q4."""
    sign: Literal["+", "-"] | None = None
    """The shock's sign in that period, quoted."""
    variable: str | None = None
    """The variable whose unexpected move in that period the shock drove."""
    contribution: Literal["largest", "overwhelming"] | None = None
    """Its part in that move, in absolute size: more than any other shock's, or than all of them."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.variable is None) != (self.contribution is None):
            given = self.variable or self.contribution
            raise BadValue("", given, "`variable` and `contribution` together")
        if not (self.sign or self.contribution):
            raise BadValue("", self.period, "a `sign`, or a `variable` with its `contribution`")
        return self


class Instrument(Strict):
    """A series that is correlated with one shock and with no other."""

    shock: str
    """The shock that it measures."""
    column: str
    """The sample's variable that holds it. It may be shorter than the sample."""
    variable: str
    """The variable that the shock raises on impact: that of the first stage."""


class Size(Strict):
    """The size of a shock, as its effect on impact."""

    variable: str
    """The variable that measures it."""
    impact: float
    """Its move on impact, in its own unit."""


class IdentifiedSpec(RestrictedSpec):
    """The settings that identify shocks beside the tables, and that scale them."""

    bounds: tuple[Bound, ...] = Field(default=(), max_length=MOST_ENTRIES)
    """Limits on ratios of responses and on variance shares."""
    narrative: tuple[Narrative, ...] = Field(default=(), max_length=MOST_ENTRIES)
    """What is known of the shocks in named periods."""
    instrument: Instrument | None = None
    """An external instrument for one shock."""
    size: dict[str, Size] = Field(default_factory=dict)
    """By shock, the size at which its responses are reported. Without it, a standard deviation."""

    @model_validator(mode="after")
    def _entries_name_shocks(self) -> Self:
        for key, shock, _ in self._entries():
            if shock not in self.shocks:
                raise BadValue(
                    key if key.startswith("size") else f"{key}.shock", shock, self.shocks
                )
        signed = [(told.shock, told.period) for told in self.narrative if told.sign]
        require_distinct("narrative", signed, "shock's sign in a period")
        driven = [(told.variable, told.period) for told in self.narrative if told.variable]
        require_distinct("narrative", driven, "variable's main driver in a period")
        for shock, size in self.size.items():
            if size.impact == 0:
                raise BadValue(f"size.{shock}.impact", 0, "any move but zero")
        return self

    def _entries(self) -> Iterator[tuple[str, str, dict[str, str]]]:
        """Each entry's key, its shock, and its variables by their keys."""
        for number, bound in enumerate(self.bounds):
            yield f"bounds.{number}", bound.shock, bound.names
        for number, told in enumerate(self.narrative):
            named = {"variable": told.variable} if told.variable else {}
            yield f"narrative.{number}", told.shock, named
        if self.instrument:
            yield "instrument", self.instrument.shock, {"variable": self.instrument.variable}
        for shock, size in self.size.items():
            yield f"size.{shock}", shock, {"variable": size.variable}

    def check_identification(
        self, patterns: Mapping[str, Pattern], variables: Collection[str], changes: Collection[str]
    ) -> None:
        """Refuse what no rotation of the `variables` can meet, or what leaves a direction open."""
        for key, _, named in self._entries():
            for part, name in named.items():
                if name not in variables:
                    raise BadValue(f"{key}.{part}", name, variables)
        for number, bound in enumerate(self.bounds):
            if bound.over and patterns[bound.shock].get(bound.responses(changes)[1]) == 0:
                raise BadValue(f"bounds.{number}.over", bound.over, "a response that is not zero")
        for shock, size in self.size.items():
            if patterns[shock].get(Response.on_impact(size.variable)) == 0:
                allowed = "a variable that the shock moves on impact"
                raise BadValue(f"size.{shock}.variable", size.variable, allowed)
        others, free = dict(patterns), len(variables)
        if self.instrument:
            _check_instrumented(self.instrument, others.pop(self.instrument.shock), free)
            free -= 1
        if len(patterns) > len(variables):
            allowed = f"at most {len(variables)}, one for each variable"
            raise BadValue("shocks", list(patterns), allowed)
        check_patterns(others, free, directed=[told.shock for told in self.narrative if told.sign])

    def singled_out(self) -> set[str]:
        """The shocks that must meet a condition which no second shock can meet as well."""
        return (
            {bound.shock for bound in self.bounds if bound.share_of and (bound.above or 0) >= 0.5}
            | {told.shock for told in self.narrative if told.contribution}
            | ({self.instrument.shock} if self.instrument else set())
        )


def _check_instrumented(instrument: Instrument, pattern: Pattern, size: int) -> None:
    if pattern.get(Response.on_impact(instrument.variable), 1) != 1:
        allowed = f"one that {instrument.shock} raises on impact, and the tables say otherwise"
        raise BadValue("instrument.variable", instrument.variable, allowed)
    if len(zeros(pattern)) > size - 2:
        allowed = "a shock that its zeros leave free: it takes two variables more than zeros"
        raise BadValue("instrument.shock", instrument.shock, allowed)
