"""What goes wrong between us and a provider."""

import gzip
import socket
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from erpt.errors import InputError
from erpt.sources.live import transport
from tests.shared_data import shared
from tests.sources.live.asking import (
    DOLLAR,
    EURIBOR,
    HICP,
    OIL,
    download,
    first_source_only,
    recent,
    values,
)
from tests.sources.live.protocols import FRED_KEY, Reply, fault, page, problem
from tests.sources.live.server import RESET, STALL

NUMBERS = recent(101.25, 102.5, 103.75)
ROUTES = {  # series, area, key, and a part of the request's path
    "Eurostat": ("hicp", "DE", f"{HICP}.DE", "prc_hicp_minr"),
    "ECB": ("short_rate", "EA", EURIBOR, "EURIBOR"),
    "FRED keyless": ("oil", "WORLD", OIL, "fredgraph"),
    "FRED keyed": ("oil", "WORLD", OIL, "observations"),
    "BIS": ("cpi", "UK", "WS_LONG_CPI/M.GB.628", "WS_LONG_CPI"),
}


class Route:
    def __init__(self, name, server, raw):
        self.provider = name.split()[0]
        self._series, self._geo, key, self.path = ROUTES[name]
        self._raw = raw
        server.publish(key, NUMBERS)

    def item(self, **settings):
        wanted = {self._series: [self._geo]}
        settings = {"catalogue": first_source_only(self._series), **settings}
        return download(self._raw, wanted, **settings)[self._series, self._geo]


@pytest.fixture(params=ROUTES)
def route(request, server, tmp_path, monkeypatch):
    if request.param == "FRED keyed":
        monkeypatch.setenv("FRED_API_KEY", FRED_KEY)
    return Route(request.param, server, tmp_path)


@pytest.fixture
def eurostat(server, tmp_path):
    return Route("Eurostat", server, tmp_path)


@pytest.fixture
def ecb(server, tmp_path):
    return Route("ECB", server, tmp_path)


def zipped(reply, **headers):
    return Reply(reply.status, gzip.compress(reply.body), headers)


PASSING = {
    "500": page(500, "Internal error"),
    "503": page(503, "Unavailable"),
    "504": page(504, "Gateway time-out"),
    "404 page": page(404, "Error - St. Louis Fed: no data found, the series does not exist"),
    "429": Reply(429, b'{"error_message": "Too Many Requests.  Exceeded Rate Limit"}'),
    "reset": RESET,
    "page as data": page(200, "Down for maintenance"),
    "text as data": Reply(200, b"upstream connect error\n"),
    "shorter than announced": lambda r: Reply(200, r.body[:-20], {"Content-Length": len(r.body)}),
    "cut, no length": lambda r: Reply(200, r.body[:-6], {"Content-Length": None}),
    "cut after a row, no length": lambda r: Reply(
        200, r.body[: r.body[:-1].rfind(b"\n") + 1], {"Content-Length": None}
    ),
    "cut in the last number": lambda r: replace(r, body=r.body[: r.body.index(b"103.75") + 2]),
    "cut chunks": lambda r: Reply(
        200,
        b"%x\r\n%b\r\n" % (len(r.body), r.body),
        {"Content-Length": None, "Transfer-Encoding": "chunked"},
    ),
    "cut gzip": lambda r: Reply(200, gzip.compress(r.body)[:-8], {"Content-Encoding": "gzip"}),
    "word for a number": lambda r: replace(r, body=r.body.replace(b"102.5", b"error")),
}


@pytest.mark.parametrize("name", PASSING)
def test_a_passing_fault_is_retried(server, route, name):
    server.misbehave(route.path, PASSING[name])
    item = route.item()
    assert values(item) == NUMBERS
    assert item.remark == ""
    assert len(server.requests) == 2


