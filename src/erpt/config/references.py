"""Checks that the series and areas in a specification exist, and that they fit together."""

from collections.abc import Iterable, Iterator

from erpt.areas import NAMES, area_code, currency_area
from erpt.config.catalogue import Catalogue
from erpt.config.sample import SampleSpec, Term, Variable
from erpt.config.settings import ShockSource
from erpt.config.strict import BadValue


def require_area(key: str, geo: str, catalogue: Catalogue, *also: str) -> None:
    if geo in also or geo in NAMES or any(geo in entry.areas for entry in catalogue.values()):
        return
    hint = f" (did you mean {code}?)" if (code := area_code(geo)) else ""
    codes = f"a country's code such as DE{hint}, or an area that you list under `catalogue`"
    raise BadValue(key, geo, [*also, "EA", codes])


def require_series(key: str, series: str, catalogue: Catalogue) -> None:
    if series not in catalogue:
        raise BadValue(key, series, f"{', '.join(catalogue)}, or one you add under `catalogue`")


def check_sample(
    sample: SampleSpec, unit: str, catalogue: Catalogue, under: str = "sample.variables"
) -> None:
    for geo in sample.areas:
        require_area("sample.areas", geo, catalogue)
    for name, variable in sample.variables.items():
        key = f"{under}.{name}"
        for term in variable.terms:
            require_area(f"{key}.geo", term.geo, catalogue, "own", "currency")
            if term.series == "unit":
                require_series("units", unit, catalogue)
            for series in filter(None, (*term.candidates(unit), term.otherwise)):
                require_series(f"{key}.series", series, catalogue)
                _check_fit(key, variable, series, sample.frequency, catalogue)
            if term.partners is not None:
                _check_partners(f"{key}.partners", term, sample.areas or (unit,), catalogue)


def check_shock_series(shock: ShockSource, frequency: str, catalogue: Catalogue) -> None:
    if shock.series is not None:
        require_series("shock.series", shock.series, catalogue)
        require_area("shock.geo", shock.geo, catalogue)
        if catalogue[shock.series].frequency != frequency:
            raise BadValue("shock.series", shock.series, f"a series of frequency {frequency}")


def check_fx_rise(stated: str, sample: SampleSpec, area: str, catalogue: Catalogue) -> None:
    """A wrong `fx_rise` would flip the sign of every pass-through, so ask the catalogue."""
    fx = sample.variables.get("fx")
    if fx is None or len(fx.terms) > 1:
        return
    term = fx.terms[0]
    # Another currency's rate against ours (dollars per euro) falls when that currency gains.
    foreign = currency_area(term.area(area)) != currency_area(area)
    for series in filter(None, (*term.candidates(area), term.otherwise)):
        if series in catalogue and (rise := catalogue[series].rise):
            appreciates = (rise == "appreciation") ^ foreign ^ (term.weight < 0)
            implied = "appreciation" if appreciates else "depreciation"
            if stated != implied:
                raise BadValue("fx_rise", stated, f"{implied}, by the catalogue's {series}")


def check_prices(prices: Iterable[str], sample: SampleSpec) -> None:
    """A pass-through is a ratio, so a price and the exchange rate must be measured alike."""
    for name in prices:
        pair = [sample.variables[key].transform for key in (name, "fx") if key in sample.variables]
        if len(set(pair)) > 1 and {"log_annual", "gap"} & set(pair):
            key = f"sample.variables.{name}.transform"
            raise BadValue(key, pair[0], f"one that is comparable with fx's, {pair[1]}")


def series_used(sample: SampleSpec, unit: str) -> Iterator[tuple[str, str]]:
    """Every (series, area) that a sample may read."""
    for area in sample.areas or (unit,):
        for variable in sample.variables.values():
            for term in variable.terms:
                geos = term.partners[area] if term.partners else (term.area(area),)
                yield from ((series, geo) for series in term.candidates(unit) for geo in geos)


def _check_fit(
    key: str, variable: Variable, series: str, frequency: str, catalogue: Catalogue
) -> None:
    entry = catalogue[series]
    if frequency == "M" and entry.frequency == "Q":
        raise BadValue(f"{key}.series", series, "a monthly series, since the sample is monthly")
    if variable.logged and entry.kind == "rate":
        raise BadValue(f"{key}.transform", variable.transform, f"level or diff: {series} is a rate")


def _check_partners(key: str, term: Term, areas: tuple[str, ...], catalogue: Catalogue) -> None:
    weights = term.partners or {}
    for area in areas:
        if not weights.get(area):
            raise BadValue(key, list(weights), f"weights for each area of the job, {area} included")
        for partner in weights[area]:
            require_area(f"{key}.{area}", partner, catalogue)
