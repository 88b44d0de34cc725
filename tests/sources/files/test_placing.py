"""Which series and area a file's columns become, in a data folder and under `files`."""

import pytest

from erpt.config.catalogue import SeriesEntry
from erpt.errors import InputError
from erpt.sources.files.folder import read_folder
from erpt.sources.files.listing import folder_files
from tests.sources.files.reading import by_series, catalogue, folder, named, write

TIDY = "series,geo,period,value\n"
JUNE = {"2019-06": 101.5}
SDMX = "DATAFLOW,LAST UPDATE,freq,unit,coicop18,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"


def sdmx(*rows):
    return SDMX + "".join(f"ESTAT:PRC_HICP_MINR(1.0),02/10/26 11:00:00,M,{row}\n" for row in rows)


def eurostat_sheet(item, *table):
    return [
        ["Data extracted on 11/04/2026 14:06:57 from [ESTAT]"],
        ["Dataset: ", "HICP - monthly data [prc_hicp_minr__custom_1]"],
        ["Last updated: ", "20/01/2026 11:00"],
        ["Time frequency", None, "Monthly"],
        ["Unit of measure", None, "Index, 2025=100"],
        ["Classification of individual consumption by purpose", None, item],
        [],
        *table,
        [],
        ["Special value"],
        [":", "not available"],
    ]


@pytest.mark.parametrize(
    ("name", "content", "series", "geo"),
    [
        ("any.csv", "VALUE,Period,Geo,Series\n101.5,2019-06,gr,HICP\n", "hicp", "EL"),
        ("any.csv", "date,hicp_core_DE\n2019-06,101.5\n", "hicp_core", "DE"),
        ("any.csv", "date,PL.ppi\n2019-06,101.5\n", "ppi", "PL"),
        ("any.csv", "date,country,ppi\n2019-06,Poland,101.5\n", "ppi", "PL"),
        ("any.csv", "date,country,variable,value\n2019-06,NO,ppi,101.5\n", "ppi", "NO"),
        ("any.csv", "date,oil\n2019-06,101.5\n", "oil", "WORLD"),
        ("hicp.csv", "date,Euro area\n2019-06,101.5\n", "hicp", "EA"),
        ("CZ.csv", "date,neer\n2019-06,101.5\n", "neer", "CZ"),
        ("sub/HICP_IT.CSV", "date,value\n2019-06,101.5\n", "hicp", "IT"),
        ("any.xlsx", {"reer": [["date", "HU"], ["2019-06", 101.5]]}, "reer", "HU"),
        ("shadowrate_ECB.xlsx", {"Sheet1": [[201906, 101.5]]}, "shadow_rate_wuxia", "EA"),
        ("any.csv", "observation_date,TB3MS\n2019-06-01,101.5\n", "short_rate", "US"),
        ("any.csv", sdmx("I15,NRG,EA20,2019-06,101.5,"), "hicp_energy", "EA"),
        (
            "any.csv",
            '"DATE","TIME PERIOD","Koruna (EXR.M.CZK.EUR.SP00.A)"\n2019-06-30,2019Jun,101.5\n',
            "fx_eur",
            "CZ",
        ),
        (
            "estat_ert_bil_eur_m.tsv",
            "freq,statinfo,unit,currency\\TIME_PERIOD\t2019-06 \nM,AVG,NAC,USD\t101.5 \n",
            "fx_eur",
            "US",
        ),
    ],
)
def test_a_file_is_placed_by_what_it_says(tmp_path, name, content, series, geo):
    assert by_series(folder(tmp_path, {name: content})) == {(series, geo): JUNE}
    assert by_series(named(series, tmp_path / name)) == {(series, geo): JUNE}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", TIDY + "hicp,DE,2019-06,1\nhicp_cor,DE,2019-06,1\n", "row 3.*mean hicp_core"),
        ("a.csv", TIDY + "hicp,XX,2019-06,1\n", "row 2: 'XX' is not a known area"),
        ("hicp.csv", "date,DE,Itly\n2019-06,1,1\n", "'Itly' is not a series"),
        ("hicp.csv", "date,value\n2019-06,1\n", "nothing says which area"),
        ("hicp_rents.csv", "date,DE\n2019-06,1\n", "nothing says which series"),
        ("a.csv", sdmx("RCH_A,TOTAL,DE,2019-06,1.5,"), "matches no key"),
        ("prc_hicp_ct.tsv", "freq,unit,coicop18,geo\\TIME\t2019-06\nM,I25,TOTAL,DE\t1\n", "no key"),
        ("a.tsv", "freq,exch_rt,unit,geo\\TIME\t2019-06\nM,NEER_EA20,I15,PL\t1\n", "no key"),
        ("a.xlsx", {"a": eurostat_sheet("Food", ["TIME", "2019-06"], ["Spain", 1])}, "no key"),
        ("a.sav", b"\x00", "format is not read"),
        ("a.csv", "just,words\n", "found no table"),
    ],
)
def test_a_file_that_cannot_be_placed_stops_the_run(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        folder(tmp_path, {name: content})


def test_what_lies_beside_the_data_is_harmless(tmp_path, caplog):
    clutter = {"README.txt": "Hello", ".DS_Store": b"\0", "~$a.xlsx": b"\0", ".git/a.csv": "?"}
    files = {"a.csv": TIDY + "hicp,DE,2019-06,101.5\n", "paper.pdf": b"%PDF", "notes.txt": "Hello"}
    assert by_series(folder(tmp_path, clutter | files)) == {("hicp", "DE"): JUNE}
    assert "paper.pdf: not read" in caplog.text
    assert "notes.txt" in caplog.text


def test_the_working_folder_can_be_the_data_folder(tmp_path):
    beside = {"erpt.yaml": "seed: 1", "out/jobs.csv": "?", "old/.lock": "", "old/jobs.csv": "?"}
    with pytest.raises(InputError, match=r"out/jobs\.csv"):
        folder(tmp_path, beside | {"a.csv": TIDY + "hicp,DE,2019-06,101.5\n"})
    assert folder_files(tmp_path, tmp_path / "out") == [tmp_path / "a.csv"]
    assert len(read_folder(tmp_path, catalogue(), results=tmp_path / "out")) == 1


def test_an_empty_or_absent_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="no data in this folder"):
        read_folder(tmp_path, catalogue())
    with pytest.raises(InputError, match="no such data folder"):
        read_folder(tmp_path / "absent", catalogue())


