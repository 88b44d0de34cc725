"""The download stage, and the series stage on what it stored. `settings` is `slices.live`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from erpt.config.data import DataSettings
from erpt.notes import announce
from erpt.sources.condition import announce_condition
from erpt.sources.live.collect import collect_live, to_download
from erpt.sources.live.downloads import Outage, complete
from erpt.sources.live.vintage_names import LATEST, RAW
from erpt.workflow import layout, storage


def download(settings: Mapping[str, Any]) -> None:
    """In an outage the run goes on with what there is, unless that is nothing at all."""
    raw = Path(settings["results"], RAW)
    data = DataSettings.model_validate_json(settings["data"])
    try:
        vintage = complete(raw, data, to_download(data, settings["needed"]))
    except Outage as outage:
        if not (outage.vintage or data.files):
            raise
        vintage = outage.vintage
        for failure in outage.failures:
            announce(failure, "outage")
    storage.write_json(raw / LATEST, {"vintage": vintage})


def write_live_series(settings: Mapping[str, Any], vintage_file: str) -> None:
    results = Path(settings["results"])
    data = DataSettings.model_validate_json(settings["data"])
    vintage = storage.read_json(Path(vintage_file))["vintage"]
    table, inventory = collect_live(results / RAW, vintage, data, settings["needed"])
    storage.write_table(layout.observations(results), table)
    storage.write_csv(layout.inventory(results), inventory)
    announce_condition(inventory)
