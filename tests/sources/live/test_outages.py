"""What an outage or an absence may cost, and what it may not."""

import threading

import pytest

from erpt.cli import refresh as command
from erpt.cli.main import main
from erpt.notes import announcements
from erpt.sources.live import downloads, transport
from erpt.sources.live.refresh import refresh
from erpt.sources.live.vintage_names import vintage_names
from erpt.workflow import download as stage
from erpt.workflow import storage
from tests.sources.live.asking import (
    DOLLAR,
    EURIBOR,
    HICP,
    OIL,
    defaults,
    download,
    files_in,
    recent,
    settings_with,
    values,
)
from tests.sources.live.protocols import Reply, page, problem
from tests.sources.live.server import PATHS, STALL

NUMBERS = recent(100.0, 101.0)
CPI = "WS_LONG_CPI/M.BR.628"
EONIA, ESTR = "FM/M.U2.EUR.4F.MM.EONIA.HSTA", "FM/M.U2.EUR.4F.MM.UONSTR.HSTA"
WANTED = {"hicp": ["DE"], "short_rate": ["EA"], "oil": ["WORLD"], "cpi": ["BR"]}
SERIES = dict(zip(PATHS, WANTED, strict=True))
LOST = page(404, "Not Found")


@pytest.fixture(autouse=True)
def published(server):
    for key in (f"{HICP}.DE", EURIBOR, OIL, CPI, DOLLAR):
        server.publish(key, NUMBERS)


def outage_of(raw, wanted):
    with pytest.raises(downloads.Outage) as caught:
        download(raw, wanted)
    items = downloads.read(raw, caught.value.vintage, defaults(), wanted)
    return caught.value.failures, {item.series: item for item in items}


def test_the_agent_is_the_library_and_then_us_which_fred_does_not_stall(
    server, tmp_path, monkeypatch
):
    download(tmp_path / "true", {"oil": ["WORLD"]})
    (agent,) = server.agents
    assert [token.partition("/")[0] for token in agent.split()] == ["python-requests", "erpt"]
    monkeypatch.setitem(transport.HEADERS, "User-Agent", "erpt")
    with pytest.raises(downloads.Outage, match=r"timed out.*FRED_API_KEY"):
        download(tmp_path / "bare", {"oil": ["WORLD"]}, download_timeout=0.05)


def test_providers_are_asked_side_by_side_and_each_for_one_thing_at_a_time(server, tmp_path):
    all_four = threading.Barrier(len(PATHS), timeout=10)
    for part in PATHS.values():
        server.misbehave(part, lambda reply: (all_four.wait(), reply)[1])
    download(tmp_path, {**WANTED, "hicp_core": ["DE"], "gdp": ["DE"], "fx_eur": ["US"]})
    assert not all_four.broken
    assert server.most_at_once == 1
    assert len(set(server.requests)) == len(server.requests)


@pytest.mark.parametrize("fault", [page(504, "Gateway time-out"), LOST], ids=["504", "404"])
@pytest.mark.parametrize("provider", PATHS)
def test_what_arrived_is_kept_and_only_the_rest_is_asked_for(server, tmp_path, provider, fault):
    server.down[PATHS[provider]] = fault
    (failure,), got = outage_of(tmp_path, WANTED)
    assert failure.startswith(f"{provider}: ")
    assert f"did not deliver {SERIES[provider]}." in failure
    assert [name for name, item in got.items() if not item.found] == [SERIES[provider]]

    server.down.clear()
    server.requests.clear()
    assert [values(item) for item in download(tmp_path, WANTED).values()] == [NUMBERS] * 4
    assert server.requests == server.asked(PATHS[provider])
    assert len(server.requests) == 1


def test_a_provider_is_left_alone_after_two_requests_in_a_row_have_failed(server, tmp_path):
    server.down[PATHS["Eurostat"]] = page(504, "Gateway time-out")
    outage_of(tmp_path, {name: ["DE"] for name in ("hicp", "gdp", "ppi", "neer", "reer")})
    assert len(server.asked(PATHS["Eurostat"])) == 2 * transport.ATTEMPTS


def test_an_outage_is_bridged_by_the_same_series_only_and_until_it_ends(server, tmp_path):
    wanted = {"hicp": ["DE"], "neer": ["EA"]}
    server.publish("HICP/M.DE.N.000000.4D0.INX", recent(1, 2))
    server.publish("EXR/M.E03.EUR.EN00.A", NUMBERS)
    server.down[PATHS["Eurostat"]] = page(503, "Down")
    got = outage_of(tmp_path, wanted)[1]
    assert values(got["hicp"]) == recent(1, 2)
    assert got["neer"].found is None
    server.down.clear()
    assert values(download(tmp_path, wanted)["hicp", "DE"]) == NUMBERS


@pytest.mark.parametrize(
    ("provider", "fault", "wanted"),
    [
        ("FRED", page(404, "Error - St. Louis Fed"), {"export_deflator": ["UK"]}),
        ("ECB", problem("No results found."), {"short_rate": ["EA"]}),
    ],
)
def test_an_absence_that_is_said_of_everything_is_an_outage(
    server, tmp_path, provider, fault, wanted
):
    server.down[PATHS[provider]] = fault
    (failure,), _ = outage_of(tmp_path, wanted)
    assert failure.startswith(f"{provider}: ")
    assert not list(tmp_path.glob(f"*/{provider.lower()}_*"))


