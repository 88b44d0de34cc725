"""Which series and area a column of a file holds, as far as the file says."""

import logging
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import PurePath

from erpt.areas import NAMES
from erpt.config.catalogue import Catalogue, SeriesEntry, Source
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.meaning.eurostat import code_of
from erpt.sources.files.meaning.names import Names
from erpt.sources.files.meaning.published import ecb_key, euro_area_rank, is_eurostat, recognise
from erpt.sources.files.meaning.wording import UNIT, near_words, says_adjusted
from erpt.sources.files.sheet import Sheet, folded, slug

ADJUSTED_CODES = {
    **dict.fromkeys(("SA", "SCA", "Y", "S", "TRUE", "YES", "1"), True),
    **dict.fromkeys(("NSA", "CA", "N", "W", "C", "FALSE", "NO", "0"), False),
}
ECB_ADJUSTMENT_PART = {"HICP": 3, "ICP": 3, "STS": 3, "STBS": 3, "TRD": 3, "MNA": 2}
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
    area_above: str | None = None
    """What a shared heading or a title says, where the series' own labels name no area."""
    mentioned: frozenset[str] = frozenset()
    """Countries that those words name in passing."""

    def area_as(self, entry: SeriesEntry) -> str | None:
        """Oil is the world's, whoever publishes it."""
        return self.geo or (None if entry.areas == ("WORLD",) else self.area_above)

    @property
    def needs_conversion(self) -> bool:
        """The catalogue makes the series from this and others, as a deflator from values."""
        source = self.source
        return source is not None and bool(source.divide_by or source.multiply_by or source.add)


def identify(columns: list[Column], catalogue: Catalogue) -> list[Identity]:
    names = Names(catalogue)
    sheets: dict[Sheet, list[Column]] = {}
    for column in columns:
        sheets.setdefault(column.sheet, []).append(column)
    return [one for own in sheets.values() for one in _of_sheet(own, catalogue, names)]


def _of_sheet(columns: list[Column], catalogue: Catalogue, names: Names) -> list[Identity]:
    matches = [recognise(column, catalogue, names) for column in columns]
    # A user's table may well have one column that is headed by a FRED id.
    known = any(m and (m.source is None or m.source.provider != "fred") for m in matches)
    all_areas = _are_all_areas(columns, names)
    identities = []
    for column, match in zip(columns, matches, strict=True):
        published = known or is_eurostat(column) or bool(ecb_key(column))
        if match:
            rank = (0, *match.rank, euro_area_rank(column))
            found = (match.series, match.geo, _adjusted(column))
            identities.append(Identity(column, *found, published, "", rank, match.source))
        else:
            identities.append(_by_names(column, names, published, all_areas))
    # Over series that name their own areas, a title names the whole that they are parts of.
    titled = not any(identity.geo for identity in identities)
    return [_with_area_above(identity, names, titled) for identity in identities]


def file_name_says(column: Column, catalogue: Catalogue) -> tuple[str | None, str | None]:
    name = column.sheet.path.name.removesuffix(".gz")
    names, stem = Names(catalogue), PurePath(name).stem
    return names.split(stem) or (
        None,
        names.area(stem) if len(stem) == 2 and stem.isupper() else None,
    )


def best_ranked(
    identities: Iterable[Identity], read_as: str = ""
) -> dict[tuple[str, str], list[Identity]]:
    """By series and area. Of a file's base years, euro areas and so on, the catalogue's first."""
    groups: dict[tuple[str, str], list[Identity]] = {}
    for identity in identities:
        groups.setdefault((read_as or identity.series or "", identity.geo or ""), []).append(
            identity
        )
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
        repr(one.column.title)
        + (f" for {NAMES.get(one.area_above, one.area_above)}" if one.area_above else "")
        + (f" in {one.column.sheet.name!r}" if several_sheets else "")
        for one in identities[:LISTED_IN_A_MESSAGE]
    ]
    more = len(identities) - len(listed)
    return ", ".join(listed) + (f" and {more} more" if more else "")


def _by_names(column: Column, names: Names, published: bool, all_areas: bool) -> Identity:
    """From the `series` and `geo` cells, then headings and other labels, then the sheet's name."""
    labels = column.labels
    series = names.series(labels.get("series", ""))
    geo = names.area(labels.get("geo", "")) or names.area(labels.get("place", ""))
    unexplained = [
        labels[role]
        for role, found in (("series", series), ("geo", geo))
        if labels.get(role) and not found
    ]
    explained = [labels.get(role) for role in ("series", "geo", "s_adj")]
    for text in (column.heading, *column.identifiers):
        if not text or text in explained or (geo and names.area(text) == geo):
            continue
        said = names.split(re.sub(r"(?i)[\W_]+(nsa|sc?a)\W*$", "", text)) or names.split(text)
        if said is None and all_areas and (area := names.area(text)):
            said = (None, area)
        # A provider's code such as NEER_EA20 only looks like a series and an area.
        if said is not None and not (published and text != column.heading):
            series, geo = series or said[0], geo or said[1]
        elif not UNIT.fullmatch(slug(folded(text)) or text):
            unexplained.append(text)
    geo = geo or next(filter(None, map(names.plain_area, ecb_key(column)[2:4])), None)
    if not unexplained:
        wider = map(names.split, (*column.around, PurePath(column.sheet.name).stem))
        series = series or next((said[0] for said in wider if said and said[0]), None)
    rank = (1, euro_area_rank(column))
    first = unexplained[0] if unexplained else ""
    return Identity(column, series, geo, _adjusted(column), published, first, rank)


def _are_all_areas(columns: list[Column], names: Names) -> bool:
    """Among other countries, `CA` and `VNM` are countries too."""
    texts = {column.heading or "".join(column.identifiers[-1:]) for column in columns}
    areas = [text for text in texts if names.area(text)]
    return len(areas) >= 0.8 * len(texts) and (len(areas) > 2 or any(map(names.plain_area, areas)))


def _with_area_above(identity: Identity, names: Names, titled: bool) -> Identity:
    """From its other headings, else from the sheet's name, else from the titles."""
    column = identity.column
    if identity.geo or column.labels.get("geo"):
        return identity
    spelt = (names.split(text) for text in column.around if len(text) > 3 or text.isupper())
    own = (column.heading, *column.around, *column.identifiers)
    areas = {said[1] for said in spelt if said and said[1]} or names.stated_areas(own)
    if not areas and (said := names.split(PurePath(column.sheet.name).stem)) and said[1]:
        return replace(identity, geo=said[1])
    areas = areas or names.stated_areas(column.titles if titled else ())
    mentioned = names.mentioned((*near_words(column), *column.titles, column.sheet.name))
    if (said := names.split(column.sheet.path.stem)) and said[1]:
        mentioned = mentioned or frozenset([said[1]])
    mentioned = mentioned or names.mentioned([column.sheet.path.stem])
    return replace(
        identity, area_above=areas.pop() if len(areas) == 1 else None, mentioned=mentioned
    )


def _adjusted(column: Column) -> bool | None:
    key = ecb_key(column)
    if key and key[0] in ECB_ADJUSTMENT_PART:
        return ADJUSTED_CODES.get(key[ECB_ADJUSTMENT_PART[key[0]]])
    label = column.labels.get("s_adj", "")
    if (said := ADJUSTED_CODES.get(code_of(label).upper())) is not None:
        return said
    return says_adjusted((label, column.heading, column.labels.get("title", "")))
