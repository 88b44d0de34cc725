"""What Eurostat's downloads say about their series, in codes or in words."""

import re

from erpt.sources.files.columns import Column, role
from erpt.sources.files.sheet import Cell, Sheet, slug, text_of

# Workbooks and label-only CSV files have no codes. These cover the shipped catalogue.
CODES = {
    "monthly": "M",
    "quarterly": "Q",
    "total": "TOTAL",
    "all_items_hicp": "TOTAL",
    "overall_index_excluding_energy_food_alcohol_and_tobacco": "TOT_X_NRG_FOOD",
    "food_including_alcohol_and_tobacco": "FOOD",
    "energy": "NRG",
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
FLAG_WORDS = {"provisional": "p", "estimated": "e", "break": "b", "definition differs": "d"}
ECB_FLAGS = {"P": "p", "E": "e", "B": "b", "D": "d", "F": "f"}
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
    if f"_{dataset}_" in f"_{said}_":
        return True
    return "dataset" not in column.labels and not DATASET_FAMILIES.search(said)


def stated_above(sheet: Sheet, header: int) -> dict[str, str]:
    """The dataset and the dimensions that a workbook's sheet lists above its table."""
    filled = ([text_of(cell) for cell in row if cell != ""] for row in sheet.rows[: max(header, 0)])
    stated = {role(re.sub(r"\[.*", "", row[0])): row[1] for row in filled if len(row) > 1}
    return stated if "dataset" in stated else {}


def flag_sheet_name(sheet: str) -> str:
    """`flags_1` for `Sheet 1`, and `flags` for `Data`."""
    return re.sub(r"^(data|sheet)?", "flags", slug(sheet), count=1)


def flag_beside(sheet: Sheet, flag_sheet: Sheet | None, row: int, at: int) -> str:
    """A workbook has a value's flags in the next cell, or in the same cell of another sheet."""
    cell = flag_sheet.cell(row, at) if flag_sheet else sheet.cell(row, at + 1)
    return flag_letters(cell, "flag")


def flag_letters(cell: Cell, heading: str) -> str:
    text = text_of(cell)
    if heading == "obs_status":
        return ECB_FLAGS.get(text.upper(), "")
    if found := re.fullmatch(r"([bcdefimnprsuz]{1,4})(:.*)?", text.lower()):
        return found[1]
    return "".join(letter for word, letter in FLAG_WORDS.items() if word in text.lower())