@pytest.mark.parametrize(
    "name", ["503", "404 page", "page as data", "shorter than announced", "cut, no length"]
)
def test_a_lasting_fault_is_an_outage_and_no_answer(server, route, tmp_path, pauses, name):
    server.misbehave(route.path, *[PASSING[name]] * 9)
    with pytest.raises(InputError, match=f"{route.provider}: no usable reply in 5 attempts"):
        route.item()
    assert pauses == [1, 2, 4, 8]
    assert len(server.requests) == 5
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "change",
    [
        zipped,
        lambda reply: zipped(reply, **{"Content-Encoding": "gzip"}),
        lambda reply: zipped(zipped(reply), **{"Content-Encoding": "gzip"}),
        lambda reply: replace(reply, body=reply.body.replace(b"\r\n", b"\n")),
        lambda reply: replace(reply, body=b"\xef\xbb\xbf" + reply.body),
    ],
    ids=["gzip file", "gzip encoding", "both", "LF", "byte-order mark"],
)
def test_other_encodings_are_read_at_once(server, route, change):
    server.misbehave(route.path, change)
    assert values(route.item()) == NUMBERS
    assert len(server.requests) == 1


def test_a_table_without_a_last_line_end_is_believed_the_second_time(server, route):
    server.misbehave(route.path, *[lambda reply: replace(reply, body=reply.body.rstrip())] * 5)
    assert values(route.item()) == NUMBERS


def test_a_stall_times_out(server, route):
    server.misbehave(route.path, STALL)
    assert values(route.item(download_timeout=0.5)) == NUMBERS
    assert len(server.requests) == 2


def test_retry_after_is_obeyed_in_seconds_and_as_a_date(server, route, pauses):
    moment = format_datetime(datetime.now(UTC) + timedelta(seconds=90), usegmt=True)
    waits = [Reply(429, b"", {"Retry-After": "17"}), Reply(503, b"", {"Retry-After": moment})]
    server.misbehave(route.path, *waits, Reply(503, b"", {"Retry-After": "soon"}))
    assert values(route.item()) == NUMBERS
    assert pauses == [17, pytest.approx(80, abs=10), 4]


def test_back_off_outlasts_a_limit_by_the_minute(server, route, pauses):
    server.misbehave(route.path, *[PASSING["429"]] * 4)
    assert values(route.item()) == NUMBERS
    assert sum(pauses) >= 60


def test_an_endless_retry_after_is_not_waited_for(server, route, pauses):
    server.misbehave(route.path, Reply(429, b"", {"Retry-After": "86400"}))
    with pytest.raises(InputError, match="asks to wait 86400 s"):
        route.item()
    assert pauses == []


def test_a_refusal_is_a_failure_and_no_absence(server, route):
    server.misbehave(route.path, *[page(403, "Access denied by policy")] * 5)
    with pytest.raises(InputError, match=f"{route.provider}: .*HTTP 403: Access denied by policy"):
        route.item()


def test_no_network_names_the_provider_and_the_ways_out(route, monkeypatch, pauses):
    with socket.socket() as deaf:  # bound but not listening, so connections are refused
        deaf.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        monkeypatch.setenv(f"ERPT_{route.provider.upper()}_URL", address)
        with pytest.raises(InputError, match=f"{route.provider}: cannot be reached") as caught:
            route.item()
    assert "data=FOLDER" in str(caught.value)
    assert "data=demo" in str(caught.value)
    assert pauses == [1, 2]


def test_a_silent_provider_is_given_two_time_outs(server, route):
    server.misbehave(route.path, *[STALL] * 5)
    with pytest.raises(InputError, match=r"cannot be reached \(timed out\)"):
        route.item(download_timeout=0.2)
    assert len(server.requests) <= 2


def test_a_trickle_and_a_flood_are_stopped(server, eurostat, monkeypatch):
    monkeypatch.setattr(transport, "LARGEST_BODY", 100)
    with pytest.raises(InputError, match="larger than"):
        eurostat.item()
    ticks = iter(range(0, 10**6, 1000))
    monkeypatch.setattr(transport, "time", type("Clock", (), {"monotonic": lambda: next(ticks)}))
    with pytest.raises(InputError, match="too slowly"):
        eurostat.item()


