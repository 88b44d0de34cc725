"""Real data and oracles that sit beside the project and may not be redistributed with it."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared" / "data"


def shared(name):
    """The path of a shared file or folder; skips the calling test where it is absent."""
    if not (SHARED / name).exists():
        pytest.skip(f"needs third-party data that is not part of the project: {name}")
    return SHARED / name
