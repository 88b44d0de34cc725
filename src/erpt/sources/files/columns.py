"""The series that a table holds, still as cells and not yet matched with the catalogue."""

import re
from dataclasses import dataclass, field

from erpt.sources.files.sheet import Cell, Sheet, slug, text_of

# What a heading may call a column of labels. Period headings are in order of preference.
PERIOD_HEADINGS = (
    *("time_period", "period", "observation_date", "date", "dates", "datum", "time"),
    *("day", "month", "quarter", "yyyymm", "year"),
)
SYNONYMS = {
    **dict.fromkeys(("geo_codes", "geo_labels", "country", "area", "ref_area", "region"), "geo"),
    **dict.fromkeys(("dataflow", "structure_id"), "dataset"),
    **dict.fromkeys(("obs_flag", "flags"), "flag"),
    **dict.fromkeys(("seasonal_adjustment", "adjustment", "adjusted"), "s_adj"),
    **dict.fromkeys(("obs_value", "values"), "value"),
    "series_key": "key",
    "unit_of_measure": "unit",
}
LABELS = {"series", "geo", "key", "dataset", "s_adj", "unit"}
# Columns that may vary by observation, and so cannot tell one series from another.
REMARKS = re.compile(
    r"flag|obs_.*|observation_.*|conf.*_status.*|status|last_update|source|realtime_.*"
    r"|(remark|note|comment)s?|" + "|".join(PERIOD_HEADINGS)
)
ROWS_TO_SEARCH = 100


def role(heading: Cell) -> str:
    name = slug(text_of(heading).partition(":")[0].partition("\\")[0])
    return SYNONYMS.get(name, name)


@dataclass(eq=False)
class Column:
    """One series of a file, whether it runs down a column or along a row."""

    sheet: Sheet
    heading: str
    labels: dict[str, str]
    """What the file says of it, by role: `series`, `geo`, `dataset`, `key`, dimensions."""
    identifiers: tuple[str, ...] = ()
    """The labels that tell it from the file's other series."""
    rows: list[int] = field(default_factory=list)
    periods: list[Cell] = field(default_factory=list)
    values: list[Cell] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)

    def add(self, row: int, period: Cell, value: Cell, flag: str) -> None:
        self.rows.append(row)
        self.periods.append(period)
        self.values.append(value)
        self.flags.append(flag)

    @property
    def title(self) -> str:
        codes = [text for text in self.identifiers if " " not in text]
        shown = codes if len(codes) > 3 else self.identifiers  # SDMX-CSV may add long labels
        return ".".join(filter(None, (*shown, self.heading))) or "the values"
