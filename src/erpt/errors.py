"""The expected ways in which a run or a job ends without a result. Anything else is a bug."""

from collections.abc import Iterable


class InputError(Exception):
    """Settings, a file or a provider's reply cannot be used. Shown without a traceback."""


class BadValue(InputError, ValueError):
    """A setting or a DataFrame is wrong: the key, the value and what is allowed."""

    def __init__(self, key: str, value: object, allowed: str | Iterable[str]) -> None:
        self.key = key
        self.value = value
        self.allowed = allowed if isinstance(allowed, str) else ", ".join(allowed)
        super().__init__(f"{key}: got {value!r}; allowed: {self.allowed}")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.key, self.value, self.allowed)


class Skipped(Exception):
    """A job's data does not exist or is too short. The rest of the run goes on."""


class Inconclusive(Exception):
    """A job ran but cannot give an estimate. The rest of the run goes on."""
