"""A data folder: every file in it, placed in the catalogue by what it says of itself."""

import difflib
import logging
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from erpt.config.catalogue import Catalogue
from erpt.config.files import FileSource
from erpt.errors import InputError
from erpt.notes import announce
from erpt.sources.files.layout.tables import NoTable, read_columns
from erpt.sources.files.listing import folder_files
from erpt.sources.files.meaning.identity import (
    Identity,
    best_ranked,
    file_name_says,
    identify,
    titles,
)
from erpt.sources.files.values.collected import Collected

DATA_SUFFIXES = (
    ".csv",
    ".tsv",
    ".txt",
    ".tab",
    ".dat",
    ".parquet",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".dta",
    ".xml",
    ".json",
    ".gz",
    ".zip",
)
# Data that we do not read. To pass it over would leave its series missing for no visible reason.
REFUSED_SUFFIXES = (".ods", ".xlsb", ".sav", ".rds", ".mat", ".wf1")
NAME_IT = "name the file under `files` in the settings, as `erpt inspect` shows"

log = logging.getLogger(__name__)


def read_folder(
    folder: Path, catalogue: Catalogue, named: Iterable[Path] = (), results: Path | None = None
) -> pd.DataFrame:
    """The folder and its subfolders in the shape of `erpt.sources.tidy`.

    `named` are the files that the settings name: they are read for those series only, not here.
    """
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such data folder.")
    elsewhere = {path.resolve() for path in named}
    paths = _data_files(folder, results)
    collected = Collected()
    for path in paths:
        if path.resolve() in elsewhere:
            log.warning("%s: read only for the series that `files` names it for.", path)
            continue
        try:
            placed = _placed(path, catalogue)
        except InputError as error:
            # Notes and the files of other programs have these endings too.
            if isinstance(error, NoTable) and path.suffix.lower() in (".txt", ".json"):
                log.warning("%s It is taken for notes.", error)
            elif path.suffix.lower() == ".json":
                announce(f"{error} The file is passed over.", "absence")
            else:
                raise
            continue
        for (series, _), group in best_ranked(placed).items():
            for identity in group:
                collected.add(identity, series, catalogue[series], FileSource(path=str(path)))
    observations = collected.frame()
    if observations.empty and not elsewhere:
        raise InputError(
            f"{folder}: no data in this folder. It takes CSV, Excel, parquet and Stata files."
        )
    return observations


def _data_files(folder: Path, results: Path | None) -> list[Path]:
    paths = []
    for path in folder_files(folder, results):
        if path.suffix.lower() in REFUSED_SUFFIXES:
            raise InputError(f"{path}: this format is not read. Save it as CSV, or move it away.")
        if path.suffix.lower() in DATA_SUFFIXES:
            paths.append(path)
        else:
            log.warning("%s: not read, as its name is not that of a data file.", path)
    return paths


def _placed(path: Path, catalogue: Catalogue) -> list[Identity]:
    columns = read_columns(path)
    found = [completed(identity, catalogue) for identity in identify(columns, catalogue)]
    placed = [one for one in found if _is_placed(one)]
    others = [one for one in found if not _is_placed(one)]
    for identity in others:
        if not (identity.published and placed):
            raise identity.column.sheet.error(identity.column.rows[0], _why(identity, catalogue))
    if others:
        log.warning("%s: not read, as the catalogue has no place for %s.", path, titles(others))
    return placed


def _is_placed(identity: Identity) -> bool:
    doubtful = identity.needs_conversion or (identity.published and identity.unexplained)
    return bool(identity.series and identity.geo and not doubtful)


def completed(identity: Identity, catalogue: Catalogue) -> Identity:
    """The file's name, or a series' only area, supplies what the table leaves unsaid."""
    if identity.unexplained or identity.published or (identity.series and identity.geo):
        return replace(identity, geo=identity.geo or identity.area_above)
    named_series, named_geo = file_name_says(identity.column, catalogue)
    series = identity.series or named_series
    areas = catalogue[series].areas if series else ()
    geo = identity.area_as(catalogue[series]) if series else identity.geo or identity.area_above
    geo = geo or (areas[0] if len(areas) == 1 else named_geo)
    return replace(identity, series=series, geo=geo)


def _why(identity: Identity, catalogue: Catalogue) -> str:
    title, unknown = identity.column.title, identity.unexplained
    if identity.needs_conversion:
        return f"{title!r} is only an ingredient of {identity.series}. Supply the converted series."
    if identity.published:
        return f"{title!r} matches no key in the catalogue. To use it, {NAME_IT}."
    if unknown and unknown == identity.column.labels.get("geo"):
        return (
            f"{unknown!r} is not a known area. Use a code (DE, BRA, EA) or an English name, "
            "or add it to the series' `areas` in the catalogue."
        )
    if unknown:
        close = difflib.get_close_matches(unknown.lower(), catalogue, 1)
        return (
            f"{unknown!r} is not a series of the catalogue or an area"
            f"{f' (did you mean {close[0]}?)' if close else ''}. Rename it, add it under "
            f"`catalogue`, or {NAME_IT}. The series are: {', '.join(catalogue)}."
        )
    return (
        f"nothing says which {'area' if identity.series else 'series'} {title!r} is. "
        f"Call the column or the file something like `hicp_DE`, or {NAME_IT}."
    )
