"""A job's sample: its variables, transformed, on the span where their series overlap."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

import pandas as pd

from erpt.config.sample import SampleSpec, Term, Variable
from erpt.core.arrays import Bools
from erpt.errors import InputError, Skipped
from erpt.periods import describe_periods, period_index, period_text
from erpt.series.filters import Seasonal, hp_cycle, seasonally_adjusted
from erpt.series.store import SeriesStore
from erpt.series.terms import Path, TermReader, excluded, periods_of

Parts = list[tuple[Term, Path]]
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
        self._reader = TermReader(sampler.store, spec, unit)
        self._notes: list[str] = []
        self._limits: dict[str, list[str]] = defaultdict(list)

    def notes(self) -> tuple[str, ...]:
        limits = [
            f"{what}, set by {', '.join(dict.fromkeys(by))}" for what, by in self._limits.items()
        ]
        return tuple(dict.fromkeys([*limits, *self._notes]))

    def frame(self) -> pd.DataFrame:
        spec = self._spec
        paths = self._usable_areas()
        for name, variable in spec.variables.items():
            if variable.optional:
                self._add_optional(name, paths)
        columns = {}
        for area, own in paths.items():
            first, last = self._span(own)
            self._note_limits(own, first, last)
            for name in (name for name in spec.variables if name in own):
                columns[self._column(area, name)] = self._variable(name, own[name], first, last)
        frame = pd.DataFrame(columns)
        periods = pd.period_range(frame.index.min(), frame.index.max(), name="period")
        return self._without_excluded(frame.reindex(periods))

    def _column(self, area: str, name: str) -> str:
        if not self._spec.areas:
            return name
        return area if len(self._spec.variables) == 1 else f"{area}.{name}"

    def _read(self, name: str, area: str) -> Parts:
        variable = self._spec.variables[name]
        return [
            (term, path)
            for term in variable.terms
            for path in self._reader.read(term, area, variable.logged)
        ]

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
            raise Skipped("; ".join(dict.fromkeys(reasons.values())))
        self._notes += [f"{area} is left out: {reason}" for area, reason in reasons.items()]
        return usable

    def _add_optional(self, name: str, paths: dict[str, Paths]) -> None:
        try:
            extended = {area: {**own, name: self._read(name, area)} for area, own in paths.items()}
            for own in extended.values():
                self._span(own)
        except Skipped as reason:
            self._notes.append(f"the optional variable {name} is dropped: {reason}")
        else:
            paths.update(extended)

    def _lookback(self, variable: Variable) -> int:
        lags = {"diff": 1, "log_diff": 1, "log_annual": self._spec.periods_per_year}
        return lags.get(variable.transform, 0)

    def _extents(self, paths: Paths) -> list[tuple[str, pd.Period, pd.Period]]:
        """Each term's label, and the first and last period that it can give after differencing."""
        return [
            (
                p.label,
                p.values.index[0] + self._lookback(self._spec.variables[n]),
                p.values.index[-1],
            )
            for n, terms in paths.items()
            for _, p in terms
        ]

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
        start, end = self._requested()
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
        start, end = self._requested()
        subject = "a country's data" if self._spec.areas else "the sample"
        periods = pd.period_range(first, last)
        usable = periods[~self._blank(periods)]
        for label, own_first, own_last in self._extents(paths):
            if own_first == first and start and first > start[0]:
                self._limits[f"{subject} starts in {period_text(usable[0])}"].append(label)
            if own_last == last and [last] != end:
                within = "" if last == usable[-1] else " ending within the excluded periods"
                self._limits[f"{subject} ends in {period_text(usable[-1])}"].append(label + within)

    def _variable(
        self, name: str, paths: Parts, first: pd.Period, last: pd.Period
    ) -> "pd.Series[float]":
        variable = self._spec.variables[name]
        lookback = self._lookback(variable)
        parts: dict[bool, pd.Series[float]] = {}
        for term, path in paths:
            values = term.weight * self._history(name, path, first - lookback, last)
            expected = term.candidates(self._unit)[0] in self._sampler.published_adjusted
            adjust = self._needs_adjusting(path, variable.adjust or expected)
            if adjust and not variable.adjust:
                self._notes.append(f"{path.label} came unadjusted, and is seasonally adjusted here")
            parts[adjust] = parts[adjust] + values if adjust in parts else values
        per_year = self._spec.periods_per_year
        if True in parts:
            parts[True] = seasonally_adjusted(parts[True], per_year, self._sampler.seasonal)
        level = pd.DataFrame(parts).sum(axis=1, skipna=False)
        if variable.transform == "gap":
            level = hp_cycle(level, per_year)
        return (level.diff(lookback) if lookback else level).loc[first:last]

    def _history(
        self, name: str, path: Path, first: pd.Period, last: pd.Period
    ) -> "pd.Series[float]":
        """The unbroken values up to `last`: filters use the past, but never the future."""
        if gaps := [text for gap in path.gaps if (text := gap.within(first, last))]:
            raise InputError(
                f"{'; '.join(gaps)}. Complete the data, change the sample, or give the "
                f"variable {name} `fill: interpolate`."
            )
        self._notes += [text for remark in path.remarks if (text := remark.within(first, last))]
        values = path.values.loc[:last]
        earlier_gaps = values.index[values.isna() & ~excluded(periods_of(values), self._spec)]
        return values.loc[earlier_gaps[-1] + 1 :] if len(earlier_gaps) else values

    def _needs_adjusting(self, path: Path, wanted: bool) -> bool:
        if wanted and len(path.adjusted) > 1:
            raise InputError(
                f"{path.label} joins seasonally adjusted and unadjusted data, so a part of it "
                "would be adjusted twice or not at all. Use series that agree."
            )
        return wanted and False in path.adjusted

    def _blank(self, periods: pd.PeriodIndex) -> Bools:
        """The excluded periods, and those in which some variable's difference reaches one."""
        reach = max(self._lookback(variable) for variable in self._spec.variables.values())
        blank = excluded(periods, self._spec)
        for lag in range(1, reach + 1):
            blank |= excluded(periods - lag, self._spec)
        return blank

    def _without_excluded(self, frame: pd.DataFrame) -> pd.DataFrame:
        periods = periods_of(frame)
        blank = self._blank(periods)
        if blank.any():
            self._notes.append(f"excluded from the estimation: {describe_periods(periods[blank])}")
            frame.loc[blank] = float("nan")
        return frame.loc[periods[~blank][0] : periods[~blank][-1]]
