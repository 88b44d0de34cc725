"""Tables with years along one edge and months or quarters along the other."""

import logging
from dataclasses import replace
from itertools import pairwise

from erpt.sources.files.cells.dates import read_periods
from erpt.sources.files.cells.spellings import is_part, is_year
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.sheet import BadCell, text_of

log = logging.getLogger(__name__)


def unfolded(columns: list[Column]) -> list[Column]:
    """One series of the columns that differ only in their month. Other tables stay as they are."""
    if not all(is_year(period) for column in columns[:1] for period in column.periods[:3]):
        return columns
    parts = {column: _part(column) for column in columns}
    distinct = set(parts.values()) - {""}
    numbered = {str(number) for number in range(1, len(distinct) + 1)}
    if len(distinct) < 3 or any(
        part.isdecimal() and (part.lstrip("0") not in numbered or len(distinct) not in (4, 12))
        for part in distinct
    ):
        return columns
    groups: dict[tuple[object, ...], list[Column]] = {}
    for column, part in parts.items():
        if part:
            said = (column.heading, *column.identifiers, *column.around)
            key = tuple(text for text in said if not is_part(text))
            groups.setdefault(key, []).append(column)
        else:
            log.warning("%s: %r is no period, and is left out.", column.sheet.place, column.title)
    return [_joined(group, [parts[column] for column in group]) for group in groups.values()]


def _part(column: Column) -> str:
    """Of `1` and `January` side by side, the name; of `Q1` and `January`, the inner one."""
    said = (*column.around, *column.identifiers, column.heading)
    return min(reversed(list(filter(is_part, said))), key=str.isdecimal, default="")


def _joined(group: list[Column], parts: list[str]) -> Column:
    first = group[0]
    _check_order(first, parts)
    return replace(
        first,
        heading="" if is_part(first.heading) else first.heading,
        labels={name: text for name, text in first.labels.items() if not is_part(text)},
        identifiers=tuple(text for text in first.identifiers if not is_part(text)),
        around=tuple(text for text in first.around if not is_part(text)),
        rows=[row for column in group for row in column.rows],
        periods=[
            f"{text_of(year).rstrip('.*')} {part}"
            for column, part in zip(group, parts, strict=True)
            for year in column.periods
        ],
        values=[value for column in group for value in column.values],
        flags=[flag for column in group for flag in column.flags],
    )


def _check_order(column: Column, parts: list[str]) -> None:
    try:
        months = [when.month for when in read_periods([f"2000 {part}" for part in parts])]
    except BadCell:
        return  # reported when the series is read
    if (12, 1) in pairwise(months) and len(set(months)) == len(months):
        raise column.sheet.error(
            column.rows[0],
            "the months run past December, so they fall in two years. Use calendar years.",
        )
