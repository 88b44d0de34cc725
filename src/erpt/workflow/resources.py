"""Memory and run time to ask a cluster for."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from erpt.workflow.plan import Job

# A busy node is slower than a laptop, and a job may have to compile its kernels first.
TIME_MARGIN = 4
SPARE_MINUTES = 3


@dataclass(frozen=True)
class Cost:
    """Measured for a model's largest default job (docs/performance.md), and rounded up."""

    base_mb: float
    mb: float = 0.0
    """For 10,000 units of the specification's workload; so is `seconds`."""
    seconds: float = 0.0


ENGINE_COSTS = {
    "svar": Cost(400, 200, 4),
    "tvp_svar": Cost(400, 200, 30),
    "tvp_dfx": Cost(400, 200, 4),
    "tvp_univariate": Cost(400, 200, 4),
    "cvar": Cost(400, 200, 4),
    "panel_bvar": Cost(400, 200, 4),
}


def job_memory_mb(job: Job, attempt: int) -> int:
    cost = ENGINE_COSTS[job.engine.folder]
    return math.ceil((cost.base_mb + cost.mb * job.spec.workload() / 1e4) * _growth(attempt))


def job_minutes(job: Job, attempt: int) -> int:
    seconds = ENGINE_COSTS[job.engine.folder].seconds * job.spec.workload() / 1e4
    return math.ceil((SPARE_MINUTES + TIME_MARGIN * seconds / 60) * _growth(attempt))


def growing(amount: int) -> Callable[[Any, int], int]:
    """A Snakemake resource that starts at `amount`."""
    return lambda wildcards, attempt: amount * _growth(attempt)


def _growth(attempt: int) -> int:
    return 1 << (attempt - 1)
