"""The checked observations of any number of columns and files."""

import logging
import math
import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from erpt.config.catalogue import SeriesEntry
from erpt.config.files import FileSource
from erpt.errors import InputError
from erpt.notes import announce
from erpt.sources.files.meaning.identity import Identity
from erpt.sources.files.meaning.wording import near_words, quoted_rise, says_adjusted, wider_words
from erpt.sources.files.sheet import Sheet
from erpt.sources.files.values import labelled, plausible
from erpt.sources.files.values.forms import as_levels
from erpt.sources.files.values.observations import (
    Observations,
    averaged,
    check_same,
    read_observations,
    refusal,
)
from erpt.sources.tidy import COLUMNS, tidy

SMALLEST_BREAK = 0.03  # in logs
LINK_TOLERANCE = 0.01  # how far the ratio of two bases may stray, as both are rounded
INTEREST_RATE = re.compile(r"(short|overnight|official)_rate|shadow_rate_\w+|awm_stn")
LINK = "With an overlap, `link: true` under `files` rescales the later file to the earlier."

log = logging.getLogger(__name__)


class Collected:
    """Those that overlap must agree."""

    def __init__(self) -> None:
        self._series: dict[tuple[str, str], Observations] = {}
        self._adjusted: dict[tuple[str, str], bool] = {}
        self._simulated: set[Sheet] = set()

    def add(self, identity: Identity, series: str, entry: SeriesEntry, options: FileSource) -> None:
        assert identity.geo is not None
        key, column = (series, identity.geo), identity.column
        label = "{} ({})".format(*key)
        new = checked_observations(identity, series, entry, options)
        adjusted = _is_adjusted(identity, series, entry, options)
        if self._adjusted.setdefault(key, adjusted) != adjusted:
            raise column.sheet.error(
                column.rows[0],
                f"{label} is given both with and without seasonal adjustment. Keep one, or set "
                "`adjusted` for the file that does not say.",
            )
        known = self._series.setdefault(key, {})
        if known and options.link:
            new = _linked(label, known, new)
        elif known and entry.kind == "index" and not (known.keys() & new.keys() or options.checked):
            _check_joint(label, known, new)
        advice = f"Are the base years different? {LINK}" if entry.kind == "index" else "Keep one."
        for when, observation in new.items():
            if known.setdefault(when, observation) is not observation:
                check_same(label, when, known[when], observation, advice)
        if column.labels.get("source") == "simulated":
            self._simulated.add(column.sheet)
        if identity.source and identity.source.note:
            log.warning(
                "%s: %s is a stand-in: %s.", column.sheet.place, label, identity.source.note
            )

    def frame(self) -> pd.DataFrame:
        rows = [
            (*key, str(when), seen.value, seen.flag, self._adjusted[key], self._source(seen.sheet))
            for key, observations in self._series.items()
            for when, seen in observations.items()
        ]
        return tidy([pd.DataFrame(rows, columns=list(COLUMNS))])

    def _source(self, sheet: Sheet) -> str:
        return "simulated" if sheet in self._simulated else sheet.path.name


def checked_observations(
    identity: Identity, series: str, entry: SeriesEntry, options: FileSource
) -> Observations:
    """A column as `series`, at its frequency. Doubts are announced, unless it is refused."""
    column, geo = identity.column, identity.geo or ""
    label = f"{series} ({geo})"
    given = read_observations(column, label, entry.frequency, options)
    plausible.check_codes(given)
    levels = as_levels(given, options)
    seen = averaged(levels, series, label, entry.frequency)
    is_index = entry.kind == "index"
    asked = is_index and options.holds == "levels" and not (options.levels or options.checked)

    def doubts() -> Iterator[str]:
        if asked:
            yield from labelled.check_form(series, column, given)
        if is_index:
            plausible.check_positive(series, levels)
        if options.checked:
            return
        yield from labelled.check_meaning(identity, series, entry, options)
        if is_index:
            plausible.check_units(label, levels)  # before a mean can hide the jump
            rise = entry.rise or quoted_rise(column, geo)
            yield from plausible.check_jumps(series, geo, rise, seen)
            yield from plausible.check_direction(series, geo, entry, seen)
        elif seen and INTEREST_RATE.fullmatch(series):
            yield from plausible.check_percent(seen)
        if asked and not options.invert:
            yield from plausible.check_shape(series, geo, entry, seen)

    if found := list(doubts()):
        announce(
            f"{column.sheet.place}, read as {label}: {' Also, '.join(found)} If the data is "
            "right, set `checked: true` for the file under `files`."
        )
    return seen


def _is_adjusted(identity: Identity, series: str, entry: SeriesEntry, options: FileSource) -> bool:
    column = identity.column
    if {identity.adjusted, options.adjusted} == {True, False} and not options.checked:
        raise InputError(
            f"{column.sheet.place}: the file says that {series} is "
            f"{'' if identity.adjusted else 'not '}seasonally adjusted; `adjusted` says "
            "otherwise. Leave it out, or confirm it with `checked: true`."
        )
    by_key = identity.source.adjusted if identity.source else None
    around = says_adjusted((*near_words(column), *wider_words(column)))
    said = (options.adjusted, identity.adjusted, by_key, around, entry.adjusted)
    return next(answer for answer in said if answer is not None)


def _linked(label: str, known: Observations, new: Observations) -> Observations:
    """The periods that `known` lacks, on its base."""
    first = next(iter(new.values()))
    ratios = [
        known[when].value / new[when].value for when in new if when in known and new[when].value
    ]
    if not ratios:
        raise refusal(
            first, f"`link` needs a period that this part of {label} shares with those before it."
        )
    ratio = float(np.mean(ratios))
    if np.ptp(ratios) > 2 * LINK_TOLERANCE * ratio:
        raise refusal(
            first,
            f"`link` needs one ratio between the parts of {label}, but it runs from "
            f"{min(ratios):.4g} to {max(ratios):.4g}. Shorten the overlap.",
        )
    return {when: o._replace(value=ratio * o.value) for when, o in new.items() if when not in known}


def _check_joint(label: str, known: Observations, new: Observations) -> None:
    """Pieces of an index that share no period might not share a base year either."""
    ordered = sorted((known | new).items())
    steps = [
        (abs(math.log(b.value / a.value)), (before in new) != (after in new), after, a, b)
        for (before, a), (after, b) in pairwise(ordered)
    ]
    usual = max((size for size, is_joint, *_ in steps if not is_joint), default=math.inf)
    for size, is_joint, when, a, b in steps:
        if is_joint and size > max(2 * usual, SMALLEST_BREAK):
            raise refusal(
                b,
                f"{label} jumps in {when} to {b.value:g} from {a.value:g} in {a.sheet.place}, "
                f"row {a.row + 1}. Do the two parts have different base years? {LINK} If the "
                "jump is true, set `checked: true` there.",
            )
