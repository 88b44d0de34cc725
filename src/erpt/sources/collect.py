"""All observations of a run: the chosen source, then the user's files on top."""

from pathlib import Path

import pandas as pd

from erpt.config.data import DataSettings
from erpt.errors import InputError
from erpt.sources.demo import simulate
from erpt.sources.files.folder import read_folder
from erpt.sources.files.named import read_named
from erpt.sources.tidy import tidy


def collect(settings: DataSettings, seed: int) -> pd.DataFrame:
    if settings.data == "demo":
        observations = simulate(settings.catalogue, seed)
    elif settings.data == "live":
        raise InputError("Live data is not available. Use data=FOLDER or data=demo.")
    else:
        observations = read_folder(Path(settings.data), settings.catalogue)
    for series, files in settings.files.items():
        own = tidy(read_named(series, file, settings.catalogue) for file in files)
        replaced = (observations["series"] == series) & observations["geo"].isin(own["geo"])
        observations = tidy([observations[~replaced], own])
    return observations


def inventory(observations: pd.DataFrame, settings: DataSettings) -> pd.DataFrame:
    """One row for each series and area."""
    rows = observations.groupby(["series", "geo"], as_index=False).agg(
        source=("source", lambda sources: "; ".join(sources.unique())),
        start=("period", "min"),
        end=("period", "max"),
        adjusted=("adjusted", "all"),
        flags=("flag", lambda flags: "".join(sorted(set("".join(flags.unique()))))),
    )
    rows["title"] = [settings.catalogue[series].title for series in rows["series"]]
    rows = rows.assign(vintage="", stale=False, note="")
    columns = "series geo title source vintage start end adjusted flags stale note"
    return rows[columns.split()]
