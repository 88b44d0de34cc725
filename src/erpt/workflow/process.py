"""The process around a job: its log, its start-up, and how bad input ends it."""

import gc
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from erpt.errors import InputError


@contextmanager
def exit_on_bad_input() -> Iterator[None]:
    """Exit with the message alone, and no traceback."""
    try:
        yield
    except InputError as error:
        sys.exit(f"erpt: {error}")


@contextmanager
def job_process(log_path: str) -> Iterator[None]:
    """Send the package's messages, all warnings and any failure to `log_path`.

    Import the job's code inside the block. Collecting garbage among the libraries' objects, while
    they load and again at exit, would otherwise cost each job a second.
    """
    gc.set_threshold(100_000)
    logging.basicConfig(
        filename=log_path, filemode="w", format="%(asctime)s %(message)s", force=True
    )
    logging.captureWarnings(True)
    log = logging.getLogger("erpt")
    log.setLevel(logging.INFO)
    with exit_on_bad_input():
        try:
            yield
        except Exception as error:
            log.error("%s", error, exc_info=not isinstance(error, InputError))
            raise
    gc.freeze()
