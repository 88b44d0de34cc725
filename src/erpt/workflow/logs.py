"""A job's log file."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from erpt.errors import InputError


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Send the package's messages and all warnings to `path`; end bad input without a traceback."""
    logging.basicConfig(filename=path, filemode="w", format="%(asctime)s %(message)s", force=True)
    logging.captureWarnings(True)
    log = logging.getLogger("erpt")
    log.setLevel(logging.INFO)
    try:
        yield
    except InputError as error:
        log.error("%s", error)
        sys.exit(f"\nerpt: {error}\n")
    except Exception:
        log.exception("Unexpected error")
        raise
