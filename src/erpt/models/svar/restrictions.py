"""Restriction tables: `+ - 0 .` by variable and shock.

```yaml
shocks:        [supply, demand]
restrictions:
  first_year:
    horizons: 0-3
    table:
      gdp:     "+       +"
      hicp:    "-       +"
  for_good:
    horizons: long_run
    table:
      gdp:     ".       0"
```
"""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations
from typing import Any, Literal, NamedTuple, Self

from pydantic import Field, field_validator, model_validator

from erpt.config.sample import Name
from erpt.config.strict import BadValue, Strict, require_distinct
from erpt.models.spec import BayesianSpec

SIGNS = {"+": 1, "-": -1, "0": 0}
SYMBOLS = {sign: symbol for symbol, sign in SIGNS.items()}
FREE = "."
LONG_RUN = -1
MAX_HORIZON = 240


class Response(NamedTuple):
    """A variable's response at one horizon, or at `LONG_RUN`."""

    variable: str
    horizon: int
    cumulated: bool

    @classmethod
    def on_impact(cls, variable: str) -> Self:
        return cls(variable, 0, cumulated=False)

    @classmethod
    def of(cls, variable: str, horizon: int, kind: str, differenced: bool) -> Self:
        """The response that a setting means by the `kind` level, plain or cumulated."""
        cumulated = kind == "cumulated" or (kind == "level" and differenced)
        return cls(variable, horizon, cumulated and horizon > 0)

    def __str__(self) -> str:
        if self.horizon == LONG_RUN:
            return f"{self.variable} in the long run"
        return f"{'cumulated ' * self.cumulated}{self.variable} at horizon {self.horizon}"


Pattern = dict[Response, int]
"""One shock's restrictions: 1, -1 or 0 for each restricted response."""


class Table(Strict):
    """Restrictions that hold over one range of horizons."""

    horizons: str = "0"
    """One horizon (0 is the impact), a range such as `0-3`, or `long_run`: the sum over all."""
    response: Literal["level", "plain", "cumulated"] = "level"
    """What is restricted: `level` cumulates the responses of differenced variables only."""
    table: dict[str, str]
    """A quoted row for each restricted variable, with one of `+ - 0 .` for each shock."""

    @field_validator("horizons", mode="before")
    @classmethod
    def _horizons(cls, given: Any) -> str:
        text = str(given).replace(" ", "")
        ends = [int(end) for end in text.split("-")] if re.fullmatch(r"\d+(-\d+)?", text) else []
        if text != "long_run" and not (ends and ends[0] <= ends[-1] <= MAX_HORIZON):
            allowed = f"a horizon from 0 to {MAX_HORIZON}, a range such as 0-3, or long_run"
            raise BadValue("", given, allowed)
        return text

    @field_validator("table", mode="before")
    @classmethod
    def _rows(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {variable: _row(variable, row) for variable, row in given.items()}

    def responses(self, variable: str, differenced: bool) -> Iterator[Response]:
        if self.horizons == "long_run":
            yield Response(variable, LONG_RUN, cumulated=True)
            return
        ends = [int(end) for end in self.horizons.split("-")]
        for horizon in range(ends[0], ends[-1] + 1):
            yield Response.of(variable, horizon, self.response, differenced)


def _row(variable: str, given: Any) -> str:
    """A row as symbols with one space between them. YAML may hand over a list, or the number 0."""
    text = "".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
    symbols = "".join(text.split())
    if isinstance(given, float) or not set(symbols) <= {*SIGNS, FREE}:
        raise BadValue(variable, given, 'a quoted row of + - 0 and . (free), such as "+ - 0 ."')
    return " ".join(symbols)


class RestrictedSpec(BayesianSpec):
    """The settings of a model whose shocks are identified by restriction tables."""

    shocks: tuple[Name, ...] = Field(min_length=1)
    """The columns of every table. There may be fewer shocks than variables."""
    restrictions: dict[str, Table] = Field(default_factory=dict)
    """Tables under names of your choice, which let a variant change one of them."""

    @model_validator(mode="after")
    def _tables_fit_the_shocks(self) -> Self:
        require_distinct("shocks", self.shocks, "shock")
        for key, _, _, row in self._rows():
            if len(row.split()) != len(self.shocks):
                allowed = f"{len(self.shocks)} symbols, one for each of {', '.join(self.shocks)}"
                raise BadValue(key, row, allowed)
        return self

    def _rows(self) -> Iterator[tuple[str, Table, str, str]]:
        for name, table in self.restrictions.items():
            for variable, row in table.table.items():
                yield f"restrictions.{name}.table.{variable}", table, variable, row

    def check_rows(self, variables: Collection[str]) -> None:
        """Refuse a row for anything but the endogenous `variables`."""
        for key, _, variable, _ in self._rows():
            if variable not in variables:
                raise BadValue(key, variable, variables)

    def patterns(
        self, variables: Collection[str], differenced: Collection[str]
    ) -> dict[str, Pattern]:
        """Each shock's restrictions on `variables`. Refuses tables that contradict each other."""
        patterns: dict[str, Pattern] = {shock: {} for shock in self.shocks}
        for key, table, variable, row in self._rows():
            for shock, symbol in zip(self.shocks, row.split(), strict=True):
                if symbol == FREE or variable not in variables:
                    continue
                for response in table.responses(variable, variable in differenced):
                    earlier = patterns[shock].setdefault(response, SIGNS[symbol])
                    if earlier != SIGNS[symbol]:
                        cell = f"{SYMBOLS[earlier]} for {shock} on {response}"
                        raise BadValue(key, row, f"a row that agrees with another table's {cell}")
        return patterns


def zeros(pattern: Pattern) -> frozenset[Response]:
    return frozenset(response for response, sign in pattern.items() if sign == 0)


def check_patterns(
    patterns: Mapping[str, Pattern], size: int, directed: Collection[str] = ()
) -> None:
    """Refuse patterns that no rotation of `size` variables can meet, or that leave a sign open.

    The j-th shock by number of zeros may have size - j (Rubio-Ramirez, Waggoner and Zha, 2010).
    The `directed` shocks get their sign elsewhere.
    """
    ranked = sorted(patterns, key=lambda shock: -len(zeros(patterns[shock])))
    for rank, shock in enumerate(ranked, start=1):
        count = len(zeros(patterns[shock]))
        if count > size - rank:
            limits = ", ".join(str(size - j) for j in range(1, len(ranked) + 1))
            raise BadValue(
                "restrictions",
                f"too many zeros: {count} for {shock}",
                f"with {size} shocks free, at most {limits} zeros, from the shock with most down",
            )
        if shock not in directed and not any(patterns[shock].values()):
            raise BadValue(
                "restrictions",
                f"no sign for {shock}",
                "at least one + or - for each shock, to fix its direction; "
                "leave an unidentified shock out of `shocks`",
            )


def confusable(patterns: Mapping[str, Pattern]) -> list[tuple[str, str]]:
    """Pairs of shocks with the same zeros, whose signs one set of responses can meet at once."""
    pairs = []
    for (first, one), (second, other) in combinations(patterns.items(), 2):
        agreements = {one[response] * other[response] for response in one.keys() & other.keys()}
        if zeros(one) == zeros(other) and not {1, -1} <= agreements:
            pairs.append((first, second))
    return pairs
