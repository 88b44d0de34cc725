"""The one check of the DataFrame that an engine's `fit` is given."""

import re
from collections.abc import Collection
from decimal import Decimal
from numbers import Real

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools, Floats
from erpt.errors import BadValue
from erpt.notes import Note
from erpt.periods import period_texts

DATE_COLUMNS = ("date", "dates", "period", "time", "time_period", "year", "quarter", "month")
YEAR_LAST = ("%d %m %Y", "%m %d %Y", "%m %Y", "%b %Y", "%B %Y", "%d %b %Y", "%b %y")
FAR_OUT = 8.0  # standard deviations; 2008 and 2009 stay below it in most series, 2020 does not
ABSURD = 20.0  # beyond any crisis but the pandemic, so the data itself is in doubt
SET_ASIDE = 0.05  # the share of the largest surprises that the standard deviation leaves out


def checked_frame(sample: pd.DataFrame, used: Collection[str] | None = None) -> pd.DataFrame:
    """The columns of `sample` that are `used` (None: all), as floats, on the same index.

    Raises `BadValue` unless the rows run from oldest to newest in even steps of a month or more,
    and each cell is a finite number or missing. A used column that is absent is left to the engine.
    """
    if not isinstance(sample, pd.DataFrame):
        raise BadValue("sample", type(sample).__name__, "a pandas DataFrame")
    names = list(sample.columns)
    for name in names:
        if not isinstance(name, str) and (used is None or not set(used) <= set(names)):
            raise BadValue("sample.columns", name, "names that are text: rename the columns")
        if names.count(name) > 1 and (used is None or name in used):
            raise BadValue("sample.columns", name, "each name once: this column is repeated")
    kept = [name for name in names if used is None or name in used]
    _check_rows("sample.index", sample.index)
    for name in (name for name in names if names.count(name) == 1):
        if _holds_dates(name, sample[name]):
            if name in kept:
                allowed = f"numbers only: these are dates, so use `set_index({name!r})`"
                raise BadValue("sample.columns", name, allowed)
            if _steps(pd.Index(sample[name])) is not None and _is_dated(sample[name]):
                _check_rows(f"sample.{name}", pd.Index(sample[name]))
    return pd.DataFrame({name: _numbers(name, sample[name]) for name in kept}, index=sample.index)


def as_periods(index: pd.Index) -> pd.PeriodIndex | None:
    """A checked index of periods, dates or their text as months or quarters; else None."""
    months = _months(index)
    if months is None or len(months) < 2:
        return None
    step = {1: "M", 3: "Q"}.get(int(months[1] - months[0]))
    monthly = pd.PeriodIndex.from_ordinals(months.astype(int), freq="M")
    return monthly.asfreq(step).rename("period") if step else None


def periods_a_year(index: pd.PeriodIndex) -> int:
    return 4 if index.freqstr.startswith("Q") else 12


def counted_rows(sample: pd.DataFrame, lags: int) -> Bools:
    """(T,) the rows that are observations: they and the `lags` before them are not blank."""
    present = sample.notna().any(axis=1).astype(int)
    return np.asarray(present.rolling(lags + 1).sum() == lags + 1)


def far_out_notes(sample: pd.DataFrame) -> list[Note]:
    """A note on values that the previous period and the column's other surprises cannot explain."""
    labels = np.array(period_texts(sample.index))
    found = []
    for name in sample.columns:
        size = _surprises(sample[name].to_numpy(float))
        if (far := np.flatnonzero(size > FAR_OUT)).size:
            when = ", ".join(labels[far[:3]]) + f" and {far.size - 3} more" * (far.size > 3)
            found.append((size[far].max(), f"{name} in {when} ({size[far].max():,.0f})"))
    if not found:
        return []
    worst = [text for _, text in sorted(found, reverse=True)]
    listed = "; ".join(worst[:4]) + f"; and {len(worst) - 4} more columns" * (len(worst) > 4)
    text = (
        f"Outliers, with their distance in standard deviations: {listed}. They may drive the "
        "estimates: check the data, or exclude these periods."
    )
    return [Note(text, "doubt" if max(found)[0] > ABSURD else "caveat")]


def _surprises(values: Floats) -> Floats:
    """(T,) absolute AR(1) residuals, over their standard deviation without the largest."""
    size = np.zeros(len(values))
    rows = np.flatnonzero(~np.isnan(values[1:] + values[:-1])) + 1
    if len(rows) < 20:
        return size
    now, before = values[rows], np.column_stack([np.ones(len(rows)), values[rows - 1]])
    residuals = np.abs(now - before @ np.linalg.lstsq(before, now)[0])
    usual = np.argsort(residuals)[: len(rows) - max(2, round(SET_ASIDE * len(rows)))]
    residuals = np.abs(now - before @ np.linalg.lstsq(before[usual], now[usual])[0])
    spread = np.sqrt(np.mean(residuals[usual] ** 2))
    if spread > 1e-9 * np.abs(now).max() and len(np.unique(now)) > 2:  # not a dummy or a trend
        size[rows] = residuals / spread
    return size


