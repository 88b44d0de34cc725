from erpt.report import slices as report_slices

RESULT_TABLES = {
    "estimates": RESULTS / "estimates.parquet",
    "jobs": RESULTS / "jobs.csv",
    "run": RESULTS / "run.json",
    "inventory": layout.inventory(RESULTS),
}


rule figures:
    """Snakemake empties the folder first, so no figure outlives its specification."""
    input:
        **RESULT_TABLES,
    output:
        figures=directory(RESULTS / "figures"),
    log:
        LOGS / "figures.log",
    localrule: True
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        settings=lambda wildcards: report_slices.figures(PLAN),
    script:
        "../scripts/figures.py"


rule report:
    input:
        **RESULT_TABLES,
        figures=rules.figures.output.figures,
    output:
        page=RESULTS / "report.html",
        tables=directory(RESULTS / "tables"),
        workbook=RESULTS / "tables.xlsx",
        replication=RESULTS / "replication.csv",
    log:
        LOGS / "report.log",
    localrule: True
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        settings=lambda wildcards: report_slices.report(PLAN),
    script:
        "../scripts/report.py"
