"""What a heading says of the cells under it or beside it."""

import re

from erpt.sources.files.sheet import Cell, slug, text_of

# In order of preference.
PERIOD_HEADINGS = (
    *("time_period", "period", "observation_date", "date", "dates", "datum", "time"),
    *("day", "month", "quarter", "yyyymm", "year"),
)
_WORDS = {
    "geo": "geo_codes geo_labels country area ref_area region",
    # These may name an area, but a town or a currency will do as well.
    "place": "country_code country_name reference_area location economy territory iso iso2 iso3 "
    "iso2c iso3c iso_code ccode pays país pais paese kraj země ország",
    "dataset": "dataflow structure_id",
    "flag": "obs_flag flags",
    "s_adj": "seasonal_adjustment adjustment adjusted",
    "value": "obs_value values wert valeur valor valore wartość wartosc hodnota érték waarde",
    "key": "series_key",
    "unit": "unit_of_measure base_year base_period",
    "year": "yr yıl jahr année annee año anno ano rok év år jaar vuosi год",  # noqa: RUF001
    "month": "monat monate mois mes mês mese miesiąc miesiac měsíc mesic mesiac hónap maand "
    "mon mo mth ay måned månad kuukausi luna месяц",
    "quarter": "qtr quartal trimestre kwartał kwartal čtvrtletí negyedév kwartaal kvartal квартал",
    "day": "jour día dzień",
}
SYNONYMS = {word: name for name, words in _WORDS.items() for word in words.split()}
LABELS = {"series", "geo", "place", "key", "dataset", "s_adj", "unit"}
# Columns that may vary by observation, and so cannot tell one series from another.
REMARKS = re.compile(
    r"flag|obs_.*|observation_.*|conf.*_status.*|status|last_update|source|realtime_.*"
    r"|(remark|note|comment)s?|" + "|".join(PERIOD_HEADINGS)
)
# Above periods, these mark the row of headings too. Elsewhere `data` may head the values.
OTHER_PERIOD_HEADINGS = re.compile(
    r"data|dato|fecha|dátum|p[eé]r[ií]od\w*|okres|období|zeit\w*|tid|időszak|(sas|ref_)date|per|t"
)
# Rows of headings that describe a series, and so do not name it.
DESCRIPTIONS = re.compile(
    r"units?|unit[eé]|freq\w*|\w*(s_adj|adjust|source|update|release|note|comment|transform)\w*"
    r"|currency|aggregation|type|einheit|dimension|quelle|stand\w*|kategorie|\w*mise_à_jour"
)
# Rows among the periods whose numbers are no observation.
SUMMARIES = re.compile(
    r"(\w*_)?(total|sum|average|avg|mean|annual|year|ytd|min|max|change|\w*durchschnitt|moyenne"
    r"|media|promedio|anual|průměr|átlag|jahr|rok|année|año|év)(_\w*)?"
    r"|(\d{4}_)?([ivx]+_[ivx]+|jan\w*_[^\W\d]+|\d{4}_\d{4})"
)
CODES = re.compile(r"(\w+_)?(code|id|kod|nr)|cod(igo|ice)")


def role(heading: Cell) -> str:
    name = slug(text_of(heading).partition(":")[0].partition("\\")[0])
    return SYNONYMS.get(name, name)


def heads_periods(heading: Cell) -> bool:
    name = role(heading)
    return name in PERIOD_HEADINGS or bool(OTHER_PERIOD_HEADINGS.fullmatch(name))
