"""What a reader should know about a job or its data. The kind spares anyone reading the words."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, Self

Kind = Literal[
    "span",  # what set a sample's first or last period, and what is excluded
    "patch",  # a fill, a stand-in, an adjustment, or a variable or country that is dropped
    "doubt",  # the data may not be what it is taken for
    "absence",  # a series is stale or not published
    "outage",  # a provider failed, so the run is incomplete
    "caveat",  # about a model's result
]


class Note(str):
    """Text with a kind. Plain text counts as a caveat."""

    kind: Kind

    def __new__(cls, text: str, kind: Kind = "caveat") -> Self:
        note = super().__new__(cls, text)
        note.kind = kind
        return note


def kind_of(note: str) -> Kind:
    return note.kind if isinstance(note, Note) else "caveat"


_listeners: list[list[Note]] = []


def announce(text: str, kind: Kind = "doubt") -> None:
    """Tell the user something about the run's data: in the terminal and the report, or warn."""
    if not _listeners:
        warnings.warn(text, stacklevel=2)
    elif text not in _listeners[-1]:
        _listeners[-1].append(Note(text, kind))


@contextmanager
def announcements() -> Iterator[list[Note]]:
    """Collects what is announced inside the block, from any thread."""
    _listeners.append([])
    try:
        yield _listeners[-1]
    finally:
        _listeners.pop()
