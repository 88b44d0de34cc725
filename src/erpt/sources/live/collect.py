"""The series of a live run: a vintage, with the user's files on top."""

import logging
from pathlib import Path

import pandas as pd

from erpt.config.data import DataSettings
from erpt.notes import announce
from erpt.sources.collect import inventory, own_files
from erpt.sources.condition import flag_notes
from erpt.sources.live.assemble import Downloaded, Wanted
from erpt.sources.live.downloads import NOT_HELD, read
from erpt.sources.live.messages import remarks
from erpt.sources.tidy import tidy

log = logging.getLogger(__name__)


def to_download(settings: DataSettings, needed: Wanted) -> Wanted:
    """What is needed, less the series and areas that the user's files supply."""
    return _without(needed, own_files(settings), settings)


def collect_live(
    raw: Path, vintage: str, settings: DataSettings, needed: Wanted
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The observations and their inventory, which also has a row for each series not available."""
    observations, items = live_observations(raw, vintage, settings, needed)
    log.info("Using the vintage %s.", vintage or "none")
    for line in remarks(items):
        log.warning("%s", line)
    lacking = dict.fromkeys(i.series for i in items if not i.found and NOT_HELD in i.remark)
    if settings.vintage and lacking:
        lack = f"The vintage {vintage} lacks, for some areas or all: {', '.join(lacking)}."
        announce(f"{lack} To download them, leave `vintage` unset.", "absence")
    return observations, _inventory(observations, settings, items, vintage)


def live_observations(
    raw: Path, vintage: str, settings: DataSettings, needed: Wanted
) -> tuple[pd.DataFrame, list[Downloaded]]:
    own = own_files(settings)
    items = read(raw, vintage, settings, _without(needed, own, settings))
    return tidy([own, *(item.observations() for item in items)]), items


def _without(needed: Wanted, own: pd.DataFrame, settings: DataSettings) -> Wanted:
    supplied = set(zip(own["series"], own["geo"], strict=True))
    return {
        name: [
            geo
            for geo in areas
            if not supplied & {(name, geo), (settings.catalogue[name].unless_file, geo)}
        ]
        for name, areas in needed.items()
    }


def _inventory(
    observations: pd.DataFrame, settings: DataSettings, items: list[Downloaded], vintage: str
) -> pd.DataFrame:
    present = inventory(observations, settings)
    rows = {(row["series"], row["geo"]): row for row in present.to_dict("records")}
    for item in items:
        title = settings.catalogue[item.series].title
        absent = dict.fromkeys(present, "") | {"source": "none", "adjusted": False}
        row = rows.setdefault((item.series, item.geo), absent)
        row.update(series=item.series, geo=item.geo, title=title)
        notes = [item.remark, *(flag_notes(item.observations()) if row["flags"] else ())]
        if item.found and not vintage.startswith(day := f"{item.found.retrieved:%Y-%m-%d}"):
            notes.append(f"downloaded on {day}")
        row.update(vintage=vintage, stale=item.stale, note="; ".join(filter(None, notes)))
    return pd.DataFrame([rows[key] for key in sorted(rows)], columns=present.columns)
