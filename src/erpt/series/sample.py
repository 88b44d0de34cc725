"""A job's sample: its variables, transformed, on the span where their series overlap."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from erpt.config.sample import SampleSpec
from erpt.core.arrays import Bools
from erpt.errors import Skipped
from erpt.notes import Note
from erpt.periods import describe_periods, period_index, period_text
from erpt.series.column import Column, Parts, make_column
from erpt.series.filters import Seasonal
from erpt.series.store import SeriesStore
from erpt.series.terms import Converted, TermReader, excluded, periods_of

MOST_LISTED = 8

Paths = dict[str, Parts]


@dataclass(frozen=True)
class Sample:
    frame: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(index=period_index([])))
    notes: tuple[str, ...] = ()
    """Fills, stand-ins, dropped variables and areas, and what set the span."""
    skipped: str | None = None
    """Why there is no sample."""
    simulated: bool = False


@dataclass(frozen=True)
class Sampler:
    """Builds samples from one set of series."""

    store: SeriesStore
    seasonal: Seasonal = "stl"
    published_adjusted: Collection[str] = ()
    """Series that specifications expect to come adjusted. Any that do not are adjusted here."""
    converted: Converted = field(default_factory=dict, repr=False)
    """Series at a sample's frequency, which many jobs share."""
    parts: dict[Hashable, Parts] = field(default_factory=dict, repr=False)
    """The same for the terms of a variable."""
    columns: dict[Hashable, Column] = field(default_factory=dict, repr=False)
    """The same for a variable over a span."""

    def build(self, spec: SampleSpec, unit: str) -> Sample:
        builder = _Builder(self, spec, unit)
        try:
            frame = builder.frame()
        except Skipped as reason:
            return Sample(skipped=str(reason), simulated=self.store.simulated)
        return Sample(frame, builder.notes(), simulated=self.store.simulated)


