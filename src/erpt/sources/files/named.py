"""Files that the settings name for one series."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from erpt.config.catalogue import Catalogue
from erpt.config.files import FileSource
from erpt.sources.files.layout.tables import read_columns
from erpt.sources.files.meaning.choice import choose
from erpt.sources.files.meaning.identity import identify
from erpt.sources.files.values.collected import Collected


def read_named(
    series: str, sources: FileSource | Sequence[FileSource], catalogue: Catalogue
) -> pd.DataFrame:
    """`series` for each area that the files hold, in the shape of `erpt.sources.tidy`."""
    collected = Collected()
    for source in [sources] if isinstance(sources, FileSource) else sources:
        found = identify(read_columns(Path(source.path), source.sheet), catalogue)
        for identity in choose(found, series, source, catalogue):
            collected.add(identity, series, catalogue[series], source)
    return collected.frame()
