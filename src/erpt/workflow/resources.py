"""Memory and run time to ask a cluster for."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from erpt.workflow.plan import Job

# A busy node is slower than a laptop, and a job may have to compile its kernels first.
TIME_MARGIN = 4
SPARE_MINUTES = 3
# No default job needs over 430 MB, and on a cluster two Snakemake processes run beside it.
BASE_MB = 800


@dataclass(frozen=True)
class Cost:
    """For 10,000 units of a specification's workload: docs/performance.md, rounded up."""

    mb: float
    seconds: float


ENGINE_COSTS = {
    "svar": Cost(mb=80, seconds=14),
    "tvp_svar": Cost(mb=50, seconds=22),
    "tvp_dfx": Cost(mb=5, seconds=1),
    "tvp_univariate": Cost(mb=5, seconds=1),
    "cvar": Cost(mb=130, seconds=4),
    "panel_bvar": Cost(mb=120, seconds=4),
}


def job_memory_mb(job: Job, attempt: int) -> int:
    mb = ENGINE_COSTS[job.engine.folder].mb * job.spec.workload() / 1e4
    return math.ceil((BASE_MB + mb) * _growth(attempt))


def job_minutes(job: Job, attempt: int) -> int:
    seconds = ENGINE_COSTS[job.engine.folder].seconds * job.spec.workload() / 1e4
    return math.ceil((SPARE_MINUTES + TIME_MARGIN * seconds / 60) * _growth(attempt))


def growing(amount: int) -> Callable[[Any, int], int]:
    """A Snakemake resource that starts at `amount`."""
    return lambda wildcards, attempt: amount * _growth(attempt)


def _growth(attempt: int) -> int:
    return 1 << (attempt - 1)
