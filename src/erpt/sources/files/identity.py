"""Which series and area a column of a file holds, as far as the file says."""

import logging
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePath

from erpt.config.catalogue import Catalogue, Source
from erpt.sources.files.columns import Column
from erpt.sources.files.eurostat import code_of
from erpt.sources.files.names import Names
from erpt.sources.files.published import ecb_key, euro_area_rank, is_eurostat, recognise
from erpt.sources.files.sheet import slug

ADJUSTED_CODES = {
    **dict.fromkeys(("SA", "SCA", "Y", "S", "TRUE", "YES", "1"), True),
    **dict.fromkeys(("NSA", "CA", "N", "W", "C", "FALSE", "NO", "0"), False),
}
ECB_ADJUSTMENT_PART = {"HICP": 3, "ICP": 3, "STS": 3, "STBS": 3, "TRD": 3, "MNA": 2}
SAYS_UNADJUSTED = re.compile(r"(^|_)(nsa|unadjusted|(not|neither|non)_seasonally)(_|$)")
SAYS_ADJUSTED = re.compile(r"(^|_)(sc?a$|seasonally_(and_\w+_)?adjusted)")
LISTED_IN_A_MESSAGE = 8

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Identity:
    column: Column
    series: str | None
    geo: str | None
    adjusted: bool | None
    """What the file says, if anything."""
    published: bool = False
    """In a publisher's file, where series that we have no use for are to be expected."""
    unexplained: str = ""
    """A heading or label that is neither a series nor an area."""
    rank: tuple[int, ...] = ()
    source: Source | None = None

    @property
    def needs_conversion(self) -> bool:
        """The catalogue makes the series from this and others, as a deflator from values."""
        source = self.source
        return source is not None and bool(source.divide_by or source.multiply_by or source.add)


def identify(columns: list[Column], catalogue: Catalogue) -> list[Identity]:
    names = Names(catalogue)
    matches = [recognise(column, catalogue, names) for column in columns]
    # A user's table may well have one column that is headed by a FRED id.
    known = {
        column.sheet
        for column, match in zip(columns, matches, strict=True)
        if match and (match.source is None or match.source.provider != "fred")
    }
    identities = []
    for column, match in zip(columns, matches, strict=True):
        published = column.sheet in known or is_eurostat(column) or bool(ecb_key(column))
        if match:
            rank = (0, *match.rank, euro_area_rank(column))
            found = (match.series, match.geo, _adjusted(column))
            identities.append(Identity(column, *found, published, "", rank, match.source))
        else:
            identities.append(_by_names(column, names, published))
    return identities


def file_name_says(column: Column, catalogue: Catalogue) -> tuple[str | None, str | None]:
    name = column.sheet.path.name.removesuffix(".gz")
    return Names(catalogue).split(PurePath(name).stem) or (None, None)


def best_ranked(identities: Iterable[Identity]) -> dict[tuple[str, str], list[Identity]]:
    """By series and area. Of a file's base years, euro areas and so on, the catalogue's first."""
    groups: dict[tuple[str, str], list[Identity]] = {}
    for identity in identities:
        groups.setdefault((identity.series or "", identity.geo or ""), []).append(identity)
    for (series, geo), group in groups.items():
        best = min(identity.rank for identity in group)
        chosen = [one for one in group if one.rank == best or not one.published]
        if len(chosen) < len(group):
            column = chosen[0].column
            log.warning(
                "%s: %s (%s) is read from %s.", column.sheet.place, series, geo, column.title
            )
        groups[series, geo] = chosen
    return groups


def titles(identities: list[Identity]) -> str:
    several_sheets = len({identity.column.sheet for identity in identities}) > 1
    listed = [
        repr(one.column.title) + (f" in {one.column.sheet.name!r}" if several_sheets else "")
        for one in identities[:LISTED_IN_A_MESSAGE]
    ]
    more = len(identities) - len(listed)
    return ", ".join(listed) + (f" and {more} more" if more else "")


def _by_names(column: Column, names: Names, published: bool) -> Identity:
    """From the `series` and `geo` cells, then headings and other labels, then the sheet's name."""
    labels = column.labels
    series, geo = names.series(labels.get("series", "")), names.area(labels.get("geo", ""))
    unexplained = [
        labels[role]
        for role, found in (("series", series), ("geo", geo))
        if labels.get(role) and not found
    ]
    explained = [labels.get(role) for role in ("series", "geo", "s_adj")]
    for text in (column.heading, *column.identifiers):
        if not text or text in explained:
            continue
        said = names.split(re.sub(r"(?i)[\W_]+(nsa|sc?a)\W*$", "", text)) or names.split(text)
        # A provider's code such as NEER_EA20 only looks like a series and an area.
        if said is None or (published and text != column.heading):
            unexplained.append(text)
        else:
            series, geo = series or said[0], geo or said[1]
    geo = geo or next(filter(None, map(names.area, ecb_key(column)[2:4])), None)
    in_sheet_name = names.split(PurePath(column.sheet.name).stem) or (None, None)
    if not unexplained:
        series = series or in_sheet_name[0]
    geo = geo or (None if labels.get("geo") else in_sheet_name[1])
    rank = (1, euro_area_rank(column))
    first = unexplained[0] if unexplained else ""
    return Identity(column, series, geo, _adjusted(column), published, first, rank)


def _adjusted(column: Column) -> bool | None:
    key = ecb_key(column)
    if key and key[0] in ECB_ADJUSTMENT_PART:
        return ADJUSTED_CODES.get(key[ECB_ADJUSTMENT_PART[key[0]]])
    label = column.labels.get("s_adj", "")
    if (said := ADJUSTED_CODES.get(code_of(label).upper())) is not None:
        return said
    for words in map(slug, (label, column.heading, column.labels.get("title", ""))):
        if SAYS_UNADJUSTED.search(words):
            return False
        if SAYS_ADJUSTED.search(words):
            return True
    return None
