"""Recognise a series that its publisher's file identifies: by a catalogue key, or by its layout."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from erpt.areas import EURO_AREA_CODES
from erpt.config.catalogue import GEO, Catalogue, SeriesEntry, Source
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.meaning.eurostat import code_of, may_be_from, without_base_year
from erpt.sources.files.meaning.names import Names
from erpt.sources.files.sheet import slug

AREA_WIDE_MODEL_HEADINGS = {"yer", "pcr", "stn", "een"}


@dataclass(frozen=True)
class Match:
    series: str
    geo: str | None
    rank: tuple[int, ...] = ()
    """Of two matches for one series and area, the lower is the catalogue's first choice."""
    source: Source | None = None


def ecb_key(column: Column) -> list[str]:
    """The parts of `EXR.M.USD.EUR.SP00.A`, from a `KEY` column or the end of a heading."""
    text = column.labels.get("key", column.heading).upper()
    found = re.search(r"(?:^|\()(\w+\.[A-Z](?:\.[\w@$-]+){2,})\)?$", text)
    return found[1].split(".") if found else []


def is_eurostat(column: Column) -> bool:
    """Or from another publisher of SDMX, which labels its series in the same way."""
    return "dataset" in column.labels or ("freq" in column.labels and "key" not in column.labels)


def euro_area_rank(column: Column) -> int:
    code = code_of(column.labels.get("geo", column.heading))
    return EURO_AREA_CODES.index(code) if code in EURO_AREA_CODES else 0


def recognise(column: Column, catalogue: Catalogue, names: Names) -> Match | None:
    matches = list(_by_key(column, catalogue, names))
    match = min(matches, key=lambda m: m.rank) if matches else _by_layout(column, names)
    return match if match and match.series in catalogue else None


def _by_layout(column: Column, names: Names) -> Match | None:
    heading, file = slug(column.heading), slug(column.sheet.path.stem)
    if heading.endswith("_ssr"):
        return Match("shadow_rate_krippner", names.area(heading.removesuffix("_ssr")))
    if heading.startswith("wu_xia_shadow_federal_funds_rate"):
        return Match("shadow_rate_wuxia", "US")
    # Wu's own files have no headings, so only their names tell.
    wu_xia = re.search(r"(?:^shadowrate|wu_?xia)_(ecb|ea|us|uk)(?:_|$)", file)
    if wu_xia and (not heading or "shadow" in heading) and not column.labels.get("series"):
        return Match("shadow_rate_wuxia", names.area(wu_xia[1]) or "EA")
    above = column.sheet.rows[: min(column.rows[0], 10)]
    if any(set(map(slug, row)) >= AREA_WIDE_MODEL_HEADINGS for row in above):
        return Match(f"awm_{heading}", "EA")
    return None


def _by_key(column: Column, catalogue: Catalogue, names: Names) -> Iterator[Match]:
    key, from_eurostat = ecb_key(column), is_eurostat(column)
    codes = set(map(code_of, column.labels.values())) if from_eurostat else set()
    for series, entry in catalogue.items():
        for order, source in enumerate(entry.sources.values()):
            found = None
            if source.provider == "fred" and column.heading.upper() == source.key:
                found = ("", 0)
            elif source.provider == "ecb" and key:
                found = _ecb_code(key, source)
            elif source.provider in ("eurostat", "bis") and from_eurostat:
                found = _eurostat_code(column, codes, source)
            if found and (geo := _area(found[0], source, entry, names)):
                preferred = source.codes_for(geo)
                choice = preferred.index(found[0]) if found[0] in preferred else len(preferred)
                yield Match(series, geo, (order, found[1], choice), source)


def _ecb_code(key: list[str], source: Source) -> tuple[str, int] | None:
    """The code that stands for the area, and 1 if the file is the daily form of a monthly key."""
    wanted = re.split(r"[./]", source.key)
    daily = key[1] in ("D", "B") and wanted[1] == "M"
    given = [key[0], "M", *key[2:]] if daily else key
    if len(given) != len(wanted) or any(
        w not in (g, GEO) for w, g in zip(wanted, given, strict=True)
    ):
        return None
    return (given[wanted.index(GEO)] if GEO in wanted else "", int(daily))


def _eurostat_code(column: Column, codes: set[str], source: Source) -> tuple[str, int] | None:
    """The code that stands for the area, and 1 if the file has another base year than the key."""
    dataset, key = source.key.split("/")
    wanted = set(key.split(".")) - {GEO}
    rebased = set(map(without_base_year, wanted)) <= set(map(without_base_year, codes))
    if not (rebased and may_be_from(column, dataset)):
        return None
    if column.heading and "geo" in column.labels:
        return None  # a user has added columns, and the codes may not be theirs
    area = column.labels.get("geo") or column.labels.get("currency") or column.heading
    return (code_of(area), int(not wanted <= codes))


def _area(code: str, source: Source, entry: SeriesEntry, names: Names) -> str | None:
    if GEO not in source.key:
        return (source.areas or entry.areas)[0]
    listed = (geo for geo, codes in source.codes.items() if code in codes)
    geo = next(listed, None) or names.area(code)
    return geo if not source.areas or geo in source.areas else None
