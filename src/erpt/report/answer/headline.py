"""The first sentence, for the page and the terminal. It needs no library that is slow to load."""

import csv
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from erpt.report.parts import wording

MOVE = 10.0
"""The depreciation in percent, until the reader chooses another."""
A_MOVE = f"a {MOVE:g}% depreciation"
ENDS = ("estimate", "lower", "upper")
SENTENCE = (
    "In {place}, {move} of {rate} leaves {price} {change} after one year (90% band {band}), "
    "on data to {end}, for the average move, whatever its cause."
)

Row = Mapping[str, str]
"""Of `answer.csv`."""


def headline(path: Path, countries: Sequence[str] = ()) -> str | None:
    """From `answer.csv`: a line for each of `countries`, else the euro area's or the first."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = leading_rows(csv.DictReader(file))
    if not rows:
        return None
    lines = [
        _plain(rows[geo])
        if geo in rows
        else f"There is no answer for {wording.area_in_prose(geo)}."
        for geo in countries or [min(rows, key=wording.area_order)]
    ]
    simulated = any(row["simulated"] == "True" for row in rows.values())
    return "\n".join([wording.SIMULATED] * simulated + lines)


def leading_rows(rows: Iterable[Row]) -> dict[str, Row]:
    """By area, the row of one year that leads: consumer prices first, and the user's own files."""

    def rank(row: Row) -> tuple[bool, bool, int]:
        price, spec = row["variable"], row["job"].split("/")[1]
        place = (*wording.CONSUMER_PRICES, price).index(price)
        return price not in wording.CONSUMER_PRICES, not spec.startswith("own"), place

    best: dict[str, Row] = {}
    for row in sorted((row for row in rows if row["months"] == "12"), key=rank):
        best.setdefault(row["geo"], row)
    return best


def sentence_parts(
    row: Row, change: Callable[[float], str], band: Callable[[float, float], str]
) -> dict[str, str]:
    """The fields of `SENTENCE`. The functions write numbers that are per 1%."""
    estimate, lower, upper = (float(row[end]) for end in ENDS)
    return {
        "place": wording.area_in_prose(row["geo"]),
        "move": A_MOVE,
        "rate": rate_in_prose(row),
        "price": wording.price_in_prose(row["variable"]),
        "change": change(estimate),
        "band": band(lower, upper),
        "end": row["end"],
    }


def rate_in_prose(row: Row) -> str:
    """`the euro's effective exchange rate`, `its currency against the dollar`."""
    name = row["exchange_rate"].replace(" per ", " against the ")
    return f"its {name.removeprefix('own ')}" if name.startswith("own ") else f"the {name}"


def _plain(row: Row) -> str:
    def size(per_one: float) -> str:
        return wording.number(MOVE * per_one, 1).replace(wording.MINUS, "-") + "%"

    parts = sentence_parts(
        row,
        lambda value: f"{size(abs(value))} {'lower' if value < 0 else 'higher'}",
        lambda lower, upper: f"{size(lower)} to {size(upper)}",
    )
    return SENTENCE.format(**parts)
