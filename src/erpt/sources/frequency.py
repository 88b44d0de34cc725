"""Average daily, weekly or monthly observations to a series' own frequency."""

import logging
from typing import Literal

import numpy as np
import pandas as pd

from erpt.errors import InputError
from erpt.periods import describe_periods

Frequency = Literal["Q", "M"]

FREQUENCY_NAMES = {
    "D": "daily",
    "M": "monthly",
    "Q": "quarterly",
    "H": "half-yearly",
    "Y": "annual",
}
WEEKDAYS_A_MONTH = 21
HOLIDAYS_AT_AN_EDGE = 1  # New Year's Day, or Good Friday at the end of March

log = logging.getLogger(__name__)


def to_frequency(values: pd.Series, frequency: Frequency) -> pd.Series:
    """Means over complete months or quarters, with a sorted PeriodIndex and no NaN.

    `values` has a PeriodIndex of days (weekly data too), months or quarters, each once; its name
    opens any message. A quarter is the mean of its three monthly means. Periods that are covered
    only in part are left out, with a warning in the log. Data that is too coarse is refused.
    """
    values = values.dropna().sort_index()
    given = _periods(values).freqstr[0]
    if given not in ("D", "M", frequency):
        raise InputError(
            f"{values.name}: the data is {FREQUENCY_NAMES.get(given, given)}, "
            f"but the series is {FREQUENCY_NAMES[frequency]}."
        )
    if given == "D":
        values = _means(values, "M", _covered_months(_periods(values)))
    if given != "Q" and frequency == "Q":
        months = _periods(values).asfreq("Q").value_counts()
        values = _means(values, "Q", months.index[months == 3])
    return values


def merged_flags(flags: pd.Series, periods: pd.PeriodIndex) -> list[str]:
    """For each of `periods`, every flag letter of the observations that were averaged into it."""
    flagged = flags[flags != ""]
    letters: dict[pd.Period, set[str]] = {}
    for period, flag in zip(_periods(flagged).asfreq(periods.freqstr), flagged, strict=True):
        letters.setdefault(period, set()).update(flag)
    if not letters:
        return [""] * len(periods)
    return ["".join(sorted(letters.get(period, ()))) for period in periods]


def _periods(values: pd.Series) -> pd.PeriodIndex:
    assert isinstance(values.index, pd.PeriodIndex)
    return values.index


def _means(values: pd.Series, frequency: Frequency, complete: pd.Index) -> pd.Series:
    means = values.groupby(_periods(values).asfreq(frequency)).mean()
    kept = means.index.isin(complete)
    if not kept.all():
        partial = describe_periods(_periods(means[~kept]))
        log.warning("%s: left out %s, covered only in part.", values.name, partial)
    return means[kept]


def _covered_months(days: pd.PeriodIndex) -> pd.Index:
    """Months that the data neither starts nor ends inside, with half their observations or more."""
    counts = days.asfreq("M").value_counts().sort_index()
    if len(days) < 2:
        return counts.index[:0]
    step = int(np.median(np.diff(days.asi8)))
    weekly = step > 4
    covered = counts >= (28 // step if weekly else WEEKDAYS_A_MONTH) / 2
    first, last = days[0], days[-1]
    unseen = {
        0: (first.asfreq("M").asfreq("D", "start"), first),
        -1: (last + 1, last.asfreq("M").asfreq("D", "end") + 1),
    }
    for edge, (start, stop) in unseen.items():
        if weekly:
            covered.iloc[edge] &= stop.ordinal - start.ordinal < step
        else:
            weekdays = int(np.busday_count(str(start), str(stop)))
            covered.iloc[edge] &= weekdays <= HOLIDAYS_AT_AN_EDGE
    return counts.index[covered]
