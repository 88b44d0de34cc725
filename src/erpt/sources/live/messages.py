"""Lines for the user: what a refresh has changed, and what is amiss."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from erpt.periods import period_text
from erpt.sources.live.assemble import Downloaded

ROUNDING = 1e-12


def changes(before: list[Downloaded], after: list[Downloaded]) -> list[str]:
    """A line for each change to a series, naming the areas that share it. The lists run alike."""
    pairs = zip(before, after, strict=True)
    return _lines((new, change) for old, new in pairs for change in _changes(old, new))


def losses(pairs: Iterable[tuple[Downloaded, Downloaded]]) -> list[str]:
    """A line for what each series would lose, from the first of a pair to the second."""
    return _lines((old, f"would lose {_span(old.lost_in(new))}") for old, new in pairs)


def remarks(items: list[Downloaded]) -> list[str]:
    """A line for each series that is stale, absent or from a fallback."""
    return _lines((item, item.remark) for item in items if item.remark)


def _lines(said: Iterable[tuple[Downloaded, str]]) -> list[str]:
    areas: dict[tuple[str, str], list[str]] = {}
    for item, words in said:
        areas.setdefault((item.series, words), []).append(item.geo)
    return [f"{series} {', '.join(geos)}: {words}" for (series, words), geos in areas.items()]


def _changes(old: Downloaded, new: Downloaded) -> Iterator[str]:
    if new.found is None:
        if old.found is not None:
            yield "no longer available"
        return
    values = new.found.table["value"]
    if old.found is None:
        yield f"new, {_span(values.index)}"
        return
    earlier = old.found.table["value"]
    if old.found.table["source"].iloc[0] != (source := new.found.table["source"].iloc[0]):
        yield f"now from {source}"
    if len(gained := values.index.difference(earlier.index)):
        yield f"gained {_span(gained)}"
    if len(lost := earlier.index.difference(values.index)):
        yield f"lost {_span(lost)}"
    was, now = earlier.align(values, join="inner")
    revised = (now - was)[~np.isclose(now, was, rtol=ROUNDING, atol=ROUNDING)]
    if len(revised):
        yield f"revised {_span(revised.index)}, by up to {revised.abs().max():.3g}"


def _span(periods: pd.Index) -> str:
    first, last = period_text(periods[0]), period_text(periods[-1])
    return f"1 value ({first})" if first == last else f"{len(periods)} values ({first} to {last})"
