"""The series of a live run: a vintage, with the user's files on top."""

import logging
from pathlib import Path

import pandas as pd

from erpt.config.data import DataSettings
from erpt.sources.collect import inventory, own_files
from erpt.sources.live.assemble import Downloaded, Wanted
from erpt.sources.live.downloads import read
from erpt.sources.live.messages import remarks
from erpt.sources.tidy import tidy

log = logging.getLogger(__name__)


def to_download(settings: DataSettings, needed: Wanted) -> Wanted:
    """What is needed, less the series and areas that the user's files supply."""
    return _without(needed, own_files(settings))


def collect_live(
    raw: Path, vintage: str, settings: DataSettings, needed: Wanted
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The observations and their inventory, which also has a row for each series not available."""
    own = own_files(settings)
    items = read(raw, vintage, settings, _without(needed, own))
    log.info("Using the vintage %s.", vintage)
    for line in remarks(items):
        log.warning("%s", line)
    observations = tidy([own, *(item.observations() for item in items)])
    return observations, _inventory(observations, settings, items, vintage)


def _without(needed: Wanted, own: pd.DataFrame) -> Wanted:
    supplied = set(zip(own["series"], own["geo"], strict=True))
    return {name: [g for g in areas if (name, g) not in supplied] for name, areas in needed.items()}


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
        notes = [item.remark]
        if item.found and not vintage.startswith(day := f"{item.found.retrieved:%Y-%m-%d}"):
            notes.append(f"downloaded on {day}")
        row.update(vintage=vintage, stale=item.stale, note="; ".join(filter(None, notes)))
    return pd.DataFrame([rows[key] for key in sorted(rows)], columns=present.columns)
