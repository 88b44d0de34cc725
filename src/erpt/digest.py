"""Digests of the package's logic, blind to comments, docstrings and layout.

Snakemake does not see edits to imported modules, and numba does not see edits to a kernel's
callees in other files. Both are given these digests instead.
"""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

SOURCE_ROOT = Path(__file__).parents[1]


def code_digests(*modules: str) -> dict[str, str]:
    """A digest for each of `modules` and for every `erpt` module they import, directly or not."""
    digests: dict[str, str] = {}
    todo = set(modules)
    while todo:
        module = todo.pop()
        digests[module], imports = _read(module)
        todo |= imports - digests.keys()
    return dict(sorted(digests.items()))


def code_digest(*modules: str) -> str:
    return short_hash(repr(code_digests(*modules)).encode())


def short_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _file(module: str) -> Path:
    return SOURCE_ROOT.joinpath(*module.split(".")).with_suffix(".py")


@cache
def _read(module: str) -> tuple[str, frozenset[str]]:
    tree = ast.parse(_file(module).read_bytes())
    names: set[str] = set()
    for node in _statements(tree):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            names.update([node.module, *(f"{node.module}.{alias.name}" for alias in node.names)])
        elif isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = [statement for statement in node.body if not _is_docstring(statement)]
    imports = frozenset(n for n in names if n.startswith("erpt.") and _file(n).is_file())
    return short_hash(ast.dump(tree).encode()), imports


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`, without the expressions: they are most of a tree, and hold no import."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield from _statements(child)


def _is_docstring(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
