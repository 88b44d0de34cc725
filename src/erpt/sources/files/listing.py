"""Which files of a data folder count. Every Snakemake start imports this, so it is light."""

from collections.abc import Iterator
from pathlib import Path

SETTINGS_SUFFIXES = (".yaml", ".yml")
# A folder with one of these holds the results of some run, or a Python environment.
NOT_DATA = (".lock", "logs/series.log", "pyvenv.cfg", "conda-meta")


def is_clutter(name: str) -> bool:
    """What systems and people leave beside data: hidden and lock files, a README."""
    starts = (".", "~$", "__macosx", "readme", "license", "licence", "thumbs.db", "desktop.ini")
    return name.casefold().startswith(starts)


def folder_files(folder: Path, results: Path | None = None) -> list[Path]:
    """Sorted, subfolders included; without clutter, settings files and folders of results."""
    return list(_below(folder, results and results.resolve()))


def _below(folder: Path, results: Path | None) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if is_clutter(path.name):
            continue
        if not path.is_dir():
            if path.suffix.lower() not in SETTINGS_SUFFIXES:
                yield path
        elif not (path.is_symlink() or path.resolve() == results or _is_not_data(path)):
            yield from _below(path, results)


def _is_not_data(folder: Path) -> bool:
    return any((folder / mark).exists() for mark in NOT_DATA)
