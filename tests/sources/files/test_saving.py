"""However a table is saved, it gives the same series or a message with file, row and cause."""

import datetime
import gzip
import io
import re
import time
import zipfile

import openpyxl
import pandas as pd
import pytest

from erpt.errors import InputError
from erpt.sources.files.opening.limits import LIMITS
from tests.sources.files.reading import named, values, write

TRUTH = {"2019-04": 1204.5, "2019-05": 1205.25, "2019-07": 998.0}
CLEAN = "date,price\n2019-04,1204.5\n2019-05,1205.25\n2019-06,\n2019-07,998\n"
GERMAN = "Datum;Prüfwert\n30.04.2019;1.204,5\n31.05.2019;1.205,25\n30.06.2019;:\n31.07.2019;998\n"
ROWS = [[datetime.datetime.fromisoformat(f"{month}-01"), value] for month, value in TRUTH.items()]


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


WAYS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "code page, semicolons, decimal commas": GERMAN.encode("cp1252"),
    "declared separator": "sep=;\n" + GERMAN,
    "Windows lines": CLEAN.replace("\n", "\r\n"),
    "Mac lines": CLEAN.replace("\n", "\r"),
    "spaces": CLEAN.replace(",\n", ",NA\n").replace(",", "   "),
    "capitals and padding": CLEAN.upper().replace(",", " , "),
    "title, notes, empty rows": f"Prices, 2015=100\nUpdated,20/01/2026\n\n{CLEAN}\n,\nSource: us\n",
    "comments": "# a,b,c\n" + CLEAN,
    "no header": CLEAN.partition("\n")[2],
    "unknown heading": CLEAN.replace("date", "okres"),
    "newest first": "date,x\nJul 2019,998\nJun 2019,.\nMay 2019,1205.25\nApr 2019,1204.5\n",
    "quoted thousands": 'date,x\n2019M04,"1,204.5"\n2019M05,"1,205.25"\n2019M07,9.98E+02\n',
    "row numbers": ",date,x\n0,2019-04,1204.5\n1,2019-05,1205.25\n3,2019-07,998\n",
    "periods last": "x,period\n1204.5,201904\n1205.25,201905\n998,201907\n",
    "year and month": "Year,Month,x\n2019,4,1204.5\n2019,5,1205.25\n2019,7,998\n",
    "periods across": "name,2019-04,2019-05,2019-06,2019-07\nx,1204.5,1205.25,..,998\n",
    "appended to itself": CLEAN + CLEAN,
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(README="Downloaded in 2026", data=CLEAN),
    "workbook": {"Notes": [["Our prices"]], "Prices": [["Prices"], [], [None, "x"], *ROWS]},
    "parquet": pd.Series(TRUTH.values(), pd.PeriodIndex(list(TRUTH), freq="M"), name="x")
    .to_frame()
    .to_parquet(),
}

FAULTS = {
    "date,x\n01/02/2019,101\n01/03/2019,102\n": "row 2: '01/02/2019' is ambiguous.*date_order",
    "date;x\n2019-01;1.234\n2019-02;987\n": "row 2: '1.234' is ambiguous.*decimal",
    "date;x\n2019-01;101,5\n2019-02;102.5\n": "row 3: '102.5' is not a number with a decimal comma",
    "date,x\n2019-01,101\n\n2019-01,102\n": "row 4: two different values .* 2019-01.* row 2",
    "date,x\n2019-01-01,101\n2019-02-01,102\n2019-03-01,103\n2019-03-31,104\n": "row 5: two diff",
    "date,x\n2019-01,101\n2019-02,0\n": "row 3: .* positive number, not 0",
    "date,x\n2019-01,101\n2019-02,-0.3\n": "row 3: .* not -0.3",
    "date,x\n2019-01,2.1%\n": "row 2: .* not 2.1%",
    "date,x\n2019-01,101\n2019-02,-999\n": "row 3: -999 looks like a code",
    "date,Annual rate of change\n2019-01,2.1\n": "says rates of change",
    "date,x\n2019-01,101\n2019-13,102\n": "row 3: '2019-13' is not a period",
    "okres,x\n2O19-01,101\n2019-02,102\n": "row 2: '2O19-01' is not a period",
    "name,Jnu 2019,Jul 2019,Aug 2019,Sep 2019\nx,1,2,3,4\n": "row 2: 'Jnu 2019' is not a period",
    "date,x\n2019-01,101\n,102\n": "row 3: '' is not a period",
    "date,x\n2019-01,101\n2019-02,1O2\n": "row 3: '1O2' is not a number",
    "date,x\n2019-01,#DIV/0!\n2019-02,102\n": "row 2: '#DIV/0!' is not a number",
    "date,x\n2019-01,101\n2019-02,1e999\n": "row 3: '1e999' is not a number",
    "date,x\n2019-01,101,5\n": "row 2: .* no heading",
    "date,x,y\n2019-01,1,2\n2019-02,2\n2019-03,1,2\n": "row 3: .* fewer fields",
    "date,x\n2019-01,101\n2019-02;102\n2019-03,103\n": "row 3: this row is not split",
    'date,x\n2019-01,"101\n2019-02,102\n': "row 2: a quotation mark is left open",
    "date,x\n2019-01,101\n\ndate,y\n2019-02,55\n": "several series .* 'x', 'y'",
    "date,x,revised,y\n2019-01,101,2019-02,55\n": "row 2: column 3 has a period of its own",
    "date,x\n2019-01,101\n2019-Q2,102\n": "row 3: .* mixes monthly and quarterly",
    "date,x\n2019-01-01,101\n2019-04-01,102\n2019-07-01,103\n": "quarterly, but hicp is monthly",
    "year,x\n2018,101\n2019,102\n": "annual, but hicp is monthly",
    "date,x,y\n2019-01,101,102\n": "several series .* 'x', 'y'.*column",
    "date,ppi\n2019-01,101\n": "nothing in it is named hicp",
    "date,FR\n2019-01,101\n": "nothing in it is for DE",
    "date,x\n": "found no table",
    "<!DOCTYPE html><html></html>": "web page",
    "PK\x03\x04 cut off": "damaged",
}


