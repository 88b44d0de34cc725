"""A user's file for one series: an entry of `files` in the settings."""

from typing import Literal

from erpt.config.strict import Strict

DateOrder = Literal["day_first", "month_first"]
DecimalMark = Literal["point", "comma"]


class FileSource(Strict):
    """A file that replaces whatever else would supply its series, for the areas it holds."""

    path: str
    """Relative to the working folder."""
    geo: str | None = None
    """The area, where the file does not say; or the one area to take from a file of several."""
    column: str | None = None
    """Where the file has several series: a column's heading, or codes such as `NEER_IC42.I15`."""
    sheet: str | None = None
    """The sheet to read, where a workbook has several with data."""
    adjusted: bool | None = None
    """Whether it is seasonally adjusted, where the file does not say and the catalogue differs."""
    date_order: DateOrder | None = None
    """How to read dates like 01/02/2019, where the file does not settle it."""
    decimal: DecimalMark | None = None
    """How to read numbers like 1,234, where the file does not settle it."""
    levels: bool = False
    """Confirms that the file holds levels, where it is refused for looking like growth rates."""
