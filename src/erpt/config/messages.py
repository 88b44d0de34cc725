"""One plain message for a bad setting: the key, the value and what is allowed."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from erpt.config.strict import BadValue
from erpt.errors import InputError

LONGEST_VALUE = 160


@contextmanager
def checking(*keys: str) -> Iterator[None]:
    """Turn a validation failure of what stands under `keys` into an `InputError`."""
    try:
        yield
    except BadValue as error:
        raise InputError(_message([*keys, error.key], error.value, error.allowed)) from None
    except ValidationError as errors:
        first = errors.errors()[0]
        path = [*keys, *(str(part) for part in first["loc"] if part != "[key]")]
        cause = first.get("ctx", {}).get("error")
        if isinstance(cause, BadValue):
            message = _message([*path, cause.key], cause.value, cause.allowed)
        elif first["type"] == "missing":
            message = f"Bad setting {'.'.join(path)}: it is required, and was not given."
        else:
            allowed = first["msg"].removeprefix("Input should be ").removeprefix("Value error, ")
            message = _message(path, first["input"], allowed.replace("tuple", "list"))
        raise InputError(message) from None


def _message(path: list[str], value: object, allowed: str) -> str:
    shown = repr(value)
    if len(shown) > LONGEST_VALUE:
        shown = shown[:LONGEST_VALUE] + "..."
    if value is False and "string" in allowed:
        allowed += ' (YAML reads a bare NO as false: write "NO")'
    return f"Bad setting {'.'.join(filter(None, path))}: got {shown}; allowed: {allowed}"
