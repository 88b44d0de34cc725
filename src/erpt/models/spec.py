"""What every model's specification has in common."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Self

from pydantic import Field

from erpt.config.strict import BadValue, Strict

MOST_DRAWS = 10_000_000
"""The limit on any count of draws, sweeps or replications, after `effort`."""


@dataclass(frozen=True)
class JobContext:
    """What the workflow knows about a job that a model's specification need not repeat."""

    unit: str
    variables: tuple[str, ...]
    differenced: tuple[str, ...]
    optional: tuple[str, ...]
    areas: tuple[str, ...]
    periods_per_year: int
    effort: float
    scenario: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """The run's depreciations in the coming quarters, in percent, for those of the job's areas."""
    annual: tuple[str, ...] = ()
    """The variables that are changes over a year."""
    exchange_rate: str = "exchange rate"
    """What the variable `fx` is, in words."""

    def scaled(self, draws: int, at_least: int) -> int:
        """`draws` times the run's effort, which never takes it below `at_least`."""
        if draws * self.effort > MOST_DRAWS:
            allowed = f"at most {MOST_DRAWS:,} draws in a job, and this one has {draws:,} times it"
            raise BadValue("effort", self.effort, allowed)
        return max(math.ceil(draws * self.effort), min(draws, at_least))


class ModelSpec(Strict):
    """A model's own settings. It names columns of a DataFrame, and knows no series or path."""

    whole: ClassVar[tuple[str, ...]] = ()
    """Variables that the model needs in excluded periods too, and up to their newest value."""

    def for_job(self, job: JobContext) -> Self:
        """Complete these settings for one job; raise `BadValue` if they do not fit its sample."""
        raise NotImplementedError

    def workload(self) -> float:
        """Draws or replications in all, which a cluster job's time and memory scale with."""
        raise NotImplementedError

    def initial_periods(self) -> int:
        """The periods at the start, and after an exclusion, that serve only as lags."""
        return int(getattr(self, "lags", 0))

    def observed(self, columns: Sequence[str]) -> list[str]:
        """Those of a sample's columns whose values make a row an observation."""
        return list(columns)


class BayesianSpec(ModelSpec):
    """The settings of a model that is summarised from posterior draws."""

    confidence: float = Field(default=0.68, ge=0.5, le=0.99)
    """The probability of the bands."""
