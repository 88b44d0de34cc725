"""The FRED key is sent to FRED and appears nowhere else."""

import logging
import traceback
from dataclasses import replace

import pytest

from erpt.errors import InputError
from tests.sources.live.asking import OIL, download, files_in, recent
from tests.sources.live.protocols import FRED_KEY, Reply, page
from tests.sources.live.server import RESET

WANTED = {"oil": ["WORLD"]}


@pytest.fixture(autouse=True)
def keyed(server, monkeypatch, caplog):
    monkeypatch.setenv("FRED_API_KEY", f" {FRED_KEY}\n")
    caplog.set_level(logging.DEBUG)
    server.publish(OIL, recent(70, 71))


def everything_said(error):
    """The traceback, and also the errors that a `from None` would hide."""
    said = []
    while error:
        said += [*traceback.format_exception(error), repr(vars(error))]
        error = error.__context__
    return "".join(said)


def test_the_key_is_sent_but_neither_stored_nor_logged(server, tmp_path, caplog):
    echo = f"<!-- {FRED_KEY} -->".encode()
    server.misbehave("observations", lambda reply: replace(reply, body=reply.body + echo))
    assert download(tmp_path, WANTED)["oil", "WORLD"].found
    assert server.requests == [f"/fred/series/observations?series_id={OIL}&api_key={FRED_KEY}"]
    assert "api_key=***" in caplog.text
    assert FRED_KEY not in caplog.text
    assert FRED_KEY.encode() not in b"".join(files_in(tmp_path).values())


@pytest.mark.parametrize(
    "fault",
    [
        RESET,
        page(500, f"Cannot serve {FRED_KEY}"),
        page(403, f"Denied: ?api_key={FRED_KEY}"),
        Reply(302, b"", {"Location": f"nowhere://127.0.0.1/?k={FRED_KEY}"}),
    ],
)
def test_the_key_is_in_no_error(server, tmp_path, caplog, fault):
    server.down["observations"] = fault
    with pytest.raises(InputError, match="FRED") as caught:
        download(tmp_path, WANTED)
    assert FRED_KEY not in everything_said(caught.value) + caplog.text


@pytest.mark.parametrize("wrong", ["wrongwrongwrongwrong", "wrong wrong/wrong&wrong"])
def test_a_wrong_key_fails_and_is_not_shown(server, tmp_path, monkeypatch, caplog, wrong):
    monkeypatch.setenv("FRED_API_KEY", wrong)
    with pytest.raises(
        InputError, match=r"correct or unset FRED_API_KEY .*not registered"
    ) as caught:
        download(tmp_path, WANTED)
    assert "wrong" not in str(caught.value) + caplog.text
    assert len(server.asked(OIL)) == 1
