"""The catalogue's keys, fallbacks, conversions and splices, and a user's changes to them."""

import pandas as pd
import pytest

from erpt.config.load import load_settings
from erpt.errors import InputError
from tests.shared_data import shared
from tests.sources.live import protocols
from tests.sources.live.asking import DOLLAR, HICP, OIL, defaults, download, recent, values

NUMBERS = recent(101.0, 102.0)
QUARTERS = recent(110.0, 120.0, frequency="Q")
ACCOUNTS = "namq_10_gdp/Q"


@pytest.fixture
def get(server, tmp_path):
    server.publish(OIL, NUMBERS)  # without it, FRED's keyless route seems to be down

    def one(series, geo, **settings):
        return download(tmp_path, {series: [geo]}, **settings)[series, geo]

    return one


def test_no_key_fallbacks_included_is_one_that_a_provider_refuses():
    shared("providers/eurostat/allowed_codes_2026.json")
    statuses = {}
    for entry in defaults().catalogue.values():
        for source in entry.sources.values():
            areas = [geo for geo in entry.areas if entry.serves(source, geo)] or source.areas
            more = source.divide_by + source.multiply_by + source.earlier + source.later
            for query in (source, *more):
                codes = "+".join(code for geo in areas for code in query.codes_for(geo))
                dataset, _, key = query.key.replace("{geo}", codes).partition("/")
                if query.provider == "eurostat":
                    reply = protocols.eurostat({}, (), dataset, key, {"format": "SDMX-CSV"})
                    statuses[query.key] = reply.status == 200
                elif query.provider == "bis":
                    statuses[query.key] = (
                        protocols.bis({}, dataset, key, {"format": "csv"}).status == 404
                    )
                elif query.provider == "ecb":
                    statuses[query.key] = b"No Series" in protocols.ecb({}, dataset, key, {}).body
    assert len(statuses) > 30
    assert [key for key, accepted in statuses.items() if not accepted] == []


def test_every_series_can_be_downloaded_or_says_where_to_get_it():
    for name, entry in defaults().catalogue.items():
        served = [any(entry.serves(s, geo) for s in entry.sources.values()) for geo in entry.areas]
        assert all(served) or entry.obtain, name


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("prc_hicp_minr/M.I25.{geo}", "Incorrect number of filters"),
        ("prc_hicp_minr/M.TOTAL.I25.{geo}", "not allowed: UNIT=TOTAL, COICOP18=I25"),
    ],
)
def test_the_server_refuses_a_wrong_length_or_order(server, get, key, words):
    server.publish(f"{HICP}.DE", NUMBERS)
    try:
        said = get("hicp", "DE", catalogue={"hicp": {"sources": {"eurostat": {"key": key}}}}).remark
    except InputError as error:
        said = str(error)
    assert words in said


def test_greece_has_another_code_at_the_ecb_and_the_fallback_is_reported(server, get):
    server.publish("HICP/M.GR.N.000000.4D0.INX", NUMBERS)
    item = get("hicp", "EL")
    assert values(item) == NUMBERS
    assert item.remark == f"fallback, after Eurostat {HICP}.EL: no data"
    assert set(item.observations()["source"]) == {"ECB HICP/M.GR.N.000000.4D0.INX"}


def test_the_first_euro_area_code_with_data_is_taken(server, get):
    server.publish("ert_eff_ic_m/M.NEER_IC42.I15.EA20", NUMBERS)
    server.publish("ert_eff_ic_m/M.REER_IC42_CPI.I15.EA20", recent(1, 2))
    server.publish("ert_eff_ic_m/M.REER_IC42_CPI.I15.EA21", NUMBERS)
    assert values(get("neer", "EA")) == values(get("reer", "EA")) == NUMBERS
    assert "EA21: no data" in get("neer", "EA").remark
    assert get("reer", "EA").remark == ""


def test_dollars_per_ecu_come_before_1999_only(server, get):
    server.publish(DOLLAR, {"1999-01": 1.16078, "1999-02": 1.12})
    server.publish("ert_bil_eur_m/M.AVG.NAC.USD", {"1998-12": 1.17, "1999-01": 1.1608})
    item = get("fx_eur", "US")
    assert values(item) == {"1998-12": 1.17, "1999-01": 1.16078, "1999-02": 1.12}
    assert [text.split()[0] for text in item.observations()["source"]] == ["Eurostat", "ECB", "ECB"]


