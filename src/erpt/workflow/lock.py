"""One run at a time in a results folder.

Snakemake's own lock outlives a killed run, which then cannot resume. The system releases this one,
once the run and every worker that inherited it have ended.
"""

import fcntl
import os
import sys
import time
from pathlib import Path

from erpt.errors import InputError

# The workers of a run that was killed take a moment to follow it.
PATIENCE_SECONDS = 1.0

_held: dict[Path, int] = {}


def lock_until_exit(results: Path) -> int:
    """The descriptor that holds the lock."""
    path = (results / ".lock").resolve()
    if path not in _held:
        try:
            results.mkdir(parents=True, exist_ok=True)
            descriptor = os.open(path, os.O_CREAT | os.O_RDWR, 0o666)
        except OSError as error:
            raise InputError(f"Cannot write to {results}: {error.strerror}.") from None
        _lock(descriptor, results)
        _held[path] = descriptor
    return _held[path]


def _lock(descriptor: int, results: Path) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        try:
            return fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            time.sleep(0.05)
        except OSError as error:
            print(f"erpt: cannot lock {results} ({error}); run one at a time.", file=sys.stderr)
            return None
    os.close(descriptor)
    raise InputError(f"Another run is writing to {results}. Wait for it to end.")
