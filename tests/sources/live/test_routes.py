"""The live route against the folder route, on the same numbers."""

import io
import json
import re
import shutil
import socket
from contextlib import chdir, redirect_stderr, redirect_stdout

import pandas as pd
import pytest

from erpt.cli import refresh
from erpt.cli.main import main
from erpt.sources.demo import simulate
from erpt.sources.live import downloads
from erpt.sources.live.collect import collect_live
from erpt.sources.live.vintage_names import vintage_names
from erpt.workflow.plan import load_plan
from tests.project import CORE_JOBS, Project
from tests.shared_data import shared
from tests.sources.live.asking import HICP, OIL, defaults, files_in, recent
from tests.sources.live.protocols import FRED_KEY, Reply
from tests.sources.live.publishing import publish_all

COLUMNS = ["series", "geo", "period", "value"]
OBSERVATIONS = "results/series/observations.parquet"


def simulated():
    return simulate(defaults().catalogue, seed=1)[COLUMNS]


def snapshot():
    files = sorted(shared("snapshot").glob("*.csv"))
    return pd.concat(pd.read_csv(file, keep_default_na=False) for file in files)


def erpt(project, *words):
    project.command()  # writes the settings
    with chdir(project.folder), redirect_stdout(said := io.StringIO()), redirect_stderr(said):
        return main(words), said.getvalue()


@pytest.mark.parametrize("numbers", [simulated, snapshot])
def test_the_series_of_all_default_specifications_arrive_equal(server, tmp_path, numbers):
    plan = load_plan({})
    published = publish_all(server, numbers())
    vintage = downloads.complete(tmp_path, plan.settings, plan.needed)
    observations, inventory = collect_live(tmp_path, vintage, plan.settings, plan.needed)

    needed = pd.DataFrame(
        [(series, geo) for series, areas in plan.needed.items() for geo in areas],
        columns=["series", "geo"],
    )
    expected = published.merge(needed).sort_values(COLUMNS[:3], ignore_index=True)
    # Unit values are converted at the ECB's rates, which start in 1999.
    expected = expected.query("series != 'import_price' or period >= '1999'")
    pd.testing.assert_frame_equal(
        observations[COLUMNS], expected.reset_index(drop=True), rtol=1e-12, atol=1e-12
    )
    adjusted = {name: entry.adjusted for name, entry in plan.settings.catalogue.items()}
    assert observations["adjusted"].equals(observations["series"].map(adjusted))

    absent = inventory["end"] == ""
    assert inventory[["series", "geo"]].equals(needed)
    assert inventory["note"][absent].str.startswith("not available").all()
    assert not inventory["note"].str.contains("fallback").any()
    assert 400 not in server.statuses
    assert server.most_at_once == 1
    assert len(server.requests) < 45


@pytest.mark.parametrize(
    "models", [CORE_JOBS, pytest.param(None, marks=pytest.mark.every_job)], ids=["core", "all"]
)
def test_the_whole_dag_gives_the_estimates_of_the_folder_route(
    server, tmp_path, monkeypatch, models
):
    monkeypatch.setenv("FRED_API_KEY", FRED_KEY)
    numbers = simulated()
    server.queue_states = ["AVAILABLE"]
    publish_all(server, numbers)
    own = tmp_path / "own.csv"
    unpublished = numbers[numbers["series"].str.match("shadow|awm")]
    unpublished.to_csv(own, index=False)
    (tmp_path / "data").mkdir()
    numbers.to_parquet(tmp_path / "data/all.parquet")

    files = dict.fromkeys(unpublished["series"], str(own))
    live = Project(tmp_path / "live", models=models, files=files)
    folder = Project(tmp_path / "folder", models=models, data=str(tmp_path / "data"))
    live.run()
    shutil.copytree(live.results / ".compiled", folder.results / ".compiled")  # saves four jobs
    folder.run("results/estimates.parquet")

    assert set(live.jobs().loc[CORE_JOBS, "status"]) == {"ok"}
    assert "skipped" not in set(live.jobs()["status"])
    # Import prices go to euro and back, which moves their last bit.
    pd.testing.assert_frame_equal(live.estimates(), folder.estimates(), rtol=1e-6, atol=1e-8)
    assert all(server.asked(part) for part in ("/eurostat/", "/service/", "/fred/"))
    assert f"{HICP}.DE" in (live.results / "report.html").read_text()
    assert not any(FRED_KEY.encode() in content for content in files_in(live.folder).values())

    server.requests.clear()
    assert live.run(OBSERVATIONS) == (set(), set())
    assert server.requests == []


def test_refresh_pin_and_failure_in_the_workflow(server, tmp_path, monkeypatch):
    # This process outlives each refresh, and would keep the workflow locked out.
    monkeypatch.setattr(refresh, "lock_until_exit", lambda results: None)

    def observations():
        project.run(OBSERVATIONS)
        return (project.folder / OBSERVATIONS).read_bytes()

    project = Project(tmp_path, models=["svarx/baseline"])
    raw = project.results / "raw"
    server.publish(f"{HICP}.EA", recent(100, 101, lag=12))
    server.publish(OIL, recent(70, 71))
    assert erpt(project, "refresh", "--config", "models=[cvar/awm]")[0] == 0
    first = observations()  # the run completes what that refresh left out
    inventory = pd.read_csv(project.results / "series/inventory.csv", index_col=["series", "geo"])
    assert inventory.index[inventory["stale"]].tolist() == [("hicp", "EA")]
    assert "hicp EA: has stopped updating" in (project.results / "logs/series.log").read_text()

    assert ": none\n" in erpt(project, "refresh")[1]
    same_numbers = vintage_names(raw)[-1]

    server.publish(OIL, recent(70, 72))
    assert "oil WORLD: revised 1 value" in erpt(project, "refresh")[1]
    server.requests.clear()
    assert observations() != first
    assert server.requests == []

    before = files_in(raw)
    server.misbehave("prc_hicp_minr", Reply(403, b"Denied"))
    status, said = erpt(project, "refresh")
    assert (status, files_in(raw)) == (1, before)
    assert "erpt: Eurostat: HTTP 403: Denied" in said

    server.publish("WTI", recent(60, 61))
    server.misbehave("WTI", Reply(403, b"Denied"))
    project.settings["catalogue"] = {"oil": {"sources": {"fred": {"key": "WTI"}}}}
    assert "FRED: HTTP 403" in project.attempt("--cores", 1, "--", OBSERVATIONS).stdout
    assert pd.read_parquet(io.BytesIO(observations()))["value"].tolist()[-2:] == [60, 61]

    server.requests.clear()
    del project.settings["catalogue"]
    project.settings["vintage"] = same_numbers
    assert observations() == first
    assert server.requests == []
    assert json.loads((raw / "latest.json").read_text())["vintage"] == vintage_names(raw)[-1]


def test_without_a_network_the_run_stops_and_points_to_the_other_routes(server, tmp_path):
    project = Project(tmp_path, models=["svarx/baseline"])
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        project.environment["ERPT_ECB_URL"] = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        project.settings["download_timeout"] = 0.0001  # the first failure is then the last
        done = project.attempt("--cores", 8)
    assert done.returncode != 0
    assert "erpt: ECB: cannot be reached" in done.stdout
    assert "data=FOLDER" in done.stdout
    assert "Traceback" not in done.stdout
    assert re.findall(r"^localrule (\w+):", done.stdout, re.MULTILINE) == ["download"]
    assert vintage_names(project.results / "raw") == []
