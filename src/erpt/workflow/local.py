"""One job of the workflow in this process, without Snakemake or files: for notebooks and tests."""

import pkgutil
from dataclasses import dataclass
from typing import Any

import pandas as pd

from erpt.errors import Skipped
from erpt.models.result import Fit, Shock
from erpt.series.sample import Sampler
from erpt.series.store import SeriesStore
from erpt.sources.collect import collect
from erpt.workflow import slices
from erpt.workflow.plan import Plan, load_plan
from erpt.workflow.samples import job_sample


@dataclass(frozen=True)
class Prepared:
    """The arguments of a model's `fit`, as the workflow would pass them."""

    sample: pd.DataFrame
    spec: Any
    seed: int
    shock: Shock | None
    notes: tuple[str, ...]
    module: str

    def fit(self) -> Fit:
        shock = () if self.shock is None else (self.shock,)
        fit: Fit = pkgutil.resolve_name(self.module).fit(self.sample, self.spec, self.seed, *shock)
        return fit


def prepare(name: str, **settings: Any) -> Prepared:
    """The job `MODEL/SPEC/UNIT` under `settings`. Raises `Skipped` if it has no sample."""
    plan = load_plan(settings, {"models": [name]})
    store = SeriesStore(collect(plan.settings, plan.settings.seed))
    return _prepare(plan, name, Sampler(store, plan.settings.seasonal, slices.adjusted(plan)))


def _prepare(plan: Plan, name: str, sampler: Sampler) -> Prepared:
    job = plan.jobs[name]
    source = job.shock.job if job.shock else None
    identified = _prepare(plan, source, sampler).fit().shocks if source else {}
    sample, shock = job_sample(sampler, name, job.sample, job.shock, identified)
    if sample.skipped:
        raise Skipped(sample.skipped)
    frame = sample.frame.drop(columns="shock") if shock else sample.frame
    return Prepared(frame, job.spec, job.seed, shock, sample.notes, job.engine.fit_module)