@pytest.mark.parametrize("given", ["localhost:8000", "ftp://127.0.0.1", "http://127.0.0.1:x"])
def test_a_bad_address_is_named(eurostat, monkeypatch, given):
    monkeypatch.setenv("ERPT_EUROSTAT_URL", given)
    with pytest.raises(InputError, match="ERPT_EUROSTAT_URL: got"):
        eurostat.item()


def test_other_series_than_those_asked_for_are_not_taken(server, eurostat):
    other = [lambda reply: replace(reply, body=reply.body.replace(b"I25", b"RCH_A"))]
    server.misbehave(eurostat.path, *other * 5)
    with pytest.raises(InputError, match="other series"):
        eurostat.item()


def test_eurostat_queue_is_polled_until_the_data_is_there(server, eurostat):
    server.queue_states = ["SUBMITTED", "PROCESSING", "AVAILABLE", "AVAILABLE"]
    server.misbehave("async/data", fault(400, 100, "DATA_NOT_YET_AVAILABLE: Check."), zipped)
    assert values(eurostat.item()) == NUMBERS
    steps = [path.split("/")[-2] for path in server.requests]
    assert steps == ["prc_hicp_minr", "status", "status", "status", "data", "status", "data"]


@pytest.mark.parametrize("state", ["EXPIRED", "UNKNOWN_REQUEST", "ERROR"])
def test_a_request_that_the_queue_lost_starts_again_but_not_for_ever(server, eurostat, state):
    server.queue_states = [state] * 4
    with pytest.raises(InputError, match=f"lost the request 3 times .{state}"):
        eurostat.item()
    assert values(eurostat.item()) == NUMBERS


def test_the_queue_is_not_waited_on_for_ever(server, eurostat, pauses):
    server.queue_states = ["PROCESSING"] * 1000
    with pytest.raises(InputError, match="still queued after 30 minutes"):
        eurostat.item()
    assert sum(pauses) < 1900


def test_the_recorded_queue_messages_are_understood(server, eurostat):
    def recorded(name, status=200):
        return Reply(status, shared(f"providers/eurostat/async_{name}.xml").read_bytes())

    right = []
    server.misbehave(eurostat.path, *[lambda reply: right.append(reply) or recorded("queued")] * 2)
    states = [recorded("status_submitted"), *[recorded("status_available")] * 2]
    server.misbehave("async/status", recorded("unknown_request", 400), *states)
    server.misbehave("async/data", recorded("data_not_ready", 400), lambda _: right[0])
    assert values(eurostat.item()) == NUMBERS
    assert server.requests[-1].endswith("/1.0/async/data/91430d7b-0fdc-4dac-9d06-3b7126518120")


@pytest.mark.parametrize(
    "nothing",
    [
        Reply(200, b""),
        lambda reply: replace(reply, body=reply.body.splitlines(keepends=True)[0]),
        *(fault(status, 100, "NO_RESULTS: No results.") for status in (200, 400, 404, 500)),
    ],
)
@pytest.mark.parametrize("queue", [False, True])
def test_every_way_eurostat_says_nothing_is_an_absence(server, eurostat, nothing, queue):
    server.queue_states = ["AVAILABLE"] * queue
    server.misbehave("async/data" if queue else eurostat.path, nothing)
    assert eurostat.item().remark.startswith(f"not available: Eurostat {HICP}.DE: ")
    assert len(server.asked(eurostat.path)) == 1


@pytest.mark.parametrize(
    ("name", "status", "words", "fails"),
    [
        ("100_not_found", 404, "is not available for dissemination", False),
        ("150_invalid_value", 400, "not allowed: GEO=XX", False),
        ("140_invalid_key", 400, "Invalid value '+' in key", True),
        ("140_wrong_key_length", 400, "Incorrect number of filters", True),
        ("413_too_big", 413, "EXTRACTION_TOO_BIG", True),
    ],
)
def test_recorded_eurostat_faults_are_quoted(server, eurostat, name, status, words, fails):
    body = shared(f"providers/eurostat/fault_{name}.xml").read_bytes()
    server.misbehave(eurostat.path, Reply(status, body))
    if fails:
        with pytest.raises(InputError) as caught:
            eurostat.item()
    assert words in (str(caught.value) if fails else eurostat.item().remark)
    assert len(server.asked(eurostat.path)) == 1


