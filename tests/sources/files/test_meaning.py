"""A series that is not what it is read as is refused or doubted, and a setting puts it right."""

import datetime
import re

import numpy as np
import pandas as pd
import pytest

from erpt.config.files import FileSource
from erpt.config.load import load_settings
from erpt.errors import InputError
from erpt.notes import announcements
from erpt.sources.collect import own_files
from erpt.sources.files.named import read_named
from tests.sources.files.reading import by_series, catalogue, folder, named, values, write

MONTHS = pd.period_range("2015-01", periods=72, freq="M")
STEPS = np.random.default_rng(0).normal(size=len(MONTHS))
PRICES = 100 * np.exp(np.cumsum(0.002 + 0.003 * STEPS))
RATE = 4.3 * np.exp(np.cumsum(0.012 * STEPS))
ON_A_YEAR_AGO = 102.5 + 1.5 * np.sin(np.arange(len(MONTHS)) / 5)


def table(numbers, heading="value", above=""):
    rows = zip(MONTHS, numbers, strict=False)
    return f'{above}\ndate,"{heading}"\n' + "".join(f"{month},{x:.10g}\n" for month, x in rows)


def coded(**codes):
    """As Eurostat's CSV."""
    head, key = ",".join(codes), ",".join(codes.values())
    rows = (f"ESTAT:X(1.0),{key},PL,{m},{x}\n" for m, x in zip(MONTHS, PRICES, strict=True))
    return f"DATAFLOW,{head},geo,TIME_PERIOD,OBS_VALUE\n" + "".join(rows)


def times(numbers, factor, start=36, stop=None):
    changed = np.array(numbers)
    changed[start:stop] *= factor
    return changed


def read(tmp_path, series, content, **options):
    with announcements() as doubts:
        frame = named(series, write(tmp_path / "a.csv", content), **{"geo": "PL", **options})
    return frame, " ".join(doubts)


