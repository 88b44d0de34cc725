"""Each step's slice of the settings.

A step is repeated when its slice changes, so a slice holds nothing that it does not depend on.
`code` is the digest of the models that the step loads by name.
"""

from datetime import date
from pathlib import Path
from typing import Any

from erpt.config.data import DataSettings
from erpt.digest import code_digest, short_hash
from erpt.models.registry import Engine
from erpt.sources.files.listing import folder_files
from erpt.sources.live.vintage_names import LATEST, MANIFEST, RAW, pinned
from erpt.workflow.estimation import Estimation
from erpt.workflow.plan import Job, Plan
from erpt.workflow.sampling import JobData, Sampling

Slice = dict[str, Any]

MONTH = f"{date.today():%Y-%m}"
RUN_SETTINGS = {"data", "seed", "effort", "seasonal", "countries"}
LARGEST_HASHED = 2**28  # bytes; the readers refuse anything this large


def adjusted(plan: Plan) -> list[str]:
    return sorted(name for name, entry in plan.settings.catalogue.items() if entry.adjusted)


def samples(plan: Plan, model: str) -> Sampling:
    return Sampling(
        results=plan.results,
        model=model,
        seasonal=plan.settings.seasonal,
        published_adjusted=tuple(adjusted(plan)),
        jobs={job.name: JobData(job.sample, job.shock, job.described) for job in plan.of(model)},
    )


def compilation(engine: Engine) -> Slice:
    return {"code": code_digest(engine.fit_module), "module": engine.fit_module}


def estimation(plan: Plan, job: Job) -> Estimation:
    return Estimation(
        results=plan.results,
        name=job.name,
        code=code_digest("erpt.workflow.estimate", job.engine.fit_module),
        module=job.engine.fit_module,
        spec=job.spec,
        seed=job.seed,
        takes_shock=job.engine.takes_shock,
    )


def answer(plan: Plan) -> Slice:
    return {
        "results": str(plan.results),
        "jobs": [job.name for job in plan.jobs.values() if job.engine.answers],
    }


def merge(plan: Plan) -> Slice:
    settings = plan.settings
    return {
        "results": str(plan.results),
        "titles": {job.name: job.title for job in plan.jobs.values()},
        "compare_with": {job.name: list(job.compare_with) for job in plan.jobs.values()},
        "run": settings.model_dump(mode="json", include=RUN_SETTINGS),
    }


def series(plan: Plan) -> Slice:
    settings = plan.settings
    files = [Path(file.path) for files in settings.files.values() for file in files]
    if settings.data not in ("live", "demo"):
        files += folder_files(Path(settings.data), plan.results)
    return {
        "results": str(plan.results),
        "data": settings.model_dump_json(include=set(DataSettings.model_fields)),
        "seed": settings.seed if settings.data == "demo" else 0,
        "month": "" if settings.data == "demo" else MONTH,  # by which series count as stale
        "files": {str(path): _file_digest(path) for path in files},
    }


def live(plan: Plan) -> Slice:
    vintage = plan.settings.vintage
    naming = Path(pinned(plan.results / RAW, vintage), MANIFEST) if vintage else Path(LATEST)
    return series(plan) | {
        "needed": {name: list(areas) for name, areas in plan.needed.items()},
        "vintage_file": str(RAW / naming),
    }


def changes(plan: Plan) -> Slice:
    jobs = [job for job in plan.jobs.values() if job.engine.answers]
    return live(plan) | {
        "code": code_digest(*(job.engine.fit_module for job in jobs)),
        "seasonal": plan.settings.seasonal,
        "published_adjusted": adjusted(plan),
        "jobs": {
            job.name: {
                "sample": job.sample.model_dump_json(),
                "module": job.engine.fit_module,
                "spec_type": job.engine.spec_type,
                "spec": job.spec.model_dump_json(),
                "seed": job.seed,
            }
            for job in jobs
        },
    }


def _file_digest(path: Path) -> str:
    """What keeps a file from being read is left for the readers to say."""
    try:
        if not path.is_file() or path.stat().st_size > LARGEST_HASHED:
            return f"{path.stat().st_size} bytes"
        return short_hash(path.read_bytes())
    except OSError:
        return "unreadable"
