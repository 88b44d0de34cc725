"""The decorator for numba kernels, with a cache that cannot go stale.

numba keys its cache on one file's modification time, so a cached kernel keeps running the old code
of a callee edited elsewhere. Here the key is the digest of the module and all that it imports.
"""

import os
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from erpt.core.cache import cache_home, recall, remember
from erpt.digest import code_digest, short_hash

F = TypeVar("F", bound=Callable[..., Any])

# Reordering lets loops vectorise. NaN and infinity keep their meaning: NaN marks missing data.
FAST_MATH = {"reassoc", "contract", "arcp", "nsz"}


def kernel(function: F) -> F:
    """Compile `function` on first use and keep the machine code. Division by zero gives inf."""
    return _compile(function, inline="never")


def inline_kernel(function: F) -> F:
    """As `kernel`, for a small function that is copied into its callers' hot loops."""
    return _compile(function, inline="always")


def _compile(function: F, inline: str) -> F:
    options = {"fastmath": FAST_MATH, "error_model": "numpy", "inline": inline, "nogil": True}
    dispatcher = cast(Any, numba).njit(**options)(function)
    dispatcher._cache = MachineCode(function)
    return cast(F, dispatcher)


@cache
def cache_root() -> Path:
    """`NUMBA_CACHE_DIR`, else the user's cache folder, else `.snakemake` in the working folder."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen, "erpt")
    return cache_home() / "erpt/kernels"


class MachineCode(NullCache):
    """A kernel's cache: a file for each signature and processor."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._module, self._name = function.__module__, function.__qualname__
        self._digest = code_digest(function.__module__)
        self._cells = [cell.cell_contents for cell in function.__closure__ or ()]

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        code = recall(self._file(sig, target_context.codegen()))
        if code is None:
            return None
        signature, reduced = pickle.loads(code)
        if signature != sig:
            return None
        return cast(Any, CompileResult)._rebuild(target_context, *reduced)

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # it holds addresses of this process
            return
        remember(self._file(sig, cres.codegen), cast(Any, dumps)((sig, cres._reduce())))

    def _file(self, signature: Any, codegen: Any) -> Path:
        versions = sys.implementation.cache_tag, numba.__version__, np.__version__
        key = repr((self._module, signature, codegen.magic_tuple(), versions)).encode()
        key += cast(Any, dumps)(self._cells) if self._cells else b""
        return cache_root() / self._digest / f"{self._name}-{short_hash(key)}.code"
