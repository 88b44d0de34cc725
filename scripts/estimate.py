from typing import Any

from erpt.workflow.process import job_process

snakemake: Any

with job_process(snakemake.log[0]):
    from erpt.workflow.estimate import run_job

    run_job(snakemake.params.settings)
