"""A job's log file, and how bad input ends a process."""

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
def logged(path: str) -> Iterator[None]:
    """Send the package's messages, all warnings and any failure to `path`."""
    logging.basicConfig(filename=path, filemode="w", format="%(asctime)s %(message)s", force=True)
    logging.captureWarnings(True)
    log = logging.getLogger("erpt")
    log.setLevel(logging.INFO)
    with exit_on_bad_input():
        try:
            yield
        except Exception as error:
            log.error("%s", error, exc_info=not isinstance(error, InputError))
            raise
