"""`erpt check` and `erpt refresh`, and users' files beside downloads."""

import socket

import pytest

from erpt.cli.main import main
from erpt.config.load import load_settings
from erpt.errors import InputError
from erpt.sources.collect import own_files
from erpt.sources.live import downloads
from erpt.sources.live.collect import collect_live, to_download
from tests.sources.live.asking import EURIBOR, HICP, OIL, defaults, recent
from tests.sources.live.protocols import page
from tests.sources.live.publishing import publish_all, simulated


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check(capsys):
    status = main(["check"])
    lines = (line.split(maxsplit=2) for line in capsys.readouterr().out.splitlines())
    return status, {(series, geo): said for series, geo, said in lines}


def test_check_prints_a_line_for_every_entry_and_stores_nothing(
    server, capsys, tmp_path, never_stale
):
    catalogue = defaults().catalogue
    numbers = simulated()
    publish_all(server, numbers[numbers["period"] >= "2021"])
    server.publish(f"{HICP}.DE", {"2020-01": 100, "2020-02": 101.5}, {"2020-02": "e"})
    server.retired = {"HR"}
    status, said = check(capsys)
    assert status == 0
    unasked = ("cpi", "neer_broad", "reer_broad", "fx_usd")
    assert list(said) == [
        (name, geo)
        for name, e in catalogue.items()
        for geo in (["not"] if name in unasked else e.areas)
    ]
    assert server.asked("/api/v1/") == []
    assert said["hicp", "DE"].startswith("found 2020-01 to 2020-02, last value 101.5 e, Eurostat")
    assert "not allowed: GEO=HR" in said["gdp", "HR"]
    assert "eabcn.org" in said["awm_hex", "EA"]
    assert not list(tmp_path.iterdir())


def test_check_goes_on_after_a_failure_and_exits_with_1(server, capsys, monkeypatch, pauses):
    server.publish(EURIBOR, recent(2.0, 2.5))
    server.publish(OIL, recent(70, 71))
    server.down["fredgraph"] = page(403, "Not for you")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("ERPT_EUROSTAT_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        status, said = check(capsys)
    assert status == 1
    assert "last value 2.5" in said["short_rate", "EA"]
    assert "HTTP 403: Not for you" in said["oil", "WORLD"]
    assert "cannot be reached" in said["neer", "DE"]
    assert pauses == [1, 2]  # an unreachable provider is not tried for every key


def test_refresh_needs_live_data(server, capsys):
    assert main(["refresh", "--config", "data=demo"]) == 1
    assert "nothing to download" in capsys.readouterr().err


def test_areas_that_files_supply_are_not_downloaded(server, tmp_path):
    (tmp_path / "own.csv").write_text("series,geo,period,value\nhicp,DE,2020-01,99\n")
    for geo in ("DE", "FR"):
        server.publish(f"{HICP}.{geo}", recent(100))
    settings, needed = load_settings({"files": {"hicp": "own.csv"}}), {"hicp": ["DE", "FR"]}
    vintage = downloads.complete(tmp_path, settings, to_download(settings, needed))
    observations, inventory = collect_live(tmp_path, vintage, settings, needed)
    assert observations[["geo", "value"]].to_numpy().tolist() == [["DE", 99], ["FR", 100]]
    assert inventory[["source", "vintage"]].to_numpy().tolist() == [
        ["own.csv", ""],
        [f"Eurostat {HICP}.FR", vintage],
    ]
    assert server.asked("DE") == []


def test_stale_files_and_flagged_downloads_are_explained(server, tmp_path):
    (now,), (then,) = recent(1), recent(1, lag=8)
    rows = f"series,geo,period,value\nhicp,FR,{then},99\nhicp,IT,{now},99\n"
    (tmp_path / "own.csv").write_text(rows)
    numbers = {"2016-11": 100, "2016-12": 100, "2017-01": 101, **recent(102)}
    server.publish(f"{HICP}.DE", numbers, {"2016-11": "d", "2016-12": "d", "2017-01": "b"})
    settings, needed = load_settings({"files": {"hicp": "own.csv"}}), {"hicp": ["DE"]}
    vintage = downloads.complete(tmp_path, settings, needed)
    inventory = collect_live(tmp_path, vintage, settings, needed)[1]
    assert inventory["stale"].tolist() == [False, True, False]
    assert inventory["note"].tolist() == [
        "flag b, a break in the series: 2017-01; "
        "flag d, the definition differs from the usual one: 2016-11 to 2016-12",
        f"has stopped updating: it ends in {then}",
        "",
    ]


def two_files(folder, second):
    for name, rows in (("a.csv", {"01": 99, "02": 100}), ("b.csv", second)):
        lines = [f"hicp,DE,2020-{month},{value}\n" for month, value in rows.items()]
        (folder / name).write_text("".join(["series,geo,period,value\n", *lines]))
    return own_files(load_settings({"files": {"hicp": ["a.csv", "b.csv"]}}))


@pytest.mark.parametrize("second", [{"02": 100, "03": 101}, {"03": 101}])
def test_two_files_may_hold_parts_of_one_series(tmp_path, second):
    assert two_files(tmp_path, second)["value"].tolist() == [99, 100, 101]


@pytest.mark.parametrize(
    ("second", "words"),
    [({"02": 101}, "two different values .* in 2020-02"), ({"03": 80}, "jumps in 2020-03")],
)
def test_two_files_for_one_series_must_agree(tmp_path, second, words):
    with pytest.raises(InputError, match=f"b.csv, row 2: .*{words}.* a.csv, row 3"):
        two_files(tmp_path, second)