def test_a_splice_in_another_unit_is_left_out_and_reported(server, get):
    server.publish("EXR/M.RON.EUR.SP00.A", {"1999-01": 1.3})
    server.publish("ert_bil_eur_m/M.AVG.NAC.RON", {"1998-12": 12000, "1999-01": 13000})
    item = get("fx_eur", "RO")
    assert values(item) == {"1999-01": 1.3}
    assert "no earlier values" in item.remark


def test_eonia_is_continued_by_whole_months_of_the_euro_short_term_rate(server, get):
    server.publish("FM/M.U2.EUR.4F.MM.EONIA.HSTA", {"2021-11": -0.49, "2021-12": -0.491})
    days = pd.bdate_range("2021-12-01", "2022-02-08").strftime("%Y-%m-%d")
    server.publish("EST/B.EU000A2X2A25.WT", {day: -int(day[-2:]) / 100 for day in days})
    weekdays_of_january = [day for monday in (3, 10, 17, 24) for day in range(monday, monday + 5)]
    january = 0.085 - (sum(weekdays_of_january) + 31) / 2100
    expected = {"2021-11": -0.49, "2021-12": -0.491, "2022-01": january}
    assert values(get("overnight_rate", "EA")) == pytest.approx(expected)


def test_the_monthly_euro_short_term_rate_stands_in_for_the_daily(server, get):
    server.publish("FM/M.U2.EUR.4F.MM.EONIA.HSTA", {"2021-12": -0.491})
    server.publish("FM/M.U2.EUR.4F.MM.UONSTR.HSTA", {"2021-12": -0.577, "2022-01": -0.578})
    expected = {"2021-12": -0.491, "2022-01": -0.493}
    assert values(get("overnight_rate", "EA")) == pytest.approx(expected)


def test_unit_values_rise_in_zloty_when_the_zloty_falls(server, get):
    key = "ext_st_27_2020msbec/M.IMP.IVU.WORLD.TOTAL.PL"
    server.publish(key, {"2020-01": 100, "2020-02": 100, "2020-03": 100}, {"2020-02": "p"})
    server.publish("EXR/M.PLN.EUR.SP00.A", {"2020-01": 4, "2020-02": 5}, {"2020-02": "e"})
    item = get("import_price", "PL")
    assert values(item) == {"2020-01": 400, "2020-02": 500}
    assert item.observations()["flag"].tolist() == ["", "ep"]


def test_unit_values_are_converted_before_the_ecbs_rates_begin(server, get):
    key = "ext_st_27_2020msbec/M.IMP.IVU.WORLD.TOTAL.RO"
    server.publish(key, {"2005-06": 100, "2005-07": 100})
    server.publish("EXR/M.RON.EUR.SP00.A", {"2005-07": 3.5})
    server.publish("ert_bil_eur_m/M.AVG.NAC.RON", {"2005-06": 3.75, "2005-07": 3.51})
    assert values(get("import_price", "RO")) == {"2005-06": 375, "2005-07": 350}


@pytest.mark.parametrize(("lag", "taken"), [(1, "I20"), (12, "I15")])
def test_a_stale_source_yields_to_a_later_one_if_that_is_fresh(server, get, lag, taken):
    server.publish("ert_eff_ic_m/M.NEER_IC42.I15.PL", recent(1, 2, lag=24))
    server.publish("ert_eff_ic_m/M.NEER_IC42.I20.PL", recent(3, 4, lag=lag))
    item = get("neer", "PL")
    assert set(item.observations()["source"]) == {f"Eurostat ert_eff_ic_m/M.NEER_IC42.{taken}.PL"}
    assert ("I15.PL, which ends in" in item.remark) == (taken == "I20") != item.stale