def test_a_failed_search_for_something_fresher_is_no_outage(server, tmp_path):
    server.publish("irt_st_m/M.IRT_DTD.US", old := recent(1, 2, lag=30))
    server.down["fred"] = page(504, "Gateway time-out")
    item = download(tmp_path, {"overnight_rate": ["US"]})["overnight_rate", "US"]
    assert (values(item), item.stale, bool(server.asked("FEDFUNDS"))) == (old, True, True)


def test_the_stage_goes_on_and_announces_the_outage(server, tmp_path):
    server.down["fred"] = STALL
    data = settings_with(download_timeout=0.5).model_dump_json(
        include={"catalogue", "download_timeout"}
    )
    settings = {"results": str(tmp_path), "data": data, "needed": WANTED}
    with announcements() as said:
        stage.download(settings)
        stage.write_live_series(settings, str(tmp_path / "raw/latest.json"))
    assert [note.kind for note in said] == ["outage", "absence"]
    assert said[0].startswith("FRED: cannot be reached")
    assert "FRED_API_KEY" in said[0]
    observations = storage.read_table(tmp_path / "series/observations.parquet")[0]
    assert set(observations["series"]) == {"hicp", "short_rate", "cpi"}


def test_an_absence_is_asked_again_on_refresh(server, tmp_path):
    wanted = {"hicp": ["DE", "FR"], "cpi": ["TR"]}
    download(tmp_path, wanted)
    server.publish(f"{HICP}.FR", NUMBERS)
    server.publish("WS_LONG_CPI/M.TR.628", NUMBERS)
    assert download(tmp_path, wanted)["hicp", "FR"].found is None
    assert all(item.found for item in refresh(tmp_path, defaults(), wanted).series)


def test_a_refresh_in_an_outage_renews_what_it_can(server, tmp_path):
    download(tmp_path, WANTED)
    for key in (f"{HICP}.DE", OIL):
        server.publish(key, recent(1, 2))
    server.down["fred"] = page(503, "Down")
    (failure,) = refresh(tmp_path, defaults(), WANTED).failures
    assert failure.startswith("FRED: ")
    got = download(tmp_path, WANTED)
    assert (values(got["hicp", "DE"]), values(got["oil", "WORLD"])) == (recent(1, 2), NUMBERS)

    before = files_in(tmp_path)
    server.down["/"] = page(503, "Down")
    with pytest.raises(downloads.Outage):
        refresh(tmp_path, defaults(), WANTED)
    assert files_in(tmp_path) == before


@pytest.mark.parametrize("denial", [problem("No Series was returned"), Reply(200, b""), LOST])
def test_a_denied_later_key_does_not_shorten_a_series(server, tmp_path, denial):
    wanted = {"overnight_rate": ["EA"]}
    server.publish(EONIA, recent(1.0, lag=3))
    server.publish(ESTR, recent(2.0, 3.0))
    whole = values(download(tmp_path, wanted)["overnight_rate", "EA"])
    assert len(whole) == 3
    server.down["UONSTR"] = denial
    refreshed = refresh(tmp_path, defaults(), wanted)
    assert refreshed.changes == []
    assert len(refreshed.kept + refreshed.failures) == 1
    assert values(download(tmp_path, wanted)["overnight_rate", "EA"]) == whole


@pytest.mark.parametrize(
    ("instead", "kept"),
    [("ert_eff_ic_m/M.NEER_IC42.I20.EA21", False), ("EXR/M.E03.EUR.EN00.A", True)],
)
def test_a_withdrawn_base_gives_way_to_the_newer_but_not_to_another_basket(
    server, tmp_path, instead, kept
):
    wanted = {"neer": ["EA"]}
    server.publish("ert_eff_ic_m/M.NEER_IC42.I15.EA21", NUMBERS)
    server.publish(instead, recent(1, 2))
    download(tmp_path, wanted)
    server.retired = {"I15"}
    assert bool(refresh(tmp_path, defaults(), wanted).kept) == kept
    assert values(download(tmp_path, wanted)["neer", "EA"]) == (NUMBERS if kept else recent(1, 2))


def test_stored_values_are_dropped_only_when_the_user_says_so(
    server, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "lock_until_exit", lambda results: None)
    server.publish(f"{HICP}.EA", NUMBERS)

    def stored_after(*words):
        status = main(["refresh", *words, "--config", "models=[svarx/baseline]"])
        raw = tmp_path / "results/raw"
        (item,) = downloads.read(raw, vintage_names(raw)[-1], defaults(), {"hicp": ["EA"]})
        return status, item.found is not None

    for key in ("GDPC1", "TB3MS", "FEDFUNDS"):
        server.publish(key, recent(1, 2, 3, 4, 5, 6))
    assert stored_after() == (0, True)
    del server.held[f"{HICP}.EA"]
    assert stored_after() == (1, True)
    assert "hicp EA: would lose 2 values" in capsys.readouterr().err
    assert stored_after("--accept-losses") == (0, False)
