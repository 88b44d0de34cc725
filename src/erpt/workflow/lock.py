"""One run at a time in a results folder.

Snakemake's own lock outlives a killed run, which then cannot resume. The system releases this one.
"""

import errno
import fcntl
import os
import sys
from pathlib import Path

from erpt.errors import InputError


def lock_until_exit(results: Path) -> None:
    results.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(results / ".lock", os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EAGAIN):
            raise InputError(f"Another run is writing to {results}. Wait for it to end.") from None
        print(f"erpt: cannot lock {results} ({error}); start one run at a time.", file=sys.stderr)
