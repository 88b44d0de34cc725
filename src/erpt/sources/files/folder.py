"""A data folder: every file in it, as tidy series."""

from pathlib import Path

import pandas as pd

from erpt.config.catalogue import Catalogue
from erpt.errors import InputError
from erpt.sources.tidy import tidy


def read_folder(folder: Path, catalogue: Catalogue) -> pd.DataFrame:
    files = sorted(path for path in folder.glob("*") if path.suffix in (".csv", ".parquet"))
    if not files:
        raise InputError(f"{folder}: no data files in this folder.")
    return tidy(read_table(path, catalogue) for path in files)


def read_table(path: Path, catalogue: Catalogue) -> pd.DataFrame:
    table = pd.read_parquet(path) if path.suffix == ".parquet" else pd.read_csv(path)
    if unknown := set(table["series"]) - set(catalogue):
        raise InputError(f"{path}: not in the catalogue: {', '.join(sorted(unknown))}.")
    adjusted = table["series"].map({name: entry.adjusted for name, entry in catalogue.items()})
    return table.assign(flag="", adjusted=adjusted, source=path.name)
