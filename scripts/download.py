from typing import Any

from erpt.workflow.download import download
from erpt.workflow.logs import logged

snakemake: Any

with logged(snakemake.log[0]):
    download(snakemake.params.settings)
