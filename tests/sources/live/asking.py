"""Short ways to download in a test."""

import json
from functools import cache

import pandas as pd

from erpt.config.load import load_settings
from erpt.periods import period_texts
from erpt.sources.live import downloads

HICP = "prc_hicp_minr/M.I25.TOTAL"
DOLLAR = "EXR/M.USD.EUR.SP00.A"
EURIBOR = "FM/M.U2.EUR.RT.MM.EURIBOR3MD_.HSTA"
OIL = "MCOILBRENTEU"


def defaults():
    return settings_with()


def settings_with(**changes):
    return _loaded(json.dumps(changes))


@cache
def _loaded(changes):
    return load_settings(json.loads(changes))


def download(raw, wanted, **changes):
    """By series and area, after a round trip through the raw folder."""
    settings = settings_with(**changes)
    vintage = downloads.complete(raw, settings, wanted)
    items = downloads.read(raw, vintage, settings, wanted)
    return {(item.series, item.geo): item for item in items}


def first_source_only(series):
    _, *later = defaults().catalogue[series].sources
    return {series: {"sources": dict.fromkeys(later)}}


def values(item):
    rows = item.observations()
    return dict(zip(rows["period"], rows["value"], strict=True))


def recent(*numbers, lag=1, frequency="M"):
    """Values that end `lag` periods before today's."""
    last = pd.Timestamp.now("UTC").tz_localize(None).to_period(frequency) - lag
    periods = period_texts(pd.period_range(end=last, periods=len(numbers)))
    return dict(zip(periods, numbers, strict=True))


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
