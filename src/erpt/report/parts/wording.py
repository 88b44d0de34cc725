"""Names and numbers as the report writes them. A name that is not listed is shown as it is."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from erpt.areas import NAMES, name_in_prose

if TYPE_CHECKING:  # the terminal's answer needs these words, and must not wait for pandas
    from erpt.report.parts.results import Job, Value

MINUS = "\N{MINUS SIGN}"
NOT_IDENTIFIED = "not identified by the data"
SIMULATED = "Simulated data: these numbers say nothing about any real economy."
FLAG = "\N{DAGGER}"
PER_ONE = "Percent per 1% depreciation"

CONSUMER_PRICES = ("hicp", "cpi")

GROUPS = {"CEE": "Central Europe, average"}
AREAS = {**NAMES, **GROUPS}
AREAS_IN_PROSE = {"CEE": "central Europe, on average"}

VARIABLES = {
    "hicp": "Consumer prices",
    "hicp_core": "Core prices",
    "hicp_food": "Food prices",
    "hicp_energy": "Energy prices",
    "hicp_goods": "Goods prices",
    "hicp_services": "Services prices",
    "cpi": "Consumer prices",
    "ppi_total": "Producer prices",
    "awm_hex": "Prices without energy",
    "ppi": "Producer prices",
    "import_deflator": "Import prices",
    "import_price": "Import prices",
    "foreign_prices": "Foreign prices",
    "fx": "Exchange rate",
    "gdp": "GDP",
    "relative_gdp": "Relative GDP",
    "output_gap": "Output gap",
    "industrial_production": "Industrial production",
    "rate": "Interest rate",
    "oil": "Oil price",
    "constant": "Constant",
    "trend": "Trend",
}

SHOCKS = {
    "exchange_rate": "Exchange rate",
    "monetary": "Monetary policy",
    "demand": "Demand",
    "supply": "Supply",
    "global_demand": "Global demand",
    "global_supply": "Global supply",
    "nominal": "Nominal",
    "financial": "Financial",
    "real": "Real",
}


def area(geo: str) -> str:
    return AREAS.get(geo, geo)


def area_in_prose(geo: str) -> str:
    return AREAS_IN_PROSE.get(geo) or name_in_prose(geo)


def area_order(geo: str) -> tuple[bool, str]:
    """A sort key: the euro area, then by name."""
    return geo != "EA", area(geo)


def variable(name: str) -> str:
    return VARIABLES.get(name, name)


def shock(name: str) -> str:
    text = shock_in_prose(name)
    return text[0].upper() + text[1:] if name.partition("+")[0] in SHOCKS else text


def in_prose(label: str) -> str:
    """One of our labels inside a sentence. An acronym keeps its capitals."""
    return label if label[:2].isupper() else label[0].lower() + label[1:]


def variable_in_prose(name: str) -> str:
    return in_prose(variable(name)) if name in VARIABLES else name


def price_in_prose(name: str) -> str:
    return variable_in_prose(name) if name in VARIABLES else f"the series named {name}"


def shock_in_prose(name: str) -> str:
    return listing(SHOCKS[part].lower() if part in SHOCKS else part for part in name.split("+"))


def a_shock(name: str) -> str:
    text = shock_in_prose(name)
    return f"{'an' if text[0] in 'aeiou' else 'a'} {text} shock"


def widest_span(jobs: Sequence[Job]) -> str:
    if len({job.span for job in jobs}) == 1:
        return jobs[0].span
    return f"within {min(job.start for job in jobs)} to {max(job.last for job in jobs)}"


def exchange_rate(job: Job, corrected: bool = False) -> str:
    """The exchange rate that the job's pass-through is measured against."""
    if job.exchange_rate is None:
        return "exchange rate as specified"
    series, geo = job.exchange_rate
    if series == "fx_eur":
        against = {"US": "the dollar"}.get(geo, f"the currency of {area_in_prose(geo)}")
        own = geo in ("own", "currency")
        return "own currency against the euro" if own else f"euro against {against}"
    kinds = {"neer": "effective rate", "reer": "real effective rate"}
    kinds |= {"awm_een": kinds["neer"], "neer_broad": kinds["neer"], "reer_broad": kinds["reer"]}
    if series not in kinds:
        return series
    euro = corrected or geo == "EA" or job.unit == "EA"
    return f"euro's {kinds[series]}" if euro else f"own {kinds[series]}"


def direction(job: Job) -> str:
    rise = {"appreciation": "an appreciation", "depreciation": "a depreciation"}.get(
        job.fx_rise or ""
    )
    return f"A rise of the exchange rate is {rise}." if rise else ""


def number(value: float, digits: int = 2) -> str:
    text = f"{round(value, digits) + 0.0:,.{digits}f}"
    return text.replace("-", MINUS).replace("inf", "\N{INFINITY}")


def band(value: Value, digits: int = 2) -> str:
    return f"[{number(value.lower, digits)}, {number(value.upper, digits)}]"


def band_name(jobs: Iterable[Job]) -> str:
    levels = sorted({job.level for job in jobs})
    return " or ".join(f"{100 * level:g}%" for level in levels) + " band"


def kinds_of_band(jobs: Sequence[Job]) -> str:
    """`68% posterior bands; 90% confidence sets of the cointegrated VAR`."""
    return "; ".join(
        band_name(job for job in jobs if job.method.bands == kind).replace("band", kind)
        for kind in dict.fromkeys(job.method.bands for job in jobs)
    )


def with_band(value: Value, digits: int = 2) -> str:
    """For a sentence: `0.15 (68% band 0.05 to 0.30)`."""
    estimate, lower, upper = (number(x, digits) for x in (value.estimate, value.lower, value.upper))
    return f"{estimate} ({band_name([value.job])} {lower} to {upper})"


def listing(items: Iterable[str], joined_by: str = "and") -> str:
    *first, last = list(items) or [""]
    return f"{', '.join(first)} {joined_by} {last}" if first else last


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def out_of(count: int, total: int, plural: str) -> str:
    """`none of the 4 countries`, `3 of the 4 countries`, `all 4 countries`, for two or more."""
    if count == total:
        return f"both {plural}" if total == 2 else f"all {total} {plural}"
    return f"{count or 'none'} of the {total} {plural}"


def flag_warning(jobs: Iterable[Job]) -> str:
    """Empty unless one of `jobs` is flagged."""
    flagged = [job for job in dict.fromkeys(jobs) if job.flag]
    if not flagged:
        return ""
    named = [
        f"{job.name} ({job.flag.rstrip('.')})" if len(flagged) == 1 else job.name
        for job in flagged[:2]
    ]
    more = [counted(len(flagged) - 2, "more job")] * (len(flagged) > 2)
    return f"{FLAG} Flagged, not for quoting: {listing([*named, *more])}."
