"""Batches, and what each asks of a cluster."""

from collections import Counter

import pytest

from erpt.workflow.batches import BATCH_SECONDS, batches_of, urgency
from erpt.workflow.plan import load_plan
from erpt.workflow.resources import job_seconds, memory_mb, minutes
from erpt.workflow.steps import steps_of


@pytest.fixture(scope="module")
def plan():
    return load_plan({})


@pytest.mark.parametrize("resource", [memory_mb, minutes])
def test_requests_grow_with_the_draws_and_on_retry(plan, resource):
    long = load_plan({"effort": 10}).jobs
    for name, job in plan.jobs.items():
        if job.engine.compiles:
            assert resource([long[name]] * 100, 1) > resource([job] * 100, 1)
        assert resource([job], 2) == pytest.approx(2 * resource([job], 1), abs=1)


def test_a_batch_asks_for_the_time_of_all_its_jobs_and_the_memory_of_one(plan):
    job = plan.jobs["svarx/baseline/EA"]
    assert 60 * minutes([job] * 100, 1) > 100 * job_seconds(job)
    assert memory_mb([job] * 100, 1) == memory_mb([job], 1)


def test_batches_are_few_and_short(plan):
    steps = steps_of(plan)
    seconds, counts = Counter(), Counter()
    for name, batch in batches_of(steps).items():
        if job := steps[name].job:
            seconds[batch] += job_seconds(job)
            counts[batch] += 1
    assert counts.total() == len(plan.jobs) > 3 * len(counts)
    assert all(seconds[batch] <= BATCH_SECONDS for batch in counts if counts[batch] > 1)


def test_the_answer_goes_first_and_waits_for_no_compiler(plan):
    ranks = urgency(steps_of(plan))
    first = {name for name, rank in ranks.items() if rank == max(ranks.values())}
    answering = {f"models/{name}" for name, job in plan.jobs.items() if job.engine.answers}
    assert first == {"download", "series", "samples/regression", *answering, "answer"}
