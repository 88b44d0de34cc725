"""The steps of a run on downloads, with what they announce. `settings` is `slices.live`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from erpt.workflow import changes, download, layout, storage


def fetch(settings: Mapping[str, Any]) -> None:
    with storage.keeping_notices(layout.download_notices(Path(settings["results"]))):
        download.download(settings)


def write_series(settings: Mapping[str, Any]) -> None:
    results = Path(settings["results"])
    asked = layout.download_notices(results)
    earlier = storage.read_json(asked)["notices"] if asked.exists() else []
    with storage.keeping_notices(layout.notices(results), earlier):
        download.write_live_series(settings, str(results / settings["vintage_file"]))


def write_changes(settings: Mapping[str, Any]) -> None:
    vintage = storage.read_json(Path(settings["results"], settings["vintage_file"]))["vintage"]
    changes.write_changes({**settings, "vintage": vintage})
