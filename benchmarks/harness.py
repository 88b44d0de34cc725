"""What every benchmark shares."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Measurement:
    peer: str
    ours: float
    theirs: float
    unit: str


class Unavailable(Exception):
    """The peer is not to be had here."""


def cpu_seconds(work: Callable[[], T]) -> tuple[T, float]:
    """The result of `work` and its processor time, which other load hardly changes."""
    start = time.process_time()
    return work(), time.process_time() - start