@pytest.mark.parametrize("order", ["freq unit s_adj na_item geo", "freq s_adj unit na_item geo"])
def test_us_gdp_comes_from_eurostat_in_either_order_of_its_key(server, get, monkeypatch, order):
    monkeypatch.setitem(protocols.EUROSTAT_DIMENSIONS, "naidq_10_gdp", order)
    codes = {"freq": "Q", "unit": "CLV_I10", "s_adj": "SCA", "na_item": "B1GQ", "geo": "US"}
    server.publish(f"naidq_10_gdp/{'.'.join(map(codes.get, order.split()))}", QUARTERS)
    assert values(get("gdp", "US")) == QUARTERS
    assert server.asked("fred") == []


def test_the_bis_has_effective_rates_outside_the_eu_only(server, get):
    for geo in ("PL", "ZA"):
        server.publish(f"WS_EER/M.N.B.{geo}", NUMBERS)
    assert get("neer", "PL").found is None
    assert server.asked("WS_EER") == []
    assert values(get("neer", "ZA")) == values(get("neer_broad", "PL")) == NUMBERS


def test_the_recorded_reply_of_the_bis_is_read(server, get):
    body = shared("providers/bis/api_WS_CBPOL_generic_2026.xml").read_bytes()
    server.down["WS_CBPOL"] = protocols.Reply(200, body)
    sources = {"bis": {"provider": "bis", "key": "WS_CBPOL/M.{geo}"}}
    entry = {"frequency": "M", "kind": "rate", "sources": sources}
    item = get("snb", "CH", catalogue={"snb": entry})
    assert values(item) == {"2025-12": 0, "2026-01": 0, "2026-02": 0}


