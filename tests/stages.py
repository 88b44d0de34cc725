"""The workflow's steps in this process, without Snakemake, workers or receipts."""

import pkgutil

from erpt.workflow import layout
from erpt.workflow.steps import steps_of

REPORT = ("figures", "report")


def estimate(plan):
    """Everything up to the merged tables."""
    for step in steps_of(plan).values():
        if step.name not in REPORT and not step.name.startswith("compile/"):
            call(plan, step)


def report(plan):
    """The figures and the report, after `estimate`."""
    for name in REPORT:
        call(plan, steps_of(plan)[name])


def call(plan, step):
    more = (0, 1) if step.divisible else ()
    if step.job:
        more = (layout.job_folder(plan.results, step.job.name), "")
    pkgutil.resolve_name(step.function)(step.settings(), *more)
