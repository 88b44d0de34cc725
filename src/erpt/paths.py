"""Where the workflow's own files are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent

# The folder with the Snakefile and config/: inside an installed wheel, else the checkout's root.
WORKFLOW = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]
CONFIG = WORKFLOW / "config"

# Read from the working folder, if it is there.
USER_SETTINGS = Path("erpt.yaml")
