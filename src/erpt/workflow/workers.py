"""The workers of a run: at most one for each core, started when they are first needed."""

import heapq
import itertools
import math
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import Pipe
from pathlib import Path

from erpt.paths import WORKFLOW
from erpt.workflow.process import Call

# The cores are taken already, and results must not depend on how a library divides its sums.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# Arrow's own allocator keeps what it has freed from all others.
ONE_HEAP = {"ARROW_DEFAULT_MEMORY_POOL": "system"}
CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


class Failed(Exception):
    """A step has failed. The text is its cause, for the user."""


class Cancelled(Exception):
    """A step was given up, because the run is ending."""


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    try:  # a container sees all of its host's
        allowed, period = map(int, CPU_QUOTA.read_text().split())
    except (OSError, ValueError):
        return cores or 1
    return min(cores or 1, math.ceil(allowed / period))


class Worker:
    def __init__(self, inherited: Sequence[int]) -> None:
        self._connection, theirs = Pipe()
        script = WORKFLOW / "scripts/work.py"
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, script, str(theirs.fileno()), str(os.getpid())],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno(), *inherited],
                env=os.environ | ONE_THREAD | ONE_HEAP,
            )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call(self, call: Call) -> str | None:
        try:
            self._connection.send(call)
            cause: str | None = self._connection.recv()
        except (EOFError, OSError):
            status = self._process.wait()
            how = signal.strsignal(-status) if status < 0 else f"status {status}"
            return f"The process of {call.label} has ended ({how}). Was the memory full?"
        return cause

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


class Workers:
    """`inherited` are descriptors that each worker holds for as long as it lives."""

    def __init__(self, cores: int, inherited: Sequence[int] = ()) -> None:
        self.cores = self._free = cores
        self._inherited = inherited
        self._idle: list[Worker] = []
        self._busy: dict[Worker, bool] = {}
        self._queue: list[tuple[int, int]] = []
        self._arrivals = itertools.count()
        self._halted = False
        self._change = threading.Condition()
        # A worker dies with the thread that started it, and inherits its deafness to Ctrl-C.
        deaf = (signal.SIG_BLOCK, [signal.SIGINT])
        self._starter = ThreadPoolExecutor(1, initializer=signal.pthread_sigmask, initargs=deaf)

    def call(self, call: Call, urgency: int, precious: bool = False) -> None:
        """Wait for a turn, then for the call. A `precious` one may finish after a failure."""
        call = replace(call, threads=min(call.threads, self.cores))
        worker = self._take(call.threads, urgency, precious)
        try:
            cause = worker.call(call)
        finally:
            with self._change:
                given_up = self._halted and not worker.alive
                del self._busy[worker]
                self._idle.append(worker)
                self._free += call.threads
                self._change.notify_all()
        if cause is not None:
            raise Cancelled if given_up else Failed(cause)

    def halt(self, at_once: bool) -> bool:
        """Start nothing more, and end the workers. Returns whether any precious call goes on."""
        with self._change:
            self._halted = True
            ending = [worker for worker, precious in self._busy.items() if at_once or not precious]
            for worker in (*self._idle, *ending):
                worker.kill()
            self._change.notify_all()
            return len(ending) < len(self._busy)

    def _take(self, threads: int, urgency: int, precious: bool) -> Worker:
        turn = (-urgency, next(self._arrivals))
        with self._change:
            heapq.heappush(self._queue, turn)
            # One free core is enough: to wait for all of a call's threads would leave some idle.
            self._change.wait_for(
                lambda: self._halted or (self._free > 0 and self._queue[0] == turn)
            )
            if self._halted:
                raise Cancelled
            heapq.heappop(self._queue)
            self._change.notify_all()
            self._idle = [worker for worker in self._idle if worker.alive]
            if not self._idle:
                self._idle.append(self._starter.submit(Worker, self._inherited).result())
            worker = self._idle.pop()
            self._busy[worker] = precious
            self._free -= threads
            return worker
