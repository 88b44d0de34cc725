"""A user's file for one series: an entry of `files` in the settings."""

from typing import Any, Literal

from pydantic import field_validator

from erpt.config.strict import BadValue, Strict

DateOrder = Literal["day_first", "month_first", "year_first"]
DecimalMark = Literal["point", "comma"]
Form = Literal["levels", "log", "log_100", "percent_change", "previous_100"]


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
    holds: Form = "levels"
    """Turns into levels: natural logs, 100 times them, or changes on the period before."""
    invert: bool = False
    """Take the reciprocal, of an exchange rate that is quoted the other way round."""
    link: bool = False
    """Rescale it to the base year of the files before it in the list, where they overlap."""
    checked: bool = False
    """Confirms that it is this series of this area, whatever its labels or its jumps suggest."""

    @field_validator("column", "sheet", mode="before")
    @classmethod
    def _as_text(cls, given: Any) -> Any:
        if isinstance(given, float):  # 1.10 has become 1.1, which may be another column
            raise BadValue("", given, "text: put it in quotes")
        return str(given) if type(given) is int else given
