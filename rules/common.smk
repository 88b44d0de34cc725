from pathlib import Path

from erpt.config.load import folder_settings
from erpt.workflow import layout, slices
from erpt.workflow.lock import lock_until_exit
from erpt.workflow.plan import load_plan
from erpt.workflow.process import exit_on_bad_input
from erpt.workflow.resources import growing, job_memory_mb, job_minutes

with exit_on_bad_input():
    PLAN = load_plan(folder_settings(), config)
RESULTS = PLAN.results
LOGS = RESULTS / "logs"
MODELS = list(dict.fromkeys(job.model for job in PLAN.jobs.values()))

# Without its records in .snakemake, Snakemake takes any old result for current. This file goes
# with them, and comes back newer than every result.
RECORDS_BEGUN = Path(".snakemake/erpt-records-begun")
if not RECORDS_BEGUN.exists():
    RECORDS_BEGUN.parent.mkdir(exist_ok=True)
    RECORDS_BEGUN.touch()


wildcard_constraints:
    spec=r"\w+",
    unit=r"\w+",


onstart:
    with exit_on_bad_input():
        lock_until_exit(RESULTS)
