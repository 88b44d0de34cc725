"""The settings that decide which numbers a run starts from."""

import re
from datetime import date
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from erpt.config.catalogue import Catalogue
from erpt.config.files import FileSource
from erpt.config.sample import Name
from erpt.config.strict import BadValue, Strict


class DataSettings(Strict):
    """Where the series come from."""

    data: str = "live"
    """`live` for Eurostat, the ECB and FRED; `demo` for simulated data; or a folder of files."""
    catalogue: Catalogue = {}
    """Corrections and additions to `config/catalogue.yaml`."""
    files: dict[Name, tuple[FileSource, ...]] = {}
    """By series: a file, or a list of files, to take it from."""
    vintage: str | None = None
    """Run offline on an earlier download: a folder's name in `results/raw`, or just its day."""
    download_timeout: float = Field(default=20.0, gt=0, le=3600)
    """Seconds to wait for a provider's first answer; three times as long for later ones."""

    @field_validator("vintage", mode="before")
    @classmethod
    def _day_as_text(cls, given: Any) -> Any:
        if isinstance(given, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", given):
            try:
                date.fromisoformat(given)
            except ValueError:
                raise BadValue("", given, "a day that the calendar has") from None
        return str(given) if isinstance(given, date) else given

    @model_validator(mode="after")
    def _vintage_of_downloads(self) -> Self:
        if self.vintage is not None and self.data != "live":
            raise BadValue("vintage", self.vintage, "only with data=live")
        return self

    @field_validator("files", mode="before")
    @classmethod
    def _as_lists(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        listed = {name: v if isinstance(v, list | tuple) else [v] for name, v in given.items()}
        return {
            name: [{"path": file} if isinstance(file, str) else file for file in files]
            for name, files in listed.items()
        }
