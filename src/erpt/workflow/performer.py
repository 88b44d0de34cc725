"""Bringing steps up to date, such that none can pass for current unless it is."""

import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Literal, TypeVar

from erpt.digest import edited_modules
from erpt.workflow import layout
from erpt.workflow.batches import urgency
from erpt.workflow.files import remove
from erpt.workflow.ledger import Ledger
from erpt.workflow.plan import Job
from erpt.workflow.process import Call
from erpt.workflow.steps import Step
from erpt.workflow.store import Store
from erpt.workflow.workers import Failed, Workers

Outcome = Literal["current", "restored", "made"]

T = TypeVar("T")

MOST_PARTS = 4


class Performer:
    """With `delivers`, this process holds the folder's lock. Without, it only fills the store.

    The files of a job that ran on another machine may take `wait` seconds to show.
    """

    def __init__(
        self,
        steps: Mapping[str, Step],
        ledger: Ledger,
        workers: Workers,
        delivers: bool,
        wait: float = 0,
    ) -> None:
        self._steps, self._ledger, self._workers = steps, ledger, workers
        self._delivers, self._wait = delivers, wait
        self._store = Store(ledger.results, ledger.checksums)
        self._urgency = urgency(steps)
        self._turns: dict[str, threading.Lock] = defaultdict(threading.Lock)

    def perform(self, step: Step) -> Outcome:
        with self._turns[step.name]:
            if self._ledger.is_current(step):
                return "current"
            if step.job:
                return self._estimate(step, step.job)
            self.require(step.needs)
            self._make(step)
            return "made"

    def require(self, names: Iterable[str]) -> None:
        """Fail unless these steps are current, once a cluster's results have been delivered."""
        for step in (self._steps[name] for name in names):
            deadline = time.monotonic() + self._wait
            with self._turns[step.name]:
                while not (self._ledger.is_current(step) or self._restore(step)):
                    if step.job is None or time.monotonic() >= deadline:
                        raise Failed(_changed(f"The files or inputs of {step.name}"))
                    time.sleep(1)

    def forget(self, step: Step) -> None:
        self._ledger.forget(step)
        if step.job:
            self._store.forget(step.job)

    def _estimate(self, step: Step, job: Job) -> Outcome:
        fingerprint = self._ledger.fingerprint(step)
        known = self._store.has(job, fingerprint)
        if not known:
            with self._store.adding(job, fingerprint) as folder:
                arguments = (step.settings(), folder, fingerprint)
                log = layout.log(self._ledger.results, step.name)
                call = Call(job.name, step.function, arguments, log, job.engine.threads)
                self._workers.call(call, self._urgency[step.name], precious=True)
                self._check_unchanged(step, fingerprint)
        if self._delivers and not self._restore(step):
            raise Failed(_changed(f"The sample of {job.name}"))
        return "restored" if known else "made"

    def _restore(self, step: Step) -> bool:
        fingerprint = self._ledger.fingerprint(step)
        if step.job is None or not self._store.has(step.job, fingerprint):
            return False
        self._store.deliver(step.job, fingerprint)
        self._ledger.sign(step, fingerprint)
        return True

    def _make(self, step: Step) -> None:
        results, fingerprint = self._ledger.results, self._ledger.fingerprint(step)
        self._ledger.forget(step)
        for path in step.makes:
            remove(results / path)
        # One core is left for the page, which is written meanwhile.
        parts = max(1, min(self._workers.cores - 1, MOST_PARTS)) if step.divisible else 1

        def make(part: int) -> None:
            arguments = (step.settings(), *((part, parts) if step.divisible else ()))
            log = layout.log(results, f"{step.name}-{part}" if part else step.name)
            call = Call(step.name, step.function, arguments, log, large=step.large)
            self._workers.call(call, self._urgency[step.name])

        side_by_side(make, range(parts), parts)
        self._check_unchanged(step, fingerprint)
        self._ledger.sign(step, fingerprint)

    def _check_unchanged(self, step: Step, fingerprint: str) -> None:
        """Or the result of one thing would be filed under another."""
        if edited := edited_modules():
            raise Failed(_changed(f"The code of {edited[0]}"))
        if self._ledger.fingerprint(step) != fingerprint:
            raise Failed(_changed(f"The inputs of {step.name}"))


def side_by_side(work: Callable[[T], None], items: Iterable[T], most: int) -> None:
    """Does all the work that it can, then raises the first error."""
    with ThreadPoolExecutor(most) as threads:
        futures = [threads.submit(work, item) for item in items]
    for future in futures:
        future.result()


def _changed(what: str) -> str:
    return f"{what} changed during the run. Run it again."
