"""The condition of a series, wherever it is from: whether it has stopped, and what is flagged."""

from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from erpt.notes import announce
from erpt.periods import describe_periods, period_index

STALE_AFTER_MONTHS = {"M": 6, "Q": 9}  # effective rates and accounts are often three months late
NAMED = 3  # series, in a line for the terminal
REPEATED = "its months repeat their quarter, so use it in quarterly samples only"
CHANGES_OF_METHOD = {
    "b": "a break in the series",
    "d": "the definition differs from the usual one",
}


def is_stale(last: pd.Period, day: date) -> bool:
    """Whether a series that ends in `last` had stopped updating by `day`."""
    months_without = (day.year - last.year) * 12 + day.month - last.asfreq("M").month - 1
    return bool(months_without > STALE_AFTER_MONTHS[last.freqstr[0]])


def repeats_quarters(quarters: ArrayLike, values: ArrayLike) -> bool:
    """As monthly prices do where a country publishes only quarters. Both arrays are (T,)."""
    within = np.diff(quarters) == 0
    return bool(within.sum() >= 8 and (np.diff(values)[within] == 0).mean() > 0.8)


def stale_note(end: str) -> str:
    return f"has stopped updating: it ends in {end}"


def flag_notes(rows: pd.DataFrame) -> list[str]:
    """What the flags of one series say about its comparability, and in which periods."""
    return [
        f"flag {letter}, {meaning}: {describe_periods(period_index(periods))}"
        for letter, meaning in CHANGES_OF_METHOD.items()
        if len(periods := rows["period"][rows["flag"].str.contains(letter)])
    ]


def judged(inventory: pd.DataFrame, observations: pd.DataFrame) -> pd.DataFrame:
    """The inventory with `stale` and `note`. A file has no date of its own, so today's counts."""
    flagged = observations[observations["flag"] != ""].groupby(["series", "geo"])
    explained = {key: flag_notes(rows) for key, rows in flagged}
    stale, notes = [], []
    for series, geo, source, end in inventory[["series", "geo", "source", "end"]].to_numpy():
        stopped = source != "simulated" and is_stale(period_index([end])[0], date.today())
        stale.append(stopped)
        notes.append("; ".join([stale_note(end)] * stopped + explained.get((series, geo), [])))
    return inventory.assign(stale=pd.Series(stale, inventory.index, bool), note=notes)


def announce_condition(inventory: pd.DataFrame) -> None:
    """One line for the series that are stale, and one for those that are not there."""
    for what, rows in [("Stale", inventory["stale"]), ("Not available", inventory["end"] == "")]:
        if names := [_named(str(name), own) for name, own in inventory[rows].groupby("series")]:
            more = f" and {len(names) - NAMED} more series" * (len(names) > NAMED)
            listed = ", ".join(names[:NAMED]) + more
            announce(f"{what}: {listed}. See series/inventory.csv.", "absence")


def _named(series: str, rows: pd.DataFrame) -> str:
    return f"{series} ({', '.join(rows['geo']) if len(rows) <= 3 else f'{len(rows)} areas'})"
