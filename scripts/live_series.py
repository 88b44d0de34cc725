from typing import Any

from erpt.workflow.process import job_process

snakemake: Any

with job_process(snakemake.log[0]):
    from erpt.workflow.download import write_live_series

    write_live_series(snakemake.params.settings, snakemake.input.vintage)
