rule compile:
    input:
        EDGE.needs("compile/{engine}"),
    output:
        done=touch(EDGE.marker("compile/{engine}")),
    log:
        EDGE.log("compile/{engine}"),
    priority: EDGE.priority("compile/")
    threads: EDGE.threads()
    resources:
        mem_mb=growing(800),
        runtime=growing(10),
    run:
        EDGE.perform(output.done, log[0], threads)


for model in dict.fromkeys(job.model for job in PLAN.jobs.values()):
    batch = f"models/{model}/{{batch}}"

    rule:
        name:
            f"samples_{model}"
        input:
            EDGE.needs(f"samples/{model}"),
        output:
            done=touch(EDGE.marker(f"samples/{model}")),
        log:
            EDGE.log(f"samples/{model}"),
        priority: EDGE.priority(f"samples/{model}")
        retries: 0
        localrule: True
        threads: EDGE.threads()
        run:
            EDGE.perform(output.done, log[0], threads)

    rule:
        name:
            model
        input:
            EDGE.needs(batch),
        output:
            done=touch(EDGE.marker(batch)),
        log:
            EDGE.log(batch),
        priority: EDGE.priority(f"models/{model}/")
        threads: EDGE.threads(on_a_cluster=PLAN.of(model)[0].engine.threads)
        resources:
            mem_mb=EDGE.resource(batch, memory_mb),
            runtime=EDGE.resource(batch, minutes),
        run:
            EDGE.perform(output.done, log[0], threads)
