"""Every recorded reply, against a plain reading of its text and against values seen in it."""

import json
import math
import re
from datetime import UTC, datetime

import pytest

from erpt.config.catalogue import Query
from erpt.sources.live.answer import Answer
from erpt.sources.live.library import Library
from erpt.sources.live.replies import Unreadable, read_reply, series_key, summary
from tests.shared_data import shared


def recorded(name):
    return shared(f"providers/{name}").read_bytes()


def series(name, key=""):
    return read_reply(recorded(name))[series_key(key.split(".") if key else [])]


def table(name, provider, key, frequency):
    answer = Answer("", 200, datetime.now(UTC), recorded(name))
    library = Library({}, lambda *_: {"": answer})
    return library.first_of([Query(provider=provider, key=key)], ["EA"], frequency)["EA"].table


@pytest.mark.parametrize("name", ["api_nama_10_gdp_2026.csv", "api_nama_10_gdp_generic_2026.xml"])
def test_eurostat_csv_and_generic_xml(name):
    germany = series(f"eurostat/{name}", "A.CP_MEUR.B1GQ.DE")
    assert germany == [("2024", 4386940.0, "p"), ("2025", 4529710.0, "p")]
    assert series(f"eurostat/{name}", "A.CP_MEUR.B1GQ.FR")[1] == ("2025", 2991055.9, "p")


def test_eurostat_structure_specific_xml():
    got = series("eurostat/api_nama_10_gdp_structure_specific_2022.xml", "A.CP_MEUR.B1GQ.LU")
    assert (len(got), got[0], got[-1]) == (4, ("2012", 46526.2, ""), ("2015", 54142.3, ""))


def test_eurostat_csv_with_and_without_the_confidentiality_column():
    body = recorded("eurostat/excerpt_prc_hicp_minr_AT_2026.csv")
    older = re.sub(rb",[A-Z_]*(\r?\n)", rb"\1", body)
    assert b"CONF_STATUS" not in older
    assert read_reply(older) == read_reply(body)
    (got,) = read_reply(body).values()
    assert got == [("2026-07", 102.59, ""), ("2026-08", 103.15, ""), ("2026-09", 103.81, "e")]


def test_eurostat_tsv():
    got = series("eurostat/api_ert_eff_ic_m_UK_2026.tsv", "M.NEER_IC42.I15.UK")
    assert (got[0], got[-1].period) == (("2006-01", 107.67152, ""), "2026-02")
    flagged, missing = series("eurostat/excerpt_sts_inpr_m_flags.tsv", "M.PRD.B.CA.I21.BG")
    confidential = series("eurostat/excerpt_sts_inpr_m_flags.tsv", "M.PRD.B.CA.I21.IE")
    assert flagged == ("2023-01", 94.4, "p")
    assert all(math.isnan(item.value) and not item.flag for item in [missing, *confidential])


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("api_EXR_D_CZK_dataonly_2026.csv", "D.CZK.EUR.SP00.A"),
        ("api_EXR_M_PLN_full.csv", "M.PLN.EUR.SP00.A"),
        ("api_HICP_CZ_FOOD00_dataonly_2026.csv", "M.CZ.N.FOOD00.4D0.INX"),
        ("api_HICP_CZ_NRGY00_dataonly_2026.csv", "M.CZ.N.NRGY00.4D0.INX"),
        ("api_HICP_CZ_XEF000_dataonly_2026.csv", "M.CZ.N.XEF000.4D0.INX"),
    ],
)
def test_ecb_csv(name, key):
    pairs = re.findall(r",(\d{4}-[\d-]+),([\d.]+)", recorded(f"ecb/{name}").decode())
    assert len(pairs) >= 3
    assert series(f"ecb/{name}", key) == [(period, float(value), "") for period, value in pairs]


@pytest.mark.parametrize("name", ["api_EXR_M_USD_generic_2020.xml", "api_FM_generic.xml"])
def test_ecb_generic_xml(name):
    body = recorded(f"ecb/{name}")
    pairs = re.findall(r'ObsDimension value="(.*?)"/>\s*<\w+:ObsValue value="(.*?)"', body.decode())
    got = [item[:2] for observations in read_reply(body).values() for item in observations]
    assert len(got) > 200
    assert got == [(period, float(value)) for period, value in pairs]


def test_fred_json_is_quarterly_and_leaves_out_dots():
    got = table("fred/api_observations_GDP.json", "fred", "GDP", "Q")["value"]
    listed = json.loads(recorded("fred/api_observations_GDP.json"))["observations"]
    assert str(got.index[0]) == "1947Q1"
    assert got.tolist() == [float(item["value"]) for item in listed if item["value"] != "."]


@pytest.mark.parametrize(
    ("name", "frequency", "period", "value"),
    [
        ("download_GDPC1_2025.csv", "Q", "1947Q2", 2176.892),
        ("download_MCOILBRENTEU.csv", "M", "1987-06", 18.86),
        ("download_USREC_old_header.csv", "M", "1854-12", 1),
    ],
)
def test_fred_csv(name, frequency, period, value):
    got = table(f"fred/{name}", "fred", "ID", frequency)["value"]
    assert got[period] == value
    assert len(got) == len(recorded(f"fred/{name}").splitlines()) - 1


def test_daily_brent_with_blanks_averages_to_the_published_monthly_price():
    daily = table("fred/download_DCOILBRENTEU_blank_missing_2026.csv", "fred", "ID", "M")["value"]
    monthly = table("fred/download_MCOILBRENTEU.csv", "fred", "ID", "M")["value"]
    gaps = (daily - monthly).dropna().abs()
    assert len(gaps) > 90
    assert gaps.median() < 0.005  # the monthly series is rounded to cents


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("error_400_bad_key.json", "api_key is not registered"),
        ("error_400_no_key.xml", "api_key has not been set"),
    ],
)
def test_fred_errors_are_not_data(name, words):
    assert words in summary(recorded(f"fred/{name}"))
    with pytest.raises(Unreadable, match=words):
        read_reply(recorded(f"fred/{name}"))


@pytest.mark.parametrize(
    "name", ["eurostat/api_nama_10_gdp_generic_2026.xml", "fred/api_observations_GDP.json"]
)
def test_xml_and_json_cut_anywhere_are_refused(name):
    body = recorded(name).rstrip()
    for length in range(1, len(body), len(body) // 200):
        with pytest.raises(Unreadable):
            read_reply(body[:length])


def test_fewer_observations_than_fred_announces_are_refused():
    body = b'<observations count="2"><observation date="2020-01-01" value="1"/></observations>'
    with pytest.raises(Unreadable, match="1 of 2 observations"):
        read_reply(body)
