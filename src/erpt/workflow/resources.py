"""Memory and run time to ask a cluster for. The jobs of a batch run there one after another."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from erpt.workflow.plan import Job

# A busy node is slower than a laptop, and a job may have to compile its kernels first.
TIME_MARGIN = 4
SPARE_MINUTES = 3
# The libraries, and the two Snakemake processes that run beside them on a cluster.
BASE_MB = 800


def job_seconds(job: Job) -> float:
    return job.engine.seconds * job.spec.workload() / 1e4


def memory_mb(jobs: Sequence[Job], attempt: int) -> int:
    mb = max(job.engine.mb * job.spec.workload() / 1e4 for job in jobs)
    return math.ceil((BASE_MB + mb) * _growth(attempt))


def minutes(jobs: Sequence[Job], attempt: int) -> int:
    seconds = sum(map(job_seconds, jobs))
    return math.ceil((SPARE_MINUTES + TIME_MARGIN * seconds / 60) * _growth(attempt))


def growing(amount: int) -> Callable[[Any, int], int]:
    """A Snakemake resource that starts at `amount`."""
    return lambda wildcards, attempt: amount * _growth(attempt)


def _growth(attempt: int) -> int:
    return 1 << (attempt - 1)
