"""Real downloads, against the same cells as pandas reads them when told where to look."""

import shutil

import numpy as np
import pandas as pd
import pytest
import sdmx

from erpt.errors import InputError
from erpt.sources.files.cells.dates import When
from erpt.sources.files.cells.numbers import is_missing
from erpt.sources.files.folder import read_folder
from erpt.sources.files.layout.tables import read_columns
from erpt.sources.files.values.observations import Observation
from erpt.sources.files.values.plausible import check_jumps
from tests.shared_data import shared
from tests.sources.files.reading import by_series, catalogue, named, values

KRIPPNER = {"sheet_name": "D. Monthly average SSR series"}
EA_SSR, US_SSR = "shadow_rate_krippner EA", "shadow_rate_krippner US"

# File, series and area, pandas' arguments, the columns of periods and values, their date format.
RECOGNISED = [
    ("awm/awm19up18.csv", "awm_hex EA", {}, 0, "HEX", None),
    ("awm/awm19up18.csv", "awm_stn EA", {}, 0, "STN", None),
    ("ecb/api_EXR_M_PLN_full.csv", "fx_eur PL", {}, 6, 7, None),
    ("ecb/api_HICP_CZ_FOOD00_dataonly_2026.csv", "hicp_food CZ", {}, 7, 8, None),
    ("ecb/api_HICP_CZ_NRGY00_dataonly_2026.csv", "hicp_energy CZ", {}, 7, 8, None),
    ("ecb/api_HICP_CZ_XEF000_dataonly_2026.csv", "hicp_core CZ", {}, 7, 8, None),
    ("ecb/portal_EXR_M_E03_EN00_2024.csv", "neer EA", {}, 0, 2, None),
    ("ecb/portal_EXR_M_E03_ERC0_2024.csv", "reer EA", {}, 0, 2, None),
    ("eurostat/excerpt_prc_hicp_minr_AT_2026.csv", "hicp AT", {}, 6, 7, None),
    ("fred/download_GDPC1_2025.csv", "gdp US", {}, 0, 1, None),
    ("fred/download_GDPC1_2025.xlsx", "gdp US", {"sheet_name": "Quarterly"}, 0, 1, None),
    ("fred/download_MCOILBRENTEU.csv", "oil WORLD", {}, 0, 1, None),
    ("shadow/krippner_2021-04_trimmed.xlsx", EA_SSR, {**KRIPPNER, "header": 6}, 0, 2, None),
    ("shadow/krippner_2022-03_monthly_sheet.csv", US_SSR, {"header": 19}, 1, 2, "%a-%d-%b-%Y"),
    ("shadow/krippner_2023-03_trimmed.xlsx", EA_SSR, {**KRIPPNER, "header": 19}, 1, 3, None),
    ("shadow/wuxia_ECB_user_csv.csv", "shadow_rate_wuxia EA", {}, 0, 1, "%Y%m"),
    ("shadow/wuxia_US.xls", "shadow_rate_wuxia US", {"header": None}, 0, 1, "%Y%m"),
    (
        "shadow/wuxia_US_atlanta_fed.xlsx",
        "shadow_rate_wuxia US",
        {"sheet_name": "Data"},
        0,
        2,
        None,
    ),
]
# These match no key, so the settings must name them.
NAMED = [
    ("ecb/portal_MNA_Q_2024.csv", "gdp EA", {}, 0, 2),
    ("eurostat/portal_namq_10_gdp_sdmxcsv2_labels.csv", "gdp ES", {}, 13, 15),
    ("eurostat/portal_namq_10_gdp_user_edited.csv", "gdp ES", {"sep": ";"}, 7, 8),
]


def by_pandas(path, series, arguments, period, value, form=None):
    table = (pd.read_csv if path.suffix == ".csv" else pd.read_excel)(path, **arguments)
    column = table[value] if isinstance(value, str) else table.iloc[:, value]
    texts, column = table.iloc[:, period][column.notna()].astype(str), column.dropna()
    dates = pd.DatetimeIndex(pd.to_datetime(texts, format=form) if form else map(start_of, texts))
    quarterly = catalogue()[series].frequency == "Q"
    labels = dates.to_period("Q").strftime("%Y-Q%q") if quarterly else dates.strftime("%Y-%m")
    return pytest.approx(dict(zip(labels, column, strict=True)), rel=1e-14)


def start_of(text):
    return pd.Period(text).start_time


def in_a_folder(path, tmp_path):
    shutil.copy(path, tmp_path)
    return read_folder(tmp_path, catalogue())


@pytest.mark.parametrize("case", RECOGNISED, ids=lambda case: case[0])
def test_a_download_is_recognised_without_help(tmp_path, case):
    path, (series, geo) = shared(f"providers/{case[0]}"), case[1].split()
    expected = by_pandas(path, series, *case[2:])
    assert by_series(in_a_folder(path, tmp_path))[series, geo] == expected
    assert by_series(named(series, path))[series, geo] == expected


