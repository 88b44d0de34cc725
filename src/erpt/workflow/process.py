"""A worker: a process that loads the libraries once, and then does one call after another."""

import ctypes
import gc
import logging
import os
import pkgutil
import signal
import sys
import time
import warnings
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from erpt.errors import InputError

PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class Call:
    label: str
    function: str
    arguments: tuple[Any, ...]
    log: Path
    threads: int = 1
    large: bool = False


def serve(descriptor: int, parent: int) -> None:
    """Answer each `Call` that comes with None, or with the cause of its failure."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    # Collecting garbage among the libraries' objects while they load would cost a second.
    gc.set_threshold(100_000)
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("erpt").setLevel(logging.INFO)
    logging.captureWarnings(True)
    with Connection(descriptor) as connection:
        while os.getppid() == parent:
            try:
                connection.send(_answer(connection.recv()))
            except (EOFError, ConnectionError):
                break


def _answer(call: Call) -> str | None:
    os.environ["ERPT_THREADS"] = str(call.threads)
    start = time.process_time()
    if call.large:
        _make_room()
    try:
        call.log.parent.mkdir(parents=True, exist_ok=True)
        with call.log.open("w") as log:
            for stream in (sys.stdout, sys.stderr):
                stream.flush()
                os.dup2(log.fileno(), stream.fileno())
        with warnings.catch_warnings():  # or a warning would show in one job's log only
            pkgutil.resolve_name(call.function)(*call.arguments)
        logging.getLogger(__name__).info("%.2f s of processor time", time.process_time() - start)
    except InputError as error:
        logging.error("%s", error)
        return str(error)
    except Exception as error:
        logging.exception("%s", error)
        return f"{call.label} has failed with {type(error).__name__}: {error}. See {call.log}"
    return None


def _make_room() -> None:
    """Give back what earlier calls have freed, or the peak would be the sum of theirs and this."""
    gc.collect()
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):  # glibc has it
        trim(0)
