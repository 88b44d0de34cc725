"""The steps, grouped into the few jobs that Snakemake sees.

Snakemake's scheduler costs the square of its jobs, and a cluster's queue minutes for each. Batches
follow from the settings alone, so a compute node finds the same ones.
"""

from collections import Counter
from collections.abc import Mapping

from erpt.workflow.resources import job_seconds
from erpt.workflow.steps import Step

BATCH_SECONDS = 120


def batches_of(steps: Mapping[str, Step]) -> dict[str, str]:
    """Each step's batch: `models/MODEL/NUMBER` for a job, else the step's own name.

    Jobs whose shock others wait for are number 0, apart from the rest.
    """
    awaited = awaited_steps(steps)
    numbers: Counter[str] = Counter()
    seconds: dict[str, float] = {}
    batches = {}
    for name, step in steps.items():
        if step.job is None:
            batches[name] = name
        elif name in awaited:
            batches[name] = f"models/{step.job.model}/0"
        else:
            model, own = step.job.model, job_seconds(step.job)
            if model not in seconds or seconds[model] + own > BATCH_SECONDS:
                numbers[model] += 1
                seconds[model] = 0
            seconds[model] += own
            batches[name] = f"models/{model}/{numbers[model]}"
    return batches


def awaited_steps(steps: Mapping[str, Step]) -> set[str]:
    return {need for name in steps if name.startswith("samples/") for need in steps[name].needs}


def urgency(steps: Mapping[str, Step]) -> dict[str, int]:
    """Higher goes first: the answer, then all that others wait for, then the longest jobs."""
    longest = max(round(job_seconds(step.job)) for step in steps.values() if step.job)
    awaited = awaited_steps(steps)
    ranks = {}
    for name, step in steps.items():
        if step.job and name not in awaited:
            ranks[name] = round(job_seconds(step.job))
        else:
            # Samples before kernels: a fault in the data should show at once.
            ranks[name] = longest + (1 if name.startswith("compile/") else 2)
    first = ["answer", "series"]
    while first:
        ranks[name := first.pop()] = longest + 3
        first += steps[name].needs
    return ranks
