"""The decorator for numba kernels, with a cache that cannot go stale.

numba keys its cache on one file's modification time, so a cached kernel keeps running the old code
of a callee edited elsewhere. Here the key is the digest of the module and all that it imports.
"""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Self, TypeVar, cast

import numba
import platformdirs
from numba.core.caching import _CacheLocator

from erpt.digest import code_digest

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
    config: Any = numba.config
    users_locators = config.CACHE_LOCATOR_CLASSES
    config.CACHE_LOCATOR_CLASSES = f"{__name__}.DigestLocator"
    try:
        options = {"fastmath": FAST_MATH, "error_model": "numpy", "inline": inline}
        return cast(F, cast(Any, numba).njit(cache=True, **options)(function))
    finally:
        config.CACHE_LOCATOR_CLASSES = users_locators


@cache
def cache_root() -> Path:
    """`NUMBA_CACHE_DIR`, else the user's cache folder, else `.snakemake` in the working folder."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen, "erpt")
    folder = platformdirs.user_cache_path("erpt") / "kernels"
    existing = next(parent for parent in (folder, *folder.parents) if parent.exists())
    return folder if os.access(existing, os.W_OK) else Path(".snakemake/kernels").resolve()


class DigestLocator(_CacheLocator):
    """Tells numba where a kernel's machine code is kept, and when it is out of date."""

    def __init__(self, function: Callable[..., Any], source_file: str) -> None:
        self._py_file = source_file
        self._digest = code_digest(function.__module__)

    def get_cache_path(self) -> str:
        return str(cache_root() / self._digest)

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> Self:
        return cls(py_func, py_file)
