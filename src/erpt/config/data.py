"""The settings that decide which numbers a run starts from."""

from typing import Any

from pydantic import field_validator

from erpt.config.catalogue import Catalogue
from erpt.config.files import FileSource
from erpt.config.sample import Name
from erpt.config.strict import Strict


class DataSettings(Strict):
    """Where the series come from."""

    data: str = "live"
    """`live` for Eurostat, the ECB and FRED; `demo` for simulated data; or a folder of files."""
    catalogue: Catalogue = {}
    """Corrections and additions to `config/catalogue.yaml`."""
    files: dict[Name, tuple[FileSource, ...]] = {}
    """By series: a file, or a list of files, to take it from."""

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
