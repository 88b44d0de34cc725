"""The report rules' slices of the settings. Every Snakemake start imports this, so it is light."""

from pathlib import Path
from typing import Any

from erpt.digest import code_digest, short_hash
from erpt.paths import CONFIG
from erpt.workflow.plan import Job, Plan

PUBLISHED = CONFIG / "published"
TEMPLATES = Path(__file__).parent / "templates"


def figures(plan: Plan) -> dict[str, Any]:
    return {
        "code": code_digest("erpt.report.draw.stage"),
        "results": str(plan.results),
        "context": {name: _context(plan, job) for name, job in plan.jobs.items()},
    }


def report(plan: Plan) -> dict[str, Any]:
    files = sorted(path for folder in (PUBLISHED, TEMPLATES) for path in folder.glob("[!.]*"))
    return {
        **figures(plan),
        "code": code_digest("erpt.report.stage"),
        "files": short_hash(b"".join(path.read_bytes() for path in files)),
        "published": str(PUBLISHED),
    }


def _context(plan: Plan, job: Job) -> dict[str, Any]:
    """What a job's numbers mean, since a user may have changed the exchange rate or the shock."""
    source = job.shock and job.shock.job
    fx = (plan.jobs[source] if source else job).sample.variables.get("fx")
    terms = fx.terms if fx else ()
    return {
        "exchange_rate": [terms[0].series, terms[0].geo] if len(terms) == 1 else None,
        "fx_rise": getattr(job.spec, "fx_rise", None),
        "given_shock": job.shock and (job.shock.series or job.shock.name),
        "fx_series": [name for term in terms for name in (term.series, term.otherwise) if name],
        "shock_source": source,
    }