def test_a_file_named_in_the_settings_may_lie_in_the_folder(tmp_path):
    write(tmp_path / "a.csv", TIDY + "hicp,DE,2019-06,101.5\n")
    own = write(tmp_path / "own.csv", "date,x\n2019-06,1\n")
    assert by_series(read_folder(tmp_path, catalogue(), [own])) == {("hicp", "DE"): JUNE}


def test_files_for_one_series_are_joined_only_if_they_agree(tmp_path):
    first = {"a.csv": "date,hicp_DE\n2019-04,100\n2019-05,101\n"}
    joined = folder(tmp_path, first | {"b.csv": "date,hicp_DE\n2019-05,101\n2019-06,102\n"})
    assert joined["value"].tolist() == [100, 101, 102]
    assert joined["source"].tolist() == ["a.csv", "a.csv", "b.csv"]
    with pytest.raises(InputError, match=r"b\.csv, row 2: two different values.*a\.csv, row 3"):
        folder(tmp_path, {"b.csv": "date,hicp_DE\n2019-05,81\n"})
    with pytest.raises(InputError, match="different base years"):
        folder(tmp_path, {"b.csv": "date,hicp_DE\n2019-06,81\n"})


def test_the_catalogue_chooses_among_a_downloads_series(tmp_path, caplog):
    rows = ["I15,TOTAL,EA,2019-06,1,", "I25,TOTAL,EA19,2019-06,2,", "I25,TOTAL,EA,2019-06,101.5,ep"]
    read = folder(tmp_path, {"a.csv": sdmx(*rows, "I25,TOTAL,EU27_2020,2019-06,3,")})
    assert by_series(read) == {("hicp", "EA"): JUNE}
    assert read["flag"].tolist() == ["ep"]
    assert "TOTAL.EU27_2020" in caplog.text
    assert named("hicp", tmp_path / "a.csv", column="I15.TOTAL")["value"].tolist() == [1]


