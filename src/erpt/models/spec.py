"""What every model's specification has in common."""

import math
from dataclasses import dataclass
from typing import Self

from erpt.config.strict import Strict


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

    def scaled(self, draws: int, at_least: int) -> int:
        """`draws` times the run's effort, which never takes it below `at_least`."""
        return max(math.ceil(draws * self.effort), min(draws, at_least))


class ModelSpec(Strict):
    """A model's own settings. It names columns of a DataFrame, and knows no series or path."""

    def for_job(self, job: JobContext) -> Self:
        """Complete these settings for one job; raise `BadValue` if they do not fit its sample."""
        raise NotImplementedError

    def workload(self) -> float:
        """Draws or replications in all, which a cluster job's time and memory scale with."""
        raise NotImplementedError
