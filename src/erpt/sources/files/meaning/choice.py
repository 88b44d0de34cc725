"""Of a file's series, those that an entry of `files` means."""

import logging
import re
from collections.abc import Callable
from dataclasses import replace

from erpt.config.catalogue import Catalogue
from erpt.config.files import FileSource
from erpt.errors import InputError
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.meaning import wording
from erpt.sources.files.meaning.eurostat import code_of
from erpt.sources.files.meaning.identity import Identity, best_ranked, file_name_says, titles
from erpt.sources.files.meaning.names import Names
from erpt.sources.files.meaning.published import ecb_key
from erpt.sources.files.sheet import slug

# Names that people use for one another.
KIN = (
    {"cpi", "hicp"},
    {"ppi", "ppi_total"},
    {"neer", "neer_broad"},
    {"reer", "reer_broad"},
)
FREQUENCIES = {
    "M": ("m", "month", "monthly"),
    "Q": ("q", "quarter", "quarterly"),
    "A": ("a", "y", "j", "year", "annual", "yearly"),
}

log = logging.getLogger(__name__)


def are_kin(series: str, other: str | None) -> bool:
    return series == other or {series, other} in KIN


def choose(
    found: list[Identity], series: str, source: FileSource, catalogue: Catalogue
) -> list[Identity]:
    """One for each area. Each keeps the series that the file calls it."""
    entry = catalogue[series]
    found = [replace(one, geo=one.area_as(entry)) for one in found]
    everything = found
    if source.column:
        found = of_column(found, source)
    if source.geo:
        found = _of_area(found, source, catalogue)
    if not source.column:
        found = _of_series(found, everything, series, source, catalogue)
    found = _with_areas(found, series, source, catalogue)
    chosen = []
    for (_, geo), group in best_ranked(found, series).items():
        stated = [_frequency(one.column) for one in group]
        if all(stated):
            best = entry.frequency if entry.frequency in stated else "M"
            group = [one for one in group if _frequency(one.column) == best] or group
        if (
            entry.kind == "index"
            and source.holds == "levels"
            and (source.column or group[0].series)
        ):
            group = [one for one in group if not _is_change(one.column)] or group
        if len(group) > 1:
            bases = {wording.bases(wording.near_words(one.column))[0] for one in group}
            raise InputError(
                f"{source.path}: several series could be {series} ({geo}): {titles(group)}. "
                + "Their base years differ. " * (len(bases - {None}) > 1)
                + "Choose one with `column` or `sheet`; `erpt inspect` shows how."
            )
        chosen += group
    return chosen


def of_column(found: list[Identity], source: FileSource) -> list[Identity]:
    """By the closest match that there is: to the letter, by the words, by some of its labels."""
    wanted = source.column or ""
    tests: tuple[Callable[[Column], bool], ...] = (
        lambda column: wanted in (column.heading, column.title),
        lambda column: slug(wanted) in map(slug, (column.heading, column.title)),
        lambda column: _has_labels(column, wanted, ()),
        lambda column: _has_labels(
            column, wanted, (*column.around, *column.titles, column.position)
        ),
    )
    for test in tests:
        if chosen := [one for one in found if test(one.column)]:
            return chosen
    raise InputError(f"{source.path}: no column {wanted!r} with values. It has {titles(found)}.")


def _has_labels(column: Column, wanted: str, further: tuple[str, ...]) -> bool:
    labels = [column.heading, *column.labels.values(), *column.identifiers, *further]
    labels += [text.partition(": ")[2] for text in further]
    said = set(map(slug, (*labels, *map(code_of, labels), *ecb_key(column))))
    spellings = ([wanted], wanted.split(" / "), re.split(r"[./]", wanted))
    return any(set(map(slug, parts)) <= said for parts in spellings)


def _of_area(found: list[Identity], source: FileSource, catalogue: Catalogue) -> list[Identity]:
    """Those for the area asked for, and those that name none."""
    geo = _area_asked_for(source, catalogue)
    chosen = [one for one in found if one.geo == geo or not (one.geo or _names_an_area(one))]
    if any(one.geo for one in found):  # then a place that we do not know is another area
        chosen = [one for one in chosen if one.geo or not one.column.labels.get("place")]
    if any(one.area_above == geo for one in chosen):  # the others stand outside its group
        chosen = [one for one in chosen if one.geo]
    if chosen or source.checked:
        return chosen or [replace(one, geo=geo) for one in found]
    raise InputError(
        f"{source.path}: nothing in it is for {geo}. It has {titles(found)}. Correct `geo` or "
        f"`column`; if the file is to stand for {geo} all the same, set `checked: true`."
    )


