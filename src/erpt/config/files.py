"""A user's file for one series: an entry of `files` in the settings."""

from erpt.config.strict import Strict


class FileSource(Strict):
    """A file that replaces whatever else would supply its series, for the areas it holds."""

    path: str
    """Relative to the working folder."""
    geo: str | None = None
    """The area, where the file does not say."""
    column: str | None = None
    """The column to read, where the file has several."""
    adjusted: bool | None = None
    """Whether the file is seasonally adjusted, where that differs from the catalogue."""
