"""What a refresh did to the answers, and how much of that is new data and how much revision.

The jobs that give answers are estimated on the vintage before the refresh, on the present one, and
on the present one cut to the observations that the earlier had. Settings, files and code are
today's in all three, so only the downloads differ.
"""

import logging
import pkgutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from erpt.config.data import DataSettings
from erpt.config.sample import SampleSpec
from erpt.errors import Inconclusive, InputError, Skipped
from erpt.notes import announcements
from erpt.series.sample import Sampler
from erpt.series.store import SeriesStore
from erpt.sources.live.collect import live_observations
from erpt.sources.live.vintage_names import RAW
from erpt.sources.live.vintages import superseded_by
from erpt.workflow import layout, storage

FILE = "changes.csv"
ANSWER = ["job", "geo", "variable", "months"]
OBSERVATION = ["series", "geo", "period"]
COLUMNS = [
    *("geo", "variable", "months", "before", "after", "change", "new_data", "revision"),
    *("end_before", "end", "vintage_before", "vintage", "job"),
]

log = logging.getLogger(__name__)


def write_changes(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.changes`. Without an earlier vintage the file has only its header."""
    results = Path(settings["results"])
    table = pd.DataFrame(columns=COLUMNS)
    if settings["vintage"] and settings["jobs"]:
        try:
            if earlier := superseded_by(results / RAW, settings["vintage"]):
                table = _since(earlier, results, settings)
        except InputError as error:
            log.warning("The answers are not compared with an earlier vintage. %s", error)
    storage.write_csv(results / FILE, table)


def _since(earlier: str, results: Path, settings: Mapping[str, Any]) -> pd.DataFrame:
    used = _series_used(settings["jobs"])
    needed = {name: areas for name, areas in settings["needed"].items() if name in used}
    data = DataSettings.model_validate_json(settings["data"])
    with announcements():  # the series stage has said all there is to say about the files
        old = live_observations(results / RAW, earlier, data, needed)[0]
    new = storage.read_table(layout.observations(results))[0]
    before, revised, after = (
        _answers(observations[observations["series"].isin(used)], settings)
        for observations in (old, new.merge(old[OBSERVATION]), new)
    )
    every = after.index.union(before.index, sort=False)
    before, revised, after = (answers.reindex(every) for answers in (before, revised, after))
    table = pd.DataFrame(
        {
            "before": before["estimate"],
            "after": after["estimate"],
            "change": after["estimate"] - before["estimate"],
            "new_data": after["estimate"] - revised["estimate"],
            "revision": revised["estimate"] - before["estimate"],
            "end_before": before["end"],
            "end": after["end"],
        }
    )
    return table.reset_index().assign(vintage_before=earlier, vintage=settings["vintage"])[COLUMNS]


def _series_used(jobs: Mapping[str, Mapping[str, Any]]) -> set[str | None]:
    return {
        series
        for name, job in jobs.items()
        for variable in SampleSpec.model_validate_json(job["sample"]).variables.values()
        for term in variable.terms
        for series in (*term.candidates(_unit(name)), term.otherwise)
    }


def _answers(observations: pd.DataFrame, settings: Mapping[str, Any]) -> pd.DataFrame:
    """The estimate and its last period, by `ANSWER`. A job that fails on this data has no rows."""
    store = SeriesStore(observations)
    sampler = Sampler(store, settings["seasonal"], settings["published_adjusted"])
    tables = []
    for name, job in settings["jobs"].items():
        spec = pkgutil.resolve_name(job["spec_type"]).model_validate_json(job["spec"])
        with suppress(Skipped, Inconclusive, InputError):
            sample = sampler.build(SampleSpec.model_validate_json(job["sample"]), _unit(name))
            if not sample.skipped:
                quick = spec.model_copy(update={"checks": False})
                fit = pkgutil.resolve_name(job["module"]).fit(sample.frame, quick, job["seed"])
                tables.append(fit.tables["answer"].assign(job=name))
    none = pd.DataFrame(columns=[*ANSWER, "estimate", "end"]).astype({"estimate": float})
    return (pd.concat(tables) if tables else none).set_index(ANSWER)


def _unit(job: str) -> str:
    return job.rpartition("/")[2]
