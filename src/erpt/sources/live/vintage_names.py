"""Which vintages a raw folder holds. Every Snakemake start may import this, so it is light."""

import re
from pathlib import Path

from erpt.errors import InputError

RAW = "raw"  # under the results folder
LATEST = "latest.json"  # names the vintage that an unpinned run uses
REFRESHED = "refreshed.json"  # names the last refresh, so that Snakemake sees a change
MANIFEST = "manifest.json"
NAME_FORMAT = "%Y-%m-%dT%H%M%SZ"


def vintage_names(raw: Path) -> list[str]:
    """Oldest first."""
    names = (folder.name for folder in raw.glob("*Z") if folder.is_dir())
    return sorted(name for name in names if re.fullmatch(r"\d{4}-\d\d-\d\dT\d{6}Z", name))


def pinned(raw: Path, vintage: str) -> str:
    """The name that the setting `vintage` means: a whole name, or a day's last vintage."""
    names = vintage_names(raw)
    matching = [name for name in names if vintage in (name, name.partition("T")[0])]
    if not matching:
        allowed = ", ".join(names) or f"none yet, since {raw} holds no download"
        raise InputError(f"vintage: got {vintage!r}; allowed: {allowed}.")
    return matching[-1]
