"""Whether a series is what it is read as, by what its file says.

What can never be right is refused. What may be a deliberate stand-in is a doubt.
"""

import re
from collections.abc import Iterator

import numpy as np

from erpt.areas import currency_area, name_in_prose
from erpt.config.catalogue import SeriesEntry
from erpt.config.files import FileSource
from erpt.errors import InputError
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.meaning import wording
from erpt.sources.files.meaning.choice import are_kin
from erpt.sources.files.meaning.identity import Identity
from erpt.sources.files.meaning.wording import first_with, near_words, own_words, wider_words
from erpt.sources.files.values.observations import Observations

LARGEST_RATE = 50  # the median of rates of change, in percent, outside a hyperinflation


def check_form(series: str, column: Column, seen: Observations) -> Iterator[str]:
    """Changes and logs. Words that may be about another column count only if the numbers fit."""
    values = np.array([observation.value for observation in seen.values()])
    middle = float(np.median(values))
    own, near, titles, wider = (
        [text for text in texts if text.casefold() != series.casefold()]
        for texts in (own_words(column), near_words(column), column.titles, wider_words(column))
    )

    def refusal(text: str, form: str, setting: str) -> InputError:
        return column.sheet.error(
            column.rows[0],
            f"{text!r} says {form}, but {series} needs levels. Supply levels; or, for the file "
            f"under `files`, set {setting}, or `levels: true` if it does hold levels.",
        )

    on_the_last = "if they are on the period just before"
    fixed, moving = next(filter(any, map(wording.bases, (own, near, titles))), (None, None))
    if moving and not fixed and (moving in own or 70 < middle < 400):
        form = "rates of change, as an index on a previous period"
        raise refusal(moving, form, f"`holds: previous_100` {on_the_last}")
    small = middle < LARGEST_RATE and not fixed
    change = first_with(wording.CHANGE, own)
    if change := change or first_with(wording.PERHAPS_CHANGE, near * small):
        raise refusal(change, "rates of change", f"`holds: percent_change` {on_the_last}")
    logs = first_with(wording.LOGS, near + wider) or ""
    hundredfold = middle > 200 and "100" in logs and not wording.bases([logs])[0]
    if logs and (values.max() < 30 or hundredfold):
        setting = f"`holds: {'log_100' if hundredfold else 'log'}`"
        if logs in near:
            raise refusal(logs, "logs", setting)
        yield f"{logs!r} speaks of logs. If it holds them, set {setting}."
    if not fixed and 70 < middle < 400:
        moving = moving or wording.bases(wider)[1] or first_with(wording.COMPARED, near + wider)
    if said := moving or first_with(wording.PERHAPS_CHANGE, titles * small):
        yield f"{said!r} speaks of rates of change, but {series} needs levels."


def check_meaning(
    identity: Identity, series: str, entry: SeriesEntry, options: FileSource
) -> Iterator[str]:
    """The concept, the area, and which way an exchange rate is quoted."""
    column, geo = identity.column, identity.geo or ""
    if identity.source and identity.series == series:
        if not options.invert:
            return  # it has the catalogue's own key
    elif other := wording.other_concept(series, column):
        yield f"{other[0]!r} says that it is {other[1]}, but {series} is {entry.title or series}."
    elif entry.sources and identity.series and not are_kin(series, identity.series):
        yield f"the file calls it {identity.series}."
    if identity.mentioned and geo not in {*identity.mentioned, "WORLD"}:
        yield f"the file speaks of {' and '.join(map(name_in_prose, sorted(identity.mentioned)))}."
    near = near_words(column)
    is_price = re.search("_price$|_deflator$|^(hicp|cpi|ppi)", series) and not identity.source
    converted = first_with(wording.IN_FOREIGN_CURRENCY, near)
    if is_price and converted and currency_area(geo) not in ("EA", "US"):
        yield f"{converted!r} says that it is not in national currency, as {series} must be."
    if entry.rise:
        yield from _check_quotation(column, series, geo, entry, options)


def _check_quotation(
    column: Column, series: str, geo: str, entry: SeriesEntry, options: FileSource
) -> Iterator[str]:
    near = near_words(column)
    codes = {code for text in own_words(column) for code in wording.currencies(text)}
    if (others := codes - {"EUR", "USD"}) and not others & wording.own_currencies(geo):
        yield f"it speaks of {min(others)}, which is not the currency of {name_in_prose(geo)}."
    for text in (*near, *wider_words(column)):
        if (quoted := wording.quotation(text, geo)) is None:
            continue
        if (quoted[0] == entry.rise) == options.invert:
            change = "Remove" if options.invert else "Set"
            cause = (
                f"by {text!r}, a rise is {'an' if quoted[0][0] == 'a' else 'a'} {quoted[0]}; "
                f"as {series} it would be read the other way round. {change} `invert: true` for "
                "the file under `files`."
            )
            if text in near:
                raise column.sheet.error(
                    column.rows[0], f"{cause} If it is right, set `checked: true`."
                )
            yield cause
        if series == "fx_eur" and quoted[1] == "US":
            yield f"{text!r} is a rate against the dollar, but fx_eur is per euro."
        return
    if len(codes) == 2 and entry.rise == "appreciation" and not options.invert:
        yield (
            f"nothing says which way {' and '.join(sorted(codes))} are quoted, and a rise in "
            f"{series} must be an appreciation. If it is a depreciation, set `invert: true`."
        )