def test_unknown_codes_at_eurostat_cost_no_other_area_and_are_reported(server, tmp_path):
    for geo in ("DE", "FR", "HR", "IT"):
        server.publish(f"{HICP}.{geo}", NUMBERS)
    server.retired = {"FR", "HR"}
    got = download(tmp_path, {"hicp": ["DE", "FR", "HR", "IT"]})
    assert values(got["hicp", "DE"]) == values(got["hicp", "IT"]) == NUMBERS
    assert "not allowed: GEO=FR, GEO=HR" in got["hicp", "HR"].remark
    assert got["hicp", "FR"].found is None
    assert len(server.asked(HICP)) == 2


@pytest.mark.parametrize(
    "refusal", [fault(413, 413, "EXTRACTION_TOO_BIG: too big"), fault(400, 150, "Bad value.")]
)
def test_a_request_refused_without_naming_a_code_is_halved(server, tmp_path, refusal):
    for geo in ("DE", "FR"):
        server.publish(f"{HICP}.{geo}", NUMBERS)
    server.misbehave("DE+FR", refusal)
    got = download(tmp_path, {"hicp": ["DE", "FR"]})
    assert [values(item) for item in got.values()] == [NUMBERS, NUMBERS]


def test_a_code_that_the_ecb_drops_in_silence_is_noticed(server, tmp_path):
    server.publish("EXR/M.PLN.EUR.SP00.A", NUMBERS)
    got = download(tmp_path, {"fx_eur": ["CZ", "PL"]})
    assert values(got["fx_eur", "PL"]) == NUMBERS
    assert got["fx_eur", "CZ"].remark.startswith("not available: ECB EXR/M.CZK.EUR.SP00.A: no data")


def test_an_empty_200_of_the_ecb_is_an_absence(server, ecb):
    server.misbehave(ecb.path, Reply(200, b"", {"Content-Type": "text/csv"}))
    assert f"ECB {EURIBOR}: no data" in ecb.item().remark


def test_no_results_of_the_ecb_is_doubted_once(server, ecb):
    server.misbehave(ecb.path, problem("No results found."))
    assert values(ecb.item()) == NUMBERS


@pytest.mark.parametrize(
    ("name", "words"),
    [("no_series_2026", "No Series was returned"), ("no_results_2025", "No results found")],
)
def test_recorded_ecb_absences_are_quoted(server, ecb, name, words):
    body = shared(f"providers/ecb/error_404_{name}.json").read_bytes()
    server.publish(DOLLAR, NUMBERS)
    server.misbehave(ecb.path, *[Reply(404, body)] * 2)
    assert f"HTTP 404: {words}" in ecb.item().remark


def test_another_404_of_the_ecb_is_a_failure(server, ecb):
    body = shared("providers/ecb/error_404_trailing_slash_2025.json").read_bytes()
    server.misbehave(ecb.path, *[Reply(404, body)] * 5)
    with pytest.raises(InputError, match=r"ECB: .*HTTP 404"):
        ecb.item()


def test_a_malformed_ecb_key_is_explained_and_not_retried(server, ecb):
    catalogue = {"short_rate": {"sources": {"ecb": {"key": "FM/M.U2.EUR"}}}}
    with pytest.raises(InputError, match="the key is malformed"):
        ecb.item(catalogue=catalogue)
    assert len(server.asked("/FM/")) == 1


@pytest.mark.parametrize("key", ["", FRED_KEY])
def test_an_unknown_fred_id_is_an_absence(server, tmp_path, monkeypatch, key):
    monkeypatch.setenv("FRED_API_KEY", key)
    server.publish(OIL, NUMBERS)
    item = download(tmp_path, {"export_deflator": ["UK"]})["export_deflator", "UK"]
    assert item.found is None
    assert "FRED NXSAXDCGBQ: HTTP 40" in item.remark


def test_an_empty_200_of_fred_is_retried(server, tmp_path):
    server.misbehave("fredgraph", Reply(200, b""))
    assert values(Route("FRED keyless", server, tmp_path).item()) == NUMBERS