def test_months_that_repeat_their_quarter_are_pointed_out(server, get):
    months = pd.period_range("2020-01", periods=24, freq="M").astype(str)
    server.publish("WS_LONG_CPI/M.NZ.628", {m: 100 + i // 3 for i, m in enumerate(months)})
    server.publish("WS_LONG_CPI/M.JP.628", {m: 100 + i // 2 for i, m in enumerate(months)})
    assert "repeat their quarter" in get("cpi", "NZ").remark
    assert "repeat" not in get("cpi", "JP").remark


def test_unit_values_are_never_passed_on_in_euro(server, get):
    server.publish("ext_st_27_2020msbec/M.IMP.IVU.WORLD.TOTAL.PL", NUMBERS)
    assert get("import_price", "PL").found is None


@pytest.mark.parametrize("adjustment", ["SCA", "SA"])
def test_a_deflator_falls_back_on_values_over_volumes_in_national_currency(server, get, adjustment):
    server.publish(f"{ACCOUNTS}.PD20_EUR.{adjustment}.P7.HU", QUARTERS)
    server.publish(f"{ACCOUNTS}.CP_MNAC.{adjustment}.P7.HU", {"2020-Q1": 30, "2020-Q2": 60})
    server.publish(f"{ACCOUNTS}.CLV20_MNAC.{adjustment}.P7.HU", {"2020-Q1": 30, "2020-Q2": 40})
    item = get("import_deflator", "HU")
    assert values(item) == {"2020-Q1": 100, "2020-Q2": 150}
    assert item.adjusted


def test_us_export_prices_stand_in_unadjusted_and_by_whole_quarters(server, get):
    months = {"1988-09": 90, "1988-10": None, "1988-11": None, "1988-12": 91}
    server.publish("IQ", months | {"1989-01": 92, "1989-02": 93, "1989-03": 97})
    item = get("export_deflator", "US")
    assert values(item) == {"1989-Q1": 94}
    assert not item.adjusted
    assert "goods only" in item.remark


def test_flags_are_kept_and_empty_values_have_no_row(server, get):
    numbers = {"2020-01": None, "2020-02": 100, "2020-03": 101, "2020-04": 102}
    server.publish(f"{HICP}.DE", numbers, {"2020-03": "bp", "2020-04": "e"})
    server.publish("HICP/M.FR.N.000000.4D0.INX", numbers, {"2020-03": "p", "2020-04": "e"})
    assert get("hicp", "DE").observations()["flag"].tolist() == ["", "bp", "e"]
    assert get("hicp", "FR").observations()["flag"].tolist() == ["", "p", "e"]


@pytest.mark.parametrize(
    ("series", "key", "frequency", "lag", "stale"),
    [
        ("hicp", HICP, "M", 7, False),
        ("hicp", HICP, "M", 8, True),
        ("gdp", f"{ACCOUNTS}.CLV20_MEUR.SCA.B1GQ", "Q", 3, False),
        ("gdp", f"{ACCOUNTS}.CLV20_MEUR.SCA.B1GQ", "Q", 5, True),
    ],
)
def test_a_series_that_has_stopped_is_flagged(server, get, series, key, frequency, lag, stale):
    server.publish(f"{key}.DE", recent(1, 2, lag=lag, frequency=frequency))
    item = get(series, "DE")
    assert item.stale == ("has stopped updating" in item.remark) == stale


@pytest.mark.parametrize(
    ("published", "words"),
    [
        ({"2020-01": 1.2, "2020-02": -0.3}, "an index must be positive, but it is -0.3 in 2020-02"),
        ({"2020-Q1": 1, "2020-Q2": 2}, "the data is quarterly"),
        ({"2020": 1}, "'2020' is not a day, a month or a quarter"),
        ({"2020-13": 1}, "'2020-13' is not a day"),
    ],
)
def test_unfit_data_is_not_used_and_the_cause_is_given(server, get, published, words):
    server.publish(f"{HICP}.DE", published)
    assert get("hicp", "DE").found is None
    assert words in get("hicp", "DE").remark


def test_two_values_for_one_period_are_not_used(server, get):
    server.held[f"{HICP}.DE"] = [("2020-01", "1", ""), ("2020-01", "2", "")]
    assert "two values for 2020-01" in get("hicp", "DE").remark


def test_a_series_without_a_provider_says_where_to_get_it(server, get):
    assert "files.shadow_rate_krippner" in get("shadow_rate_krippner", "EA").remark
    assert "ljkmfa.com" in get("shadow_rate_krippner", "EA").remark
    assert server.requests == []


def test_a_user_corrects_one_key_and_keeps_the_rest(server, get):
    server.publish("prc_hicp_minr/M.I15.TOTAL.EA21", NUMBERS)
    change = {"hicp": {"sources": {"eurostat": {"key": "prc_hicp_minr/M.I15.TOTAL.{geo}"}}}}
    assert values(get("hicp", "EA", catalogue=change)) == NUMBERS


@pytest.mark.parametrize(
    "sources",
    [
        {"fred": {"key": "DTB3"}},
        {"fred": None, "own": {"provider": "fred", "key": "DTB3", "areas": ["US"]}},
    ],
)
def test_a_users_key_is_not_overtaken_by_a_newer_source(server, get, sources):
    server.publish("irt_st_m/M.IRT_M3.US", recent(1, 2))
    server.publish("DTB3", NUMBERS)
    assert values(get("short_rate", "US")) == recent(1, 2)
    assert (
        values(get("short_rate", "US", catalogue={"short_rate": {"sources": sources}})) == NUMBERS
    )


def test_a_user_adds_a_series_with_a_key_copied_from_the_portal(server, get):
    server.publish("HICP/M.U2.Y.000000.4F0.INX", NUMBERS)
    sources = {"ecb": {"provider": "ecb", "key": "hicp.M.U2.y.000000.4F0.INX"}}
    entry = {
        "frequency": "M",
        "kind": "index",
        "adjusted": True,
        "areas": ["EA"],
        "sources": sources,
    }
    assert values(get("hicp_adjusted", "EA", catalogue={"hicp_adjusted": entry})) == NUMBERS


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"key": "prc_hicp_minr"}, "one code for each dimension"),
        ({"key": "prc_hicp_minr/M..TOTAL.{geo}"}, "one code for each dimension"),
        ({"key": "prc_hicp_minr/M.I25.FOOD+NRG.{geo}"}, "one code for each dimension"),
        ({"key": "prc_hicp_minr/M.I25.TOTAL.DE"}, "exactly one area"),
        ({"provider": "fred", "key": "GDP C1"}, "a FRED id"),
        ({"provider": "oecd"}, "eurostat"),
        ({"codes": {"EA": "EA20+EA21"}}, "a list of codes"),
    ],
)
def test_a_bad_source_is_refused_before_any_request(change, words):
    with pytest.raises(InputError, match=words) as caught:
        load_settings({"catalogue": {"hicp": {"sources": {"eurostat": change}}}})
    assert "catalogue.hicp.sources.eurostat" in str(caught.value)
