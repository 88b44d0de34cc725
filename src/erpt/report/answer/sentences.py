"""The answer in words. Each sentence is built from the signs and sizes that it finds."""

from collections.abc import Sequence
from itertools import combinations

from markupsafe import Markup

from erpt.areas import EURO_SINCE
from erpt.report import wording
from erpt.report.answer.readings import Reading, method
from erpt.report.blocks import Text
from erpt.report.results import Value

MOVE = 10.0
"""The depreciation in percent, until the reader chooses another."""
A_MOVE = f"a {MOVE:g}% depreciation"


def about_area(geo: str, found: Sequence[Reading]) -> list[Text]:
    """The first sentence is the answer; the others qualify it."""
    place = wording.area_in_prose(geo)
    paper, latest = (_comparable([r for r in found if r.latest == late]) for late in (False, True))
    leading = paper or latest
    sentences = [
        _headline(place, leading),
        _basis(leading),
        _certainty(leading),
        _disagreement(leading),
        _latest(latest) if paper else None,
        _equilibrium([reading for reading in found if reading.job.model == "cvar"]),
    ]
    if not leading:
        sentences[0] = Text(f"This run has no headline figure for consumer prices in {place}.")
    return [sentence for sentence in sentences if sentence]


def across_countries(found: Sequence[Reading]) -> list[Text]:
    """For each method, its lowest and highest country: only one method's can be ranked."""
    dated = [r for r in found if r.year and r.geo not in ("EA", r.job.unit * _is_panel(r))]
    sentences = []
    for name in dict.fromkeys(method(reading.job) for reading in dated):
        own = [reading for reading in dated if method(reading.job) == name]
        own = [reading for reading in own if not reading.latest] or own
        own = [reading for reading in own if reading.exchange_rate == own[0].exchange_rate]
        if len(own) > 1:
            low, *_, high = sorted(own, key=lambda reading: _year(reading).estimate)
            template = "{}, {} countries: from {}% in {} to {}% in {}."
            ends = [
                part
                for end in (low, high)
                for part in (scaled(_year(end).estimate), wording.area_in_prose(end.geo))
            ]
            text = Markup(template).format(name + ", latest" * low.latest, len(own), *ends)
            sentences.append(Text(text, [reading.job for reading in own]))
    return sentences


def scaled(per_one: float) -> Markup:
    """A number for the standard move, which the page's script rescales."""
    text = wording.number(MOVE * per_one, 1)
    return Markup('<span data-per-one="{:.6g}">{}</span>').format(per_one, text)


def _is_panel(reading: Reading) -> bool:
    return reading.job.model == "panel_bvar"


def _comparable(found: Sequence[Reading]) -> list[Reading]:
    """No equilibrium; a user's own price or a member's own effective rate only as a last resort."""
    dated = [r for r in found if r.job.model != "cvar" and any(r.values)]
    unlike = [
        r
        for r in dated
        if r.own_price or (r.geo in EURO_SINCE and r.exchange_rate.startswith("own effective"))
    ]
    return [reading for reading in dated if reading not in unlike] or unlike[:1]


def _year(reading: Reading) -> Value:
    assert reading.year
    return reading.year


def _change(per_one: float) -> Markup:
    return Markup("{}% {}").format(scaled(abs(per_one)), "lower" if per_one < 0 else "higher")


def _range(values: Sequence[Value]) -> Markup:
    low, high = min(v.estimate for v in values), max(v.estimate for v in values)
    if wording.number(MOVE * low, 1) == wording.number(MOVE * high, 1):
        text = _change((low + high) / 2)
    elif low < 0 <= high:
        text = Markup("between {} and {}").format(_change(low), _change(high))
    else:
        near, far = sorted((low, high), key=abs)
        text = Markup("{}% to {}").format(scaled(abs(near)), _change(far))
    return Markup("<strong>{}</strong>").format(text)


