from typing import Any

from erpt.report.draw.stage import write_figures
from erpt.workflow.logs import logged

snakemake: Any

with logged(snakemake.log[0]):
    write_figures(snakemake.params.settings)
