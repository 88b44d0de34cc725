"""Whether a series can be an index, a price level or an interest rate, by its numbers alone.

The thresholds leave the hyperinflations, devaluations and lockdowns since 1990 alone.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from erpt.areas import currency_area
from erpt.config.catalogue import SeriesEntry
from erpt.sources.condition import REPEATED, repeats_quarters
from erpt.sources.files.cells.dates import When
from erpt.sources.files.meaning.wording import Rise
from erpt.sources.files.values.observations import Observations, refusal

Array = NDArray[np.float64]

MISSING_VALUE_CODES = {-99.0, -99.9, -99.99, -999.0, -999.9, -9999.0, -99999.0, -99999.99}
CONSUMER = ("hicp", "cpi", "hicp_core")
FEWEST_CHANGES = 8
# No price level below this falls so far, in logs, in so large a share of its periods.
# Commodity prices and exchange rates are allowed more.
SMALL = 25.0
STEADY_FALL, VOLATILE_FALL, SHARE_OF_PERIODS = 0.04, 0.20, 0.15
# Taxes, harvests and lockdowns can move other series by as much as a new base does.
STEADY = (*CONSUMER, "ppi")
SMALLEST_FALL, SMALLEST_RISE = 0.025, 0.09  # in logs; a tax can raise all prices by less
SEASON_YEARS = 4  # on each side
NEIGHBOURS = 12  # changes on each side that a jump is compared with
# The currencies that have been worth more than a euro and a third.
DEAR = {"UK", "KW", "BH", "OM", "JO", "LV", "CY", "MT", "IE", "KY"}


def check_codes(seen: Observations) -> None:
    for observation in seen.values():
        if observation.value in MISSING_VALUE_CODES:
            cause = f"{observation.value:g} looks like a code for no value. Remove it."
            raise refusal(observation, cause)


def check_positive(series: str, seen: Observations) -> None:
    for observation in seen.values():
        if observation.value <= 0 or observation.percent:
            shown = f"{observation.value:g}{'%' if observation.percent else ''}"
            raise refusal(
                observation,
                f"{series} is an index or price level and must be a positive number, not {shown}. "
                "If the file holds rates of change or logs, supply levels or set `holds`; if "
                "this marks a missing value, leave the cell empty.",
            )


def check_shape(series: str, geo: str, entry: SeriesEntry, seen: Observations) -> Iterator[str]:
    """Rates of change, logs, and indices on the previous period, where no label says so."""
    values = _values(seen)
    changes = np.diff(np.log(values))
    if len(changes) < FEWEST_CHANGES // 2:
        return
    volatile = geo == "WORLD" or bool(entry.rise)
    low, middle, high = np.quantile(values, (0, 0.5, 1))
    these = f"these values, from {low:g} to {high:g},"
    falls = np.mean(changes < -(VOLATILE_FALL if volatile else STEADY_FALL))
    if len(changes) >= FEWEST_CHANGES and middle < SMALL and falls > SHARE_OF_PERIODS:
        raise refusal(
            next(iter(seen.values())),
            f"{series} ({geo}) needs levels, but {these} move like rates of change. Supply levels; "
            "if it does hold them, set `levels: true` for the file under `files`.",
        )
    calm = float(np.mean(np.abs(changes))) / (3 if entry.frequency == "Q" else 1)
    drawdown = float(np.max(1 - values / np.maximum.accumulate(values)))
    cheap_oil = series == "oil" and high < 6 and max(seen).year > 1974
    if cheap_oil or (_like_logs(low, high, calm, volatile) and entry.rise != "depreciation"):
        yield f"{these} look like logs. If they are, set `holds: log`."
    elif len(values) >= 12 and _like_logs(low / 100, high / 100, 4 * calm, True):
        yield f"{these} look like 100 times logs. If they are, set `holds: log_100`."
    elif not volatile and high < 2 * SMALL and drawdown > (0.04 if series in CONSUMER else 0.2):
        yield f"{these} rise and fall like rates of change, but {series} needs levels."
    elif not volatile and len(values) >= 24 and _like_growth_factors(series, values, entry):
        yield f"{these} stay near 100 like an index on the previous month or year, not like levels."
    elif series in CONSUMER and repeats_quarters([when.months // 3 for when in seen], values):
        yield f"{REPEATED}."


def check_direction(series: str, geo: str, entry: SeriesEntry, seen: Observations) -> Iterator[str]:
    """An exchange rate of a size that only its reciprocal has."""
    values = _values(seen)
    advice = "If it is quoted the other way round, set `invert: true`."
    if series == "fx_eur" and values[-1] < 0.6 and currency_area(geo) != "EA" and geo not in DEAR:
        yield f"{values[-1]:g} is too little for its currency per euro. {advice}"
    # From 2003 to 2021 the euro was always worth more than a dollar and less than a pound.
    known = np.array([one.value for when, one in seen.items() if 2003 <= when.year <= 2021])
    wrong = {"US": known < 1, "UK": (known > 1) & (known < 2)}.get(geo, np.array([]))
    if series == "fx_eur" and wrong.size and wrong.all():
        yield f"{known[0]:g} is on the wrong side of 1 for its currency per euro. {advice}"
    is_index = np.any((values > 50) & (values < 200))
    if entry.rise == "appreciation" and entry.sources and values.min() > 1.5 and not is_index:
        yield (
            f"it is never near 100, so it may be the price of a foreign currency, whereas a rise "
            f"in {series} is an appreciation. {advice}"
        )


def check_percent(seen: Observations) -> Iterator[str]:
    """An interest rate as a fraction or in basis points. Few stay near zero for eight years."""
    sizes, years = np.abs(_values(seen)), (max(seen).months - min(seen).months) / 12
    if years >= 8 and 0 < sizes.max() < 0.4:
        yield f"it never passes {sizes.max():g}, like a fraction, but must be in percent."
    elif years >= 2 and (middle := np.median(sizes)) > 100:
        yield f"it is mostly near {middle:g}, like basis points, but must be in percent."


def check_units(label: str, seen: Observations) -> None:
    """A step by a factor near 100, 1,000 or more, amid calm."""
    whens, values, changes = list(seen), _values(seen), _changes(seen)
    tens = np.abs(changes) / np.log(10)
    for at in np.flatnonzero((tens > 1.5) & (np.abs(tens - tens.round()) < 0.1)):
        if np.median([0, *_around(changes, at)]) < 0.15:
            raise refusal(
                seen[whens[at + 1]],
                f"{label} jumps from {values[at]:g} to {values[at + 1]:g} in {whens[at + 1]}. If a "
                "mark sets off thousands, set `decimal: comma` or `point`; if the unit changes, "
                "convert one part; if the jump is true, set `checked: true` for the file under "
                "`files`.",
            )


def check_jumps(series: str, geo: str, rise: Rise | None, seen: Observations) -> Iterator[str]:
    """A new base year or a slip in one cell: a step unlike all those around it."""
    whens, values, changes = list(seen), _values(seen), _changes(seen)
    sizes = np.abs(changes)
    if len(changes) < 3:
        return
    large = sizes > max(0.04, 2.5 * np.quantile(sizes, 0.5, method="lower"))
    hidden = _breaks_out_of_season(seen) if series in STEADY and not rise else []
    for at in sorted({*np.flatnonzero(large), *hidden}):
        when, step = whens[at + 1], f"from {values[at]:g} to {values[at + 1]:g}"
        around = _around(changes, at)
        is_spike = at + 1 < len(changes) and abs(changes[at] + changes[at + 1]) < 0.1 * sizes[at]
        if is_spike and sizes[at] > max(0.2, 8 * np.sort(around)[-2]):
            yield f"it jumps {step} in {when} (row {seen[when].row + 1}) and back: an outlier?"
        elif at < 2 and changes[at] > 0:
            continue  # the end of a hyperinflation, of which the series shows no more
        elif at in hidden or _is_break(changes[at], around.max(), when, values[at + 1], geo, rise):
            yield (
                f"it jumps {step} in {when} (row {seen[when].row + 1}). If the base year changes "
                "there, name each part under `files`, with an overlap and `link: true`."
            )


def _breaks_out_of_season(seen: Observations) -> list[np.intp]:
    """Sales can hide a break, so each change is set against its month's in the years around it."""
    whens, values, changes = list(seen)[1:], _values(seen)[1:], _changes(seen)
    months = np.array([when.months for when in whens])
    others = months[:, None] + 12 * np.r_[-SEASON_YEARS:0, 1 : SEASON_YEARS + 1]
    known = np.isin(others, months)
    if known.sum(axis=1).min() < 3:
        return []
    alike = np.where(known, np.interp(others, months, changes), np.nan)
    surprises = changes - np.nanmedian(alike, axis=1)
    found = []
    for at in np.flatnonzero((surprises < -SMALLEST_FALL) | (surprises > SMALLEST_RISE)):
        likely = surprises[at] < 0 and _starts_a_base(whens[at], values[at])
        if abs(surprises[at]) > (2.5 if likely else 6) * _around(surprises, at).max():
            found.append(at)
    return found


