rule series:
    output:
        observations=RESULTS / "series/observations.parquet",
        inventory=RESULTS / "series/inventory.csv",
    params:
        settings=lambda wildcards: slices.series(PLAN),
    log:
        LOGS / "series.log",
    localrule: True
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    script:
        "../scripts/series.py"
