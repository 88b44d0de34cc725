# erpt: series, one sample for each job, the jobs, their merged estimates, the report.

from snakemake.utils import min_version

min_version("9.27")


include: "rules/common.smk"


rule all:
    input:
        [EDGE.marker(batch) for batch in ("figures", "report")],


include: "rules/data.smk"
include: "rules/models.smk"
include: "rules/results.smk"
include: "rules/targets.smk"