def _starts_a_base(when: When, value: float) -> bool:
    return when.month == 1 and 97 < value < 108


def _values(seen: Observations) -> Array:
    return np.array([observation.value for observation in seen.values()])


def _changes(seen: Observations) -> Array:
    """In logs; zero across a gap."""
    gaps = np.diff([when.months for when in seen]) > 3
    return np.where(gaps, 0.0, np.diff(np.log(_values(seen))))


def _around(changes: Array, at: np.intp) -> Array:
    before, after = changes[max(at - NEIGHBOURS, 0) : at], changes[at + 1 :][:NEIGHBOURS]
    return np.asarray(np.abs(np.concatenate([before, after])))


def _like_logs(low: float, high: float, calm: float, volatile: bool) -> bool:
    """Near the log of 100; or of the size of other logs, and too calm for levels."""
    near_100 = 2.3 < low < 5 and 4.2 < high < 7.5 and calm < (0.005 if volatile else 0.01)
    return near_100 or (not volatile and low > 1.5 and high < 20 and calm < 0.001)


def _like_growth_factors(series: str, values: Array, entry: SeriesEntry) -> bool:
    """Levels persist, and consumer prices seldom fall for a year on end."""
    if values.min() < 90 or values.max() > 130 or np.ptp(values) == 0:
        return False
    if (
        np.ptp(values) < 10
        and 99.8 < values.mean() < 102
        and np.corrcoef(values[1:], values[:-1])[0, 1] < 0.65
    ):
        return True
    year = 4 if entry.frequency == "Q" else 12
    falling = np.mean(values[year:] < values[:-year])
    return bool(series in CONSUMER and falling > 0.35 and np.mean(values > 100) > 0.85)


def _is_break(
    change: float, usual: float, when: When, after: float, geo: str, rise: Rise | None
) -> bool:
    """A new base mostly starts in January and near 100. A devaluation does neither."""
    size = abs(change)
    rebased = 90 < after < 115
    if rise or geo == "WORLD":
        stronger = (change > 0) == (rise == "appreciation")
        least = 0.08 if when.month == 1 else 0.2
        rebased &= rise != "depreciation"
        return (stronger and size > max(0.25, 4 * usual)) or (
            rebased and size > max(least, 4 * usual)
        )
    if _starts_a_base(when, after) and change < -max(0.05, 2.5 * usual):
        return True
    return change > max(SMALLEST_RISE, 6 * usual) or change < -min(6 * usual, max(0.17, 3 * usual))
