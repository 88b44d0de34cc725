"""One term of a variable for one area: frequency, fills, logs, stand-ins, partners' mean."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from erpt.areas import EURO_SINCE
from erpt.config.sample import SampleSpec, Term, month_number
from erpt.core.arrays import Bools
from erpt.errors import InputError, Skipped
from erpt.notes import Kind, Note
from erpt.periods import describe_periods, period_text
from erpt.series.store import SeriesStore, Stored

MONTH_OF_ORDINAL_ZERO = 1970 * 12
NOTABLE_JUMP = 1.0  # percentage points between a rate and its stand-in, where they meet


@dataclass(frozen=True)
class Remark:
    """Something done to some periods. It is reported only if the sample reaches them."""

    text: str
    periods: pd.PeriodIndex
    kind: Kind = "patch"

    def within(self, first: pd.Period, last: pd.Period) -> Note | None:
        if self.periods.empty:
            return None
        frequency, ordinals = self.periods.freqstr, self.periods.asi8
        first, last = first.asfreq(frequency, "start"), last.asfreq(frequency, "end")
        reached = self.periods[(ordinals >= first.ordinal) & (ordinals <= last.ordinal)]
        return Note(f"{self.text} {describe_periods(reached)}", self.kind) if len(reached) else None


@dataclass
class Path:
    """A term's values at the sample's frequency, logged if need be; NaN in gaps and exclusions."""

    label: str
    values: "pd.Series[float]"
    adjusted: frozenset[bool]
    remarks: list[Remark] = field(default_factory=list)
    gaps: list[Remark] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    """What holds whatever periods the sample has."""


Converted = dict[tuple[object, ...], Path]


def periods_of(values: "pd.Series[float] | pd.DataFrame") -> pd.PeriodIndex:
    return pd.PeriodIndex(values.index)


def excluded(periods: pd.PeriodIndex, sample: SampleSpec, lag: int = 0) -> Bools:
    """Which of `periods`, `lag` periods earlier, touch an excluded window."""
    length = 3 if periods.freqstr.startswith("Q") else 1
    first_month = (periods.asi8 - lag) * length + MONTH_OF_ORDINAL_ZERO
    touched = np.zeros(len(periods), dtype=bool)
    for window in sample.exclude:
        begun = first_month + length > month_number(window.start)
        touched |= begun & (first_month <= month_number(window.end, last=True))
    return touched


class TermReader:
    """With `unfinished`, a last quarter that lacks months is the mean of those it has."""

    def __init__(
        self,
        store: SeriesStore,
        sample: SampleSpec,
        unit: str,
        converted: Converted,
        unfinished: bool = False,
    ) -> None:
        self._store = store
        self._sample = sample
        self._unit = unit
        self._converted = converted
        self._unfinished = unfinished

    def read(self, term: Term, area: str, logged: bool) -> list[Path]:
        """Paths that add up to the term. Raises `Skipped` where there is no data."""
        if term.partners is not None:
            return self._partners_mean(term, term.partners[area], logged)
        path = self._with_stand_ins(term, term.area(area), logged)
        if term.geo == "currency" and area in EURO_SINCE:
            periods = periods_of(path.values)
            text = f"{area} adopted the euro in {EURO_SINCE[area]}: {path.label} stands in for"
            path.remarks.append(Remark(text, periods[periods.year < EURO_SINCE[area]]))
        return [path]

    def _with_stand_ins(self, term: Term, geo: str, logged: bool) -> Path:
        names = term.candidates(self._unit)
        found = [stored for name in names if (stored := self._store.get(name, geo))]
        if not found and term.otherwise and (twin := self._store.get(term.otherwise, geo)):
            path = self._convert(twin, term, logged)
            path.notes.append(Note(f"{twin.series} is used where there is no {names[0]}", "patch"))
            return path
        if not found or (term.required and found[0].series != names[0]):
            raise Skipped(f"no data for {names[0] if found else ' or '.join(names)} ({geo})")
        path, *others = (self._convert(stored, term, logged) for stored in found)
        stands_in = f"stands in for {names[0]} in"
        if found[0].series != names[0]:
            path.remarks.append(Remark(f"{path.label} {stands_in}", periods_of(path.values)))
        for other in others:
            path = _extended(path, other, f"{other.label} {stands_in}", link=logged)
        return path

    def _convert(self, stored: Stored, term: Term, logged: bool) -> Path:
        sample = self._sample
        key = (stored.label, term.fill, logged, sample.frequency, sample.exclude, self._unfinished)
        if key not in self._converted:
            self._converted[key] = self._converted_anew(stored, term, logged)
        path = self._converted[key]
        return replace(path, remarks=list(path.remarks), notes=[])

    def _converted_anew(self, stored: Stored, term: Term, logged: bool) -> Path:
        periods = periods_of(stored.values)
        masked = excluded(periods, self._sample)
        values = stored.values.mask(masked)
        holes = periods[values.isna().to_numpy() & ~masked]
        path = Path(stored.label, values, stored.adjusted)
        if term.fill == "interpolate":
            values = values.interpolate(limit_area="inside").mask(masked)
            path.remarks.append(Remark(f"{stored.label} is interpolated in", holes))
            holes = periods[values.isna().to_numpy() & ~masked]
        path.gaps.append(Remark(f"{stored.label} has no value for", holes))
        text = f"{stored.label} is flagged by its publisher for a break in"
        path.remarks.append(Remark(text, stored.breaks[stored.breaks > periods[0]], "doubt"))
        if self._sample.frequency == "Q" and periods.freqstr == "M":
            months = periods[-1].month % 3 if self._unfinished else 0
            unfinished = values.iloc[len(values) - months :]
            values = _complete_quarters(values)
            if months and len(values):
                values[values.index[-1] + 1] = unfinished.mean(skipna=False)
                text = f"the last quarter of {stored.series} is incomplete: it is the mean of"
                path.remarks.append(Remark(text, periods_of(unfinished)))
        if values.empty:
            raise Skipped(f"{stored.label} has no complete quarter")
        if logged and (values <= 0).any():
            period = period_text(values.index[values <= 0][0])
            raise InputError(f"{stored.label} is not positive in {period}, so it has no log.")
        path.values = pd.Series(100 * np.log(values)) if logged else values
        return path

    def _partners_mean(self, term: Term, weights: dict[str, float], logged: bool) -> list[Path]:
        """Cumulated mean change, with the weights rescaled over the partners that have one.

        Partners that come seasonally adjusted make one path, and the others another.
        """
        paths = {}
        for partner in weights:
            try:
                paths[partner] = self._with_stand_ins(term, partner, logged)
            except Skipped:
                continue
        if not paths:
            raise Skipped(f"no data for {term.series} of any trading partner")
        levels = pd.DataFrame({partner: path.values for partner, path in paths.items()})
        periods = pd.period_range(levels.index.min(), levels.index.max(), name="period")
        masked = excluded(periods, self._sample)
        changes = levels.reindex(index=periods, columns=list(weights))[~masked].diff()
        shares = changes.notna() * pd.Series(weights)
        contributions = (changes * shares).div(shares.sum(axis=1), axis=0)
        label = f"{term.series} of the trading partners"
        later = changes.iloc[1:]
        remarks = [remark for path in paths.values() for remark in path.remarks] + [
            Remark(f"{label} leaves out {geo} in", periods_of(later[later[geo].isna()]))
            for geo in weights
        ]
        gaps = Remark(f"{label} has no value for", periods_of(later[later.isna().all(axis=1)]))
        parts = []
        for flags in dict.fromkeys(path.adjusted for path in paths.values()):
            alike = [geo for geo, path in paths.items() if path.adjusted == flags]
            level = contributions[alike].sum(axis=1).cumsum().drop(gaps.periods).reindex(periods)
            name = label if len(alike) == len(paths) else f"{term.series} ({', '.join(alike)})"
            parts.append(Path(name, level, flags, remarks, [gaps]))
        return parts


def _complete_quarters(monthly: "pd.Series[float]") -> "pd.Series[float]":
    skip = -monthly.index[0].ordinal % 3
    count = max(len(monthly) - skip, 0) // 3
    means = monthly.to_numpy()[skip : skip + 3 * count].reshape(count, 3).mean(axis=1)
    first = (monthly.index[0] + skip).asfreq("Q")
    return pd.Series(means, pd.period_range(first, periods=count, name="period"))


def _extended(path: Path, stand_in: Path, text: str, link: bool) -> Path:
    """`path` with `stand_in` before and after it. Logs of indices are chained; rates are not."""
    own, other = path.values, stand_in.values
    before, after = other[other.index < own.index[0]], other[other.index > own.index[-1]]
    offsets = (own - other).dropna()
    if link:
        if offsets.empty:
            return path
        before, after = before + offsets.iloc[0], after + offsets.iloc[-1]
    if before.empty and after.empty:
        return path
    values = pd.concat([before, own, after])
    whole = pd.period_range(values.index[0], values.index[-1], name="period")
    added = periods_of(values).difference(periods_of(own))
    borrowed = [
        [
            replace(r, periods=r.periods[r.periods.asfreq(added.freqstr).isin(added)])
            for r in remarks
        ]
        for remarks in (stand_in.remarks, stand_in.gaps)
    ]
    jumps = [] if link else _jumps(stand_in.label, offsets, periods_of(before), periods_of(after))
    between = Remark(
        f"{path.label} and its stand-in have no value for", whole.difference(values.index)
    )
    return Path(
        stand_in.label if len(after) else path.label,
        values.reindex(whole),
        path.adjusted | stand_in.adjusted,
        [*path.remarks, Remark(text, added), *borrowed[0], *jumps],
        [*path.gaps, between, *borrowed[1]],
    )


def _jumps(
    label: str, offsets: "pd.Series[float]", before: pd.PeriodIndex, after: pd.PeriodIndex
) -> list[Remark]:
    """A model takes the step between a rate and its stand-in for a real move: note large ones."""
    joints = [(offsets.iloc[0], before[-1:]), (offsets.iloc[-1], after[:1])] if len(offsets) else []
    return [
        Remark(f"{label} stands in with a jump of {abs(offset):.1f} points in", period)
        for offset, period in joints
        if abs(offset) > NOTABLE_JUMP
    ]
