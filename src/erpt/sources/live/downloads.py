"""Completes the downloads that a run needs, and reads them back."""

import logging
from pathlib import Path

from erpt.config.data import DataSettings
from erpt.errors import InputError
from erpt.sources.live import vintages
from erpt.sources.live.answer import Held
from erpt.sources.live.assemble import Downloaded, Wanted, assemble
from erpt.sources.live.library import Library
from erpt.sources.live.online import Online

NOT_HELD = "not in this vintage"
WAYS_OUT = (
    "Without the providers, run on a folder of files (`--config data=FOLDER`) "
    "or on simulated data (`make demo`, or `--config data=demo`)."
)

log = logging.getLogger(__name__)


class Outage(InputError):
    """Providers failed. All that arrived is in `vintage`, which is empty if there is nothing."""

    def __init__(self, vintage: str, failures: list[str]) -> None:
        super().__init__("\n".join([*failures, WAYS_OUT]))
        self.vintage = vintage
        self.failures = failures


def complete(raw: Path, settings: DataSettings, wanted: Wanted) -> str:
    """Ask only for what the newest vintage has no answer to. Returns the vintage to run on."""
    vintage = vintages.newest(raw)
    online = Online(settings.download_timeout)
    library = Library(vintage.answers, online.ask)
    items = assemble(library, settings.catalogue, wanted)
    if library.held != vintage.answers:
        vintage = vintages.save(raw, library.held)
    if failures := online.outages(items):
        raise Outage(vintage.name, failures)
    log.info("Nothing more is needed from the providers.")
    return vintage.name


def read(raw: Path, name: str, settings: DataSettings, wanted: Wanted) -> list[Downloaded]:
    """The series of a vintage. An empty name stands for no download at all."""
    return series_in(vintages.load(raw, name).answers if name else {}, settings, wanted)


def series_in(answers: Held, settings: DataSettings, wanted: Wanted) -> list[Downloaded]:
    """Without a network. A source that was never asked is passed over, like one without data."""
    library = Library(answers, lambda provider, key, codes: dict.fromkeys(codes, NOT_HELD))
    return assemble(library, settings.catalogue, wanted)