def _is_dated(values: "pd.Series[float] | pd.Index") -> bool:
    return not pd.api.types.is_numeric_dtype(values.dtype)


def _holds_dates(name: object, column: "pd.Series[float]") -> bool:
    if _is_dated(column):
        return len(column) > 0 and _months(pd.Index(column)) is not None
    ordered = column.is_monotonic_increasing or column.is_monotonic_decreasing
    return str(name).lower() in DATE_COLUMNS and ordered and bool((column.abs() > 1000).all())


def _months(index: pd.Index) -> Floats | None:
    """Months since 1970 of labels that are periods or dates, in any usual spelling; else None."""
    if index.hasnans if not isinstance(index, pd.MultiIndex) else True:
        return None
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex):
        spelled = [_month(str(label)) for label in index]
        return _year_last(index) if None in spelled else np.array(spelled, dtype=float)
    return np.asarray((index.year - 1970) * 12 + index.month - 1, dtype=float)


def _year_last(index: pd.Index) -> Floats | None:
    """Of day first and month first, the reading with more distinct months."""
    if not _is_dated(index):
        return None
    words = pd.Index([" ".join(re.findall(r"[^\W_]+", str(label))) for label in index])
    readings = (_months(pd.to_datetime(words, format=form, errors="coerce")) for form in YEAR_LAST)
    return max((r for r in readings if r is not None), key=lambda r: len(set(r)), default=None)


def _month(label: str) -> int | None:
    if found := re.fullmatch(r"([12]\d{3})(?:[- :]?[Qq])?([1-4])", label):
        return (int(found[1]) - 1970) * 12 + 3 * int(found[2]) - 3
    if found := re.fullmatch(r"[Qq]([1-4])[- /]?([12]\d{3})", label):
        return _month(f"{found[2]}Q{found[1]}")
    label = re.sub(r"(?<=^\d{4}[-/Mm])(?=\d$)", "0", label)  # Stata's 2019m1
    day = r"(?:[-/]?[0-3]\d(?:[ T].*)?)?"
    if found := re.fullmatch(rf"([12]\d{{3}})[-/Mm]?(0[1-9]|1[0-2]){day}", label):
        return (int(found[1]) - 1970) * 12 + int(found[2]) - 1
    return None


def _steps(index: pd.Index) -> Floats | None:
    """The distances between rows: months where they are dates. None for labels without order."""
    if (months := _months(index)) is not None:
        return np.diff(months)
    return None if _is_dated(index) else np.diff(index.to_numpy(float))


def _check_rows(key: str, index: pd.Index) -> None:
    if isinstance(index, pd.MultiIndex):
        raise BadValue(key, list(index.names), "one level, with one row for each period")
    labels = period_texts(index)
    if index.has_duplicates:
        repeated = labels[int(np.argmax(index.duplicated()))]
        raise BadValue(key, repeated, "each period once: this row is repeated")
    steps = _steps(index)
    if steps is None or not len(steps):
        return

    def at(faults: Bools) -> str:
        row = int(np.argmax(faults))
        return f"{labels[row]} then {labels[row + 1]}"

    if not (steps >= 0).all():
        raise BadValue(key, at(~(steps >= 0)), "rows in order, oldest first: use `sort_index()`")
    if (steps == 0).any():
        allowed = "monthly or quarterly rows: average daily or weekly data first, with `resample`"
        raise BadValue(key, at(steps == 0), allowed)
    if (uneven := steps > 1.5 * steps.min() - 1e-9).any():
        allowed = "consecutive periods: rows are missing here. To leave a period out, set it to NaN"
        raise BadValue(key, at(uneven), allowed)


def _numbers(name: str, column: "pd.Series[float]") -> Floats:
    def refuse(row: int, allowed: str) -> BadValue:
        label = period_texts(column.index[[row]])[0]
        return BadValue(f"sample.{name} in {label}", column.tolist()[row], allowed)

    if _is_dated(column):
        for row, cell in enumerate(column):
            if not (isinstance(cell, Real | Decimal) or pd.isna(cell) or _is_number(cell)):
                raise refuse(row, "a number, or NaN for a missing value, and no other text")
        column = column.astype(object).where(column.notna(), np.nan)
    values = np.asarray(column.to_numpy(float, na_value=np.nan), dtype=np.float64)
    if np.isinf(values).any():
        raise refuse(int(np.argmax(np.isinf(values))), "a finite number (is it the log of zero?)")
    return values


def _is_number(cell: object) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(r"[-+]?\d+(\.\d*)?([eE][-+]?\d+)?", cell))
