from importlib import import_module
from typing import Any

from erpt.workflow.logs import logged

snakemake: Any

with logged(snakemake.log[0]):
    import_module(snakemake.params.settings["module"]).warm_up()
