"""How large a file may be. A small one can stand for a vast grid, so it is counted beforehand."""

import zipfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from erpt.errors import InputError
from erpt.sources.files.sheet import Cell

LIMITS = {
    "bytes": 100_000_000,
    "cells": 20_000_000,
    "rows": 2_000_000,
    "blanks": 2_000_000,
    "parts": 2_000,
}
UNITS = {"blanks": "formatted but empty cells", "parts": "files in an archive"}


class Budget:
    """What one file has used, over all its sheets and members."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._spent: Counter[str] = Counter()

    def spend(self, **amounts: int) -> None:
        self._spent.update(amounts)
        for unit in amounts:
            self.check(unit, self._spent[unit])

    def check(self, unit: str, amount: int) -> None:
        if amount > LIMITS[unit]:
            raise InputError(
                f"{self._path}: the file, or what it unpacks to, is over the limit of "
                f"{LIMITS[unit]:,} {UNITS.get(unit, unit)}. Save only the series you need."
            )

    def unpack(self, archive: zipfile.ZipFile) -> None:
        members = archive.infolist()
        self.spend(parts=len(members), bytes=sum(member.file_size for member in members))

    def kept(self, rows: Iterable[list[Cell]]) -> list[list[Cell]]:
        """Rows of a source that cannot be counted beforehand."""
        kept = []
        for row in rows:
            self.spend(rows=1, cells=len(row))
            kept.append(row if row.count("") < len(row) else [])
        return kept
