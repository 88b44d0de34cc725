"""The steps of a run: what each calls, needs, reads and makes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from erpt.report import slices as report_slices
from erpt.sources.live.vintage_names import LATEST, MANIFEST, RAW, REFRESHED
from erpt.workflow import layout, slices
from erpt.workflow.plan import Job, Plan

# Paths here are relative to the results folder. Each is a file, a folder or a pattern.
Paths = tuple[Path, ...]
HERE = Path()
CHANGES = Path("changes.csv")
VINTAGES = (Path(RAW, "*", MANIFEST), Path(RAW, REFRESHED), Path(RAW, LATEST))


@dataclass(frozen=True)
class Step:
    name: str
    """Also the name of its log."""
    function: str
    settings: Callable[[], Any]
    """Gives the function's argument, which is all that the step depends on besides `reads`."""
    needs: tuple[str, ...] = ()
    reads: Paths = ()
    makes: Paths = ()
    """Removed before the step runs, so that nothing old is left among them."""
    keeps: Paths = ()
    """Made too, but never removed."""
    job: Job | None = None
    divisible: bool = False
    """Its function can do one `part` of several `parts`."""
    large: bool = False
    """Its memory grows with the number of jobs."""


def job_step(name: str) -> str:
    return layout.job_folder(HERE, name).as_posix()


def steps_of(plan: Plan) -> dict[str, Step]:
    """By name, each after those that it needs."""
    data = list(_data(plan))
    models = [step for model in _models(plan) for step in _model(plan, model)]
    return {step.name: step for step in (*data, *models, *_results(plan, data, models))}


def _models(plan: Plan) -> list[str]:
    models = dict.fromkeys(job.model for job in plan.jobs.values())
    return sorted(models, key=lambda model: plan.of(model)[0].engine.takes_shock)


def _data(plan: Plan) -> Iterator[Step]:
    series = (layout.observations(HERE), layout.inventory(HERE), layout.notices(HERE))
    asked = (layout.download_notices(HERE),)
    if plan.settings.data != "live":
        settings = partial(slices.series, plan)
        makes = (*series, *asked, CHANGES)  # the last two only to remove those of a live run
        yield Step("series", "erpt.workflow.series:write_series", settings, makes=makes)
        return
    settings, function = partial(slices.live, plan), "erpt.workflow.live:write_series"
    if plan.settings.vintage:
        yield Step("series", function, settings, reads=VINTAGES, makes=(*series, *asked))
    else:
        yield Step("download", "erpt.workflow.live:fetch", settings, makes=asked, keeps=VINTAGES)
        yield Step("series", function, settings, ("download",), (*VINTAGES, *asked), series)


def _model(plan: Plan, model: str) -> Iterator[Step]:
    jobs = plan.of(model)
    engine = jobs[0].engine
    sources = sorted({job.shock.job for job in jobs if job.shock and job.shock.job})
    shocks = (layout.job_folder(HERE, name) / "shocks.npz" for name in sources)
    needs = [f"samples/{model}"]
    yield Step(
        needs[0],
        "erpt.workflow.samples:write_samples",
        partial(slices.samples, plan, model),
        needs=("series", *map(job_step, sources)),
        reads=(layout.observations(HERE), *shocks),
        makes=(*(path for job in jobs for path in _sample(job)), layout.described(HERE, model)),
    )
    if engine.compiles:
        # Once, or jobs that start together would each compile the same kernels.
        needs.append(f"compile/{engine.folder}")
        yield Step(needs[1], "erpt.workflow.estimate:warm_up", partial(slices.compilation, engine))
    for job in jobs:
        yield Step(
            job_step(job.name),
            "erpt.workflow.estimate:run_job",
            partial(slices.estimation, plan, job),
            needs=tuple(needs),
            reads=_sample(job),
            makes=(layout.job_folder(HERE, job.name),),
            job=job,
        )


def _sample(job: Job) -> Paths:
    shock = (layout.sample_shock(HERE, job.name),) if job.shock else ()
    return (layout.sample(HERE, job.name), *shock)


def _results(plan: Plan, data: list[Step], models: list[Step]) -> Iterator[Step]:
    def after(
        earlier: list[Step], name: str, function: str, settings: Any, *makes: str, **rest: Any
    ) -> Step:
        """It reads what `earlier` make, and what they read."""
        needs = tuple(step.name for step in earlier)
        reads = _distinct(path for step in earlier for path in (*step.reads, *step.makes))
        paths = tuple(map(Path, makes))
        return Step(name, function, partial(settings, plan), needs, reads, paths, **rest)

    answering = [step for step in models if step.job and step.job.engine.answers]
    function, files = "erpt.workflow.answer:write_answer", ["answer.csv", "outlook.csv"]
    tables = [after(answering, "answer", function, slices.answer, *files)]
    files = ["estimates.parquet", "estimates.csv", "jobs.csv", "run.json"]
    estimated = [step for step in models if step.makes]
    function = "erpt.workflow.merge:merge"
    tables.append(after(estimated, "merge", function, slices.merge, *files, large=True))
    if plan.settings.data == "live":
        function = "erpt.workflow.live:write_changes"
        tables.append(
            after([data[-1], tables[0]], "changes", function, slices.changes, "changes.csv")
        )
    yield from tables

    shown = [data[-1], *tables]
    function, files = "erpt.workflow.figures:draw", ["figures", "brief"]
    yield after(
        shown, "figures", function, report_slices.figures, *files, divisible=True, large=True
    )
    function = "erpt.report.stage:write_report"
    files = ["tables", "tables.xlsx", "replication.csv", "claims.csv"]
    yield after(
        shown, "report", function, report_slices.report, *files, keeps=(layout.PAGE,), large=True
    )


def _distinct(paths: Iterable[Path]) -> Paths:
    return tuple(dict.fromkeys(paths))
