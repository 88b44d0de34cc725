from typing import Any

from erpt.workflow.process import job_process

snakemake: Any

with job_process(snakemake.log[0]):
    from erpt.report.draw.stage import write_figures

    write_figures(snakemake.params.settings)
