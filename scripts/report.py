from typing import Any

from erpt.workflow.process import job_process

snakemake: Any

with job_process(snakemake.log[0]):
    from erpt.report.stage import write_report

    write_report(snakemake.params.settings)
