from typing import Any

from erpt.report.stage import write_report
from erpt.workflow.logs import logged

snakemake: Any

with logged(snakemake.log[0]):
    write_report(snakemake.params.settings)
