"""Writes docs/settings.md from the settings' types: `make docs`."""

import json
import pkgutil
import types
import typing

from pydantic import BaseModel

from erpt.config.settings import Settings, Specification
from erpt.models.registry import MODELS
from tests.shared_data import ROOT

PAGE = ROOT / "docs/settings.md"
INTRODUCTION = """# Settings reference

Generated from the types by `make docs`. How settings combine is in
[Settings and specifications](specifications.md). A specification under `specs` has the keys of
[Specification](#specification) and those of its model:
"""
PLAIN = {str: "text", int: "whole number", float: "number", bool: "true or false"}


def describe(annotation, found):
    """A type in words. Settings types that it mentions are added to `found`."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Annotated:
        return describe(arguments[0], found)
    if origin is typing.Literal:
        return ", ".join(f"`{value}`" for value in arguments)
    if origin in (typing.Union, types.UnionType):
        return " or ".join(describe(a, found) for a in arguments if a is not types.NoneType)
    if origin in (tuple, list):
        return f"list of {describe(arguments[0], found)}"
    if origin is dict:
        return "dict" if arguments[1] is typing.Any else f"dict of {describe(arguments[1], found)}"
    if annotation in PLAIN:
        return PLAIN[annotation]
    assert issubclass(annotation, BaseModel), annotation
    if annotation not in found:
        found.append(annotation)
    return link(annotation, found)


def link(model, found):
    repeats = [other for other in found if other.__name__ == model.__name__].index(model)
    return f"[{model.__name__}](#{model.__name__.lower()}{f'-{repeats}' if repeats else ''})"


def default(field):
    if field.is_required():
        return "required"
    value = field.get_default(call_default_factory=True)
    return "" if isinstance(value, BaseModel) else f"`{json.dumps(value)}`"


def page():
    found = [Settings, Specification]
    lines = [INTRODUCTION]
    for name, engine in MODELS.items():
        lines.append(f"- `{name}`: {describe(pkgutil.resolve_name(engine.spec_type), found)}")
    for model in found:
        lines += [f"\n## {model.__name__}\n", " ".join(model.__doc__.split())]
        lines += ["\n| Key | Type | Default | Meaning |", "|---|---|---|---|"]
        for key, field in model.model_fields.items():
            meaning = " ".join(field.description.split()).replace("|", r"\|")
            kind = describe(field.annotation, found)
            lines.append(f"| `{key}` | {kind} | {default(field)} | {meaning} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page())