@pytest.mark.parametrize("case", NAMED, ids=lambda case: case[0])
@pytest.mark.filterwarnings("ignore:.*current prices")
def test_another_download_is_read_when_named(tmp_path, case):
    path, (series, geo) = shared(f"providers/{case[0]}"), case[1].split()
    assert by_series(named(series, path)) == {(series, geo): by_pandas(path, series, *case[2:])}
    with pytest.raises(InputError, match="matches no key"):
        in_a_folder(path, tmp_path)


def test_sdmx_ml_against_the_library(tmp_path):
    path = shared("providers/ecb/api_EXR_M_USD_generic_2020.xml")
    expected = values(
        sdmx.to_pandas(sdmx.read_sdmx(path))
        .rename_axis(index={"TIME_PERIOD": "period"})
        .reset_index()
    )
    assert by_series(in_a_folder(path, tmp_path)) == {("fx_eur", "US"): expected}


def test_freds_old_header():
    path = shared("providers/fred/download_USREC_old_header.csv")
    assert values(named("short_rate", path, geo="US")) == by_pandas(path, "short_rate", {}, 0, 1)


def test_daily_oil_prices_average_to_the_published_monthly_ones():
    daily = named("oil", shared("providers/fred/download_DCOILBRENTEU_blank_missing_2026.csv"))
    monthly = named("oil", shared("providers/fred/download_MCOILBRENTEU.csv"))
    both = daily.merge(monthly, on="period")
    assert (daily["period"].min(), daily["period"].max(), len(daily)) == ("2016-05", "2026-04", 120)
    # The publisher rounds to cents, and revised a few days between the two downloads.
    assert (both["value_x"] - both["value_y"]).abs().median() < 0.005


def test_eurostats_tsv(tmp_path):
    path = shared("providers/eurostat/api_ert_eff_ic_m_UK_2026.tsv")
    table = pd.read_csv(path, sep="\t", index_col=0).rename(columns=str.strip)
    assert by_series(in_a_folder(path, tmp_path)) == {
        ("neer", "UK"): pytest.approx(table.loc["M,NEER_IC42,I15,UK"].to_dict()),
        ("reer", "UK"): pytest.approx(table.loc["M,REER_IC42_CPI,I15,UK"].to_dict()),
    }
    narrow = named("neer", path, column="NEER_EA20")
    assert values(narrow) == pytest.approx(table.loc["M,NEER_EA20,I15,UK"].to_dict())


def test_eurostats_flags_and_missing_cells():
    read = named("industrial_production", shared("providers/eurostat/excerpt_sts_inpr_m_flags.tsv"))
    row = read[["geo", "period", "value", "flag", "adjusted"]].to_numpy().tolist()
    assert row == [["BG", "2023-01", 94.4, "p", False]]


@pytest.mark.parametrize(
    ("name", "geo", "first", "cause"),
    [
        ("eurostat/api_nama_10_gdp_2026.csv", "DE", ("2024", "4386940.0"), "annual"),
        ("eurostat/portal_sdg_06_40_spreadsheet_2026.xlsx", "Serbia", ("2007", 4.05), "annual"),
        ("ecb/api_EXR_D_CZK_dataonly_2026.csv", None, ("2026-07-15", "24.233"), "no whole month"),
    ],
)
def test_files_that_are_read_but_give_no_months_or_quarters(name, geo, first, cause):
    path = shared(f"providers/{name}")
    (column,) = (column for column in read_columns(path) if column.labels.get("geo") == geo)
    assert (column.periods[0], column.values[0]) == first
    assert not any(map(is_missing, column.values))
    with pytest.raises(InputError, match=cause):
        named("fx_eur", path)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("name", ["snapshot", "world"])
def test_true_crises_are_read_whole_and_raise_no_doubt(name):
    table = pd.concat(map(pd.read_csv, shared(name).glob("*.csv")))
    expected = table.sort_values(["series", "geo", "period"], ignore_index=True)
    read = read_folder(shared(name), catalogue())
    pd.testing.assert_frame_equal(read[list(expected)], expected, rtol=1e-14)


def test_most_new_bases_planted_in_real_consumer_prices_are_doubted():
    """A January starts on the year before as 100, in place of the fifth year before that."""
    table = pd.read_csv(shared("world/cpi.csv")).sort_values("period")
    found = {"small": [], "large": []}
    for geo, rows in table.groupby("geo"):
        whens = [When("M", *map(int, period.split("-"))) for period in rows["period"]]
        values, years = rows["value"].to_numpy(), np.array([when.year for when in whens])
        for base in (2005, 2010, 2015, 2020):
            if not {base - 5, base + 1} <= set(years):
                continue
            old, new = values[years == base - 5].mean(), values[years == base].mean()
            spliced = 100 * values / np.where(years > base, new, old)
            seen = {w: Observation(x, "", None, 0) for w, x in zip(whens, spliced, strict=True)}
            if (size := abs(np.log(new / old))) > 0.03:
                doubts = " ".join(check_jumps("cpi", geo, None, seen))
                found["large" if size > 0.09 else "small"].append(f"in {base + 1}-01" in doubts)
    assert np.mean(found["large"]) > 0.95
    assert np.mean(found["small"]) > 0.85
