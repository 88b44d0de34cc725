rule merge:
    input:
        estimates=[layout.job_folder(RESULTS, name) / "estimates.parquet" for name in PLAN.jobs],
        records=[layout.job_folder(RESULTS, name) / "job.json" for name in PLAN.jobs],
        described=[layout.described(RESULTS, model) for model in MODELS],
    output:
        estimates=RESULTS / "estimates.parquet",
        csv=RESULTS / "estimates.csv",
        jobs=RESULTS / "jobs.csv",
        run=RESULTS / "run.json",
    log:
        LOGS / "merge.log",
    localrule: True
    resources:
        mem_mb=growing(800),
        runtime=growing(5),
    params:
        settings=lambda wildcards: slices.merge(PLAN),
    script:
        "../scripts/merge.py"
