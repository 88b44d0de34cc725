"""The series stage: from a source to tidy parquet."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from erpt.config.data import DataSettings
from erpt.sources.collect import collect, inventory
from erpt.sources.condition import announce_condition
from erpt.workflow import layout, storage


def write_series(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.series`."""
    results = Path(settings["results"])
    data = DataSettings.model_validate_json(settings["data"])
    with storage.keeping_notices(layout.notices(results)):
        table = collect(data, settings["seed"], results)
        listing = inventory(table, data)
        announce_condition(listing)
    storage.write_table(layout.observations(results), table)
    storage.write_csv(layout.inventory(results), listing)
