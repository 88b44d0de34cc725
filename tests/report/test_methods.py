"""A method is its own modules and a line in each registry."""

import ast
import re
from pathlib import Path

import erpt
from erpt.models.registry import MODELS
from erpt.report.methods.registry import METHODS

PACKAGE = Path(erpt.__file__).parent
OF_A_METHOD_OR_PAPER = ("methods", "replication")


def texts_in_code(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    documentation = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and node not in documentation:
            yield str(node.value)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_every_model_has_a_method_with_a_name_of_its_own():
    assert set(METHODS) == set(MODELS)
    assert len({method.name for method in METHODS.values()}) == len(MODELS)


def test_shared_code_names_no_model():
    names = "|".join(MODELS)
    as_a_name = re.compile(rf"^({names})(/|$)|^erpt\..*\.({names})(\.|$)")
    shared = [
        path
        for part in ("report", "workflow")
        for path in (PACKAGE / part).rglob("*.py")
        if not set(path.relative_to(PACKAGE).parts) & set(OF_A_METHOD_OR_PAPER)
    ]
    assert len(shared) > 30
    found = {(p.name, text) for p in shared for text in texts_in_code(p) if as_a_name.search(text)}
    assert found == set()
