# One job for each model, since starting Python costs more than making a sample. As checkpoints,
# they make Snakemake compare checksums afterwards and skip the jobs whose sample is unchanged.
for model in MODELS:
    jobs = PLAN.of(model)
    sources = sorted({job.shock.job for job in jobs if job.shock and job.shock.job})

    checkpoint:
        name:
            f"samples_{model}"
        input:
            observations=rules.series.output.observations,
            shocks=[layout.job_folder(RESULTS, name) / "shocks.npz" for name in sources],
        output:
            samples=[layout.sample(RESULTS, job.name) for job in jobs],
            shocks=[layout.sample_shock(RESULTS, job.name) for job in jobs if job.shock],
            described=layout.described(RESULTS, model),
        log:
            LOGS / f"samples/{model}.log",
        localrule: True
        resources:
            mem_mb=growing(400),
            runtime=growing(5),
        params:
            settings=lambda wildcards, model=model: slices.samples(PLAN, model),
        script:
            "../scripts/samples.py"