REFUSED = {
    "logs": ("hicp", table(np.log(PRICES), "log(CPI)"), "says logs.*holds: log`"),
    "100 logs": ("hicp", table(100 * np.log(PRICES), "100*ln(cpi)"), "holds: log_100"),
    "negative logs": ("fx_eur", table(np.log(RATE / 5), "ln_fx"), "says logs"),
    "a year ago": ("hicp", table(ON_A_YEAR_AGO, "Vorjahresmonat = 100"), "previous period"),
    "a year ago, in a title": (
        "hicp",
        table(ON_A_YEAR_AGO, above="stejné období předchozího roku = 100"),
        "previous period",
    ),
    "changes": ("hicp", table(ON_A_YEAR_AGO - 100, "Variación anual"), "rates of change"),
    "inverted": ("fx_eur", table(1 / RATE, "Euro per zloty"), "other way round.*invert: true"),
    "inverted, as a sum": ("fx_eur", table(1 / RATE, "1 PLN = x EUR"), "invert: true"),
    "a bilateral rate": ("neer", table(RATE, "PLN per USD"), "rise is a depreciation"),
    "a stated direction": ("neer", table(PRICES, "Index, increase = depreciation"), "invert"),
    "thousands": ("hicp", "date,x\n2019-01,998\n2019-02,1.004\n", "in 2019-02.*decimal: comma"),
    "thousands, among days": (
        "fx_eur",
        "date\tx\n"
        + "".join(f"2019-01-{d:02d}\t{'1.004' if d == 9 else 998}\n" for d in range(1, 32)),
        "in 2019-01-09.*decimal: comma",
    ),
    "logs, by their initial": ("fx_eur", table(np.log(RATE), "lfx"), "says logs"),
    "a base before the sign": ("hicp", table(ON_A_YEAR_AGO, "100 = a year ago"), "previous period"),
    "inverted, as a price": ("fx_eur", table(1 / RATE, "Zloty in euros"), "invert: true"),
    "a stated fall": ("neer", table(PRICES, "A fall is a stronger zloty"), "invert"),
    "two bases, by their labels": (
        "hicp",
        "date,x,note\n2020-12,101,2015=100\n2021-01,100,2021=100\n",
        "base years differ",
    ),
    "a new currency": ("fx_eur", table(times(RATE, 1e4, 0, 36)), "in 2018-01.*unit changes"),
    "9999": ("hicp", table([*PRICES[:30], 9999, *PRICES[31:]]), "row 33: .* jumps"),
}
DOUBTED = {
    "logs": ("hicp", table(np.log(PRICES)), "look like logs"),
    "logs of an exchange rate": ("neer", table(np.log(RATE * 23)), "look like logs"),
    "logs of millions": ("industrial_production", table(np.log(PRICES * 5e3)), "look like logs"),
    "100 logs": ("hicp", table(100 * np.log(PRICES)), "100 times logs"),
    "logs, in a title": ("ppi", table(np.log(RATE), above="All in natural logs"), "of logs"),
    "a year ago": ("hicp", table(ON_A_YEAR_AGO), "previous month or year"),
    "a month ago": ("ppi", table(100.2 + 0.3 * STEPS), "previous month or year"),
    "smooth inflation": ("hicp", table(6 + np.sin(np.arange(72) / 8)), "like rates of change"),
    "a new base": ("hicp", table(times(PRICES, 0.93)), "2018-01 \\(row 39\\).*base year"),
    "an old base": ("ppi", table(times(PRICES, 1.4, 41)), "2018-06.*base year"),
    "a rebased exchange rate": ("neer", table(times(RATE * 23, 1.4, 0, 36)), "2018-01"),
    "a slip": ("hicp", table(times(PRICES, 10, 30, 31)), "2017-07.*outlier"),
    "inverted": ("fx_eur", table(1 / RATE, "PLN/EUR"), "other way round"),
    "a bilateral rate": ("neer", table(RATE, "fx"), "price of a foreign currency"),
    "the dollar": ("fx_eur", table(RATE, "PLN per USD"), "against the dollar"),
    "nominal": ("gdp", table(PRICES, above="GDP at current prices"), "at current prices"),
    "real": ("neer", table(PRICES, "Real effective exchange rate"), "a real exchange rate"),
    "real, by its code": ("neer", table(PRICES, "RBPLBIS"), "a real exchange rate"),
    "a real interest rate": ("short_rate", table(STEPS, "Real rate"), "a real interest rate"),
    "producers": ("hicp", table(PRICES, "Producer prices"), "a producer price index"),
    "a component": ("hicp", table(PRICES, "hicp_services"), "calls it hicp_services"),
    "logs, in a footnote": ("fx_eur", table(np.log(RATE)) + "\nAll in logs\n", "of logs"),
    "logs of oil": ("oil", table(np.log(RATE * 9)), "look like logs"),
    "a year ago, in a footnote": (
        "ppi",
        table(PRICES) + "\nPrevious year=100\n",
        "rates of change",
    ),
    "a comparison": ("hicp", table(PRICES, "Compared to the previous year"), "rates of change"),
    "inflation that rises": ("hicp", table([*range(3, 18), 16]), "like rates of change"),
    "a direction, in a footnote": ("neer", table(PRICES) + "\nUp is weaker\n", "other way round"),
    "a pair for an effective rate": ("neer", table(PRICES, "USDPLN"), "which way PLN and USD"),
    "another currency": ("fx_eur", table(RATE, "HUF per EUR"), "HUF, which is not the currency"),
    "another item": ("gdp", coded(unit="CLV20_MEUR", na_item="P3"), "P3.*another item"),
    "last year's prices": ("gdp", coded(unit="PYP_MEUR", na_item="B1GQ"), "current prices"),
    "prices in euro": ("import_deflator", coded(unit="PD20_EUR", na_item="P7"), "national curr"),
    "a part for the whole": ("hicp", coded(coicop="CP01"), "another price index"),
    "the whole for a part": ("hicp_core", coded(coicop="CP00"), "the overall index"),
    "quarters as months": ("hicp", table(np.repeat(PRICES[::3], 3)), "repeat their quarter"),
    "a long rate": ("short_rate", table(RATE, "10-year yield"), "a long rate"),
    "another country's key": ("hicp", table(PRICES, "M.I15.CP00.HU"), "speaks of Hungary"),
    "another country, in German": ("hicp", table(PRICES, "Preise in Ungarn"), "of Hungary"),
    "another country": ("hicp", table(PRICES, "Prices in Hungary"), "speaks of Hungary"),
}
TRUSTED = {
    "a devaluation": ("fx_eur", table(times(RATE, 3))),
    "a devaluation, effective": ("neer", table(times(RATE * 23, 0.5))),
    "a hyperinflation": ("hicp", table(np.exp(np.cumsum(0.5 * np.sin(np.arange(72) / 23) ** 8)))),
    "a tax rise": ("hicp", table(times(PRICES, 1.05))),
    "inflation in the title": ("hicp", table(PRICES, above="Inflation: index and % changes")),
    "both bases in the title": (
        "hicp",
        table(PRICES, "2015=100", above="Indices, 2015=100 and previous year=100"),
    ),
    "both concepts in the title": (
        "neer",
        table(PRICES, "Nominal", above="Nominal and real exchange rates"),
    ),
    "the right way round": ("fx_eur", table(RATE, "Zloty per euro")),
    "a mean per month": ("fx_eur", table(RATE, "Euro rate per month")),
    "a partner": ("import_price", table(PRICES, "Imports from Germany")),
    "a heading like a code": ("fx_eur", table(RATE, "ER")),
    "timber": ("ppi", table(PRICES, "Log prices")),
    "a devaluation of a series of one's own": ("ppi", table(times(RATE, 3), "Zloty per dollar")),
    "the whole, by its code": ("hicp", coded(coicop="CP00")),
    "a fall the right way round": ("neer", table(PRICES, "A fall is a depreciation")),
    "a code like a country's": ("hicp", table(PRICES, "BE_25_1")),
    "the national index": ("hicp", table(PRICES, "cpi")),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_cannot_be_right_is_refused(tmp_path, case):
    series, content, cause = REFUSED[case]
    with pytest.raises(InputError, match=cause):
        read(tmp_path, series, content)


@pytest.mark.parametrize("case", DOUBTED)
def test_what_may_be_wrong_is_announced_until_it_is_checked(tmp_path, case):
    series, content, cause = DOUBTED[case]
    assert re.search(cause, read(tmp_path, series, content)[1])
    assert read(tmp_path, series, content, checked=True)[1] == ""


@pytest.mark.parametrize("case", TRUSTED)
def test_what_is_right_raises_no_doubt(tmp_path, case):
    frame, doubts = read(tmp_path, *TRUSTED[case])
    assert (len(frame), doubts) == (len(MONTHS), "")


@pytest.mark.parametrize(
    ("numbers", "heading", "options"),
    [
        (np.log(PRICES), "ln_cpi", {"holds": "log"}),
        (100 * np.log(PRICES), "lcpi", {"holds": "log_100"}),
        (100 * PRICES / [100, *PRICES[:-1]], "previous month = 100", {"holds": "previous_100"}),
        (100 * PRICES / [100, *PRICES[:-1]] - 100, "% change", {"holds": "percent_change"}),
        (1 / PRICES, "x", {"invert": True}),
    ],
)
def test_a_setting_turns_another_form_into_levels(tmp_path, numbers, heading, options):
    frame, doubts = read(tmp_path, "hicp", table(numbers, heading), **options)
    assert (frame["value"].to_numpy(), doubts) == (pytest.approx(PRICES), "")


@pytest.mark.parametrize(
    ("series", "content", "options", "cause"),
    [
        ("hicp", table(PRICES), {"holds": "log"}, "gives no level"),
        ("hicp", "2019-01,1\n2019-02,1\n2019-04,1", {"holds": "percent_change"}, "Fill the gap"),
        ("fx_eur", table(RATE, "PLN per EUR"), {"invert": True}, "Remove `invert"),
    ],
)
def test_a_setting_that_does_not_fit_is_refused(tmp_path, series, content, options, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, series, content, **options)


@pytest.mark.parametrize("start", [36, 43])
def test_sales_do_not_hide_a_new_base(tmp_path, start):
    sales = PRICES * np.resize([0.975, 0.985, 1, 1, 1, 1], len(PRICES))
    assert read(tmp_path, "hicp", table(sales))[1] == ""
    assert read(tmp_path, "hicp", table(times(sales, 1.05, start)))[1] == "", "a tax rise"
    assert f"in {MONTHS[start]}" in read(tmp_path, "hicp", table(times(sales, 0.94, start)))[1]


@pytest.mark.parametrize(("unit", "doubt"), [(1, "^$"), (0.01, "fraction"), (100, "basis points")])
def test_an_interest_rate_must_be_in_percent(tmp_path, unit, doubt):
    months = pd.period_range("2005-01", periods=120, freq="M")
    rows = (f"{month},{unit * (3 + 2 * np.sin(i / 20))}\n" for i, month in enumerate(months))
    assert re.search(doubt, read(tmp_path, "short_rate", "date,x\n" + "".join(rows))[1])


def test_a_rate_near_parity_is_known_by_its_side_of_one(tmp_path):
    assert "wrong side of 1" in read(tmp_path, "fx_eur", table(RATE / 5.5), geo="US")[1]
    assert read(tmp_path, "fx_eur", table(5.5 / RATE), geo="US")[1] == ""


def test_a_legend_describes_each_column_and_not_its_neighbour(tmp_path):
    content = "V1,Prices\nV2,Prices seasonally adjusted\ndate,V1,V2\n2021-01,101,102\n"
    adjusted = [read(tmp_path, "hicp", content, column=c)[0]["adjusted"][0] for c in ("V1", "V2")]
    assert adjusted == [False, True]


def test_parts_on_two_bases_are_linked_on_request(tmp_path):
    lines = table(0.7 * PRICES).splitlines()
    old = write(tmp_path / "old.csv", table(PRICES[:40]))
    new = write(tmp_path / "new.csv", "\n".join(lines[38:]))

    def linked(link):
        files = [FileSource(path=str(path), geo="PL", link=link) for path in (old, new)]
        return read_named("hicp", files, catalogue())["value"].to_numpy()

    assert linked(True) == pytest.approx(PRICES)
    with pytest.raises(InputError, match=r"in 2018-01.*base years.*link: true"):
        linked(False)
    write(new, "\n".join(lines[42:]))
    with pytest.raises(InputError, match="needs a period"):
        linked(True)


@pytest.mark.parametrize(
    ("above", "adjusted"),
    [
        ("Prices; seasonally adjusted", True),
        ("Kalender- und saisonbereinigt", True),
        ("Données CVS-CJO", True),
        ("Not seasonally adjusted", False),
        ("Originalwerte", False),
        ("Seasonally adjusted,No", False),
        ("# prices, seasonally adjusted", True),
        ("dane niewyrównane sezonowo", False),
    ],
)
@pytest.mark.parametrize("series", ["hicp", "industrial_production"])
def test_a_title_says_whether_it_is_adjusted(tmp_path, series, above, adjusted):
    content = table(PRICES, above=above)
    assert set(read(tmp_path, series, content)[0]["adjusted"]) == {adjusted}
    assert set(read(tmp_path, series, content, adjusted=not adjusted)[0]["adjusted"]) != {adjusted}


def test_so_does_a_footnote(tmp_path):
    content = table(PRICES) + "\nNote: not seasonally adjusted.\n"
    assert not read(tmp_path, "gdp", content)[0]["adjusted"].any()


def test_daily_dates_that_a_spreadsheet_swapped_where_it_could(tmp_path):
    days = pd.bdate_range("2019-01-01", "2019-12-31")
    rows = [
        [datetime.date(d.year, d.day, d.month) if d.day <= 12 else f"{d:%d/%m/%Y}", d.month]
        for d in days
    ]
    frame, doubts = read(tmp_path, "short_rate", {"a": rows})
    assert frame["value"].tolist() == list(range(1, 13))
    assert "day and month look swapped" in doubts


def test_a_price_and_an_exchange_rate_of_any_country(tmp_path):
    rows = zip(MONTHS, PRICES, 5000 * RATE, strict=True)
    path = write(
        tmp_path / "a.csv",
        "date,prices,VND per USD\n" + "".join(f"{m},{p},{r}\n" for m, p, r in rows),
    )
    files = {
        "cpi": {"path": str(path), "column": "prices", "geo": "Vietnam"},
        "neer_broad": {"path": str(path), "column": "VND per USD", "geo": "VNM", "invert": True},
    }
    with announcements() as doubts:
        found = by_series(own_files(load_settings({"files": files})))
    assert not doubts
    assert list(found["cpi", "VN"].values()) == pytest.approx(PRICES)
    assert list(found["neer_broad", "VN"].values()) == pytest.approx(1 / (5000 * RATE))


@pytest.mark.parametrize(("units", "geo"), [(["EL"], "EL"), (["GR"], "GR")])
def test_another_word_for_an_area_is_kept_only_if_a_specification_uses_it(tmp_path, units, geo):
    settings = {
        "catalogue": {"wages": {"frequency": "M", "kind": "index", "areas": ["GR"]}},
        "files": {"wages": str(write(tmp_path / "a.csv", table(PRICES)))},
        "specs": {"cvar": {"country": {"units": units}}},
    }
    assert set(own_files(load_settings(settings))["geo"]) == {geo}


def test_a_code_is_a_country_only_among_countries(tmp_path):
    found = folder(tmp_path, {"cpi.csv": "date,CA,VNM,DE\n2019-06,1,2,3\n"})
    assert dict(zip(found["geo"], found["value"], strict=True)) == {"CA": 1, "VN": 2, "DE": 3}
    with pytest.raises(InputError, match="'ppi_dom' is not a series"):
        folder(tmp_path, {"cpi.csv": "date,ppi_dom\n2019-06,1\n"})


def test_months_are_kept_apart_from_the_quarters_among_them(tmp_path):
    path = write(tmp_path / "a.csv", "2019,7\n2019 Q1,8\n2019 Q2,9\n2019 JAN,1\n2019 FEB,1.1\n")
    assert values(named("gdp", path, geo="UK")) == {"2019-Q1": 8, "2019-Q2": 9}
    assert values(named("hicp", path, geo="UK")) == {"2019-01": 1, "2019-02": 1.1}
