"""What is kept of the downloads, and when the providers are asked again."""

import hashlib
import json
from datetime import UTC, date, datetime

import pytest

from erpt.config.load import load_settings
from erpt.errors import InputError
from erpt.sources.live import downloads
from erpt.sources.live import refresh as refreshing
from erpt.sources.live.vintage_names import pinned, vintage_names
from tests.sources.live.asking import HICP, OIL, defaults, download, files_in, recent, values

WANTED = {"hicp": ["DE", "FR"], "oil": ["WORLD"]}
PRICES = recent(100.0, 101.0, lag=2)
FIRST, SECOND, THIRD = recent(1, 2, 3)


@pytest.fixture
def raw(server, tmp_path):
    for key in (f"{HICP}.DE", f"{HICP}.FR", f"{HICP}.IT", OIL):
        server.publish(key, PRICES)
    download(tmp_path, WANTED)
    server.requests.clear()
    return tmp_path


def refresh(raw, wanted=WANTED):
    return refreshing.refresh(raw, defaults(), wanted, accept_losses=True)


def test_bytes_are_kept_with_url_time_and_checksum(server, raw):
    (name,) = vintage_names(raw)
    manifest = json.loads((raw / name / "manifest.json").read_text())
    assert (manifest["format"], len(manifest["replies"])) == (1, 2)
    for reply in manifest["replies"]:
        body = (raw / name / reply["file"]).read_bytes()
        assert body == server.answer(reply["url"].removeprefix(server.url)).body
        assert hashlib.sha256(body).hexdigest() == reply["sha256"]
        assert 0 <= (datetime.now(UTC) - datetime.fromisoformat(reply["retrieved"])).seconds < 600


def test_a_later_run_asks_nothing_not_even_for_what_is_absent(server, raw):
    download(raw, {"hicp": ["SE"]})
    before = files_in(raw)
    server.requests.clear()
    download(raw, {**WANTED, "hicp": ["DE", "SE"]})
    assert server.requests == []
    assert files_in(raw) == before


def test_only_a_new_area_is_asked_for_and_the_others_keep_their_numbers(server, raw):
    before = files_in(raw)
    server.publish(f"{HICP}.DE", recent(1, 2))
    got = download(raw, {"hicp": ["DE", "IT"]})
    assert [path.rpartition("/")[2] for path in server.requests] == [
        "M.I25.TOTAL.IT?format=SDMX-CSV"
    ]
    assert values(got["hicp", "DE"]) == values(got["hicp", "IT"]) == PRICES
    assert before.items() < files_in(raw).items()


def test_only_a_changed_key_is_asked_for(server, raw):
    server.publish("MCOILWTICO", recent(50, 51))
    got = download(raw, WANTED, catalogue={"oil": {"sources": {"fred": {"key": "MCOILWTICO"}}}})
    assert values(got["oil", "WORLD"]) == recent(50, 51)
    assert len(server.requests) == 1


def test_a_refresh_says_what_was_gained_revised_and_lost(server, raw):
    assert refresh(raw).changes == []
    server.publish(f"{HICP}.DE", recent(100.25, 101, 102))
    server.publish(f"{HICP}.FR", recent(101, 102))
    assert refresh(raw, {**WANTED, "hicp": ["DE", "FR", "IT"]}).changes == [
        f"hicp DE, FR: gained 1 value ({THIRD})",
        f"hicp DE: revised 1 value ({FIRST}), by up to 0.25",
        f"hicp FR: lost 1 value ({FIRST})",
        f"hicp IT: new, 2 values ({FIRST} to {SECOND})",
    ]
    assert len(vintage_names(raw)) == 3


def test_a_refresh_names_an_area_that_is_gone_or_has_moved(server, raw):
    download(raw, {"hicp": ["IT"]})
    server.retired = {"FR", "IT"}
    server.publish("HICP/M.IT.N.000000.4D0.INX", PRICES)
    assert refresh(raw, {"hicp": ["DE", "FR", "IT"]}).changes == [
        "hicp FR: no longer available",
        "hicp IT: now from ECB HICP/M.IT.N.000000.4D0.INX",
    ]


def test_a_refresh_of_some_series_keeps_the_others(server, raw):
    refresh(raw, {"oil": ["WORLD"]})
    assert values(download(raw, WANTED)["hicp", "FR"]) == PRICES
    assert server.asked("hicp") == []


def test_an_earlier_vintage_is_read_offline_and_alone(server, raw, tmp_path_factory):
    download(raw, {"hicp": ["IT"]})
    server.publish(f"{HICP}.DE", recent(1, 2))
    refresh(raw)
    first, second, third = vintage_names(raw)
    server.requests.clear()
    elsewhere = tmp_path_factory.mktemp("raw")
    (raw / second).rename(elsewhere / second)
    assert values(downloads.read(elsewhere, second, defaults(), WANTED)[0]) == PRICES
    assert values(downloads.read(raw, third, defaults(), WANTED)[0]) == recent(1, 2)
    (lacking,) = downloads.read(raw, first, defaults(), {"hicp": ["IT"]})
    assert lacking.remark.startswith(f"not available: Eurostat {HICP}.IT: not in this vintage")
    assert server.requests == []


def test_a_pin_is_a_name_or_a_day(tmp_path):
    names = ["2026-03-01T090000Z", "2026-03-01T170000Z", "2026-04-01T090000Z"]
    for name in (*names, ".2026-05-01T090000Z.partial"):
        (tmp_path / name).mkdir()
    assert pinned(tmp_path, names[0]) == names[0]
    assert pinned(tmp_path, load_settings({"vintage": date(2026, 3, 1)}).vintage) == names[1]
    with pytest.raises(InputError, match=f"got '2026-05-01'; allowed: {', '.join(names)}"):
        pinned(tmp_path, "2026-05-01")
    with pytest.raises(InputError, match="only with data=live"):
        load_settings({"vintage": names[0], "data": "demo"})


@pytest.mark.parametrize("pattern", ["*/eurostat*", "*/manifest.json"])
def test_a_damaged_vintage_is_refused_and_a_refresh_recovers(raw, pattern):
    (file,) = raw.glob(pattern)
    file.write_bytes(file.read_bytes()[:-9])
    with pytest.raises(InputError, match=r"is damaged: .*erpt refresh"):
        download(raw, WANTED)
    assert refresh(raw).compared_with == ""
    assert values(download(raw, WANTED)["hicp", "DE"]) == PRICES
    assert file.exists()


def test_a_vintage_of_a_later_format_is_refused(raw):
    (file,) = raw.glob("*/manifest.json")
    file.write_text('{"format": 2}')
    with pytest.raises(InputError, match="newer version"):
        download(raw, WANTED)
