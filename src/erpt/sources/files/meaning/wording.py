"""What the words around a series say about it, in English and the languages of Europe's offices.

Patterns are matched against folded text: in lower case and without accents.
"""

import re
from collections.abc import Iterable
from datetime import date
from typing import Literal

from babel.numbers import get_currency_name, get_territory_currencies, is_currency

from erpt.areas import ISO_CODES, currency_area
from erpt.sources.files.layout.columns import Column
from erpt.sources.files.layout.roles import REMARKS
from erpt.sources.files.meaning.eurostat import code_of
from erpt.sources.files.sheet import folded, slug

Rise = Literal["appreciation", "depreciation"]

UNADJUSTED = re.compile(
    r"(^|_)(nsa|nadj|unadjusted|(not|neither|non|no|without)_(seas|adjust|sa(_|$))"
    r"|original_(data|series|values)|unbereinigt|originalwert|nicht_saison"
    r"|(donnees|serie|indice)s?_brut|non_(cvs|corrige|destag)|grezz|sin_(desestac|ajust)"
    r"|adjust\w+_(no?|none|false)$|no_desestac|niewyrownan|nieodsezonowan|neocisten|kiigazitatlan"
    r"|n_s_a(_|$)|raw_data|ursprungswert|(serie|datos)_original|no_ajustad|sem_ajuste|niet_seizoen"
    r"|(ej|ikke|icke)_s\w+song|(calendar|working_day)_adjusted_only|not_deseas)"
)
ADJUSTED = re.compile(
    r"(^|_)((sc?a|swda|s_a)(_\d{4}_100)?$|saar|sadj|cvs|seas(onally)?_(and_\w+_)?adj|deseasonal"
    r"|adjustment_(yes|true)|adjusted_for_season|com_ajuste_saz|ajustad\w+_de_estac"
    r"|seizoen\w*corrig|s\w+song(rens|just|korr)"
    r"|\w*saison\w*bereinigt|corrige\w*_des_variations_sais|desaisonnalis|destagionalizzat"
    r"|desestacionalizad|wyrownan\w*_sezonowo|odsezonowan|sezonne_ocisten|szezonalisan\w*_kiigazit)"
)
# Enough on its own, in a series' own heading or unit.
CHANGE = re.compile(
    r"\b(rch_\w+|anr|yoy|qoq|y[/-]o?-?y|growth|inflation)\b|(\b|_)(pch\w*|pc1|pca|chg|ch1|cch|cca)\b"
    r"|_(yoy|mom|qoq|growth)\b|rate of change|percent(age)? change|%|previous \w+ ?= ?100"
)
# Enough if the numbers are small.
PERHAPS_CHANGE = re.compile(
    CHANGE.pattern + r"|\b(mom|m/m|q/q|r/r|gy|g1|pct|per ?cent\w*|prozent|annual rate|d_?log|dln)\b"
    r"|(?<!de )\bchanges?\b|(year|month|quarter).(on|over).(year|month|quarter)|veranderung"
    r"|\bvaria[tczç]|glissement|\bzmian|\bzmena|valtozas|\binfla[cz]|mutatie|forandring"
)
_PREVIOUS = re.compile(
    r"previous|preceding|prior|corresponding|\bsame\b|\blast\b|\bc?p?py\b|\bpp\b|\bt ?- ?1"
    r"|vor(jahr|monat|quartal)|preceden|anteri|poprzedni|analogiczn|predch|stejn|minul|elozo"
    r"|prethod|предыд|попередн|\bago\b|earlier|before|\bs[mp]py\b|foregaende|forrige|vorig|eelmi"
    r"|edellis|ankstesn|iepriek|prejsn|onceki|προηγ"
)
_BASE = re.compile(r"([^=;(]{1,60})= ?100|\b100 ?= ?([^=;()]{1,60})|([^;(]{1,60}\D)[: ] ?100\b")
# An index on an earlier period, where no `= 100` says so.
COMPARED = re.compile(
    r"(compared (to|with)|% (of|on|к)).{0,30}(previous|preceding|предыд)|t ?/ ?t-\d|\by/y index"
)
LOGS = re.compile(
    r"(?<![a-z])(ln|log|logs|logged|logari\w+)(?![a-z])"
    r"|^(ln|log)p|^(l_?|ln|log)(cpi|hicp|ppi|gdp|[nr]?e?er|fx|oil)(?![a-z])"
)
# A heading that gives only the unit says nothing of the series.
UNIT = re.compile(r"(ind(ex|ice|eks)|level|px_last|close)?_?(\d{4}_100)?")

