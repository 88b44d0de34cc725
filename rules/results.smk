rule answer:
    input:
        EDGE.needs("answer"),
    output:
        done=touch(EDGE.marker("answer")),
    log:
        EDGE.log("answer"),
    priority: EDGE.priority("answer")
    retries: 0
    localrule: True
    threads: EDGE.threads()
    run:
        EDGE.perform(output.done, log[0], threads)


rule changes:
    """What the last refresh did to the answer."""
    input:
        EDGE.needs("changes"),
    output:
        done=touch(EDGE.marker("changes")),
    log:
        EDGE.log("changes"),
    priority: EDGE.priority("changes")
    retries: 0
    localrule: True
    threads: EDGE.threads()
    run:
        EDGE.perform(output.done, log[0], threads)


rule merge:
    input:
        EDGE.needs("merge"),
    output:
        done=touch(EDGE.marker("merge")),
    log:
        EDGE.log("merge"),
    priority: EDGE.priority("merge")
    retries: 0
    localrule: True
    threads: EDGE.threads()
    run:
        EDGE.perform(output.done, log[0], threads)


rule figures:
    input:
        EDGE.needs("figures"),
    output:
        done=touch(EDGE.marker("figures")),
    log:
        EDGE.log("figures"),
    priority: EDGE.priority("figures")
    retries: 0
    localrule: True
    threads: EDGE.threads()
    run:
        EDGE.perform(output.done, log[0], threads)


rule report:
    input:
        EDGE.needs("report"),
        EDGE.unless_all("figures"),
    output:
        done=touch(EDGE.marker("report")),
    log:
        EDGE.log("report"),
    priority: EDGE.priority("report")
    retries: 0
    localrule: True
    threads: EDGE.threads()
    run:
        EDGE.perform(output.done, log[0], threads)
