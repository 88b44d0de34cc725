from importlib import import_module
from typing import Any

from erpt.workflow.process import job_process

snakemake: Any

with job_process(snakemake.log[0]):
    import_module(snakemake.params.settings["module"]).warm_up()