_REAL = (
    r"(?<!brazilian )(?<!per )(?<!/)\breal\b(?! per|/)|(?<![a-z])re?er(?![a-z])|deflated"
    r"|\b(reale[rs]?|realn[iy]|reel)\b|(cpi|ulc).based|eer_type r\b|\brb\w\wbis\b|\berc0\b"
)
_NOMINAL = r"nominal|(?<![a-z])neer|eer_type n\b|\bnb\w\wbis\b|\ben00\b"
_VOLUME = r"\bclv|volum|\breal\b|constant|chain|preisbereinigt"
_VALUE = (
    r"\bcp_m|current pr|nominal|\.v\.n\b|price_base v\b|\bpyp_|\bcpm(nac|eur)"
    r"|current (lcu|us)|\bngdp(?!_?[rd])|_nom\b|billions of dollars|^observation_date gdp$"
    r"|jeweiligen preisen|prix courants|corrientes|correnti|biezac|bezn\w+ cen"
)
_CONSUMER = r"consum|(?<![a-z])(cpi|hicp)(?![a-z])|verbraucher"
_PRODUCER = r"produc(er|teur)|(?<![a-z])ppi(?![a-z])|erzeuger|wholesale"
_CORE = r"\bcore\b|(ex|excl\w*|less|without)\W+(energy|food)|tot_x_|cpilfe"
_OVERALL = r"all.items(?! less| excl)|headline|^coicop\w* (cp00|total)$|\.000000\."
_PART = r"food|energy|^coicop|\bh?icp\.m\.|(im|ex)port(?!a)|hous\w+ price|deflator"
_PRICE = r"deflator|price index|prices? ind|\bpd\d\d|unit value"
# By the start of a series' name: words for what it is, words for what it is not, and that in short.
CONCEPTS = (
    ("gdp|awm_yer", _VOLUME, _VALUE, "at current prices"),
    ("gdp|awm_yer|industrial_production", _VOLUME + "|production", _PRICE, "a price index"),
    ("neer|awm_een|fx_", _NOMINAL, _REAL, "a real exchange rate"),
    ("reer", _REAL, _NOMINAL, "a nominal exchange rate"),
    ("(short|overnight|official)_rate", _NOMINAL, _REAL, "a real interest rate"),
    ("gdp", "^na_item b1g", "^na_item", "another item of the accounts"),
    ("(short|overnight|official)_rate", "%|per ?cent", "basis points|= ?100", "not in percent"),
    ("(short|overnight|official)_rate", "month|short", r"\b10.?y|bond|long.term", "a long rate"),
    ("(hicp|cpi)$", _OVERALL, _CORE, "a core index"),
    ("(hicp|cpi)$", _OVERALL + "|total|overall|^(cpi|hicp)$", _PART, "another price index"),
    ("hicp_", f"{_CORE}|food|energy|serv|goods|^hicp_", _OVERALL, "the overall index"),
    ("hicp|cpi", _CONSUMER, _PRODUCER, "a producer price index"),
    ("ppi|import_price", _PRODUCER + "|import", _CONSUMER, "a consumer price index"),
    (r"\w+_deflator|import_price", _PRICE, r"\bclv|volum|\bcp_m|current pr", "a volume or value"),
    ("import_(deflator|price)", r"import|\bp7\b", r"export|\bp6\b", "about exports"),
    ("export_deflator", r"export|\bp6\b", r"import|\bp7\b", "about imports"),
    (r"\w+_deflator", r"^na_item p[67]", "^na_item", "another item of the accounts"),
    ("", "= ?100", r"cumulat\w+ (from|since)|year.to.date", "summed over the year"),
)
# For prices outside the euro area. Converted, they would lose the whole move of the currency.
IN_FOREIGN_CURRENCY = r"\bpd\d\d_eur|\bin (euros?|eur|(us )?dollars|usd)\b|= ?100, euro"

CODED = ("eer_type", "price_base", "na_item", "coicop", "coicop18")  # read with their dimension

_QUOTE = re.compile(
    r"(?<!\S)(?P<units>(\S+ ){1,2})(per|por|je|pro|za|(to|for) (one|1|the)|into(?= sterling))"
    r" (?!month|cent|annum|year|day|quarter|period)(?P<one>\S+( \S+){0,3})"
)
_EQUATION = re.compile(r"\b1 ?(?P<one>[^\d=]{1,25})=(?P<units>.{1,25})")
_PRICED = re.compile(r"(?<!\S)(?P<one>\S+) in (?P<units>\S+( \S+)?)")
_DIRECTION = re.compile(
    r"(?:increase|rise|higher|\bup\b|\+|(?P<down>decrease|decline|fall|lower|\bdown\b))"
    r"[^.;,]{0,30}?\b(?:(?P<strong>appreciation|strong|strengthen)|depreciation|weak)"
)
_CURRENCIES = {
    "EA": re.compile(r"\beur(os?)?\b|€|\becu\b"),
    "US": re.compile(r"\busd\b|\bu\.?s\.? ?(dollar|\$)|^\W*(1 )?(dol+ar|\$)"),
    "": re.compile("foreign"),
}


