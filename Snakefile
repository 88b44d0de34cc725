# erpt: series, one sample for each job, the jobs, their merged estimates, the report.

from snakemake.utils import min_version

min_version("9.27")


include: "rules/common.smk"


rule all:
    input:
        RESULTS / "report.html",


include: "rules/data.smk"
include: "rules/samples.smk"
include: "rules/models.smk"
include: "rules/merge.smk"
include: "rules/report.smk"
