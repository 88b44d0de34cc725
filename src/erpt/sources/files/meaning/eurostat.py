"""What Eurostat's downloads say about their series, in codes or in words."""

import re

from erpt.sources.files.layout.columns import Column
from erpt.sources.files.sheet import slug

# Workbooks and label-only CSV files have no codes. These cover the shipped catalogue.
CODES = {
    "monthly": "M",
    "quarterly": "Q",
    "total": "TOTAL",
    "all_items_hicp": "TOTAL",
    "overall_index_excluding_energy_food_alcohol_and_tobacco": "TOT_X_NRG_FOOD",
    "food_including_alcohol_and_tobacco": "FOOD",
    "energy": "NRG",
    "non_energy_industrial_goods": "IGD_NNRG",
    "services_overall_index_excluding_goods": "SERV",
    "seasonally_and_calendar_adjusted_data": "SCA",
    "seasonally_adjusted_data_not_calendar_adjusted_data": "SA",
    "unadjusted_data_i_e_neither_seasonally_adjusted_nor_calendar_adjusted_data": "NSA",
    "gross_domestic_product_at_market_prices": "B1GQ",
    "exports_of_goods_and_services": "P6",
    "imports_of_goods_and_services": "P7",
    "3_month_rate": "IRT_M3",
    "day_to_day_rate": "IRT_DTD",
}
CODES_WITH_A_YEAR = {
    r"index_20(\d\d)_100": r"I\1",
    r"chain_linked_volumes_20(\d\d)_million_euro": r"CLV\1_MEUR",
    r"price_index_implicit_deflator_20(\d\d)_100_national_currency": r"PD\1_NAC",
    r"euro_area_(\d\d)_countries.*": r"EA\1",
}
DATASET_FAMILIES = re.compile(r"(^|_)(prc|sts|nama|namq|ert|irt|ext|ei)_")


def code_of(label: str) -> str:
    """The code for `I25`, `I25:Index, 2025=100` or `Index, 2025=100`; else the label as it is."""
    if found := re.match(r"([A-Z0-9_-]+|[a-z0-9_]+)(:|$)", label):
        return found[1].upper()
    for pattern, code in CODES_WITH_A_YEAR.items():
        if found := re.fullmatch(pattern, slug(label)):
            return found.expand(code)
    return CODES.get(slug(label), label)


def without_base_year(code: str) -> str:
    return re.sub(r"^(I|CLV|PD)\d\d", r"\1", code)


def may_be_from(column: Column, dataset: str) -> bool:
    """A TSV file names its dataset only in the file's name, if it has kept that."""
    said = slug(column.labels.get("dataset", column.sheet.path.name.split(".")[0]))
    if f"_{dataset.lower()}_" in f"_{said}_":
        return True
    return "dataset" not in column.labels and not DATASET_FAMILIES.search(said)
