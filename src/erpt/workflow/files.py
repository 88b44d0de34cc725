"""Whole files: writing them, removing them, and their checksums. It loads no large library."""

import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from erpt.errors import InputError

FORMAT = 1


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that becomes `path` once the block has ended well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        remove(partial)


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def write_json(path: Path, facts: Mapping[str, Any]) -> None:
    with replacing(path) as partial:
        partial.write_text(json.dumps({"format": FORMAT, **facts}, indent=1) + "\n")


def read_json(path: Path) -> dict[str, Any]:
    return stamped(path, path.read_bytes())


def read_if_whole(path: Path) -> dict[str, Any]:
    """As `read_json`, but empty if the file is missing or damaged."""
    try:
        return read_json(path)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def stamped(path: Path, text: bytes) -> dict[str, Any]:
    """The facts in `text`, which is from `path`, if this version can read their format."""
    facts: dict[str, Any] = json.loads(text)
    if facts.pop("format") > FORMAT:
        raise InputError(f"{path} was written by a newer version of erpt. Upgrade to read it.")
    return facts


class Checksums:
    """Reads a file once for as long as it stays as it is."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, ...], str] = {}

    def of(self, root: Path, paths: Iterable[Path]) -> dict[str, str]:
        """For the files that exist of `paths`, which may be folders or patterns below `root`."""
        found: dict[str, str] = {}
        for path in paths:
            matches = [path]
            if "*" in path.parts:
                matches = [match.relative_to(root) for match in sorted(root.glob(str(path)))]
            for match in matches:
                self._add(found, f"{root}{os.sep}", str(match))
        return found

    def _add(self, found: dict[str, str], root: str, name: str) -> None:
        # With text for paths, as this is called for every file several times a run.
        try:
            with open(root + name, "rb", buffering=0) as file:  # noqa: PTH123
                stat = os.fstat(file.fileno())
                key = stat.st_dev, stat.st_ino, stat.st_size, stat.st_mtime_ns
                if key not in self._known:
                    self._known[key] = hashlib.file_digest(file, "sha256").hexdigest()
                found[name] = self._known[key]
        except IsADirectoryError:
            for entry in sorted(os.listdir(root + name)):  # noqa: PTH208
                if not entry.startswith("."):
                    self._add(found, root, f"{name}/{entry}")
        except (FileNotFoundError, NotADirectoryError):
            pass