def _effects(found: Sequence[Reading]) -> Markup:
    columns = [[r.year for r in found if r.year], [r.long_run for r in found if r.long_run]]
    phrases = zip(columns, ("{} after one year", "{} in the long run"), strict=True)
    return Markup(" and ").join(Markup(when).format(_range(v)) for v, when in phrases if v)


def _headline(place: str, found: Sequence[Reading]) -> Text | None:
    if not found:
        return None
    price = f"the series named {found[0].variable}" if found[0].own_price else "consumer prices"
    by = "depending on the method" if len(found) > 1 else f"by {_the(found[0])}"
    text = Markup("In {}, {} leaves {} {}, {}.").format(place, A_MOVE, price, _effects(found), by)
    return Text(text, [reading.job for reading in found])


def _basis(found: Sequence[Reading]) -> Text | None:
    if not found:
        return None
    whose = f"These are the medians of {len(found)} methods" if found[1:] else "This is its median"
    return Text(f"{whose}, on {_samples(found)}.", [reading.job for reading in found])


def _samples(found: Sequence[Reading]) -> str:
    first, last = min(r.job.end[:4] for r in found), max(r.job.end[:4] for r in found)
    return f"data up to {last}" if first == last else f"samples that end between {first} and {last}"


def _latest(found: Sequence[Reading]) -> Text | None:
    if not found:
        return None
    text = Markup("In the latest estimates, on {}, prices are {}, {}.")
    by = f"across {len(found)} methods" if len(found) > 1 else f"by {_the(found[0])}"
    return Text(text.format(_samples(found), _effects(found), by), [r.job for r in found])


def _certainty(found: Sequence[Reading]) -> Text | None:
    values = [reading.year for reading in found if reading.year]
    if not values:
        return None
    jobs = [value.job for value in values]
    band = wording.band_name(jobs)
    if len(values) == 1:
        ends = scaled(values[0].lower), scaled(values[0].upper)
        return Text(Markup("After one year the {} runs from {}% to {}%.").format(band, *ends), jobs)
    clear = sum(value.excludes_zero for value in values)
    zero = f"{clear} of the {len(values)} {'excludes' if clear == 1 else 'exclude'} zero"
    zero = {0: "each includes zero", len(values): "none includes zero"}.get(clear, zero)
    low, high = min(v.lower for v in values), max(v.upper for v in values)
    text = Markup("After one year the {}s together span {}% to {}%, and {}.")
    return Text(text.format(band, scaled(low), scaled(high), zero), jobs)


def _disagreement(found: Sequence[Reading]) -> Text | None:
    ranked = sorted((r for r in found if r.year), key=lambda reading: _year(reading).estimate)
    if len(ranked) < 2:
        return None
    apart = [(a, b) for a, b in combinations(ranked, 2) if _year(a).upper < _year(b).lower]
    if apart:
        low, high = max(apart, key=lambda pair: _year(pair[1]).lower - _year(pair[0]).upper)
        text = (
            f"The methods disagree: the band of {_the(low)} lies wholly below that of {_the(high)}."
        )
    else:
        ends = f"{_the(ranked[0])} is lowest and {_the(ranked[-1])} highest"
        text = f"The bands all overlap; {ends}."
    return Text(text, [reading.job for reading in ranked])


def _equilibrium(found: Sequence[Reading]) -> Text | None:
    values = [reading.long_run for reading in found if reading.long_run]
    known = [value for value in values if not value.unbounded]
    start = "The equilibrium pass-through of the cointegrated VAR is"
    if not values:
        return None
    if not known:
        return Text(f"{start} {wording.NOT_IDENTIFIED}.", [value.job for value in values])
    text = f"{start} shown below where it is identified, but is not comparable with these figures."
    return Text(text, [value.job for value in values])


def _the(reading: Reading) -> str:
    return "the " * (reading.job.model != "svar") + wording.in_prose(method(reading.job))
