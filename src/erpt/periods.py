"""Periods as the project writes them: `2019-06` and `2019-Q2`."""

from collections.abc import Iterable

import pandas as pd


def period_text(period: pd.Period) -> str:
    if period.freqstr.startswith("Q"):
        return f"{period.year}-Q{period.quarter}"
    return f"{period.year}-{period.month:02d}"


def period_texts(index: pd.Index) -> list[str]:
    """Text for each row label; labels that are not periods are only made text."""
    return [period_text(label) if isinstance(label, pd.Period) else str(label) for label in index]


def period_index(texts: Iterable[str]) -> pd.PeriodIndex:
    """The inverse of `period_texts`, for periods of one frequency."""
    texts = list(texts)
    per_year, frequency = (4, "Q") if texts and "Q" in texts[0] else (12, "M")
    ordinals = [(int(t[:4]) - 1970) * per_year + int(t[5:].lstrip("Q")) - 1 for t in texts]
    return pd.PeriodIndex.from_ordinals(ordinals, freq=frequency, name="period")


def describe_periods(index: pd.PeriodIndex) -> str:
    """Sorted periods as runs: `2004-07, 2005-01 to 2005-03`."""
    runs: list[list[pd.Period]] = []
    for period in index:
        if runs and period == runs[-1][1] + 1:
            runs[-1][1] = period
        else:
            runs.append([period, period])
    return ", ".join(" to ".join(dict.fromkeys(map(period_text, run))) for run in runs)
