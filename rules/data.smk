from erpt.digest import code_digest
from erpt.sources.live.vintage_names import LATEST, MANIFEST, RAW, REFRESHED, pinned

LIVE = PLAN.settings.data == "live"


def live_slice():
    return slices.series(PLAN) | {
        "code": code_digest("erpt.sources.live.collect", "erpt.workflow.storage"),
        "raw": str(RESULTS / RAW),
        "needed": {series: list(areas) for series, areas in PLAN.needed.items()},
    }


def vintage_input():
    """A file that names the vintage to run on. A pinned run leaves `download` out of the DAG."""
    raw, pin = RESULTS / RAW, PLAN.settings.vintage
    if pin is not None:
        return {"vintage": raw / or_exit(lambda: pinned(raw, pin)) / MANIFEST}
    return {"vintage": raw / LATEST} if LIVE else {}


# Asks only for what no vintage has an answer to. The vintages themselves are not outputs, so
# Snakemake never deletes one. Not update(): a restored output would pass a failure off as done.
rule download:
    input:
        refreshed=list((RESULTS / RAW).glob(REFRESHED)),
    output:
        latest=RESULTS / RAW / LATEST,
    log:
        LOGS / "download.log",
    # First and alone: a failed run waits for its other jobs, and without a network it must not.
    priority: 1000
    localrule: True
    threads: 1024
    resources:
        mem_mb=growing(600),
        runtime=growing(60),
    params:
        settings=lambda wildcards: live_slice(),
    script:
        "../scripts/download.py"


rule series:
    input:
        **vintage_input(),
    output:
        observations=RESULTS / "series/observations.parquet",
        inventory=RESULTS / "series/inventory.csv",
    log:
        LOGS / "series.log",
    localrule: True
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        settings=lambda wildcards: live_slice() if LIVE else slices.series(PLAN),
    script:
        "../scripts/live_series.py" if LIVE else "../scripts/series.py"
