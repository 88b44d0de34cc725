# Results that are asked for by their paths. The rules above have made them, so none is deleted here.

from erpt.workflow import targets

RESULT = PLAN.results / "{path}"


rule file:
    input:
        EDGE.maker,
    output:
        RESULT,
    wildcard_constraints:
        path=targets.FILES,


rule folder:
    input:
        EDGE.maker,
    output:
        directory(RESULT),
    wildcard_constraints:
        path=targets.FOLDERS,


rule job_file:
    """A cluster's job leaves its results in the store."""
    input:
        EDGE.maker,
    output:
        update(RESULT),
    log:
        EDGE.log("{path}"),
    wildcard_constraints:
        path=targets.JOB_FILES,
    localrule: True
    run:
        EDGE.deliver(input[0], log[0])
