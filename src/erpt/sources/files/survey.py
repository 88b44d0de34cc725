"""What a file holds, and the settings that would read it. Each suggestion is tried first."""

import contextlib
import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from erpt.config.catalogue import Catalogue, SeriesEntry
from erpt.config.files import FileSource
from erpt.errors import InputError
from erpt.notes import Note, announcements
from erpt.sources.files.folder import completed
from erpt.sources.files.layout.tables import read_columns
from erpt.sources.files.meaning import wording
from erpt.sources.files.meaning.choice import choose, of_column
from erpt.sources.files.meaning.identity import Identity, identify
from erpt.sources.files.sheet import folded
from erpt.sources.files.values.collected import checked_observations
from erpt.sources.files.values.observations import Observations, frequency_of, read_observations

MOST_SERIES = 40
SOME_AREA = "XX"
GUESSES = {
    "reer": r"real (broad )?effective",
    "fx_eur": r"per eur|euro? per",
    "fx_usd": r"per (usd|(us )?dollar)|(usd|dollars?) per (?!barrel|bbl|ton)",
    "neer": r"effective exch|trade.weighted",
    "ppi": r"producer pr|\bppi\b",
    "cpi": r"consumer pr|\bcpi\b|^prices$",
}
SAYS_RATE = r"%|percent|interest|yield|[a-z]ibor|policy rate|repo|sazba|zins|stopa"


@dataclass
class Finding:
    identity: Identity
    observations: Observations = field(default_factory=dict)
    doubts: list[Note] = field(default_factory=list)
    refusal: str = ""


class Survey:
    """`source` has the options that are known already; `series` is what the user takes it for."""

    def __init__(self, source: FileSource, catalogue: Catalogue, series: str | None = None) -> None:
        self.entries: dict[str, dict[str, Any]] = {}
        """For the setting `catalogue`."""
        self.files: dict[str, list[dict[str, Any]]] = {}
        self._source, self._catalogue, self._series = source, catalogue, series
        self._taken: set[tuple[str, str]] = set()
        self._found = identify(read_columns(Path(source.path), source.sheet), catalogue)
        wanted = of_column(self._found, source) if source.column else self._found
        wanted = [completed(identity, catalogue) for identity in wanted]
        wanted = [one for one in wanted if source.geo and one.geo == source.geo] or wanted
        self.findings = [Finding(identity) for identity in wanted[:MOST_SERIES]]
        self.not_shown = len(wanted) - len(self.findings)
        for finding in self.findings:
            with announcements() as finding.doubts:
                try:
                    self._examine(finding)
                except InputError as error:
                    finding.refusal = str(error)

    def _examine(self, finding: Finding) -> None:
        identity, column = finding.identity, finding.identity.column
        mentioned = next(iter(identity.mentioned)) if len(identity.mentioned) == 1 else None
        geo = identity.geo or self._source.geo or mentioned or SOME_AREA
        finding.identity = identity = replace(identity, geo=geo)
        name = self._series or self._name(identity, geo)
        known = self._catalogue.get(name)
        wanted = known.frequency if known else "M"
        finding.observations = read_observations(column, f"{name} ({geo})", wanted, self._source)
        rise = wording.quoted_rise(column, geo)
        frequency = "Q" if frequency_of(finding.observations) == "Q" else wanted
        if known:
            changes: dict[str, Any] = {"frequency": frequency} if frequency != wanted else {}
            entry = known.model_copy(update=changes)
        else:
            changes = {"frequency": frequency, "kind": _kind(finding), "areas": [geo]}
            changes |= {"rise": rise} if rise else {}
            entry = SeriesEntry(**changes)
        invert = bool(rise and entry.rise not in (rise, None))
        source = self._source.model_copy(update={"invert": invert, "column": None})
        checked_observations(identity, name, entry, source)
        if (name, geo) not in self._taken:
            entry = entry.model_copy(update={"areas": tuple({*entry.areas, geo})})
            options = self._options(identity, name, source, self._catalogue | {name: entry})
            self._taken.add((name, geo))
            self.entries |= {name: changes} if changes else {}
            if options not in self.files.setdefault(name, []):
                self.files[name].append(options)

    def _name(self, identity: Identity, geo: str) -> str:
        """What the file calls it, else what its words suggest, else a new name from its heading."""
        words = wording.own_words(identity.column)
        guesses = [name for name, said in GUESSES.items() if wording.first_with(said, words)]
        is_change = not identity.source and wording.first_with(wording.PERHAPS_CHANGE, words)
        if not (identity.needs_conversion or is_change):
            name = identity.series or next(iter(guesses), None)
            if name and (name, geo) not in self._taken:
                return name
        stem = "_".join(re.findall(r"\b[a-z]\w*", folded(identity.column.heading), re.ASCII)[:3])
        names = (f"{stem or 'my_series'}_{n}".removesuffix("_1") for n in range(1, MOST_SERIES + 2))
        return next(name for name in names if name not in {*self._catalogue, *self.files})

    def _options(
        self, identity: Identity, name: str, source: FileSource, catalogue: Catalogue
    ) -> dict[str, Any]:
        """The fewest that choose this series, for this area."""
        column = identity.column
        geo, title = {"geo": identity.geo}, {"column": column.title}
        sheet = {"sheet": column.sheet.name} if column.sheet.name else {}
        in_sheet = [one for one in self._found if one.column.sheet is column.sheet]
        for options in ({}, geo, title, title | geo, sheet | geo, sheet | title | geo):
            trial = source.model_copy(update=options)
            with contextlib.suppress(InputError), _unlogged():
                chosen = choose(in_sheet if trial.sheet else self._found, name, trial, catalogue)
                if any(one.column is column and one.geo == identity.geo for one in chosen):
                    return trial.model_dump(exclude_defaults=True)
        raise InputError("No setting tells it from the other series. Give it its own heading.")


@contextlib.contextmanager
def _unlogged() -> Iterator[None]:
    """Each trial would list the columns that it leaves out."""
    before = logging.root.manager.disable
    logging.disable(logging.WARNING)
    try:
        yield
    finally:
        logging.disable(before)


def _kind(finding: Finding) -> str:
    said = wording.first_with(SAYS_RATE, wording.near_words(finding.identity.column))
    signed = any(seen.value <= 0 or seen.percent for seen in finding.observations.values())
    return "rate" if said or signed else "index"
