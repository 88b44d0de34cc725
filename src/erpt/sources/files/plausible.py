"""Refuse what cannot be an index or a price level: zero, negative, or a rate of change."""

import re
from collections.abc import Sequence

import numpy as np

from erpt.config.catalogue import SeriesEntry
from erpt.sources.files.columns import Column
from erpt.sources.files.numbers import Reading
from erpt.sources.files.sheet import BadCell

SAYS_CHANGE = re.compile(
    r"\b(rch_\w+|anr|yoy|qoq|y[/-]o?-?y|growth|inflation)\b|(\b|_)(pch\w*|pc1|pca|chg|ch1|cch|cca)\b"
    r"|_(yoy|mom|qoq|growth)\b|rate of change|percent(age)? change|%|previous \w+ ?= ?100",
    re.IGNORECASE,
)
MISSING_VALUE_CODES = {-99.0, -99.9, -99.99, -999.0, -999.9, -9999.0, -99999.0}
FEWEST_CHANGES = 8
# No price level below this falls so far, in logs, in so large a share of its periods.
# Commodity prices and exchange rates are allowed more.
SMALL = 25.0
STEADY_FALL, VOLATILE_FALL, SHARE_OF_PERIODS = 0.04, 0.20, 0.15
CONFIRM = "If it does hold levels, set `levels: true` for the file under `files`."


def check_values(series: str, entry: SeriesEntry, readings: Sequence[Reading]) -> None:
    for position, reading in enumerate(readings):
        if reading.value in MISSING_VALUE_CODES:
            raise BadCell(position, f"{reading.value:g} looks like a code for no value. Remove it.")
        if entry.kind == "index" and (reading.value <= 0 or reading.percent):
            shown = f"{reading.value:g}{'%' if reading.percent else ''}"
            raise BadCell(
                position,
                f"{series} is an index or price level and must be a positive number, not {shown}. "
                "Does the file hold rates of change, or use this for a missing value?",
            )


def check_labels(series: str, column: Column) -> None:
    said = (column.heading, *column.identifiers, *map(column.labels.get, ("unit", "title")))
    for text in said:
        if text and text.casefold() != series.casefold() and SAYS_CHANGE.search(text):
            raise BadCell(0, f"{text!r} says rates of change, but {series} needs levels. {CONFIRM}")


def check_movement(series: str, geo: str, entry: SeriesEntry, values: Sequence[float]) -> None:
    """`values` are positive and in order of time."""
    changes = np.diff(np.log(values))
    fall = VOLATILE_FALL if geo == "WORLD" or entry.rise else STEADY_FALL
    if len(changes) < FEWEST_CHANGES or np.median(values) >= SMALL:
        return
    if np.mean(changes < -fall) > SHARE_OF_PERIODS:
        raise BadCell(
            0,
            f"{series} ({geo}) needs levels, but these values, from {min(values):g} to "
            f"{max(values):g}, move like rates of change. {CONFIRM}",
        )
