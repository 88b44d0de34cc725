"""A known table, written in random layouts, is read back. So are publishers' own layouts."""

import csv
import datetime
import io
import json
import random

import pandas as pd
import pytest
from babel.dates import format_date

from erpt.errors import InputError
from tests.sources.files.reading import by_series, named, values, write

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

AREAS = {"PL": ["PL", "POL", "Poland", "Polska"], "HU": ["HU", "HUN", "Hungary", "Ungarn"]}
ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
LANGUAGES = ["en", "de", "fr", "es", "it", "pl", "cs", "hu", "ro", "nl", "pt", "sv", "hr"]


class Writer:
    """One way to write two series for two areas, drawn from a seed."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.quarterly = rng.random() < 0.3
        self.series = ["gdp", "import_deflator"] if self.quarterly else ["hicp", "ppi"]
        first = pd.Period(f"{rng.randint(1995, 2020)}-01", "Q" if self.quarterly else "M")
        self.periods = list(pd.period_range(first + rng.randrange(3), periods=rng.randint(18, 30)))
        self.truth = {
            (series, geo): self._walk(rng.choice([60, 101, 1990, 20190]))
            for geo in AREAS
            for series in self.series
        }
        style = rng.randrange(4)
        self.area = {geo: spellings[style] for geo, spellings in AREAS.items()}
        self.format = rng.choice(["csv", "csv", "csv", "xlsx"])
        self.delimiter = rng.choice(",;\t")
        self.mark = rng.choice(".,")
        self.missing = rng.choice(["", ":", "..", "NA"])
        self.language = rng.choice(LANGUAGES)
        self.split, self.merged = rng.random() < 0.35, rng.random() < 0.5
        self.spelling, self.part_spelling = rng.randrange(8), rng.randrange(4)

    def _walk(self, level):
        steps = (1 + 0.004 * n + self.rng.uniform(0, 0.003) for n in range(len(self.periods)))
        walk = {p: round(level * step, 2) for p, step in zip(self.periods, steps, strict=True)}
        return dict(list(walk.items())[self.rng.choice([0, 0, 2]) :])

    def value(self, series, geo, period):
        number = self.truth[series, geo].get(period)
        if number is None or self.format == "xlsx":
            return self.missing if number is None else number
        return f"{number:.2f}".replace(".", self.mark)

    def part(self, p):
        if self.quarterly:
            q = p.quarter
            return [f"Q{q}", f"{q}. Quartal", f"{ROMAN[q - 1]} kw.", f"T{q}"][self.part_spelling]
        names = [format_date(p.start_time, form, self.language) for form in ("LLLL", "MMM")]
        if any(character.isdigit() for character in names[1]):
            names[1] = names[0]
        return [*names, f"M{p.month:02d}", ROMAN[p.month - 1]][self.part_spelling]

    def whole(self, p):
        n, start, end = p.quarter if self.quarterly else p.month, p.start_time, p.end_time
        return [
            f"{p.year}{'-Q' if self.quarterly else '-'}{n:0{2 - self.quarterly}d}",
            f"{p.year}{n:0{2 - self.quarterly}d}",
            f"{p.year}:{n}",
            f"{self.part(p)} {p.year}",
            f"{p.year} {self.part(p)}",
            f"{start:%d/%m/%Y}",
            f"{start:%m/%d/%Y}",
            datetime.datetime(end.year, end.month, end.day),
        ][self.spelling]

    def stubs(self, periods):
        """For each period, its one or two cells."""
        if not self.split:
            return [[self.whole(p)] for p in periods]
        years = self.once([p.year for p in periods])
        return [[year, self.part(p)] for year, p in zip(years, periods, strict=True)]

    def once(self, labels):
        """As merged cells are saved."""
        before = [None, *labels]
        return ["" if self.merged and a == b else b for a, b in zip(before, labels, strict=False)]

    def wide(self):
        periods = self.periods[:: self.rng.choice([1, -1])]
        keys = list(self.truth)
        pad = [""] * (1 + self.split)
        corner = self.rng.choice([pad, ["Year", "Period"] if self.split else ["Date"]])
        if self.rng.random() < 0.3:
            top = [[*corner, *(f"{series}_{self.area[geo]}" for series, geo in keys)]]
        else:
            areas = self.once([self.area[geo] for _, geo in keys])
            top = [[*pad, *areas], [*corner, *(series for series, _ in keys)]]
        body = [
            [*stub, *(self.value(*key, period) for key in keys)]
            for stub, period in zip(self.stubs(periods), periods, strict=True)
        ]
        return top, body

    def down(self):
        top, body = self.wide()
        pad = [""] * self.split
        described = [["Unit", *pad, *["Index"] * 4], ["Decimals", *pad, *[2] * 4]]
        return top + described[: self.rng.randrange(3)] + body

    def across(self):
        top, body = self.wide()
        return [list(line) for line in zip(*top, *body, strict=True)]

    def long(self):
        self.merged = False
        rows = [
            [self.area[geo], series, *stub, self.value(series, geo, period)]
            for series, geo in self.truth
            for stub, period in zip(self.stubs(self.periods), self.periods, strict=True)
        ]
        self.rng.shuffle(rows)
        time = ["Rok", "Okres"] if self.split else [self.rng.choice(["period", "Zeit"])]
        names = self.rng.choice([["geo", "series"], ["Country Name", "Variable"], ["Wo", "Was"]])
        table = [[*names, *time, self.rng.choice(["value", "Wartość", "Index"])], *rows]
        order = self.rng.sample(range(len(table[0])), len(table[0]))
        return [[row[at] for at in order] for row in table]

    def grid(self):
        """Years down, and months across."""
        years = sorted({p.year for p in self.periods})
        cycle = pd.period_range("2000-01", "2000-12", freq=self.periods[0].freq)
        rows = [["Country", "Item", "Year", *map(self.part, cycle), "Annual"]]
        for series, geo in self.truth:
            for year in years:
                cells = (self.value(series, geo, p + len(cycle) * (year - 2000)) for p in cycle)
                rows.append([self.area[geo], series, year, *cells, year - 1900])
        return rows

    def stacked(self):
        rows = []
        for geo in AREAS:
            rows += [[self.area[geo] if len(self.area[geo]) > 3 else AREAS[geo][2]]]
            rows += [[*(["Year", "Period"] if self.split else ["Date"]), *self.series]]
            for stub, period in zip(self.stubs(self.periods), self.periods, strict=True):
                rows.append([*stub, *(self.value(series, geo, period) for series in self.series)])
            rows.append([])
        return rows

    def content(self, layout):
        rng = self.rng
        above = [["Main indicators"], ["Last update: 20/01/2026"], []][: rng.randrange(4)]
        below = [[], ["Source: our office"], ["1) Revised in 2021."]][: rng.randrange(4)]
        rows = above + getattr(self, layout)() + below
        if self.format == "xlsx":
            margin = [""] * rng.randrange(2)
            contents = {"Contents": [["Table", "Series", "Until"], ["Table 1", 4, "6/2021"]]}
            return contents | {"Table 1": [margin + row for row in rows]}
        text = io.StringIO()
        width = rng.choice([0, max(map(len, rows))])
        padded = (row + [""] * (width - len(row)) for row in rows)
        csv.writer(text, delimiter=self.delimiter).writerows(padded)
        return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def check(tmp_path, layout, seed):
    writer = Writer(f"{layout}{seed}")
    path = write(tmp_path / "table.xlsx", writer.content(layout))
    series = writer.rng.choice(writer.series)
    form = "%Y-Q%q" if writer.quarterly else "%Y-%m"
    truth = {
        key: {period.strftime(form): value for period, value in walk.items()}
        for key, walk in writer.truth.items()
        if key[0] == series
    }
    assert by_series(named(series, path)) == truth, seed


def test_a_value_like_a_year_starts_no_calendar(tmp_path):
    assert "2098,00" in str(Writer("grid182").content("grid"))
    check(tmp_path, "grid", 182)


LAYOUTS = ["down", "across", "long", "grid", "stacked"]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "seeds", [range(25), pytest.param(range(25, 300), marks=pytest.mark.full_calibration)]
)
def test_a_known_table_is_read_back_from_a_random_layout(tmp_path, layout, seeds):
    for seed in seeds:
        check(tmp_path, layout, seed)


SPRING = {"2021-01": 101.0, "2021-02": 101.6, "2021-03": 102.3}
JSON_STAT = {
    "class": "dataset",
    "id": ["geo", "Tid"],
    "size": [2, 3],
    "dimension": {
        "geo": {"category": {"index": {"PL": 1, "HU": 0}}},
        "Tid": {"category": {"index": ["2021M01", "2021M02", "2021M03"]}},
    },
    "value": [7, 8, None, 101, 101.6, 102.3],
}
STATA = io.BytesIO()
pd.DataFrame(
    {"t": pd.date_range("2021-01", periods=3, freq="MS"), "p": SPRING.values(), "u": [7, 8, 9]}
).astype({"p": "float32"}).to_stata(
    STATA, convert_dates={"t": "tm"}, write_index=False, variable_labels={"p": "Prices"}
)

# The file, and the options besides `geo: PL` that read SPRING from it.
PUBLISHERS = {
    "Destatis, flat": (
        "Statistik_Code;Zeit_Code;Zeit;1_Auspraegung_Code;1_Auspraegung_Label;PREIS1__Index\n"
        "61111;JAHR;2021;MONAT01;Januar;101,0\n61111;JAHR;2021;MONAT02;Februar;101,6\n"
        "61111;JAHR;2021;MONAT03;März;102,3\n61111;JAHR;2021;MONAT04;April;...\n".encode("cp1252"),
        {},
    ),
    "Destatis, across": (
        "Tabelle: 1\nIndex (2020=100)\n;;2021;;\n;;Januar;Februar;März\n"
        "CC-01;Nahrung;7,0;8,0;9,0\nCC-02;Tabak;101,0;101,6;102,3\n___\n© Amt, 2021\n",
        {"column": "Tabak"},
    ),
    "INSEE": (
        '"Libellé";"Indice des prix - Base 2015";"Codes"\n"idBank";"001759970";""\n'
        '"Dernière mise à jour";"15/04/2021 08:45";""\n"Période";"";""\n'
        '"2021-03";"102.3";"P"\n"2021-02";"101.6";"A"\n"2021-01";"101.0";"A"\n',
        {},
    ),
    "GUS": (
        (
            "Nazwa;Sposób prezentacji;Rok;Miesiąc;Wartość;Flaga\n"
            + "".join(
                f"Ceny;Poprzedni miesiąc = 100;2021;{n};100,{n};\nCeny;2015 = 100;2021;{n};{v};\n"
                for n, v in enumerate(["101,0", "101,6", "102,3"], 1)
            )
        ).encode("cp1250"),
        {"column": "Ceny"},
    ),
    "KSH": (
        "1.2.1. Árindex;;;\nÉv;Időszak;Élelmiszer;Összesen\nAz előző hónap = 100,0%;;;\n"
        "2021.;január;100,1;100,2\n;február;100,3;100,4\n;március;100,5;100,6\n2015 = 100;;;\n"
        "2021.;január;7,0;101,0\n;február;8,0;101,6\n;március;9,0;102,3\n".encode("cp1250"),
        {"column": "Összesen"},
    ),
    "CNB": (
        "rok|leden|únor|březen|duben\n2021|101,0|101,6|102,3|\n".encode("cp1250"),
        {},
    ),
    "BLS": (
        "Series ID,Year,Period,Label,Value\nCU1,2021,M01,2021 Jan,101.0\nCU1,2021,M02,2021 Feb,"
        "101.6\nCU1,2021,M03,2021 Mar,102.3\nCU1,2021,M13,2021,101.6\n",
        {},
    ),
    "Statistics Canada": (
        "REF_DATE,GEO,Products,UOM,UOM_ID,VECTOR,COORDINATE,VALUE,STATUS,DECIMALS\n"
        + "".join(
            f"{month},Poland,All-items,2002=100,17,v1,2.2,{value},,1\n"
            f"{month},Poland,Food,2002=100,17,v2,2.3,7,,1\n"
            for month, value in SPRING.items()
        ),
        {"column": "All-items"},
    ),
    "a year once, then months": (
        "Zeit;Index\n2021;99,0\n2021 Jan.;101,0\nFebr.;101,6\nMärz;102,3\n",
        {},
    ),
    "a year on its own row": (",Index\n2021,\nI,101.0\nII,101.6\nIII,102.3\nI-III,101.6\n", {}),
    "months down, years across": (
        "Mes;2020;2021\nEnero;;101,0\nFebrero;;101,6\nMarzo;;102,3\n",
        {},
    ),
    "Bloomberg": (
        {
            "Sheet1": [
                ["EURPLN Curncy", None, None, "POCPI Index"],
                ["Date", "PX_LAST", None, "Date", "PX_LAST"],
                ["2021-02-26", 4.5, None, "2021-01-31", 101],
                ["2021-03-31", 4.6, None, "2021-02-28", 101.6],
                [None, None, None, "2021-03-31", 102.3],
            ]
        },
        {"column": "POCPI Index"},
    ),
    "Bloomberg, one calendar": (
        "Start Date,1/1/2021\nEnd Date,3/31/2021\nPeriod,M\n\n,A Index,B Index\n,Last Price,Last "
        "Price\nDates,PX_LAST,PX_LAST\n1/31/2021,#N/A N/A,101\n2/28/2021,7,101.6\n"
        "3/31/2021,8,102.3",
        {"column": "B Index"},
    ),
    "Datastream": (
        "Start,15/01/2021\nEnd,15/03/2021\nFrequency,M\nName,PO CPI NADJ,PO PPI NADJ\n"
        "Code,POCONPRCF,POPROPRCF\nCURRENCY,PZ,PZ\n"
        "15/01/2021,101,7\n15/02/2021,101.6,8\n15/03/2021,102.3,9\n",
        {"column": "POCONPRCF"},
    ),
    "IMF, three frequencies": (
        "DATASET,COUNTRY,FREQUENCY,2021,2021-Q1,2021-M01,2021-M02,2021-M03\nCPI,Poland,Annual,9,,,,"
        "\nCPI,Poland,Quarterly,,9,,,\nCPI,Poland,Monthly,,,101,101.6,102.3\n",
        {},
    ),
    "OECD, a workbook": (
        {
            "Table": [
                [None, "Consumer price indices"],
                [None, "Unit of measure: Index, 2015"],
                [None, "Time period", None, "2021-Jan", "2021-Feb", "2021-Mar"],
                [None, "Reference area"],
                [None, "Hungary", None, 7, 8, 9],
                [None, "Poland", None, 101, 101.6, 102.3],
            ]
        },
        {},
    ),
    "World Bank": (
        "Country Name,Country Code,Series,2021M01 [2021M01],2021M02 [2021M02],2021M03 [2021M03]\n"
        '"Korea, Rep.",KOR,Prices,7,8,..\nPoland,POL,Prices,101,101.6,102.3\n,,,,,\n'
        "Last Updated: 12/16/2021,,,,,\n",
        {},
    ),
    "groups of rows": (
        ",2021-01,2021-02,2021-03\nHungary,,,\nhicp,7,8,9\n"
        "Poland,,,\nppi,7,8,9\nhicp,101,101.6,102.3",
        {},
    ),
    "tables below one another": (
        "Hungary\n,2021-02,2021-03,2021-04\nhicp,7,8,9\n\n"
        "Poland\n,2021-01,2021-02,2021-03\nhicp,101,101.6,102.3\n",
        {},
    ),
    "areas over the middle of their columns": (
        ",,Hungary,,,Poland,\ndate,cpi,a,b,hicp,a,b\n"
        + "".join(f"{month},7,7,7,{value},7,7\n" for month, value in SPRING.items()),
        {},
    ),
    "weights and a mean": (
        "Month,3M WIBOR,All items\nWeight,0.5,1000\n2021-01,1,101*\n2021-02,1,101.6 (p)\n"
        "2021-03,1,102.3\nAverage,1,101.6\n",
        {"column": "All items"},
    ),
    "an area over some columns only": (
        ",,Poland,\ndate,hicp,cpi,ppi\n" + "".join(f"{m},7,{v},7\n" for m, v in SPRING.items()),
        {},
    ),
    "rows that only look like areas": (
        "date,x\nAdjusted,NO\nCURRENCY,CH\n" + "".join(f"{m},{v}\n" for m, v in SPRING.items()),
        {},
    ),
    "a list of contents": (
        {
            "Start": [
                ["Name", "From", "Count"],
                ["A", "1/2019", 3],
                ["B", "2/2019", 9],
                ["C", "3/2019", 5],
            ],
            "A": [["Date", "x"], *map(list, SPRING.items())],
        },
        {},
    ),
    "formal names": (
        'COUNTRY,date,x\n"Korea, Rep.",2021-01,7\n'
        + "".join(f'"Poland, Republic of",{m},{v}\n' for m, v in SPRING.items()),
        {},
    ),
    "running totals": (
        "Év;Időszak;x\n2021;I;101\n2021;II;101,6\n2021;I-II;101,3\n2021;III;102,3\n2021;I-III;101,6\n",
        {},
    ),
    "a source just above the numbers": (
        "Code,FX1\nSource,Bank\n"
        + "".join(f"{m},{v}\n" for m, v in SPRING.items())
        + "2021-04,N/E",
        {},
    ),
    "PxWeb, across": (
        "group,Index 2021M01,Index 2021M02,Index 2021M03,Change 2021M01\nTotal,101,101.6,102.3,7\n",
        {"column": "Index"},
    ),
    "R's names for periods": ("geo,X2021.01,X2021.02,X2021.03\nPL,101,101.6,102.3\n", {}),
    "one year, and a mean that is Slovene for August": (
        ",Jan,Feb,Mar,Aug,Avg\n2021,101,101.6,102.3,,101.6\n",
        {},
    ),
    "each period as a code too": (
        "TLIST,Month,UNIT,VALUE\n202101,2021 January,Index,101\n202102,2021 February,Index,101.6\n"
        "202103,2021 March,Index,102.3\n",
        {},
    ),
    "frequencies, and no area": (
        "Freq;Zeit;Wert\nJ;2021;9\n" + "".join(f"M;{m};{v}\n" for m, v in SPRING.items()),
        {},
    ),
    "a footnote on an area": (
        "geo,date,x\nHungary,2021-01,7\n"
        + "".join(f"Poland 1),{m},{v}\n" for m, v in SPRING.items()),
        {},
    ),
    "years of two digits": ("x,y\n21-Jan,101\n21-Feb,101.6\n21-Mar,102.3\n", {}),
    "no headings": ("2021-01,7,101\n2021-02,8,101.6\n2021-03,9,102.3\n", {"column": "column 3"}),
    "Stata": (STATA.getvalue(), {"column": "Prices"}),
    "JSON-stat": (json.dumps(JSON_STAT), {}),
    "JSON records": (
        json.dumps({"rows": [{"date": d, "value": v} for d, v in SPRING.items()]}),
        {},
    ),
    "SDMX-ML": (
        '<m:StructureSpecificData xmlns:m="urn:m"><m:DataSet><Series REF_AREA="HUN">'
        '<Obs TIME_PERIOD="2021-01" OBS_VALUE="7"/></Series><Series REF_AREA="POL" DECIMALS="1">'
        + "".join(f'<Obs TIME_PERIOD="{d}" OBS_VALUE="{v}"/>' for d, v in SPRING.items())
        + "</Series></m:DataSet></m:StructureSpecificData>",
        {},
    ),
}


@pytest.mark.parametrize("publisher", PUBLISHERS)
def test_a_publishers_layout(tmp_path, publisher):
    content, options = PUBLISHERS[publisher]
    assert values(named("hicp", write(tmp_path / "a.xlsx", content), geo="PL", **options)) == SPRING


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Year,Month,x\n2020,Nov,1\n,Dec,2\n,Jan,3\n", "row 2: .* out of order"),
        ("Year,Nov,Dec,Jan,Feb\n2020,1,2,3,4\n", "run past December"),
        ("Year,Month,x\n,Dec,1\n2021,Jan,2\n,Feb,3\n", "row 2: 'Dec' is not a period"),
        ("Year,Month,x\n2021,Jan,1\n,Fbe,2\n,Mar,3\n", "row 3: 'Fbe' is not a period"),
        ("date,x\n2021-S1,1\n2021-S2,2\n", "half-yearly"),
        ("year,id,x\n2020,1,5\n2020,2,6\n2020,3,7\n2021,1,5\n2021,2,6\n2021,3,7\n", "several"),
        ("date,x\n2019/20 Q1,1\n2019/20 Q2,2\n", "not fiscal"),
        ("t,x\n732,1\n733,2\n", "'733' is not a month or quarter"),
        ("date;x\n2019. I. n.év;88.0\n2019. II. n.év;89.0\n", "not a (period|month)"),
        ('{"dataSets": [{}]}', "SDMX-JSON is not read"),
        ('CHARSET="ANSI";\nDATA=\n1;', "PC-Axis is not read"),
        ("date,x\n44197,1\n44228,2\n", "serial number"),
        ("Prices: Hungary\ndate,x\n2021-01,1\n", "nothing in it is for PL.*Hungary.*checked"),
        ("iso3,date,x\nHUN,2021-01,1\nARB,2021-01,2\n", "nothing in it is for PL"),
        (",Ungarn,\ndate,hicp,ppi\n2021-01,1,2\n", "nothing in it is for PL"),
        (json.dumps(JSON_STAT | {"value": [1, 2]}), "do not fit its dimensions"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><GenericData/>', "XML without SDMX data"),
        (
            "date,x\n"
            + "".join(f"2026-{m:02d}-{y},100\n" for y in range(10, 26) for m in range(1, 13)),
            "Jan-21 for 21 January",
        ),
    ],
)
def test_a_layout_that_would_mislead_is_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        named("hicp", write(tmp_path / "a.csv", content), geo="PL")