ACROSS = (["TIME", "2019-05", None, "2019-06"], ["GEO (Labels)"])


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sheet 1": [*ACROSS, ["Czechia", ":", None, 101.5, "p"], ["European Union", 7, None, 8]]},
        {
            "Data": [["TIME", "2019-05", "2019-06"], ["GEO (Labels)"], ["Czechia", ":", 101.5]],
            "Flags": [["TIME", "2019-05", "2019-06"], ["GEO (Labels)"], ["Czechia", None, "p"]],
        },
        {"Sheet 1": [["GEO (Labels)", "Czechia"], ["TIME"], ["2019-06", 101.5, "p"]]},
    ],
    ids=["flags beside", "flags apart", "transposed"],
)
def test_eurostats_workbooks(tmp_path, sheets):
    book = {name: eurostat_sheet("Energy", *table) for name, table in sheets.items()}
    about = {"Summary": [["Last update", "20/01/2026 11:00", 1]], "Structure": [["Time", "2019"]]}
    read = folder(tmp_path, {"a.xlsx": about | book})
    assert by_series(read) == {("hicp_energy", "CZ"): JUNE}
    assert read["flag"].tolist() == ["p"]


def test_import_prices_in_euro_are_not_taken_for_national_currency(tmp_path):
    header = "freq,stk_flow,indic_et,partner,bclas_bec,geo\\TIME_PERIOD\t2019-06\n"
    with pytest.raises(InputError, match="only an ingredient of import_price"):
        folder(tmp_path, {"a.tsv": header + "M,IMP,IVU,WORLD,TOTAL,RO\t101.5\n"})
    with pytest.raises(InputError, match="only an ingredient of import_price"):
        named("import_price", tmp_path / "a.tsv")


@pytest.mark.parametrize(
    ("content", "options", "adjusted"),
    [
        ("date,x\n2019-06,1\n", {}, False),
        ("date,x\n2019-06,1\n", {"adjusted": True}, True),
        ("date,hicp_SA\n2019-06,1\n", {}, True),
        ("date,Prices (seasonally adjusted)\n2019-06,1\n", {}, True),
        ("date,Prices (not seasonally adjusted)\n2019-06,1\n", {}, False),
        ("DATE,HICP (HICP.M.U2.Y.000000.4F0.INX)\n2019-06-30,1\n", {}, True),
        ("freq,s_adj,geo\\TIME_PERIOD\t2019-06\nM,SCA,EA\t1\n", {}, True),
    ],
)
def test_seasonal_adjustment_is_taken_from_the_file(tmp_path, content, options, adjusted):
    read = named("hicp", write(tmp_path / "a.csv", content), geo="EA", **options)
    assert read["adjusted"].tolist() == [adjusted]


def test_settings_cannot_have_a_series_adjusted_twice(tmp_path):
    path = write(tmp_path / "a.csv", "date,hicp_SA\n2019-06,1\n")
    with pytest.raises(InputError, match="says that hicp is seasonally adjusted"):
        named("hicp", path, geo="EA", adjusted=False)


def test_one_table_brings_all_variables_of_a_users_model(tmp_path):
    own = {"wages": SeriesEntry(frequency="Q", kind="index", areas=("JP",))}
    rows = "2019-04,10,1,\n2019-05,11,2,\n2019-06,15,3,50\n2019-07,16,4,\n"
    write(tmp_path / "JP.csv", "date,wages,short_rate,hicp\n" + rows)
    assert by_series(read_folder(tmp_path, catalogue() | own)) == {
        ("wages", "JP"): {"2019-Q2": 12},
        ("short_rate", "JP"): {"2019-04": 1, "2019-05": 2, "2019-06": 3, "2019-07": 4},
        ("hicp", "JP"): {"2019-06": 50},
    }


def test_a_runs_own_series_read_back_whole_and_stay_labelled_simulated(tmp_path):
    written = folder(tmp_path, {"a.csv": sdmx("I25,TOTAL,DE,2019-06,101.5,p")})
    written = written.assign(adjusted=True, source="simulated")
    (tmp_path / "a.csv").unlink()
    written.to_parquet(tmp_path / "a.parquet")
    assert read_folder(tmp_path, catalogue()).equals(written)
