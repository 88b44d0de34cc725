"""A file that the settings name for one series."""

from pathlib import Path

import pandas as pd

from erpt.config.catalogue import Catalogue
from erpt.config.files import FileSource
from erpt.sources.files.folder import read_table
from erpt.sources.tidy import tidy


def read_named(series: str, source: FileSource, catalogue: Catalogue) -> pd.DataFrame:
    table = read_table(Path(source.path), catalogue)
    return tidy([table[table["series"] == series]])
