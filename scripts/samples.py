from typing import Any

from erpt.workflow.logs import logged
from erpt.workflow.samples import write_samples

snakemake: Any

with logged(snakemake.log[0]):
    write_samples(snakemake.params.settings)
