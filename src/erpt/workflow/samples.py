"""The sample stage: what each job estimates on, with the shock that feeds it."""

import hashlib
import logging
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Literal

import pandas as pd

from erpt.config.sample import SampleSpec, month_number
from erpt.config.settings import ShockSource
from erpt.errors import InputError
from erpt.models.result import Shock
from erpt.notes import Note, kind_of
from erpt.periods import describe_periods, period_texts
from erpt.series.sample import Sample, Sampler
from erpt.series.store import SeriesStore
from erpt.series.terms import excluded, periods_of
from erpt.workflow import layout, storage
from erpt.workflow.describe import describe
from erpt.workflow.sampling import Sampling

log = logging.getLogger(__name__)


def write_samples(settings: Sampling) -> None:
    results = settings.results
    observations = layout.observations(results)
    checksum = hashlib.sha256(observations.read_bytes()).digest()
    sampler = _sampler(observations, checksum, settings.seasonal, settings.published_adjusted)
    described = []
    for name, job in settings.jobs.items():
        source = job.shock
        identified = {}
        if source and source.job:
            identified = storage.read_shocks(layout.job_folder(results, source.job) / "shocks.npz")
        sample, shock = job_sample(sampler, name, job.sample, source, identified)
        log.info("%s: %s", name, "; ".join([sample.skipped] if sample.skipped else sample.notes))
        table = sample.frame.reset_index(drop=True)
        table.insert(0, "period", pd.Series(period_texts(sample.frame.index), dtype="str"))
        facts = {"notes": sample.notes, "skipped": sample.skipped, "simulated": sample.simulated}
        kinds = [kind_of(note) for note in sample.notes]
        storage.write_table(layout.sample(results, name), table, **facts, note_kinds=kinds)
        if source:
            shocks = {source.name: shock} if shock else {}
            storage.write_shocks(layout.sample_shock(results, name), shocks)
        described.append(describe(sampler, job.described, name, sample).assign(job=name))
    storage.write_table(layout.described(results, settings.model), pd.concat(described))


@lru_cache(maxsize=1)
def _sampler(
    path: Path, checksum: bytes, seasonal: Literal["stl", "x13"], adjusted: tuple[str, ...]
) -> Sampler:
    """One for all models, as it remembers what it has converted and adjusted."""
    return Sampler(SeriesStore(storage.read_table(path)[0]), seasonal, adjusted)


def job_sample(
    sampler: Sampler,
    name: str,
    spec: SampleSpec,
    source: ShockSource | None,
    identified: Mapping[str, Shock],
) -> tuple[Sample, Shock | None]:
    """A job's sample and shock; `identified` holds the shocks of the SVAR that `source` names."""
    unit = name.rpartition("/")[2]
    try:
        if source is None:
            return sampler.build(spec, unit), None
        shock = identified.get(source.name) if source.job else _known(sampler.store, source, spec)
        if shock is None:
            lack = f"{source.job} gave no shock" if source.job else f"no data for {source.series}"
            return Sample(skipped=lack, simulated=sampler.store.simulated), None
        return _with_shock(sampler, spec, unit, shock, source)
    except InputError as error:
        raise InputError(f"The sample of {name}: {error}") from None


def _known(store: SeriesStore, source: ShockSource, spec: SampleSpec) -> Shock | None:
    stored = store.get(source.series or "", source.geo)
    if stored is None:
        return None
    periods = periods_of(stored.values)
    masked = excluded(periods, spec)
    if len(gaps := periods[stored.values.isna().to_numpy() & ~masked]):
        raise InputError(f"{stored.label} has no value for {describe_periods(gaps)}.")
    shock = Shock.known(stored.values.mask(masked), source.appreciation or 0.0)
    return replace(shock, name=stored.series)


def _with_shock(
    sampler: Sampler, spec: SampleSpec, unit: str, shock: Shock, source: ShockSource
) -> tuple[Sample, Shock | None]:
    first, last = shock.periods[0], shock.periods[-1]
    start = max(spec.start or first, first, key=month_number)
    end = min(spec.end or last, last, key=lambda period: month_number(period, last=True))
    sample = sampler.build(spec.model_copy(update={"start": start, "end": end}), unit)
    if sample.skipped:
        return sample, None
    periods = tuple(period_texts(sample.frame.index))
    shock = shock.within(periods)
    notes = sample.notes
    if end != spec.end and periods[-1] == last:
        notes = (
            Note(f"the sample ends in {last}, set by {source.job or source.series}", "span"),
            *notes,
        )
    return replace(sample, frame=sample.frame.assign(shock=shock.median), notes=notes), shock
