"""`erpt inspect`, and that the settings it prints do read the file."""

import pytest
import yaml

from erpt.cli.main import main
from erpt.config.load import load_settings
from erpt.sources.collect import own_files
from erpt.workflow.plan import load_plan
from tests.sources.files.reading import by_series, write


@pytest.fixture
def inspect(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(content, *words):
        write(tmp_path / "my data.xlsx", content)
        status = main(["inspect", "my data.xlsx", *words])
        shown, _, settings = capsys.readouterr().out.partition("# For erpt.yaml")
        tree = yaml.safe_load(f"#{settings}")
        return status, shown, tree and by_series(own_files(load_settings(tree)))

    return run


def test_each_series_is_shown_and_its_settings_read_it(inspect):
    content = ",Poland,,Norway,\ndate,hicp,3M rate (%),hicp,3M rate (%)\n2021-01,101,0,143,-1\n"
    status, shown, read = inspect(content + "2021-02,101.6,1,143.8,2\n")
    assert status == 0
    assert "monthly, 2021-01 to 2021-02, 2 values; first 143, last 143.8" in shown
    assert {key: list(series.values()) for key, series in read.items()} == {
        ("hicp", "PL"): [101, 101.6],
        ("hicp", "NO"): [143, 143.8],
        ("rate", "PL"): [0, 1],
        ("rate_2", "NO"): [-1, 2],
    }


def test_quarters_and_sheets_get_their_settings(inspect):
    book = {"a": [["date", "cpi"], ["2021Q1", 101]], "b": [["date", "cpi"], ["2021Q1", 7]]}
    assert inspect(book, "--geo", "Peru")[2] == {
        ("cpi", "PE"): {"2021-Q1": 101},
        ("cpi_2", "PE"): {"2021-Q1": 7},
    }


@pytest.mark.parametrize(
    ("heading", "series", "value"),
    [
        ("lari per USD", "fx_usd", 4),
        ("USD per lari", "fx_usd", 0.25),
        ("lari per euro", "fx_eur", 4),
        ("Effective exchange rate", "neer", 4),
    ],
)
@pytest.mark.filterwarnings("ignore:.*never near 100")
def test_a_price_and_an_exchange_rate_get_names_that_a_model_uses(inspect, heading, series, value):
    read = inspect(f"date,Consumer prices,{heading}\n2021-01,101,4\n", "--geo", "GEO")[2]
    assert read == {("cpi", "GE"): {"2021-01": 101}, (series, "GE"): {"2021-01": value}}
    files = {name: {"path": "my data.xlsx", "geo": geo} for name, geo in read}
    assert load_plan({"countries": ["GE"], "files": files}).jobs


def test_an_unknown_area_gets_a_placeholder(tmp_path, capsys):
    path = write(tmp_path / "a.csv", "date,hicp,x\n2021-01,101,4\n")
    assert main(["inspect", str(path)]) == 0
    assert f"hicp: {{path: {path}, geo: XX}}" in capsys.readouterr().out


def test_doubts_and_refusals_are_shown_by_series(inspect):
    content = "date,Real index,ln_fx\n2021-01,101,4.6\n"
    status, shown, read = inspect(content, "--series", "neer", "--geo", "PL")
    assert "Doubt: my data.xlsx, read as neer (PL): 'Real index' says" in shown
    assert "Refused: my data.xlsx, row 2: 'ln_fx' says logs" in shown
    assert (status, read) == (0, {("neer", "PL"): {"2021-01": 101}})
    assert inspect("year,x\n2020,1\n2021,2\n")[::2] == (1, None)
