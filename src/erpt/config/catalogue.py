"""The catalogue: what each series is, and where it comes from."""

import re
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from erpt.areas import ISO_CODES
from erpt.config.strict import BadValue, Strict

Provider = Literal["eurostat", "ecb", "fred", "bis"]

GEO = "{geo}"
_CODE = r"[A-Za-z0-9_@$-]+"
_PART = rf"(?:{_CODE}|\{{geo\}})"
_AREA_CODES = {"ecb": {"EA": "U2", **ISO_CODES}, "bis": {"EA": "XM", **ISO_CODES}}


class Query(Strict):
    """One series of a provider, or one for each area."""

    provider: Provider
    """Who is asked."""
    key: str
    """`dataset/KEY`, with `{geo}` for the area's code; an id at FRED."""
    codes: dict[str, tuple[str, ...]] = {}
    """By area: its code in this key, or several in order of preference, if not the usual one."""
    add: float = 0.0
    """Added to every value."""

    @field_validator("key")
    @classmethod
    def _well_formed(cls, key: str, info: ValidationInfo) -> str:
        if "provider" not in info.data:
            return key
        if info.data["provider"] == "fred":
            if not re.fullmatch(r"\w+", key, re.ASCII):
                raise BadValue("", key, "a FRED id such as GDPC1")
            return key.upper()
        found = re.fullmatch(rf"(\w+)[/.]({_PART}(?:\.{_PART})*)", key, re.ASCII)
        if not found or key.count(GEO) > 1:
            example = "irt_st_m/M.IRT_M3.{geo} or EXR/M.USD.EUR.SP00.A"
            raise BadValue("", key, f"a dataset and one code for each dimension, as in {example}")
        dataset = found[1].lower() if info.data["provider"] == "eurostat" else found[1].upper()
        return f"{dataset}/{found[2].upper().replace(GEO.upper(), GEO)}"

    @field_validator("codes", mode="before")
    @classmethod
    def _as_lists(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {geo: [codes] if isinstance(codes, str) else codes for geo, codes in given.items()}

    @field_validator("codes")
    @classmethod
    def _plain_codes(cls, given: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
        for geo, codes in given.items():
            if not codes or not all(re.fullmatch(_CODE, code) for code in codes):
                raise BadValue(geo, list(codes), "a code such as EA21, or a list of codes")
        return {geo: tuple(code.upper() for code in codes) for geo, codes in given.items()}

    def codes_for(self, geo: str) -> tuple[str, ...]:
        """What may stand for `{geo}`, best first; one empty code if the key has no such place."""
        if GEO not in self.key:
            return ("",)
        usual = _AREA_CODES.get(self.provider, {}).get(geo, geo)
        return self.codes.get(geo, (usual,))


class Factor(Query):
    """A series that another is divided or multiplied by."""

    earlier: tuple[Query, ...] = ()
    """Supplies the periods before the key's first. It must be in the same unit."""


class Source(Query):
    """One way to download a series. Of each list of queries, the first with data is used."""

    areas: tuple[str, ...] = ()
    """Use it for these areas only."""
    exclude: tuple[str, ...] = ()
    """Do not use it for these areas."""
    adjusted: bool | None = None
    """Whether it comes seasonally adjusted, where that differs from the series."""
    divide_by: tuple[Factor, ...] = ()
    """Take 100 times the ratio to this: a deflator from values and volumes."""
    multiply_by: tuple[Factor, ...] = ()
    """Take the product with this: a price in euro times the currency per euro."""
    earlier: tuple[Query, ...] = ()
    """Supplies the periods before the key's first. It must be in the same unit."""
    later: tuple[Query, ...] = ()
    """Supplies the periods after the key's last. It must be in the same unit."""
    unless_changed: tuple[str, ...] = ()
    """It is left out if your settings change one of these sources, so that your choice holds."""
    note: str = ""
    """How it differs from the series, for the report. An outage never leads to such a source."""


class SeriesEntry(Strict):
    """One series of the catalogue."""

    title: str = ""
    """Shown in the report."""
    frequency: Literal["Q", "M"]
    """Quarterly or monthly. Finer data is averaged to it."""
    kind: Literal["index", "rate"]
    """An index or price level is positive and may be logged; a rate may have any sign."""
    adjusted: bool = False
    """Whether it comes seasonally adjusted."""
    rise: Literal["appreciation", "depreciation"] | None = None
    """For an exchange rate: what a rise means for the currency of the series' area."""
    areas: tuple[str, ...] = ()
    """The areas it is published for."""
    sources: dict[str, Source] = {}
    """Ways to download it, by any name. Each area comes from the first that is up to date."""
    obtain: str = ""
    """For a series that no provider has: where to get the file."""
    unless_file: str = ""
    """It is not downloaded for an area for which your files hold this other series."""
    replaceable: bool = False
    """Your entry of this name replaces it whole, if yours states `frequency` and `kind`."""

    @model_validator(mode="after")
    def _one_area_for_a_fixed_key(self) -> Self:
        for name, source in self.sources.items():
            if GEO not in source.key and len(source.areas or self.areas) != 1:
                allowed = f"exactly one area, since the key has no {GEO}"
                raise BadValue(f"sources.{name}.areas", list(source.areas or self.areas), allowed)
        return self

    def serves(self, source: Source, geo: str) -> bool:
        """Whether `source` is to be tried for an area."""
        only = source.areas or (() if GEO in source.key else self.areas)
        return geo not in source.exclude and (not only or geo in only)


Catalogue = dict[str, SeriesEntry]


def without_redefined(catalogue: Mapping[str, Any], changes: Any) -> dict[str, Any]:
    """The entries and sources that `changes` may be merged into.

    The catalogue grows after users have written their settings. A series of their own must not
    inherit from a newer one of that name, nor a key of their choice be overtaken by a newer source.
    """
    kept = {}
    for name, entry in catalogue.items():
        change, ours = _keyed(_keyed(changes).get(name)), _keyed(entry)
        if ours.get("replaceable") and change.keys() >= {"frequency", "kind"}:
            continue
        changed = _keyed(change.get("sources")).keys()
        sources = {
            key: source
            for key, source in _keyed(ours.get("sources")).items()
            if key in changed or changed.isdisjoint(_keyed(source).get("unless_changed") or ())
        }
        kept[name] = {**ours, "sources": sources} if changed and ours else entry
    return kept


def _keyed(given: Any) -> Mapping[str, Any]:
    """Settings are not validated yet, so anything may stand where a mapping belongs."""
    return given if isinstance(given, Mapping) else {}