def own_words(column: Column) -> list[str]:
    """Those that are about this series alone."""
    said = (column.heading, *column.identifiers, *map(column.labels.get, ("unit", "title")))
    return [text for text in said if text]


def near_words(column: Column) -> list[str]:
    """Its own, its other headings, and the labels of its rows."""
    labels = (
        text
        for name, text in column.labels.items()
        if not (REMARKS.fullmatch(name) or name.startswith(("partner", "counterpart")))
    )
    return list(dict.fromkeys(filter(None, (*own_words(column), *column.around, *labels))))


def wider_words(column: Column) -> list[str]:
    """Those that may be about any series of its table, the nearest first."""
    return [*reversed(column.titles), column.sheet.name, *column.footnotes]


def first_with(pattern: re.Pattern[str] | str, texts: Iterable[str]) -> str | None:
    return next((text for text in texts if re.search(pattern, folded(text))), None)


def says_adjusted(texts: Iterable[str]) -> bool | None:
    """By the first text that says one or the other."""
    for text in texts:
        words = slug(folded(text))
        rest, unadjusted = re.subn(UNADJUSTED.pattern + r"[^\W_]*(_adj[^\W_]*)?", "", words)
        if unadjusted:
            return None if re.search(r"(^|_)seasonally_adjusted", rest) else False
        if ADJUSTED.search(words) and not words.startswith("source"):
            return True
    return None


def bases(texts: Iterable[str]) -> tuple[str | None, str | None]:
    """The first text that sets a fixed period to 100, and the first that sets an earlier one."""
    fixed = moving = None
    for text in texts:
        for base in map("".join, _BASE.findall(folded(text))):
            if re.search(r"\d{4}\W*$", base):
                fixed = fixed or text
            elif _PREVIOUS.search(base):
                moving = moving or text
    return fixed, moving


def other_concept(series: str, column: Column) -> tuple[str, str] | None:
    """The words that say it is something else than `series`, and what that is."""
    coded = [f"{name} {code_of(text)}" for name, text in column.labels.items() if name in CODED]
    if column.sheet.cell(0, 0) == "observation_date":  # FRED's GDP is nominal
        coded.append(f"observation_date {column.heading}")
    circles = ([*own_words(column), *coded], near_words(column), wider_words(column))
    for names, expected, other, meaning in CONCEPTS:
        for texts in circles if re.match(names, series) else ():
            if first_with(expected, texts):
                break
            if text := first_with(other, texts):
                return text, meaning
    return None


def quotation(text: str, geo: str) -> tuple[Rise, str] | None:
    """What a rise of `PLN per EUR` means for the area's currency, and against whose.

    `EUR/PLN` says nothing: dealers and statisticians read it in opposite ways.
    """
    text = folded(text).replace("_", " ")
    if stated := _DIRECTION.search(text):
        up_is_weak = bool(stated["strong"]) == bool(stated["down"])
        return ("depreciation" if up_is_weak else "appreciation"), ""
    priced = _PRICED.search(text)
    if priced and not any(_is_own_currency(side, geo) for side in priced.group("one", "units")):
        priced = None  # `Rate in USD` may be either way
    if quote := _EQUATION.search(text) or _QUOTE.search(text) or priced:
        foreign = {area: name for area, name in _CURRENCIES.items() if area != currency_area(geo)}
        one, units = (
            [area for area, name in foreign.items() if name.search(side)]
            for side in (quote["one"], quote["units"])
        )
        if bool(one) != bool(units):
            return ("depreciation", one[0]) if one else ("appreciation", units[0])
    return None


def quoted_rise(column: Column, geo: str) -> Rise | None:
    quotes = (quotation(text, geo) for text in near_words(column))
    return next((quoted[0] for quoted in quotes if quoted), None)


def currencies(text: str) -> set[str]:
    """The ISO codes in `PLN per EUR`, `USD/TRY` or `EURHUF`."""
    words = re.findall(r"(?<![A-Za-z])([A-Z]{3})([A-Z]{3})?(?![A-Za-z])", text)
    pairs = ({code for code in word if code} for word in words)
    return {code for pair in pairs if all(map(is_currency, pair)) for code in pair} - {"ALL", "SAR"}


def own_currencies(geo: str) -> set[str]:
    """Since 1990."""
    return set(get_territory_currencies(ISO_CODES.get(geo, geo), date(1990, 1, 1), date.max))


def _is_own_currency(text: str, geo: str) -> bool:
    codes = own_currencies(geo)
    names = codes | {get_currency_name(code, locale="en").split()[-1] for code in codes}
    return any(folded(name) in text for name in names)
