"""What changed: the answers before and after the last refresh."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from erpt.report.parts import wording
from erpt.report.parts.blocks import Block, Cell, Column, Plain, Section, Table, Text, filled, fold

MONTHS = 12
DIGITS = 3
SMALLEST_MOVE = 0.5 * 10**-DIGITS
LARGEST_SHOWN = 10
HEADINGS: dict[str, Column] = {
    "before": "Before",
    "after": "Now",
    "change": "Change",
    "new_data": ("Of which", "New data"),
    "revision": ("Of which", "Revision"),
}
METHOD = (
    f"{wording.PER_ONE}, after a year. Revision is the change on the observations that the earlier "
    "vintage had. New data is the rest: later periods, and any series or country that it lacked. "
    "Both vintages are estimated with today's settings. "
    "Estimates are pooled, so one country's data also moves the others' answers."
)


def build(folder: Path, countries: Sequence[str] = ()) -> Section | None:
    """From `changes.csv`, if a refresh has given it rows. `countries` limits what is shown."""
    path = folder / "changes.csv"
    if not path.exists():
        return None
    changes = pd.read_csv(path, keep_default_na=False, na_values=[""])
    chosen = changes["geo"].isin(countries) | (not countries)
    year = changes[chosen & (changes["months"] == MONTHS)]
    if year.empty:
        return None
    ranked = year.sort_values("change", key=abs, ascending=False, kind="stable")
    moved = ranked[ranked["change"].abs() >= SMALLEST_MOVE]
    blocks: list[Block] = [
        Text(_summary(year, moved)),
        _table("changes-largest", "The answers that moved most", moved.head(LARGEST_SHOWN)),
        fold(f"Every answer ({len(year)})", _table("changes", "Every answer's change", year)),
    ]
    return Section("changes", "What changed", "", filled(blocks))


def _summary(year: pd.DataFrame, moved: pd.DataFrame) -> str:
    earlier, compared = year["vintage_before"].iloc[0], int(year["change"].count())
    sentences = [
        f"Since the vintage {earlier}, {len(moved) or 'none'} of "
        f"{wording.counted(compared, 'answer')} after a year moved by "
        f"{SMALLEST_MOVE:g} or more."
    ]
    if len(moved):
        sentences.append(_largest(moved.iloc[0]))
    for column, words in (("before", "Without an answer then"), ("after", "Without one now")):
        if count := year[column].isna().sum():
            sentences.append(f"{words}: {count}.")
    return " ".join(sentences)


def _largest(row: "pd.Series[Any]") -> str:
    before, after, new, revision = (
        wording.number(row[key], DIGITS) for key in ("before", "after", "new_data", "revision")
    )
    what = f"{wording.variable_in_prose(row['variable'])} in {wording.area_in_prose(row['geo'])}"
    split = (
        "" if math.isnan(row["revision"]) else f": {new} from new data, {revision} from revision"
    )
    return f"The largest move is for {what}, from {before} to {after} percent per 1%{split}."


def _table(name: str, title: str, changes: pd.DataFrame) -> Table:
    rows: list[list[Cell]] = [
        [
            wording.area(row["geo"]),
            wording.variable(row["variable"]),
            row["job"].rpartition("/")[0],
            *(None if math.isnan(row[key]) else Plain(row[key], DIGITS) for key in HEADINGS),
            *(row[key] if isinstance(row[key], str) else None for key in ("end_before", "end")),
        ]
        for row in changes.to_dict("records")
    ]
    ends: list[Column] = [("Sample ends", "Before"), ("Sample ends", "Now")]
    columns = ["Area", "Price", "Specification", *HEADINGS.values(), *ends]
    return Table(name, title, columns, rows, METHOD, stubs=3)
