"""Things that can be made again, kept between runs.

A file that is damaged, or cannot be read or written, costs making it again and nothing else.
"""

import hashlib
import tempfile
import uuid
from contextlib import suppress
from pathlib import Path

import platformdirs


def cache_home() -> Path:
    """The user's cache folder if it can be written, else one in the working folder."""
    folder = platformdirs.user_cache_path()
    try:
        (folder / "erpt").mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder / "erpt").close()
    except OSError:
        return Path(".snakemake/cache").resolve()
    return folder


def remember(file: Path, content: bytes) -> None:
    partial = file.with_suffix(f".{uuid.uuid4().hex}")
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(_checksum(content) + b"\n" + content)
        partial.replace(file)


def recall(file: Path) -> bytes | None:
    try:
        checksum, _, content = file.read_bytes().partition(b"\n")
    except OSError:
        return None
    return content if checksum == _checksum(content) else None


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
