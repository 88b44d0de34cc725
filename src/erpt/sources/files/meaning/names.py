"""Areas and catalogue series in headings, cells and file names."""

import re
from collections.abc import Iterable
from functools import cache

from erpt.areas import NAMES, area_code
from erpt.config.catalogue import Catalogue
from erpt.sources.files.cells.languages import country_names
from erpt.sources.files.sheet import folded, slug

# Codes of countries that a heading more often uses for something else.
LOOKALIKES = {
    "sa",
    "ca",
    "in",
    "id",
    "is",
    "ma",
    "pe",
    "ph",
    "co",
    "cl",
    "ind",
    "per",
    "mar",
    "est",
}
# After these, a country is a partner and not the series' own.
PARTNER = r"\b(?:from|to|against|vs|versus|per|with|excluding|without)\W+(?:the )?$"
# As the IMF and the World Bank write: `Poland, Republic of`, `Egypt, Arab Rep.`
FORMAL_ENDING = re.compile(
    r", (The|(People's |Arab |Islamic )?(Rep\.|Republic|Kingdom)( of( the)?)?)$"
)
CODE_OR_NAME = re.compile(
    r"(?<![^.(_])[A-Z]{2,3}(?![^.)])|\b[A-Z][^\W\dA-Z_]{4,}\b(?!\W+[Dd]ollar| of)"
)
NOT_ITS_OWN = re.compile(r"\W*(source|note|quelle|partner|counterpart|currency)", re.IGNORECASE)


class Names:
    def __init__(self, catalogue: Catalogue) -> None:
        self._series = {slug(name): name for name in catalogue}
        self._listed = {geo for entry in catalogue.values() for geo in entry.areas}
        self._added = {slug(geo): geo for geo in self._listed}

    def series(self, text: str) -> str | None:
        return self._series.get(slug(text))

    def area(self, text: str) -> str | None:
        """Where an area is expected: `EL`, `GRC`, `Grecja`, `EL:Greece`, `Euro area (19)`."""
        short = re.sub(r"[:(\[].*|(?<=rea)\W+(19|20|21) countries.*| ?\d\)$", "", text)
        short = re.sub(r"^[A-Z]{2,3} - ", "", short)
        return self._exactly(FORMAL_ENDING.sub("", text)) or self._exactly(short.strip())

    def plain_area(self, text: str) -> str | None:
        """Where anything may stand. Most short words are some country's code: `ER`, `ppi_dom`."""
        name = slug(text)
        geo = self.area(text) if name.startswith("euro_area") else self._exactly(text)
        if len(name) > 3 or geo is None or geo not in NAMES:
            return geo
        usual = geo in self._listed and (len(name) == 2 or text.isupper() or name in ("usa", "ea"))
        return geo if usual and name not in LOOKALIKES else None

    def split(self, text: str) -> tuple[str | None, str | None] | None:
        """The series, the area or both (`hicp_DE`, `DE.hicp`), if `text` says that and no more."""
        if series := self.series(text):
            return series, None
        if geo := self.plain_area(text):
            return None, geo
        words = re.findall(r"[^\W_]+", text)
        for cut in range(1, len(words)):
            left, right = " ".join(words[:cut]), " ".join(words[cut:])
            for name, area in ((left, right), (right, left)):
                if series := self.series(name):
                    coded = area.isupper() and len(area) == 2 and self.area(area)
                    if geo := coded or self.plain_area(area):
                        return series, geo
        return None

    def stated_areas(self, texts: Iterable[str]) -> set[str]:
        """Those that are a whole phrase of a title: `Prices, Poland`, `Country: Poland`."""
        phrases = (
            phrase.strip()
            for text in texts
            if not NOT_ITS_OWN.match(text)
            for phrase in re.split(r"[,;:/()|#]| [-\u2013] ", text)
        )
        return {geo for p in phrases if len(p) > 3 and (geo := self._exactly(p))} - {"WORLD"}

    def mentioned(self, texts: Iterable[str]) -> frozenset[str]:
        """The countries that are named or coded, as in `M.CP00.PL`, other than as partners."""
        own = (
            self.plain_area(name[0])
            for text in texts
            if not NOT_ITS_OWN.match(text)
            for pattern in (_countries(), CODE_OR_NAME)
            for name in pattern.finditer(text)
            if not re.search(PARTNER, text[: name.start()], re.IGNORECASE)
        )
        return frozenset(geo for geo in own if geo and geo in self._listed - {"EA", "WORLD"})

    def _exactly(self, text: str) -> str | None:
        if geo := self._added.get(slug(text)) or area_code(text):
            return geo
        if len(text) < 4 or len(text) > 30 or any(map(str.isdigit, text)):
            return None
        code = country_names().get(folded(text), "")
        geo = "EA" if code == "EZ" else area_code(code)
        return geo if geo in self._listed else None


@cache
def _countries() -> re.Pattern[str]:
    names = [name for code, name in NAMES.items() if code not in ("EA", "WORLD")]
    spelt = "|".join(map(re.escape, (*names, "Czech Republic", "Turkey")))
    return re.compile(rf"(?<![a-z])(?:{spelt})(?![a-z])(?!\W+dollar)", re.IGNORECASE)
