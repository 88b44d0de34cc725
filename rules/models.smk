rule compile:
    """Fill numba's cache once, or jobs that start together would each compile the same kernels."""
    output:
        touch(RESULTS / ".compiled/{engine}"),
    log:
        LOGS / "compile/{engine}.log",
    priority: 2
    resources:
        mem_mb=growing(800),
        runtime=growing(10),
    params:
        settings=lambda wildcards: slices.compilation(wildcards.engine),
    script:
        "../scripts/compile.py"


for model in MODELS:
    engine = PLAN.of(model)[0].engine
    name = f"{model}/{{spec}}/{{unit}}"
    folder = layout.job_folder(RESULTS, name)

    rule:
        name:
            model
        input:
            sample=layout.sample(RESULTS, name),
            shock=[layout.sample_shock(RESULTS, name)] if engine.takes_shock else [],
            # Not ancient(): Snakemake would then overlook the job's own changes.
            compiled=RESULTS / f".compiled/{engine.folder}",
        output:
            estimates=folder / "estimates.parquet",
            draws=folder / "draws.npz",
            shocks=folder / "shocks.npz",
            record=folder / "job.json",
        log:
            LOGS / f"models/{name}.log",
        resources:
            mem_mb=lambda wildcards, attempt, model=model: job_memory_mb(
                PLAN.job(model, **wildcards), attempt
            ),
            runtime=lambda wildcards, attempt, model=model: job_minutes(
                PLAN.job(model, **wildcards), attempt
            ),
        params:
            settings=lambda wildcards, model=model: slices.estimation(
                PLAN, PLAN.job(model, **wildcards)
            ),
        script:
            "../scripts/estimate.py"
