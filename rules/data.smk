rule download:
    """Asks only for what no vintage has an answer to."""
    input:
        EDGE.needs("download"),
    output:
        done=touch(EDGE.marker("download")),
    log:
        EDGE.log("download"),
    priority: EDGE.priority("download")
    retries: 0
    localrule: True
    threads: EDGE.threads()
    run:
        EDGE.perform(output.done, log[0], threads)


rule series:
    input:
        EDGE.needs("series"),
    output:
        done=touch(EDGE.marker("series")),
    log:
        EDGE.log("series"),
    priority: EDGE.priority("series")
    retries: 0
    localrule: True
    threads: EDGE.threads()
    run:
        EDGE.perform(output.done, log[0], threads)
