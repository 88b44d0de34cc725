"""Each rule's slice of the settings, with the digest of the code it runs.

Snakemake reruns a job when its slice changes, but only sees changes to plain values. So a slice is
one dict of plain values, and holds nothing that its job does not depend on.
"""

from pathlib import Path
from typing import Any

from erpt.config.data import DataSettings
from erpt.digest import code_digest, short_hash
from erpt.workflow.plan import Job, Plan

Slice = dict[str, Any]

LARGEST_HASHED = 2**28  # bytes; the readers refuse anything this large


def adjusted(plan: Plan) -> list[str]:
    return sorted(name for name, entry in plan.settings.catalogue.items() if entry.adjusted)


def samples(plan: Plan, model: str) -> Slice:
    return {
        "code": code_digest("erpt.workflow.samples"),
        "results": str(plan.results),
        "model": model,
        "seasonal": plan.settings.seasonal,
        "published_adjusted": adjusted(plan),
        "jobs": {
            job.name: {
                "sample": job.sample.model_dump_json(),
                "shock": job.shock and job.shock.model_dump_json(),
                "described": [sample.model_dump_json() for sample in job.described],
            }
            for job in plan.of(model)
        },
    }


def compilation(folder: str) -> Slice:
    module = f"erpt.models.{folder}.fit"
    return {"code": code_digest(module), "module": module}


def estimation(plan: Plan, job: Job) -> Slice:
    return {
        "code": code_digest("erpt.workflow.estimate", job.engine.fit_module),
        "results": str(plan.results),
        "name": job.name,
        "module": job.engine.fit_module,
        "spec_type": job.engine.spec_type,
        "spec": job.spec.model_dump_json(),
        "seed": job.seed,
        "takes_shock": job.engine.takes_shock,
    }


def merge(plan: Plan) -> Slice:
    settings = plan.settings
    return {
        "code": code_digest("erpt.workflow.merge"),
        "results": str(plan.results),
        "titles": {job.name: job.title for job in plan.jobs.values()},
        "run": settings.model_dump(mode="json", include={"data", "seed", "effort", "seasonal"}),
    }


def series(plan: Plan) -> Slice:
    settings = plan.settings
    files = [Path(file.path) for files in settings.files.values() for file in files]
    if settings.data not in ("live", "demo"):
        files += sorted(path for path in Path(settings.data).rglob("*") if path.is_file())
    return {
        "code": code_digest("erpt.workflow.series"),
        "results": str(plan.results),
        "data": settings.model_dump_json(include=set(DataSettings.model_fields)),
        "seed": settings.seed if settings.data == "demo" else 0,
        # By content: Snakemake would miss a file replaced by one with an older date.
        "files": {str(path): _file_digest(path) for path in files},
    }


def live(plan: Plan) -> Slice:
    return series(plan) | {
        "code": code_digest("erpt.workflow.download"),
        "needed": {name: list(areas) for name, areas in plan.needed.items()},
    }


def _file_digest(path: Path) -> str:
    if path.stat().st_size > LARGEST_HASHED:
        return f"{path.stat().st_size} bytes"
    return short_hash(path.read_bytes())
