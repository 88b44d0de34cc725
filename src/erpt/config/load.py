"""Layering of settings files, and `extends`."""

import re
from collections.abc import Mapping
from typing import Any

from erpt.areas import NAMES, area_code
from erpt.config.catalogue import without_redefined
from erpt.config.messages import checking
from erpt.config.parsing import parse_assignment as parse_assignment
from erpt.config.parsing import read_yaml as read_yaml
from erpt.config.settings import Settings
from erpt.config.strict import BadValue
from erpt.paths import CONFIG, USER_SETTINGS

Tree = dict[str, Any]
NOT_INHERITED = dict.fromkeys(("title", "compare_with", "on_request"))


def folder_settings() -> Tree:
    """The settings file of the working folder, if it has one."""
    return read_yaml(USER_SETTINGS) if USER_SETTINGS.exists() else {}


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
        if isinstance(tree["catalogue"], Mapping):
            tree["catalogue"] = without_redefined(tree["catalogue"], layer.get("catalogue"))
        tree = merged(tree, _with_nulls(layer))
    with checking():
        given = {**_without_nulls(tree), "specs": tree.get("specs") or {}}
        return _with_area_codes(Settings.model_validate(given))


def _with_area_codes(settings: Settings) -> Settings:
    """`Poland` and `GR` mean PL and EL, unless a specification uses the word for its own area."""
    own = set(re.findall(r"'([^']+)'", repr(settings.specs)))
    own &= {geo for entry in settings.catalogue.values() for geo in entry.areas}

    def code(geo: str) -> str:
        return geo if geo in own or geo in NAMES else area_code(geo) or geo

    catalogue = {
        name: entry.model_copy(update={"areas": tuple(dict.fromkeys(map(code, entry.areas)))})
        for name, entry in settings.catalogue.items()
    }
    files = {
        name: tuple(file.model_copy(update={"geo": file.geo and code(file.geo)}) for file in listed)
        for name, listed in settings.files.items()
    }
    return settings.model_copy(update={"catalogue": catalogue, "files": files})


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
        return merged({**self._inherit(parent_model, parent, heirs), **NOT_INHERITED}, own)


def _without_nulls(tree: Any) -> Any:
    if not isinstance(tree, Mapping):
        return tree
    return {key: _without_nulls(value) for key, value in tree.items() if value is not None}


def _with_nulls(tree: Any) -> Any:
    """Snakemake's `--config` passes null as text."""
    if isinstance(tree, Mapping):
        return {key: _with_nulls(value) for key, value in tree.items()}
    return None if tree == "null" else tree
