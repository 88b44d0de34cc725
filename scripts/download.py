from pathlib import Path
from typing import Any

from erpt.config.data import DataSettings
from erpt.sources.live.collect import to_download
from erpt.sources.live.downloads import complete
from erpt.workflow import storage
from erpt.workflow.logs import logged

snakemake: Any

with logged(snakemake.log[0]):
    settings = snakemake.params.settings
    data = DataSettings.model_validate_json(settings["data"])
    vintage = complete(Path(settings["raw"]), data, to_download(data, settings["needed"]))
    storage.write_json(Path(snakemake.output.latest), {"vintage": vintage})
