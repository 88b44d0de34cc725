"""All observations of a run: the chosen source, then the user's files on top."""

from pathlib import Path

import numpy as np
import pandas as pd

from erpt.config.catalogue import SeriesEntry
from erpt.config.data import DataSettings
from erpt.errors import InputError
from erpt.sources.demo import simulate
from erpt.sources.files.folder import read_folder
from erpt.sources.files.named import read_named
from erpt.sources.files.observations import SAME, SMALLEST_BREAK
from erpt.sources.tidy import tidy

KEY = ["series", "geo"]


def collect(settings: DataSettings, seed: int) -> pd.DataFrame:
    """A folder or the demo. Downloads need a results folder: see `erpt.sources.live.collect`."""
    if settings.data == "live":
        raise InputError("Only the workflow downloads. Here, use data=FOLDER or data=demo.")
    if settings.data == "demo":
        base = simulate(settings.catalogue, seed)
    else:
        named = [Path(file.path) for files in settings.files.values() for file in files]
        base = read_folder(Path(settings.data), settings.catalogue, named)
    own = own_files(settings)
    replaced = pd.MultiIndex.from_frame(base[KEY]).isin(pd.MultiIndex.from_frame(own[KEY]))
    return tidy([base[~replaced], own])


def own_files(settings: DataSettings) -> pd.DataFrame:
    """The observations of the files that the settings name."""
    catalogue = settings.catalogue
    own = tidy(
        read_named(series, file, catalogue)
        for series, files in settings.files.items()
        for file in files
    )
    return tidy(_joined(rows, catalogue[str(series)]) for (series, _), rows in own.groupby(KEY))


def _joined(rows: pd.DataFrame, entry: SeriesEntry) -> pd.DataFrame:
    """One series of one area, from any number of files. They must agree on values and base year."""
    label = "{} ({})".format(*rows[KEY].iloc[0])
    files = " and ".join(rows["source"].unique())
    first = rows.groupby("period")["value"].transform("first")
    if len(clashes := rows["period"][~np.isclose(rows["value"], first, rtol=SAME, atol=0)]):
        raise InputError(f"{files}: two different values for {label} in {clashes.iloc[0]}.")
    joined = rows.drop_duplicates("period")
    if entry.kind == "index" and len(joined) == len(rows):
        steps = np.abs(np.diff(np.log(joined["value"].to_numpy())))
        sources = joined["source"].to_numpy()
        joints = sources[1:] != sources[:-1]
        jumps = joints & (steps > max(2 * steps[~joints].max(initial=0), SMALLEST_BREAK))
        if jumps.any():
            period = joined["period"].iloc[jumps.argmax() + 1]
            raise InputError(f"{files}: {label} jumps in {period}. Are the base years different?")
    return joined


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
