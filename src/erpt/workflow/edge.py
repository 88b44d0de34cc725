"""Where a run meets Snakemake. This is the one module that touches Snakemake's own objects.

Snakemake orders the batches, sends them to a cluster and tries them again. It does not judge what
is current, and it sees an empty marker in place of each batch's files: it would delete those before
a batch ran, and take any that existed for good.
"""

import atexit
import logging
import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.settings.enums import RerunTrigger

from erpt.config.load import folder_settings, read_yaml
from erpt.errors import InputError
from erpt.workflow import layout, slices
from erpt.workflow.batches import urgency
from erpt.workflow.options import settings_options
from erpt.workflow.plan import Job, load_plan
from erpt.workflow.run import Run
from erpt.workflow.summary import naming_the_old_report
from erpt.workflow.targets import NOT_MADE, step_making
from erpt.workflow.terminal import hush_snakemake
from erpt.workflow.workers import usable_cores


class Edge:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        with _exit_on_bad_input():
            layers = folder_settings(), _all_settings(workflow)
            with naming_the_old_report(*layers):
                self.plan = load_plan(*layers)
                if self.plan.settings.vintage:
                    slices.live(self.plan)  # refuses a vintage that is not there
        self._run = Run(self.plan)
        self._urgency = urgency(self._run.steps)
        self._is_due = cache(self._run.is_due)
        self._folder = Path.cwd()
        self._begun = self._interrupted = False
        atexit.register(self._close)

    # For the rules' directives. A batch's name may hold wildcards.

    def marker(self, batch: str) -> Path:
        return layout.marker(self.plan.results, batch)

    def log(self, batch: str) -> Path:
        return layout.log(self.plan.results, f"rules/{batch}")

    def needs(self, pattern: str) -> Callable[[Any], list[Path]]:
        """The inputs of a batch. Asking for them also has Snakemake run it, if it is due."""

        def inputs(wildcards: Any) -> list[Path]:
            batch = pattern.format(**wildcards)
            self._adjust_snakemake()
            with _exit_on_bad_input():
                if self._workflow.is_main_process and self._must_run(batch):
                    self._workflow.dag.forcefiles.add(str(self.marker(batch)))
            needs = (need for step in self._run.members(batch) for need in step.needs)
            return [*map(self.marker, dict.fromkeys(self._run.batch_of[need] for need in needs))]

        return inputs

    def unless_all(self, batch: str) -> Callable[[Any], list[Path]]:
        """An input that need not be waited for where the target `all` asks for it anyway."""

        def inputs(wildcards: Any) -> list[Path]:
            targets = self._workflow.dag_settings.targets
            return [self.marker(batch)] if targets and "all" not in targets else []

        return inputs

    def maker(self, wildcards: Any) -> Path:
        """The input of a result that is asked for by its path."""
        with _exit_on_bad_input():
            return self.marker(step_making(Path(wildcards.path), self._run.steps))

    def priority(self, prefix: str) -> int:
        return max((u for name, u in self._urgency.items() if name.startswith(prefix)), default=0)

    def threads(self, on_a_cluster: int = 1) -> Callable[[Any], int]:
        """Here, batches share the workers: Snakemake is to start as many as there are workers."""

        def count(wildcards: Any) -> int:
            if not (self._workflow.is_main_process and self._workflow.local_exec):
                return on_a_cluster
            return max(1, (self._workflow.resource_settings.cores or 1) // usable_cores())

        return count

    def resource(self, pattern: str, of: Callable[[list[Job], int], int]) -> Callable[..., int]:
        def amount(wildcards: Any, attempt: int) -> int:
            steps = self._run.members(pattern.format(**wildcards))
            return of([step.job for step in steps if step.job], attempt)

        return amount

    # For the rules' bodies and the hooks.

    def begin(self) -> None:
        workflow = self._workflow
        if not workflow.is_main_process:
            return
        if workflow.touch:
            sys.exit("erpt: Some results are out of date, and --touch cannot make them current.")
        execution, resources = workflow.execution_settings, workflow.resource_settings
        cores = resources.cores if workflow.local_exec else resources.local_cores
        wait = 0 if workflow.local_exec else execution.latency_wait
        self._run.keeps_going = execution.keep_going or execution.retries > 0
        self._run.wanted = self._batches(workflow.dag.jobs)
        due = self._batches(workflow.dag.needrun_jobs())
        with _exit_on_bad_input():
            self._run.begin(min(cores, usable_cores()), due, self._forced_by_the_user(), wait)
        self._begun = True
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._interrupt)
        if not workflow.local_exec:
            self._cancel_when_interrupted(workflow.scheduler)

    def perform(self, marker: str, log: str, threads: int) -> None:
        if not self._workflow.is_main_process:
            self._run.begin_on_a_node(min(threads, usable_cores()))
        self._check(self._run.perform(self._batch(marker)), log)

    def deliver(self, marker: str, log: str) -> None:
        self._check(self._run.require([self._batch(marker)]), log)

    def succeed(self) -> None:
        if self._begun and not self._run.finish():
            sys.exit(1)

    def fail(self) -> None:
        """A job on a cluster has left its cause in its log."""
        self._run.stop()
        for job in self._workflow.scheduler.failed:
            for log in filter(Path.is_file, map(Path, job.log)):
                self._run.causes |= dict.fromkeys(filter(None, log.read_text().split("\n\n")))
            if "path" in job.wildcards_dict and not self._run.causes:
                self._run.causes[NOT_MADE.format(job.wildcards_dict["path"])] = None

    def _check(self, went_well: bool, log: str) -> None:
        if not went_well:
            Path(log).write_text("\n\n".join(list(self._run.causes)))
            if self._begun and not self._run.keeps_going:
                hush_snakemake(logging.CRITICAL)
            raise WorkflowError(f"The cause is in {log}.")

    def _interrupt(self, *_: object) -> None:
        """Local batches then fail by themselves. To raise here can leave a lock held, and hang."""
        self._interrupted = True
        hush_snakemake(logging.CRITICAL)
        self._run.stop()

    def _cancel_when_interrupted(self, scheduler: Any) -> None:
        """Have the scheduler cancel the cluster's jobs, from where it waits and holds no lock."""
        wait, executor = scheduler._open_jobs.acquire, scheduler._executor

        def wait_or_cancel() -> None:
            while not self._interrupted:
                if wait(timeout=0.2):
                    return
            # It misses the jobs that are being submitted or asked after, and lists them later.
            atexit.register(lambda: executor.cancel_jobs(executor.active_jobs))
            signal.signal(signal.SIGINT, signal.default_int_handler)  # its shutdown can be slow
            raise KeyboardInterrupt

        scheduler._open_jobs.acquire = wait_or_cancel

    def _close(self) -> None:
        workflow = self._workflow
        with suppress(OSError):
            os.chdir(self._folder)  # Snakemake has left its --directory by now
        if self._begun:
            self._run.close(nothing_was_due=False, interrupted=self._interrupted)
        elif workflow.scheduler and workflow.is_main_process:
            self._run.wanted = self._batches(workflow.dag.jobs)
            if workflow.dryrun:
                self._run.foretell(self._forced_by_the_user())
            elif not len(workflow.dag):
                self._run.close(nothing_was_due=True, interrupted=False)

    def _adjust_snakemake(self) -> None:
        """Here and not in a profile, which a user's own would replace."""
        self._workflow.dag_settings.rerun_triggers = {RerunTrigger.MTIME}  # the receipts judge
        if execution := self._workflow.execution_settings:
            execution.use_threads = True  # or each batch would start a Snakemake of its own
            execution.no_hooks = False  # they take the lock and check the results
            if self._workflow.local_exec:  # the limit's timers pile up, and keep a core busy
                self._workflow.scheduling_settings.max_jobs_per_timespan = None

    def _must_run(self, batch: str) -> bool:
        names = (step.name for step in self._run.members(batch))
        return not self._forced_by_path.isdisjoint(names) or self._is_due(batch)

    @cached_property
    def _forced_by_path(self) -> set[str]:
        """Snakemake would repeat only the empty rule that stands for such a path."""
        asked, results = self._workflow.dag_settings, self.plan.results
        named = {*asked.forcerun, *(asked.targets if asked.forcetargets else ())}
        paths = (name for name in named if not self._workflow.is_rule(name))
        return {step_making(Path(os.path.relpath(p, results)), self._run.steps) for p in paths}

    def _forced_by_the_user(self) -> set[str]:
        dag = self._workflow.dag
        return self._forced_by_path | self._batches(j for j in dag.jobs if j.rule in dag.forcerules)

    def _batches(self, jobs: Iterable[Any]) -> set[str]:
        return {self._batch(done) for job in jobs if (done := job.output.get("done"))}

    def _batch(self, marker: str) -> str:
        return Path(marker).relative_to(self.marker("any").parent).with_suffix("").as_posix()


@contextmanager
def _exit_on_bad_input() -> Iterator[None]:
    """Exit with the message alone, and no traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"erpt: {error}")


def _all_settings(workflow: Any) -> dict[str, Any]:
    """Snakemake keeps only the last `--config` option, and the last `--configfile`."""
    from snakemake.cli import parse_config

    kept, given = workflow.config_settings, settings_options(sys.argv[1:])
    pairs, files = list(kept.config_args or ()), list(kept.configfiles)
    if pairs and given.config[-len(pairs) :] == pairs:
        pairs = given.config
    if len(given.configfile) > len(files) > 0:
        files = given.configfile
    for file in files:
        read_yaml(file)  # refuses what Snakemake's reader lets pass, such as a repeated key
    if (pairs, files) != (list(kept.config_args or ()), list(kept.configfiles)):
        workflow.config_settings = type(kept)(parse_config(pairs), files, pairs)
        workflow.config.update(workflow.config_settings.overwrite_config)
    return dict(workflow.config)
