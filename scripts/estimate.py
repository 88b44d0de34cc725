from typing import Any

from erpt.workflow.estimate import run_job
from erpt.workflow.logs import logged

snakemake: Any

with logged(snakemake.log[0]):
    run_job(snakemake.params.settings)
