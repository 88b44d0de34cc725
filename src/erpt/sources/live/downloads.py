"""What can be done with the downloads: complete them, read them, refresh them, check them."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from erpt.config.catalogue import Provider
from erpt.config.data import DataSettings
from erpt.errors import InputError
from erpt.sources.live import ecb, eurostat, fred, vintages
from erpt.sources.live.answer import Answer, Answers
from erpt.sources.live.assemble import Downloaded, Wanted, assemble
from erpt.sources.live.library import Ask, Library
from erpt.sources.live.messages import changes
from erpt.sources.live.providers import NAMES
from erpt.sources.live.transport import DownloadError, Transport, Unreachable

FETCH: dict[Provider, Callable[[Transport, str, list[str]], Answers]] = {
    "eurostat": eurostat.fetch,
    "ecb": ecb.fetch,
    "fred": fred.fetch,
}

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Refreshed:
    vintage: str
    series: list[Downloaded]
    changes: list[str]
    compared_with: str
    """The vintage before, if there is one that can be read."""


def complete(raw: Path, settings: DataSettings, wanted: Wanted) -> str:
    """Ask only for what the newest vintage has no answer to. Returns the vintage to run on."""
    vintage = vintages.newest(raw)
    library = Library(vintage.answers, _online(settings))
    assemble(library, settings.catalogue, wanted)
    if vintage.name and library.held == vintage.answers:
        log.info("The vintage %s has all that is needed.", vintage.name)
        return vintage.name
    return vintages.save(raw, library.held).name


def read(raw: Path, name: str, settings: DataSettings, wanted: Wanted) -> list[Downloaded]:
    """The series of a vintage, without a network."""

    def never_asked(provider: Provider, key: str, codes: list[str]) -> Answers:
        raise InputError(
            f"The vintage {name} does not hold {NAMES[provider]} {key} {' '.join(codes)}".strip()
            + ": no run had asked for it by then. Choose fewer `models` or another `vintage`, "
            "or run `erpt refresh` and leave `vintage` unset."
        )

    library = Library(vintages.load(raw, name).answers, never_asked)
    return assemble(library, settings.catalogue, wanted)


def refresh(raw: Path, settings: DataSettings, wanted: Wanted) -> Refreshed:
    """Ask for everything in `wanted` again. Nothing is stored unless all of it succeeds."""
    try:
        last = vintages.newest(raw)
    except InputError as error:
        log.warning("The last vintage is left out of the comparison. %s", error)
        last = vintages.Vintage("", {})
    library = Library({}, _online(settings))
    after = assemble(library, settings.catalogue, wanted)
    held_before = Library(last.answers, lambda provider, key, codes: _unanswered(codes, "new"))
    before = assemble(held_before, settings.catalogue, wanted)
    _refuse_vanished_sources(before, after)
    name = vintages.save(raw, last.answers | library.held).name
    return Refreshed(name, after, changes(before, after), last.name)


class Checker:
    """Asks the providers without storing anything, and goes on after a failed request."""

    def __init__(self, settings: DataSettings) -> None:
        self.failures: list[DownloadError] = []
        self._catalogue = settings.catalogue
        self._online = _online(settings)
        self._unreachable: dict[Provider, str] = {}
        self._library = Library({}, self._ask)

    def series(self, name: str) -> list[Downloaded]:
        entry = self._catalogue[name]
        named = (geo for source in entry.sources.values() for geo in source.areas)
        return assemble(self._library, self._catalogue, {name: entry.areas or dict.fromkeys(named)})

    def _ask(self, provider: Provider, key: str, codes: list[str]) -> Answers:
        if provider in self._unreachable:
            return _unanswered(codes, self._unreachable[provider])
        try:
            return self._online(provider, key, codes)
        except DownloadError as error:
            self.failures.append(error)
            if isinstance(error, Unreachable):
                self._unreachable[provider] = error.cause
            return _unanswered(codes, error.cause)


def _online(settings: DataSettings) -> Ask:
    http = Transport(settings.download_timeout)

    def ask(provider: Provider, key: str, codes: list[str]) -> Answers:
        log.info("Asking %s for %s %s", NAMES[provider], key, " ".join(codes))
        return FETCH[provider](http, key, codes)

    return ask


def _unanswered(codes: list[str], why: str) -> Answers:
    return dict.fromkeys(codes, Answer("", 0, datetime.now(UTC), b"", why))


def _refuse_vanished_sources(before: list[Downloaded], after: list[Downloaded]) -> None:
    """Providers say "no data" in outages too. So a source may lose some areas, but not all."""
    served: dict[tuple[str, str], list[Downloaded]] = {}
    for old, new in zip(before, after, strict=True):
        if old.found:
            served.setdefault((old.series, old.source_name), []).append(new)
    for (series, source), now in served.items():
        if not any(new.found for new in now):
            raise InputError(
                f"{series} {now[0].geo} had data and is now {now[0].remark}. Try again later; if "
                f"it stays so, correct `catalogue.{series}.sources.{source}` or set it to null."
            )
