"""All observations of a run: the chosen source, then the user's files on top."""

from pathlib import Path

import pandas as pd

from erpt.config.data import DataSettings
from erpt.errors import InputError
from erpt.sources.condition import judged
from erpt.sources.demo import simulate
from erpt.sources.files.folder import read_folder
from erpt.sources.files.named import read_named
from erpt.sources.tidy import tidy

KEY = ["series", "geo"]


def collect(settings: DataSettings, seed: int, results: Path | None = None) -> pd.DataFrame:
    """A folder or the demo. Downloads need a results folder: see `erpt.sources.live.collect`."""
    if settings.data == "live":
        raise InputError("Only the workflow downloads. Here, use data=FOLDER or data=demo.")
    if settings.data == "demo":
        base = simulate(settings.catalogue, seed)
    else:
        named = [Path(file.path) for files in settings.files.values() for file in files]
        base = read_folder(Path(settings.data), settings.catalogue, named, results)
    own = own_files(settings)
    replaced = pd.MultiIndex.from_frame(base[KEY]).isin(pd.MultiIndex.from_frame(own[KEY]))
    return tidy([base[~replaced], own])


def own_files(settings: DataSettings) -> pd.DataFrame:
    """The observations of the files that the settings name."""
    files = settings.files.items()
    return tidy(read_named(series, sources, settings.catalogue) for series, sources in files)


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
    return judged(rows[columns.split()], observations)
