from typing import Any

from erpt.workflow.logs import logged
from erpt.workflow.series import write_series

snakemake: Any

with logged(snakemake.log[0]):
    write_series(snakemake.params.settings)
