"""Areas: their codes (ISO's, but Eurostat's EL and UK), their names, and who has the euro."""

import re
import unicodedata
from functools import cache

import pycountry

ISO_CODES = {"EL": "GR", "UK": "GB"}
"""Where they differ from ours."""

EURO_AREA_CODES = ("EA", "U2", "XM", "EA21", "I10", "EA20", "I9", "EA19", "I8")  # best first

# Where ISO's short name is not the one in everyday use.
_EVERYDAY = {
    "BN": "Brunei",
    "CD": "Democratic Republic of the Congo",
    "CG": "Republic of the Congo",
    "FK": "Falkland Islands",
    "FM": "Micronesia",
    "MF": "Saint Martin",
    "PS": "Palestine",
    "RU": "Russia",
    "SX": "Sint Maarten",
    "VA": "Vatican City",
    "VG": "British Virgin Islands",
    "VI": "US Virgin Islands",
    "XK": "Kosovo",  # not in ISO's list; the code is Eurostat's
}
_OTHER_NAMES = {
    "CD": ("DR Congo", "DRC", "Congo, Dem. Rep."),
    "CN": ("China, P.R.: Mainland",),
    "CZ": ("Czech Rep.",),
    "CI": ("Ivory Coast",),
    "CV": ("Cape Verde",),
    "EA": (*EURO_AREA_CODES, "Eurozone", "Euro zone", "EMU"),
    "HK": ("Hong Kong SAR", "Hong Kong SAR, China", "China, P.R.: Hong Kong"),
    "KR": ("Korea", "Republic of Korea"),
    "LA": ("Lao PDR",),
    "MK": ("Macedonia",),
    "MM": ("Burma",),
    "MO": ("Macau", "Macao SAR", "Macao SAR, China", "China, P.R.: Macao"),
    "NL": ("Holland",),
    "SZ": ("Swaziland",),
    "TL": ("East Timor",),
    "TR": ("Turkey",),
    "TW": ("Chinese Taipei",),
    "UK": ("Britain", "Great Britain", "U.K."),
    "US": ("U.S.", "U.S.A."),
    "VE": ("Venezuela, RB",),
    "AE": ("UAE",),
    "XK": ("XKX",),
}
_WITH_ARTICLE = re.compile(
    "^United |Republic|Islands$|Territor|^(Bahamas|Comoros|Gambia|Isle of Man|Maldives"
    "|Netherlands|Philippines|Seychelles)$"
)

_OURS = {iso: code for code, iso in ISO_CODES.items()}
_COUNTRIES = {_OURS.get(c.alpha_2, c.alpha_2): dict(c) for c in pycountry.countries}
_COUNTRY_NAMES = {
    code: fields.get("common_name", fields["name"]) for code, fields in _COUNTRIES.items()
} | _EVERYDAY

_MEMBERS = "AT BE BG CY CZ DE DK EE EL ES FI FR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK"
EU = {code: _COUNTRY_NAMES[code] for code in _MEMBERS.split()}

NAMES = {"EA": "Euro area", **EU, **dict(sorted(_COUNTRY_NAMES.items())), "WORLD": "World"}

EURO_SINCE = {
    **dict.fromkeys(("AT", "BE", "DE", "ES", "FI", "FR", "IE", "IT", "LU", "NL", "PT"), 1999),
    "EL": 2001,
    "SI": 2007,
    "CY": 2008,
    "MT": 2008,
    "SK": 2009,
    "EE": 2011,
    "LV": 2014,
    "LT": 2015,
    "HR": 2023,
    "BG": 2026,
}


def currency_area(geo: str) -> str:
    """The area whose central bank sets `geo`'s interest rate today."""
    return "EA" if geo in EURO_SINCE else geo


def area_code(text: str) -> str | None:
    """The area that a code of two or three letters or an English name means, in any case."""
    return _spellings().get(_plain(text))


def name_in_prose(geo: str) -> str:
    """`Poland`, `the Netherlands`, `the euro area`; an area without a name keeps its code."""
    if geo in ("EA", "WORLD"):
        return f"the {NAMES[geo].lower()}"
    name = NAMES.get(geo, geo)
    return f"the {name}" if _WITH_ARTICLE.search(name) else name


@cache
def _spellings() -> dict[str, str]:
    kinds = ("official_name", "name", "alpha_3", "alpha_2")
    pairs = [
        *((c[kind], code) for kind in kinds for code, c in _COUNTRIES.items() if kind in c),
        *((name, code) for code, names in _OTHER_NAMES.items() for name in names),
        *((text, code) for code, name in NAMES.items() for text in (name, code)),
    ]
    return {_plain(text): code for text, code in pairs}


def _plain(text: str) -> str:
    """Without case, accents, punctuation or a leading article."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    words = re.findall(r"[^\W_]+", letters.casefold().replace("&", " and "))
    return " ".join(words).removeprefix("the ")