class _Builder:
    def __init__(self, sampler: Sampler, spec: SampleSpec, unit: str) -> None:
        self._sampler = sampler
        self._spec = spec
        self._unit = unit
        self._notes: list[str] = []
        self._limits: dict[str, list[str]] = defaultdict(list)

    def notes(self) -> tuple[str, ...]:
        limits = [
            Note(f"{what}, set by {_listed(by)}", "span") for what, by in self._limits.items()
        ]
        return tuple(dict.fromkeys([*limits, *self._notes]))

    def frame(self) -> pd.DataFrame:
        spec = self._spec
        paths = self._usable_areas()
        for name, variable in spec.variables.items():
            if variable.optional:
                self._add_optional(name, paths)
        columns, whole = {}, {}
        for area, own in paths.items():
            first, last = self._span(own)
            self._note_limits(own, first, last)
            for name in (name for name in spec.variables if name in own):
                column = self._column(area, name)
                columns[column] = self._values(name, area, first, last)
                if spec.variables[name].whole:
                    whole[column] = self._values(name, area, first, None)
        frame = self._without_excluded(_side_by_side(columns))
        if whole:
            frame = _side_by_side({**dict(frame.items()), **whole}).loc[frame.index[0] :]
        return frame

    def _key(self, name: str, area: str, whole: bool) -> Hashable:
        """All that a variable's values depend on, but for its span."""
        spec, variable = self._spec, self._spec.variables[name]
        series = tuple(term.candidates(self._unit)[0] for term in variable.terms)
        return variable.model_dump_json(), series, area, spec.frequency, whole or spec.exclude

    def _values(
        self, name: str, area: str, first: pd.Period, last: pd.Period | None
    ) -> "pd.Series[float]":
        """Without `last`, the whole variable: to its newest value, with nothing excluded."""
        sampler, whole = self._sampler, last is None
        parts = self._read(name, area, whole)
        if last is None:
            last = min([*(path.values.index[-1] for _, path in parts), *self._requested[1]])
        key, known = (self._key(name, area, whole), first, last), sampler.columns
        if key not in known:
            known[key] = make_column(
                name,
                self._spec,
                self._unit,
                parts,
                first,
                last,
                sampler.seasonal,
                sampler.published_adjusted,
            )
        values, notes = known[key]
        self._notes += notes
        return values

    def _column(self, area: str, name: str) -> str:
        if not self._spec.areas:
            return name
        return area if len(self._spec.variables) == 1 else f"{area}.{name}"

    def _read(self, name: str, area: str, whole: bool = False) -> Parts:
        sampler, key = self._sampler, self._key(name, area, whole)
        if key not in sampler.parts:
            spec = self._spec.model_copy(update={"exclude": ()}) if whole else self._spec
            reader = TermReader(sampler.store, spec, self._unit, sampler.converted, whole)
            variable = spec.variables[name]
            sampler.parts[key] = [
                (term, path)
                for term in variable.terms
                for path in reader.read(term, area, variable.logged)
            ]
        return sampler.parts[key]

    def _usable_areas(self) -> dict[str, Paths]:
        spec = self._spec
        required = [name for name, variable in spec.variables.items() if not variable.optional]
        usable, reasons = {}, {}
        for area in spec.areas or (self._unit,):
            try:
                paths = {name: self._read(name, area) for name in required or spec.variables}
                self._span(paths)
                usable[area] = paths
            except Skipped as reason:
                reasons[area] = str(reason)
        if not usable:
            first, *others = dict.fromkeys(reasons.values())
            more = f"; nor is there a sample for the {len(reasons) - 1} other areas"
            raise Skipped(first + more if len(others) > 3 else "; ".join([first, *others]))
        self._notes += [
            Note(f"{area} is left out: {reason}", "patch") for area, reason in reasons.items()
        ]
        return usable

    def _add_optional(self, name: str, paths: dict[str, Paths]) -> None:
        try:
            extended = {area: {**own, name: self._read(name, area)} for area, own in paths.items()}
            for own in extended.values():
                self._span(own)
        except Skipped as reason:
            self._notes.append(Note(f"the optional variable {name} is dropped: {reason}", "patch"))
        else:
            paths.update(extended)

    def _extents(self, paths: Paths) -> list[tuple[str, pd.Period, pd.Period]]:
        """Each term's label, and the first and last period that it can give after differencing."""
        return [
            (
                p.label,
                p.values.index[0] + self._spec.lookback(n),
                p.values.index[-1],
            )
            for n, terms in paths.items()
            if not self._spec.variables[n].shorter
            for _, p in terms
        ]

    @cached_property
    def _requested(self) -> tuple[list[pd.Period], list[pd.Period]]:
        """The specification's start and end, each as a list of one period or none."""
        spec = self._spec
        start = (
            [period_index([spec.start])[0].asfreq(spec.frequency, "start")] if spec.start else []
        )
        end = [period_index([spec.end])[0].asfreq(spec.frequency, "end")] if spec.end else []
        return start, end

    def _span(self, paths: Paths) -> tuple[pd.Period, pd.Period]:
        extents = self._extents(paths)
        start, end = self._requested
        latest_start = max(extents, key=lambda extent: extent[1])
        earliest_end = min(extents, key=lambda extent: extent[2])
        first, last = max([latest_start[1], *start]), min([earliest_end[2], *end])
        count = int((~self._blank(pd.period_range(first, last))).sum())
        if count < self._spec.min_periods:
            causes = [
                f"{latest_start[0]} starts in {period_text(first)}"
                if [first] != start
                else f"the sample starts in {period_text(first)}",
                f"{earliest_end[0]} ends in {period_text(last)}"
                if [last] != end
                else f"the sample ends in {period_text(last)}",
            ]
            raise Skipped(
                f"too few observations: {count} periods, and {self._spec.min_periods} are needed "
                f"({', '.join(causes)})"
            )
        return first, last

    def _note_limits(self, paths: Paths, first: pd.Period, last: pd.Period) -> None:
        start, end = self._requested
        subject = "a country's data" if self._spec.areas else "the sample"
        periods = pd.period_range(first, last)
        usable = periods[~self._blank(periods)]
        for label, own_first, own_last in self._extents(paths):
            if own_first == first and start and first > start[0]:
                self._limits[f"{subject} starts in {period_text(usable[0])}"].append(label)
            if own_last == last and [last] != end:
                within = "" if last == usable[-1] else " ending within the excluded periods"
                self._limits[f"{subject} ends in {period_text(usable[-1])}"].append(label + within)

    def _blank(self, periods: pd.PeriodIndex) -> Bools:
        """The excluded periods, and those in which some variable's difference reaches one."""
        reach = max(map(self._spec.lookback, self._spec.variables))
        blank = excluded(periods, self._spec)
        for lag in range(1, reach + 1):
            blank |= excluded(periods, self._spec, lag)
        return blank

    def _without_excluded(self, frame: pd.DataFrame) -> pd.DataFrame:
        periods = periods_of(frame)
        blank = self._blank(periods)
        if blank.any():
            text = f"excluded from the estimation: {describe_periods(periods[blank])}"
            self._notes.append(Note(text, "span"))
            frame.loc[blank] = float("nan")
        return frame.loc[periods[~blank][0] : periods[~blank][-1]]


def _side_by_side(columns: Mapping[Any, "pd.Series[float]"]) -> pd.DataFrame:
    """On all periods from the first to the last. Each column's own follow one another."""
    filled = {name: column for name, column in columns.items() if len(column)}
    first = min(column.index[0] for column in filled.values())
    periods = pd.period_range(first, max(c.index[-1] for c in filled.values()), name="period")
    values = np.full((len(periods), len(columns)), np.nan)
    for place, column in enumerate(columns.values()):
        values[periods_of(column).asi8 - first.ordinal, place] = column.to_numpy()
    return pd.DataFrame(values, periods, list(columns))


def _listed(labels: Sequence[str]) -> str:
    """`hicp (DE), ppi (DE)`; of many, each series once with the number of its areas."""
    distinct = list(dict.fromkeys(labels))
    if len(distinct) <= MOST_LISTED:
        return ", ".join(distinct)
    counts = Counter(label.partition(" (")[0] for label in distinct)
    return ", ".join(f"{series} ({count} of the areas)" for series, count in counts.items())
