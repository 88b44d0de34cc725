"""The series stage: from a source to tidy parquet."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from erpt.config.data import DataSettings
from erpt.sources.collect import collect, inventory
from erpt.workflow import layout, storage


def write_series(settings: Mapping[str, Any]) -> None:
    """`settings` is `slices.series`."""
    results = Path(settings["results"])
    data = DataSettings.model_validate_json(settings["data"])
    table = collect(data, settings["seed"])
    storage.write_table(layout.observations(results), table)
    storage.write_csv(layout.inventory(results), inventory(table, data))
