"""The base of every settings type."""

import difflib
from collections.abc import Collection, Sequence
from typing import Any

from pydantic import BaseModel, ConfigDict, model_validator

from erpt.errors import BadValue as BadValue


def require_known_keys(given: Any, known: Collection[str]) -> None:
    for key in given if isinstance(given, dict) else ():
        if key not in known:
            close = difflib.get_close_matches(str(key), known, n=1)
            hint = f" (did you mean {close[0]}?)" if close else ""
            raise BadValue(str(key), given[key], f"only the keys {', '.join(known)}{hint}")


def require_distinct(key: str, values: Sequence[object], kind: str = "value") -> None:
    if len(set(values)) < len(values):
        raise BadValue(key, list(values), f"each {kind} once")


class Strict(BaseModel):
    """Immutable, and refuses unknown keys. Field docstrings become the settings reference."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, allow_inf_nan=False
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        fields = cls.model_fields
        require_known_keys(given, [*fields, *(f.alias for f in fields.values() if f.alias)])
        return given
