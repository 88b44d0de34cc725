"""Areas and catalogue series in headings, cells and file names."""

import re

from erpt.areas import NAMES
from erpt.config.catalogue import Catalogue
from erpt.sources.files.sheet import slug

EURO_AREA_CODES = ("EA", "U2", "EA21", "I10", "EA20", "I9", "EA19", "I8")  # best first
ALIASES = {
    **{slug(name): code for code, name in NAMES.items()},
    **{slug(code): code for code in NAMES},
    **{slug(code): "EA" for code in EURO_AREA_CODES},
    **{"eurozone": "EA", "gr": "EL", "gb": "UK", "usa": "US", "czech_republic": "CZ"},
}


class Names:
    def __init__(self, catalogue: Catalogue) -> None:
        self._series = {slug(name): name for name in catalogue}
        added = {slug(geo): geo for entry in catalogue.values() for geo in entry.areas}
        self._areas = ALIASES | added

    def series(self, text: str) -> str | None:
        return self._series.get(slug(text))

    def area(self, text: str) -> str | None:
        """`EL`, `GR`, `Greece`, `EL:Greece` and `Euro area (EA11-1999, ...)` all name one."""
        name = slug(re.sub(r"[:(].*|(?<=rea)\W+(19|20|21) countries.*", "", text))
        return self._areas.get(name)

    def split(self, text: str) -> tuple[str | None, str | None] | None:
        """The series, the area or both (`hicp_DE`, `DE.hicp`), if `text` says that and no more."""
        if self.series(text) or self._areas.get(slug(text)) or slug(text).startswith("euro_area"):
            found = (self.series(text), None if self.series(text) else self.area(text))
            if any(found):
                return found
        words = slug(text).split("_")
        for cut in range(1, len(words)):
            left, right = "_".join(words[:cut]), "_".join(words[cut:])
            for series, area in ((left, right), (right, left)):
                if series in self._series and area in self._areas:
                    return self._series[series], self._areas[area]
        return None
