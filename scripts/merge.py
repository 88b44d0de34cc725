from typing import Any

from erpt.workflow.process import job_process

snakemake: Any

with job_process(snakemake.log[0]):
    from erpt.workflow.merge import merge

    merge(snakemake.params.settings)
