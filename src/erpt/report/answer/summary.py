"""The readings that stand for each method and area in the table of all countries."""

from erpt.report.parts import wording
from erpt.report.parts.readings import Reading, readings
from erpt.report.parts.results import Job, Results


def method(job: Job) -> str:
    """The name of a job's method in the answer. One method has one job for an area and sample."""
    return job.method.name + job.method.variant(job)


def answers(results: Results) -> list[Reading]:
    """By area, then method, then sample."""
    chosen: dict[tuple[str, str, bool], list[Reading]] = {}
    for job in sorted(results.jobs, key=_rank):
        own = [] if job.without_surge else _answers_of(job)
        for geo in dict.fromkeys(reading.geo for reading in own):
            key = geo, method(job), job.latest
            chosen.setdefault(key, [reading for reading in own if reading.geo == geo])
    methods = list(dict.fromkeys(map(method, results.jobs)))
    order = sorted(
        chosen, key=lambda key: (wording.area_order(key[0]), methods.index(key[1]), key[2])
    )
    return [reading for key in order for reading in chosen[key]]


def _rank(job: Job) -> int:
    usual = job.method.usual
    return usual.index(job.spec) if job.spec in usual else len(usual)


def _answers_of(job: Job) -> list[Reading]:
    if job.status != "ok":
        return [Reading(job, job.unit)] * (job.unit in wording.AREAS and bool(job.method.usual))
    return job.method.summary(readings(job))
