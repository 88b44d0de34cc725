"""Reading and layering of settings files, and `extends`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from erpt.config.messages import checking
from erpt.config.settings import Settings
from erpt.config.strict import BadValue
from erpt.errors import InputError
from erpt.paths import CONFIG, USER_SETTINGS

Tree = dict[str, Any]
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def read_yaml(path: Path) -> Tree:
    try:
        tree = yaml.load(path.read_bytes(), LOADER) or {}
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"Cannot read the settings in {path}: {error}") from None
    if not isinstance(tree, dict):
        raise InputError(f"{path} must hold `key: value` lines, not a {type(tree).__name__}.")
    return tree


def folder_settings() -> Tree:
    """The settings file of the working folder, if it has one."""
    return read_yaml(USER_SETTINGS) if USER_SETTINGS.exists() else {}


def parse_assignment(text: str) -> Tree:
    """`KEY=VALUE`, as Snakemake's `--config` reads it."""
    key, equals, value = text.partition("=")
    try:
        if equals:
            return {key: yaml.load(value, yaml.BaseLoader)}
    except yaml.YAMLError:
        pass
    raise InputError(f"Cannot read --config {text}: expected KEY=VALUE, with the value in YAML.")


def merged(base: Mapping[str, Any], changes: Mapping[str, Any], within: str = "") -> Tree:
    """Dicts merge in `base`'s order and all else is replaced. None is kept, to remove keys later.

    A variable that names its series anew is replaced whole: the old area, weight or stand-in
    would seldom suit the new series.
    """
    tree = dict(base)
    for key, change in changes.items():
        both = isinstance(change, Mapping) and isinstance(tree.get(key), Mapping)
        if both and not (within == "variables" and change.keys() & {"series", "terms"}):
            tree[key] = merged(tree[key], change, key)
        else:
            tree[key] = change
    return tree


def load_settings(*layers: Mapping[str, Any]) -> Settings:
    """The defaults in config/, with each of `layers` over the last."""
    tree = read_yaml(CONFIG / "default.yaml")
    tree["catalogue"] = read_yaml(CONFIG / "catalogue.yaml")
    for layer in layers:
        tree = merged(tree, _with_nulls(layer))
    with checking():
        return Settings.model_validate({**_without_nulls(tree), "specs": tree.get("specs") or {}})


class Definitions:
    """The specifications in config/models, with the user's changes."""

    def __init__(self, changes: Mapping[str, Mapping[str, Tree | None]]) -> None:
        self._changes = changes
        self._models: dict[str, Tree] = {}

    def names(self, model: str) -> list[str]:
        """Those that are not switched off."""
        changes = self._changes.get(model, {})
        return [name for name in self._of(model) if changes.get(name, {}) is not None]

    def resolve(self, model: str, name: str) -> Tree:
        """A specification with everything it inherits."""
        tree: Tree = _without_nulls(self._inherit(model, name, ()))
        return tree

    def _of(self, model: str) -> Tree:
        if model not in self._models:
            path = CONFIG / "models" / f"{model}.yaml"
            # A specification that is switched off can still be extended.
            changes = {k: v for k, v in self._changes.get(model, {}).items() if v is not None}
            self._models[model] = merged(read_yaml(path) if path.exists() else {}, changes)
        return self._models[model]

    def _inherit(self, model: str, name: str, heirs: tuple[str, ...]) -> Tree:
        own: Tree = self._of(model)[name]
        if own.get("extends") is None:
            return own
        parent_model, _, parent = str(own["extends"]).rpartition("/")
        parent_model = parent_model or model
        heirs = (*heirs, f"{model}/{name}")
        with checking("specs", model, name):
            if f"{parent_model}/{parent}" in heirs:
                raise BadValue("extends", own["extends"], "one that does not extend this one")
            if parent not in self._of(parent_model):
                allowed = [*(other for other in self._of(model) if other != name), "MODEL/NAME"]
                raise BadValue("extends", own["extends"], allowed)
        return merged({**self._inherit(parent_model, parent, heirs), "title": None}, own)


def _without_nulls(tree: Any) -> Any:
    if not isinstance(tree, Mapping):
        return tree
    return {key: _without_nulls(value) for key, value in tree.items() if value is not None}


def _with_nulls(tree: Any) -> Any:
    """Snakemake's `--config` passes null as text."""
    if isinstance(tree, Mapping):
        return {key: _with_nulls(value) for key, value in tree.items()}
    return None if tree == "null" else tree
