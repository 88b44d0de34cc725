from erpt.sources.live.vintage_names import LATEST, MANIFEST, RAW, REFRESHED, pinned

LIVE = PLAN.settings.data == "live"

# The file that names the vintage to run on. A pinned run leaves `download` out of the DAG.
VINTAGE = RESULTS / RAW / LATEST
if PLAN.settings.vintage:
    with exit_on_bad_input():
        VINTAGE = RESULTS / RAW / pinned(RESULTS / RAW, PLAN.settings.vintage) / MANIFEST


# Asks only for what no vintage has an answer to. The vintages themselves are not outputs, so
# Snakemake never deletes one. Not update(): a restored output would pass a failure off as done.
rule download:
    input:
        records=RECORDS_BEGUN,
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
        settings=lambda wildcards: slices.live(PLAN),
    script:
        "../scripts/download.py"


rule series:
    input:
        records=RECORDS_BEGUN,
        vintage=VINTAGE if LIVE else [],
    output:
        observations=layout.observations(RESULTS),
        inventory=layout.inventory(RESULTS),
    log:
        LOGS / "series.log",
    localrule: True
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        settings=lambda wildcards: slices.live(PLAN) if LIVE else slices.series(PLAN),
    script:
        "../scripts/live_series.py" if LIVE else "../scripts/series.py"
