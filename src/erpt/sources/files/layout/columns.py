"""The series that a table holds, still as cells and not yet matched with the catalogue."""

from dataclasses import dataclass, field

from erpt.sources.files.sheet import Cell, Sheet


@dataclass(eq=False)
class Column:
    """One series of a file, whether it runs down a column, along a row or through a grid."""

    sheet: Sheet
    heading: str
    labels: dict[str, str]
    """What the file says of it, by role: `series`, `geo`, `dataset`, `key`, dimensions."""
    identifiers: tuple[str, ...] = ()
    """The labels that tell it from the file's other series."""
    around: tuple[str, ...] = ()
    """Its other headings: those it shares with its neighbours, its unit, its code."""
    titles: tuple[str, ...] = ()
    """Text above the whole table."""
    footnotes: tuple[str, ...] = ()
    position: str = ""
    """Where it stands, as `column 3`."""
    prefix: tuple[str, ...] = ()
    """As much of those as it takes to tell it from the sheet's other series."""
    rows: list[int] = field(default_factory=list)
    periods: list[Cell] = field(default_factory=list)
    values: list[Cell] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        codes = [text for text in self.identifiers if " " not in text]
        shown = codes if len(codes) > 3 else self.identifiers  # SDMX-CSV may add long labels
        own = ".".join(filter(None, (*shown, self.heading)))
        return " / ".join(filter(None, (*self.prefix, own))) or "the values"
