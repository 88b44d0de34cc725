"""Digests of the package's logic, blind to comments, docstrings and layout.

Snakemake does not see edits to imported modules, and numba does not see edits to a kernel's
callees in other files. Both are given these digests instead.
"""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from erpt.core.cache import cache_home, recall, remember

SOURCE_ROOT = Path(__file__).parents[1]

# Each module as this process first read it.
_sources: dict[str, tuple[Path, bytes]] = {}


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


def edited_modules() -> list[str]:
    """Those whose logic is no longer what this process took a digest of."""

    def is_edited(file: Path, source: bytes) -> bool:
        try:
            return _parse(file.read_bytes()) != _parse(source)
        except (OSError, SyntaxError):
            return True

    return [module for module, read in list(_sources.items()) if is_edited(*read)]


def short_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _file(module: str) -> Path:
    return SOURCE_ROOT.joinpath(*module.split(".")).with_suffix(".py")


def _read(module: str) -> tuple[str, frozenset[str]]:
    if module not in _sources:
        _sources[module] = _file(module), _file(module).read_bytes()
    return _parse(_sources[module][1])


@cache
def _parse(source: bytes) -> tuple[str, frozenset[str]]:
    """Parsing the package would take every process most of a second, so the outcome is kept."""
    file = _kept_outlines() / short_hash(source)
    if (outline := recall(file)) is None:
        remember(file, outline := _outline(source))
    digest, *names = outline.decode().split()
    return digest, frozenset(name for name in names if _file(name).is_file())


@cache
def _kept_outlines() -> Path:
    method = sys.version.encode() + Path(__file__).read_bytes()
    return cache_home() / "erpt/outlines" / short_hash(method)


def _outline(source: bytes) -> bytes:
    """The digest of a module's logic, and the names that it imports from the package."""
    tree = ast.parse(source)
    names: set[str] = set()
    for node in _statements(tree):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            names.update([node.module, *(f"{node.module}.{alias.name}" for alias in node.names)])
        elif isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = [statement for statement in node.body if not _is_docstring(statement)]
    imports = (name for name in names if name.startswith("erpt."))
    return " ".join([short_hash(ast.dump(tree).encode()), *imports]).encode()


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`, without the expressions: they are most of a tree, and hold no import."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield from _statements(child)


def _is_docstring(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
