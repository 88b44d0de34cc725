"""Names and numbers as the report writes them. A name that is not listed is shown as it is."""

from collections.abc import Iterable, Sequence

from erpt.areas import NAMES
from erpt.report.results import Job, Value

MINUS = "\N{MINUS SIGN}"
NOT_IDENTIFIED = "not identified by the data"
SIMULATED = "Simulated data: these numbers say nothing about any real economy."
FLAG = "\N{DAGGER}"
PER_ONE = "Percent per 1% depreciation"

AREAS = {**NAMES, "CEE": "Central Europe, average"}
AREAS_IN_PROSE = {
    "EA": "the euro area",
    "NL": "the Netherlands",
    "UK": "the United Kingdom",
    "US": "the United States",
    "CEE": "central Europe, on average",
}

MODELS = {
    "svarx": "Euro-dollar SVAR",
    "tvp_svar": "Drifting SVAR",
    "tvp_dfx": "Factor model",
    "tvp_univariate": "Country regression",
    "pricing_chain": "Pricing chain",
    "shock_dependent": "Six-shock SVAR",
    "cvar": "Cointegrated VAR",
    "panel_bvar": "Panel VAR",
    "svar": "Your own SVAR",
}

VARIABLES = {
    "hicp": "Consumer prices",
    "hicp_core": "Core prices",
    "hicp_food": "Food prices",
    "hicp_energy": "Energy prices",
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
    return AREAS_IN_PROSE.get(geo, area(geo))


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
    return label if label.isupper() else label[0].lower() + label[1:]


def variable_in_prose(name: str) -> str:
    return in_prose(variable(name)) if name in VARIABLES else name


def shock_in_prose(name: str) -> str:
    return listing(SHOCKS[part].lower() if part in SHOCKS else part for part in name.split("+"))


def widest_span(jobs: Sequence[Job]) -> str:
    within = "within " * (len({job.span for job in jobs}) > 1)
    return f"{within}{min(job.start for job in jobs)} to {max(job.end for job in jobs)}"


def exchange_rate(job: Job, corrected: bool = False) -> str:
    """The exchange rate that the job's pass-through is measured against."""
    if job.exchange_rate is None:
        return "exchange rate as specified"
    series, geo = job.exchange_rate
    if series == "fx_eur":
        against = {"US": "the dollar"}.get(geo, f"the currency of {area_in_prose(geo)}")
        own = geo in ("own", "currency")
        return "own currency against the euro" if own else f"euro against {against}"
    kinds = {"neer": "effective rate", "awm_een": "effective rate", "reer": "real effective rate"}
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
    kinds = {False: "posterior bands", True: "confidence sets of the cointegrated VAR"}
    return "; ".join(
        band_name(own).replace("band", kind)
        for classical, kind in kinds.items()
        if (own := [job for job in jobs if (job.model == "cvar") == classical])
    )


def with_band(value: Value, digits: int = 2) -> str:
    """For a sentence: `0.15 (68% band 0.05 to 0.30)`."""
    estimate, lower, upper = (number(x, digits) for x in (value.estimate, value.lower, value.upper))
    return f"{estimate} ({band_name([value.job])} {lower} to {upper})"


def listing(items: Iterable[str]) -> str:
    *first, last = list(items) or [""]
    return f"{', '.join(first)} and {last}" if first else last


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
        f"{job.name}, with {job.flag}" if len(flagged) == 1 else job.name for job in flagged[:2]
    ]
    more = [counted(len(flagged) - 2, "more job")] * (len(flagged) > 2)
    return f"{FLAG} Flagged for poor convergence, not for quoting: {listing([*named, *more])}."
