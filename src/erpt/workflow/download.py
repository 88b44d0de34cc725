"""The download stage, and the series stage on what it stored. `settings` is `slices.live`."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from erpt.config.data import DataSettings
from erpt.sources.live.collect import collect_live, to_download
from erpt.sources.live.downloads import complete
from erpt.sources.live.vintage_names import LATEST, RAW
from erpt.workflow import layout, storage


def download(settings: Mapping[str, Any]) -> None:
    raw = Path(settings["results"], RAW)
    data = DataSettings.model_validate_json(settings["data"])
    vintage = complete(raw, data, to_download(data, settings["needed"]))
    storage.write_json(raw / LATEST, {"vintage": vintage})


def write_live_series(settings: Mapping[str, Any], vintage_file: str) -> None:
    results = Path(settings["results"])
    data = DataSettings.model_validate_json(settings["data"])
    vintage = storage.read_json(Path(vintage_file))["vintage"]
    table, inventory = collect_live(results / RAW, vintage, data, settings["needed"])
    storage.write_table(layout.observations(results), table)
    storage.write_csv(listing := layout.inventory(results), inventory)
    for what, rows in [("Stale", inventory["stale"]), ("Not available", inventory["end"] == "")]:
        if names := ", ".join(inventory["series"][rows].unique()):
            print(f"{what}, for some areas or all: {names}. See {listing}", file=sys.stderr)
