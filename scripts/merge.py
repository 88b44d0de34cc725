from typing import Any

from erpt.workflow.logs import logged
from erpt.workflow.merge import merge

snakemake: Any

with logged(snakemake.log[0]):
    merge(snakemake.params.settings)
