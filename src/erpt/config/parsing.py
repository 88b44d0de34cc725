"""YAML as settings: nothing is dropped or converted in silence, and its size is bounded."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from erpt.errors import InputError

MAX_BYTES = 1_000_000
MAX_VALUES = 100_000  # with every alias written out; the catalogue has a few thousand
MAX_DEPTH = 40

# YAML 1.1 takes Norway for false, 010 for 8 and 2019:1 for 121141, and fails on 2026-11-31.
_STAYS_TEXT = re.compile(r"NO|0\d+|\d+(:\d+)+|\d{4}-\d\d?-\d\d?([Tt ].*)?|=")
_Parser: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_Parser):  # type: ignore[misc]
    def resolve(self, kind: type, value: str, implicit: Any) -> Any:
        if kind is yaml.ScalarNode and _STAYS_TEXT.fullmatch(value):
            return self.DEFAULT_SCALAR_TAG
        return super().resolve(kind, value, implicit)


@dataclass
class _Open:
    """A list or mapping whose end has not been reached."""

    start: yaml.CollectionStartEvent
    values_before: int
    children: int = 0
    lines: dict[str, int] = field(default_factory=dict)
    """By key."""


def read_yaml(path: Path) -> dict[str, Any]:
    where = f"the settings in {path}"
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {where}: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"Cannot read {where}: the file is over the limit of {MAX_BYTES:,} bytes.")
    tree = _parse(_decoded(data, where), where, _Loader) or {}
    if not isinstance(tree, dict):
        raise InputError(f"{path} must hold `key: value` lines, not a {type(tree).__name__}.")
    return tree


def parse_assignment(text: str) -> dict[str, Any]:
    """`KEY=VALUE`, as Snakemake's `--config` reads it."""
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"Cannot read --config {text}: expected KEY=VALUE, the value in YAML.")
    return {key: _parse(value, f"--config {key}=VALUE", yaml.BaseLoader)}


def _decoded(data: bytes, where: str) -> str:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"Cannot read {where}: line {line} is in an unknown encoding. Save the file as UTF-8."
        ) from None


def _parse(text: str, where: str, loader: Any) -> Any:
    try:
        _check(text)
        return yaml.load(text, loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        shown = "".join(text.splitlines()[line : line + 1])
        cause = ", ".join(filter(None, (error.context, error.problem)))
        raise InputError(f"Cannot read {where}: line {line + 1}: {cause}.{_hint(shown)}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"Cannot read {where}: {' '.join(str(error).split())}") from None


def _hint(line: str) -> str:
    if "\t" in line:
        return " Indent with spaces, not tabs."
    return " Write paths with /, or in single quotes." if "\\" in line and '"' in line else ""


def _check(text: str) -> None:
    """Refuses a repeated key, and what is too large or deep, before anything is built."""
    opened: list[_Open] = []
    sizes: dict[str | None, int] = {}
    values = 0
    for event in yaml.parse(text, _Parser):
        if isinstance(event, yaml.CollectionEndEvent):
            closed = opened.pop()
            sizes[closed.start.anchor] = values - closed.values_before
        elif isinstance(event, yaml.NodeEvent):
            if opened:
                _note_child(opened[-1], event)
            if isinstance(event, yaml.CollectionStartEvent):
                opened.append(_Open(event, values))
                sizes[event.anchor] = MAX_VALUES  # an alias inside its own anchor has no end
            values += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
            if values > MAX_VALUES or len(opened) > MAX_DEPTH:
                limit = f"{MAX_VALUES:,} values, with aliases written out, or {MAX_DEPTH} levels"
                raise _fault(event, f"the settings are over the limit of {limit}")


def _note_child(parent: _Open, event: yaml.NodeEvent) -> None:
    is_key = isinstance(parent.start, yaml.MappingStartEvent) and parent.children % 2 == 0
    parent.children += 1
    if is_key and isinstance(event, yaml.ScalarEvent):
        if event.value in parent.lines:
            raise _fault(
                event,
                f"`{event.value}` is given twice, here and in line {parent.lines[event.value]}. "
                "Write it once, with all its entries below it; several files go in a list",
            )
        parent.lines[event.value] = event.start_mark.line + 1 if event.start_mark else 0


def _fault(event: yaml.Event, cause: str) -> yaml.MarkedYAMLError:
    mark: Any = event.start_mark
    return yaml.MarkedYAMLError(problem=cause, problem_mark=mark)