@pytest.mark.parametrize("way", WAYS)
def test_a_file_saved_another_way_gives_the_same_series(tmp_path, way):
    path = write(tmp_path / "prices.xlsx", WAYS[way])
    assert values(named("hicp", path, geo="DE")) == TRUTH


@pytest.mark.parametrize("content", FAULTS)
def test_what_is_wrong_or_ambiguous_is_refused(tmp_path, content):
    with pytest.raises(InputError, match=f"prices.csv.*{FAULTS[content]}"):
        named("hicp", write(tmp_path / "prices.csv", content), geo="DE")


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("date,x\n01/02/2019,101\n", {"date_order": "day_first"}, {"2019-02": 101}),
        ("date,x\n01/02/2019,101\n", {"date_order": "month_first"}, {"2019-01": 101}),
        ("date;x\n2019-01;1.234\n", {"decimal": "point"}, {"2019-01": 1.234}),
        ("date;x\n2019-01;1.234\n", {"decimal": "comma"}, {"2019-01": 1234}),
        ("date;x\n2019-01;2 182,681\n", {}, {"2019-01": 2182.681}),
        ("date;x;y\n2019-01;1.234;0,5\n", {"column": "X"}, {"2019-01": 1234}),
        ("date,inflation\n2019-01,101\n", {"levels": True}, {"2019-01": 101}),
        ({"a": [["2019-01", 1]], "b": [["2019-01", 2]]}, {"sheet": "B"}, {"2019-01": 2}),
    ],
)
def test_an_option_settles_what_the_file_does_not(tmp_path, content, options, expected):
    path = write(tmp_path / "prices.xlsx", content)
    assert values(named("hicp", path, geo="DE", **options)) == expected


def test_positive_rates_are_not_taken_for_levels(tmp_path):
    rates = [1.4, 1.5, 1.4, 1.7, 1.2, 1.3, 1.0, 1.0, 0.8, 0.7, 1.0, 1.3]
    rows = "".join(f"2019-{month:02d},{rate}\n" for month, rate in enumerate(rates, 1))
    path = write(tmp_path / "prices.csv", rows)
    with pytest.raises(InputError, match=r"from 0\.7 to 1\.7, move like rates of change"):
        named("hicp", path, geo="EA")
    assert named("short_rate", path, geo="EA")["value"].tolist() == rates


def test_a_rate_formatted_as_a_percentage_is_read_as_shown(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["2019-01", -0.0025])
    book.active["B1"].number_format = "0.00%"
    book.save(tmp_path / "rates.xlsx")
    assert values(named("short_rate", tmp_path / "rates.xlsx", geo="EA")) == {"2019-01": -0.25}


def test_daily_values_are_averaged_over_whole_months_and_keep_their_flags(tmp_path):
    days = pd.bdate_range("2019-01-15", "2019-03-29")
    rows = "".join(f"{day:%Y-%m-%d},{day.day}{' p' * (day.month == 3)}\n" for day in days)
    read = named("short_rate", write(tmp_path / "daily.csv", rows), geo="EA")
    means = {f"2019-0{month}": pd.Series(days.day[days.month == month]).mean() for month in (2, 3)}
    assert values(read) == pytest.approx(means)
    assert read["flag"].tolist() == ["", "p"]


@pytest.mark.parametrize(
    "content",
    [CLEAN * 1000, gzip.compress(CLEAN.encode() * 1000), zipped(a=CLEAN * 1000), {"a": ROWS * 500}],
    ids=["text", "gzip", "zip", "workbook"],
)
def test_the_size_limit_counts_what_a_file_unpacks_to(tmp_path, monkeypatch, content):
    monkeypatch.setitem(LIMITS, "bytes", 40_000)
    with pytest.raises(InputError, match="over the limit"):
        named("hicp", write(tmp_path / "large.xlsx", content), geo="DE")


def workbook_with(rows):
    """A workbook whose one sheet has this XML for its rows."""
    plain = io.BytesIO()
    openpyxl.Workbook().save(plain)
    with zipfile.ZipFile(plain) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = re.sub("<sheetData.*sheetData>|<sheetData ?/>", "{}", parts[sheet])
    return zipped(**parts | {sheet: parts[sheet].format(f"<sheetData>{rows}</sheetData>")})


VAST = {
    "cells": lambda: zipped(a="," * 21_000_000),
    "rows": lambda: gzip.compress(b"\n" * 3_000_000),
    "formatted but empty cells": lambda: workbook_with(f"<row>{'<c/>' * 1000}</row>" * 2100),
    "files in an archive": lambda: zipped(**dict.fromkeys(map(str, range(2001)), "")),
    "cells\\. Save": lambda: "x," * 10_000 + "\n" + "1,1\n" * 3000,
}


@pytest.mark.parametrize("unit", VAST)
def test_a_small_file_that_stands_for_a_vast_one_is_refused_at_once(tmp_path, unit):
    path = write(tmp_path / "vast.zip", VAST[unit]())
    started = time.process_time()
    with pytest.raises(InputError, match=f"over the limit of [0-9,]+ {unit}"):
        named("hicp", path, geo="DE")
    assert time.process_time() - started < 3


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: cannot be read"):
        named("hicp", tmp_path / "absent.csv")
