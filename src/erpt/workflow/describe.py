"""Data that is shown beside a job's estimates: the `describe` block of a specification."""

import logging
from collections.abc import Sequence

import pandas as pd

from erpt.config.sample import SampleSpec
from erpt.models.result import Estimates
from erpt.periods import period_texts
from erpt.series.sample import Sample, Sampler

log = logging.getLogger(__name__)


def describe(sampler: Sampler, specs: Sequence[SampleSpec], job: str, own: Sample) -> pd.DataFrame:
    """Rows `observed`, `observed_mean` and `observed_sd` for `specs`, of one variable each."""
    rows = Estimates()
    unit = job.rpartition("/")[2]
    span = period_texts(own.frame.index)
    for spec in specs if span else ():
        [(name, variable)] = spec.variables.items()
        areas = spec.areas or (unit,)
        if all(term.geo not in ("own", "currency") for term in variable.terms):
            areas = (variable.terms[0].geo,)
        window = {"start": span[0], "end": span[-1], "areas": areas}
        sample = sampler.build(spec.model_copy(update=window), unit)
        if sample.skipped:
            log.warning("%s: %s is not shown: %s", job, name, sample.skipped)
        label = unit if variable.terms[0].series == "unit" else name
        for geo in sample.frame.columns:
            values = sample.frame[geo].dropna()
            rows.add("observed", values, geo=geo, variable=label, period=period_texts(values.index))
            rows.add("observed_mean", values.mean(), geo=geo, variable=label)
            rows.add("observed_sd", values.std(), geo=geo, variable=label)
    return rows.frame()
