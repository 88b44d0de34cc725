"""A catalogue series from the best of its sources."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from multiprocessing.pool import ThreadPool

import pandas as pd

from erpt.config.catalogue import Catalogue, SeriesEntry, Source
from erpt.periods import period_text, period_texts
from erpt.sources.condition import is_stale, stale_note
from erpt.sources.live.answer import Question
from erpt.sources.live.combine import from_source, label
from erpt.sources.live.library import Absent, Found, Library, questions_of

Wanted = Mapping[str, Iterable[str]]
"""The areas of each series."""


@dataclass(frozen=True)
class Downloaded:
    """One series for one area. Without `found`, no provider has it and `notes` say why."""

    series: str
    geo: str
    notes: tuple[str, ...]
    found: Found | None = None
    adjusted: bool = False
    differs: str = ""
    """How its source differs from the series, if it does."""
    questions: tuple[Question, ...] = ()
    """Those whose answers decided it. A search for something fresher counts if it found that."""

    @property
    def stale(self) -> bool:
        """Judged by the time of retrieval, so that a vintage reads the same for ever."""
        return self.found is not None and is_stale(self.found.table.index[-1], self.found.retrieved)

    @property
    def remark(self) -> str:
        """All that a user should know, in one line; empty if nothing is amiss."""
        if self.found is None:
            return f"not available: {'; '.join(self.notes)}"
        stale = [stale_note(_end(self.found))] if self.stale else []
        return "; ".join([*stale, *self.notes])

    def lost_in(self, new: "Downloaded") -> pd.Index:
        """The periods that `new` lacks; all of them if it measures something else."""
        if self.found is None:
            return pd.Index([])
        if new.found is None or new.differs not in ("", self.differs):
            return self.found.table.index
        return self.found.table.index.difference(new.found.table.index)

    def observations(self) -> pd.DataFrame:
        if self.found is None:
            return pd.DataFrame()
        table = self.found.table
        labels = {"series": self.series, "geo": self.geo, "period": period_texts(table.index)}
        columns = {name: table[name].array for name in table.columns}
        return pd.DataFrame({**labels, **columns, "adjusted": self.adjusted})


def assemble(library: Library, catalogue: Catalogue, wanted: Wanted) -> list[Downloaded]:
    """Each series has a thread, so that a slow provider holds up no other."""
    tasks = [(library, name, catalogue[name], list(areas)) for name, areas in wanted.items()]
    with ThreadPool(max(1, len(tasks))) as pool:
        return [item for items in pool.starmap(_series, tasks, chunksize=1) for item in items]


def _series(library: Library, name: str, entry: SeriesEntry, areas: list[str]) -> list[Downloaded]:
    best: dict[str, Downloaded] = {}
    passed = dict.fromkeys(areas, Absent(()))
    for source in entry.sources.values():
        open_areas = [
            geo
            for geo in areas
            if (geo not in best or best[geo].stale)
            and entry.serves(source, geo)
            and not _poor_exchange(library, source, geo, passed[geo])
        ]
        for geo, outcome in from_source(library, entry, source, open_areas).items():
            before = passed[geo]
            questions = before.questions + outcome.questions
            if isinstance(outcome, Absent):
                passed[geo] = Absent(before.reasons + outcome.reasons, questions)
                continue
            fallback = f"fallback, after {'; '.join(before.reasons)}" if before.reasons else ""
            notes = tuple(filter(None, [source.note, fallback, *outcome.notes]))
            adjusted = entry.adjusted if source.adjusted is None else source.adjusted
            item = Downloaded(name, geo, notes, outcome, adjusted, source.note, questions)
            if geo not in best or not item.stale:
                best[geo] = item
            ended = f"{label(outcome)}, which ends in {_end(outcome)}"
            passed[geo] = replace(before, reasons=(*before.reasons, ended), questions=questions)
    advice = f"no provider has it; name a file under `files.{name}`"
    advice += f": {entry.obtain}" if entry.obtain else ""
    return [
        best.get(geo) or Downloaded(name, geo, why.reasons or (advice,), questions=why.questions)
        for geo, why in passed.items()
    ]


def _poor_exchange(library: Library, source: Source, geo: str, passed: Absent) -> bool:
    """A source with a note measures something else. It is not asked just to bridge an outage."""
    return (
        bool(source.note)
        and any(question in library.unanswered for question in passed.questions)
        and not any(question in library.held for question in questions_of(source, geo))
    )


def _end(found: Found) -> str:
    return period_text(found.table.index[-1])
