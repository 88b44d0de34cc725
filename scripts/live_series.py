import sys
from pathlib import Path
from typing import Any

from erpt.config.data import DataSettings
from erpt.sources.live.collect import collect_live
from erpt.workflow import storage
from erpt.workflow.logs import logged

snakemake: Any

with logged(snakemake.log[0]):
    settings = snakemake.params.settings
    data = DataSettings.model_validate_json(settings["data"])
    vintage = storage.read_json(Path(snakemake.input.vintage))["vintage"]
    table, inventory = collect_live(Path(settings["raw"]), vintage, data, settings["needed"])
    storage.write_table(Path(snakemake.output.observations), table)
    storage.write_csv(Path(snakemake.output.inventory), inventory)
    for what, rows in [("Stale", inventory["stale"]), ("Not available", inventory["end"] == "")]:
        if names := ", ".join(inventory["series"][rows].unique()):
            print(
                f"{what}, for some areas or all: {names}. See {snakemake.log[0]}", file=sys.stderr
            )
