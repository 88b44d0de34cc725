from typing import Any

from erpt.workflow.process import job_process

snakemake: Any

with job_process(snakemake.log[0]):
    from erpt.workflow.samples import write_samples

    write_samples(snakemake.params.settings)
