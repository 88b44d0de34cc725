from typing import Any

from erpt.workflow.process import job_process

snakemake: Any

with job_process(snakemake.log[0]):
    from erpt.workflow.series import write_series

    write_series(snakemake.params.settings)
