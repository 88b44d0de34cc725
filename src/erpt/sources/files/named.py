"""A file that the settings name for one series."""

import logging
import re
from dataclasses import replace
from pathlib import Path

import pandas as pd

from erpt.config.catalogue import Catalogue
from erpt.config.files import FileSource
from erpt.errors import InputError
from erpt.sources.files.columns import Column
from erpt.sources.files.eurostat import code_of
from erpt.sources.files.identity import Identity, best_ranked, file_name_says, identify, titles
from erpt.sources.files.names import Names
from erpt.sources.files.observations import Collected
from erpt.sources.files.published import ecb_key
from erpt.sources.files.sheet import slug
from erpt.sources.files.tables import read_columns

log = logging.getLogger(__name__)


def read_named(series: str, source: FileSource, catalogue: Catalogue) -> pd.DataFrame:
    """`series` for each area that the file holds, in the shape of `erpt.sources.tidy`."""
    found = identify(read_columns(Path(source.path), source.sheet), catalogue)
    found = _of_column(found, source) if source.column else _of_series(found, series, source)
    found = _with_areas(found, series, source, catalogue)
    collected = Collected()
    for (_, geo), group in best_ranked(replace(one, series=series) for one in found).items():
        if len(group) > 1:
            raise InputError(
                f"{source.path}: several series could be {series} ({geo}): {titles(group)}. "
                "Choose one with `column` or `sheet`."
            )
        collected.add(group[0], catalogue[series], source)
    return collected.frame()


def _of_column(found: list[Identity], source: FileSource) -> list[Identity]:
    wanted = source.column or ""
    exact = [
        one for one in found if slug(wanted) in map(slug, (one.column.heading, one.column.title))
    ]
    chosen = exact or [one for one in found if _has_codes(one.column, wanted)]
    if not chosen:
        raise InputError(
            f"{source.path}: no column {wanted!r} with values. It has {titles(found)}."
        )
    return chosen


def _has_codes(column: Column, wanted: str) -> bool:
    labels = [column.heading, *column.labels.values()]
    said = set(map(slug, (*labels, *map(code_of, labels), *ecb_key(column))))
    return slug(wanted) in said or set(map(slug, re.split(r"[./]", wanted))) <= said


def _of_series(found: list[Identity], series: str, source: FileSource) -> list[Identity]:
    """The columns that say they are the series; else those that do not say they are another."""
    own = [one for one in found if one.series == series]
    unclaimed = [one for one in found if one.series is None]
    if usable := [one for one in own if not one.needs_conversion]:
        if unclaimed:
            log.warning("%s: not read for %s: %s.", source.path, series, titles(unclaimed))
        return usable
    if own:
        raise InputError(
            f"{source.path}: {titles(own)} is only an ingredient of {series}, which the catalogue "
            "converts with other series. Supply the converted series."
        )
    if not unclaimed or (len(unclaimed) < len(found) and unclaimed[0].unexplained):
        raise InputError(
            f"{source.path}: nothing in it is named {series}. It has {titles(found)}. "
            "Say which to read with `column`."
        )
    return unclaimed


def _with_areas(
    found: list[Identity], series: str, source: FileSource, catalogue: Catalogue
) -> list[Identity]:
    placed = [one for one in found if one.geo]
    foreign = [one for one in found if not one.geo and _names_an_area(one)]
    silent = [one for one in found if not one.geo and not _names_an_area(one)]
    if source.geo:
        geo = _area_asked_for(source, catalogue)
        chosen = [one for one in placed if one.geo == geo] or [
            replace(one, geo=geo) for one in silent
        ]
        if not chosen:
            raise InputError(f"{source.path}: nothing in it is for {geo}. It has {titles(found)}.")
        return chosen
    if not placed and not foreign:
        areas = catalogue[series].areas
        implied = areas[0] if len(areas) == 1 else file_name_says(found[0].column, catalogue)[1]
        if implied is None:
            choose = ", and `column`" if len(found) > 1 else ""
            raise InputError(
                f"{source.path}: it names no area for {titles(found)}. Set `geo`{choose}."
            )
        return [replace(one, geo=implied) for one in found]
    if others := foreign + silent:
        if not placed or not all(one.published for one in others):
            raise others[0].column.sheet.error(
                others[0].column.rows[0],
                f"no known area for {titles(others)}. Correct it, add the area to "
                f"`catalogue.{series}.areas`, or take one area with `geo`.",
            )
        log.warning("%s: not read, for areas we do not know: %s.", source.path, titles(others))
    return placed


def _names_an_area(identity: Identity) -> bool:
    """Like Eurostat's `TR`, or Krippner's `Japan SSR`."""
    return bool(identity.column.labels.get("geo")) or (
        identity.published and not identity.unexplained
    )


def _area_asked_for(source: FileSource, catalogue: Catalogue) -> str:
    geo = Names(catalogue).area(source.geo or "")
    if geo is None:
        raise InputError(
            f"{source.path}: `geo` is {source.geo!r}, which is not a known area. Use a code "
            "such as DE or EA, or add it to the series' `areas` in the catalogue."
        )
    return geo