def _of_series(
    found: list[Identity],
    everything: list[Identity],
    series: str,
    source: FileSource,
    catalogue: Catalogue,
) -> list[Identity]:
    """The columns that say they are the series; else those that do not say they are another."""
    own = [one for one in found if one.series == series]
    own = own or [one for one in found if are_kin(series, one.series)]
    unclaimed = [one for one in found if _is_open(one, series, catalogue) and one not in own]
    if usable := [one for one in own if not one.needs_conversion]:
        if unclaimed:
            log.warning("%s: not read for %s: %s.", source.path, series, titles(unclaimed))
        return usable
    if own:
        raise InputError(
            f"{source.path}: {titles(own)} is only an ingredient of {series}, which the catalogue "
            "converts with other series. Supply the converted series."
        )
    claimed = any(not _is_open(one, series, catalogue) for one in everything)
    if not unclaimed or (claimed and (unclaimed[0].unexplained or unclaimed[0].series)):
        area = f" for {source.geo}" if len(found) < len(everything) else ""
        raise InputError(
            f"{source.path}: nothing in it is named {series}{area}. It has {titles(everything)}. "
            "Say which to read with `column`."
        )
    return unclaimed


def _is_open(identity: Identity, series: str, catalogue: Catalogue) -> bool:
    """Whether it may be `series`. A replaceable name such as `cpi` is also a common heading."""
    if identity.series is None:
        return True
    named, wanted = catalogue[identity.series], catalogue[series]
    alike = (named.kind, named.rise) == (wanted.kind, wanted.rise)
    return named.replaceable and (alike or not wanted.sources)


def _with_areas(
    found: list[Identity], series: str, source: FileSource, catalogue: Catalogue
) -> list[Identity]:
    placed = [one for one in found if one.geo]
    others = [one for one in found if not one.geo]
    if source.geo:
        geo = _area_asked_for(source, catalogue)
        fitting = [one for one in others if geo in one.mentioned or not one.mentioned]
        named = any(one.mentioned for one in fitting)
        return placed or [replace(one, geo=geo) for one in (fitting if named else others)]
    if not placed and not any(map(_names_an_area, others)):
        areas = catalogue[series].areas
        implied = areas[0] if len(areas) == 1 else file_name_says(found[0].column, catalogue)[1]
        if implied is None:
            choose = ", and `column`" if len(found) > 1 else ""
            raise InputError(
                f"{source.path}: it names no area for {titles(found)}. Set `geo`{choose}."
            )
        return [replace(one, geo=implied) for one in found]
    if others:
        if not placed or not all(one.published for one in others):
            raise others[0].column.sheet.error(
                others[0].column.rows[0],
                f"no known area for {titles(others)}. Correct it, add the area to "
                f"`catalogue.{series}.areas`, or take one area with `geo`.",
            )
        log.warning("%s: not read, for areas we do not know: %s.", source.path, titles(others))
    return placed


def _frequency(column: Column) -> str | None:
    """As a label or the sheet's name states it."""
    said = [text for name, text in column.labels.items() if name.startswith("freq")]
    said += [text for text in column.identifiers if text.isalpha() and len(text) > 3]
    words = {word for text in (*said, column.sheet.name) for word in slug(text).split("_")}
    return next((code for code, names in FREQUENCIES.items() if words.intersection(names)), None)


def _is_change(column: Column) -> bool:
    words = wording.near_words(column)
    return bool(wording.first_with(wording.PERHAPS_CHANGE, words) or wording.bases(words)[1])


def _names_an_area(identity: Identity) -> bool:
    """Like Eurostat's `EU27_2020`, or Krippner's `G4 SSR`."""
    return bool(identity.column.labels.get("geo")) or identity.rank[:1] == (0,)


def _area_asked_for(source: FileSource, catalogue: Catalogue) -> str:
    geo = Names(catalogue).area(source.geo or "")
    if geo is None:
        raise InputError(
            f"{source.path}: `geo` is {source.geo!r}, which is not a known area. Use a code "
            "such as DE or EA, or add it to the series' `areas` in the catalogue."
        )
    return geo
