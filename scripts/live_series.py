from typing import Any

from erpt.workflow.download import write_live_series
from erpt.workflow.logs import logged

snakemake: Any

with logged(snakemake.log[0]):
    write_live_series(snakemake.params.settings, snakemake.input.vintage)
