"""The base of every settings type."""

from collections.abc import Iterable

from pydantic import BaseModel, ConfigDict


class Strict(BaseModel):
    """Immutable, and refuses unknown keys. Field docstrings become the settings reference."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, allow_inf_nan=False
    )


class BadValue(ValueError):
    """Raised by a validator to name the key (relative to its type), the value and what is allowed."""

    def __init__(self, key: str, value: object, allowed: str | Iterable[str]) -> None:
        self.key = key
        self.value = value
        self.allowed = allowed if isinstance(allowed, str) else ", ".join(allowed)
        super().__init__(f"{key}: got {value!r}; allowed: {self.allowed}")
