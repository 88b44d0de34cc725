"""The live route against the folder route, on the same numbers.

Every job's series are compared as tables. Only quick jobs go through the workflow, since all that
follows the series is the same on both routes.
"""

import io
import json
import socket
from contextlib import chdir, redirect_stderr, redirect_stdout

import pandas as pd
import pytest

from erpt.cli import refresh
from erpt.cli.main import main
from erpt.sources.live import downloads
from erpt.sources.live.collect import collect_live
from erpt.sources.live.vintage_names import vintage_names
from erpt.workflow.plan import load_plan
from tests.project import Project
from tests.sources.live.asking import HICP, OIL, files_in
from tests.sources.live.protocols import FRED_KEY, Reply
from tests.sources.live.publishing import COLUMNS, folder, publish_all, simulated
from tests.sources.live.server import PATHS

QUICK_JOB = "regression/baseline/hicp"
AREAS = ["CZ", "HU", "PL"]
QUICK = {
    "models": [QUICK_JOB],
    "specs": {"regression": {"baseline": {"checks": False, "sample": {"areas": AREAS}}}},
}


def erpt(project, *words):
    project.command()  # writes the settings
    with chdir(project.folder), redirect_stdout(said := io.StringIO()), redirect_stderr(said):
        return main(words), said.getvalue()


@pytest.mark.parametrize(
    "numbers",
    [
        lambda: simulated().query("period >= '2021' or series in ['fx_eur', 'import_price']"),
        pytest.param(lambda: folder("snapshot"), marks=pytest.mark.full_calibration),
    ],
    ids=["demo", "real"],
)
def test_the_series_of_all_default_jobs_arrive_equal(server, tmp_path, numbers, never_stale):
    plan = load_plan({})
    wanted = plan.needed
    needed = pd.DataFrame(
        [(series, geo) for series, areas in wanted.items() for geo in areas],
        columns=["series", "geo"],
    )
    numbers = numbers()
    published = publish_all(server, numbers[numbers["series"].isin(wanted)])
    vintage = downloads.complete(tmp_path, plan.settings, wanted)
    observations, inventory = collect_live(tmp_path, vintage, plan.settings, wanted)

    expected = published.merge(needed).sort_values(COLUMNS[:3], ignore_index=True)
    pd.testing.assert_frame_equal(observations[COLUMNS], expected, rtol=1e-12, atol=1e-12)
    adjusted = {name: entry.adjusted for name, entry in plan.settings.catalogue.items()}
    assert observations["adjusted"].equals(observations["series"].map(adjusted))

    absent = inventory["end"] == ""
    assert inventory[["series", "geo"]].equals(needed)
    assert inventory["note"][absent].str.startswith("not available").all()
    assert not inventory["note"].str.contains("fallback").any()
    assert 400 not in server.statuses
    assert server.most_at_once == 1
    assert len(server.requests) < 3 * len(wanted)
    assert server.asked(PATHS["BIS"]) == []
    assert server.asked(PATHS["FRED"]) == server.asked(OIL)


@pytest.mark.every_job
def test_the_whole_dag_gives_the_estimates_of_the_folder_route(server, tmp_path):
    publish_all(server, numbers := simulated())
    unpublished = numbers[numbers["series"].str.match("shadow|awm")]
    unpublished.to_csv(own := tmp_path / "own.csv", index=False)
    live = Project(tmp_path / "live", files=dict.fromkeys(unpublished["series"], str(own)))
    from_files = Project(tmp_path / "folder")
    from_files.write_data(numbers)
    live.run(cores=2)
    from_files.run("results/estimates.parquet", cores=2)

    assert "skipped" not in set(live.jobs()["status"])
    # Import prices go to euro and back, which moves their last bit.
    pd.testing.assert_frame_equal(live.estimates(), from_files.estimates(), rtol=1e-6, atol=1e-8)


def test_an_outage_a_recovery_a_refresh_and_a_pin_in_the_workflow(server, tmp_path, monkeypatch):
    def answer():
        return pd.read_csv(project.results / "answer.csv")["estimate"]

    def report():
        return (project.results / "report.html").read_text()

    # This process outlives each refresh, and would keep the workflow locked out.
    monkeypatch.setattr(refresh, "lock_until_exit", lambda results: None)
    monkeypatch.setenv("FRED_API_KEY", FRED_KEY)
    numbers = simulated().query("series in ['hicp', 'neer', 'reer', 'oil']")
    numbers = numbers[numbers["geo"].isin([*AREAS, "WORLD"])]
    publish_all(server, numbers.query("period < '2025'"))
    project = Project(tmp_path, **QUICK)
    raw = project.results / "raw"

    server.down["fred"] = Reply(403, b"Denied")
    done = project.attempt("--cores", 1)
    assert done.returncode != 0
    assert "FRED: HTTP 403: Denied. It did not deliver oil." in done.stdout
    assert "FRED: HTTP 403: Denied" in report()
    assert (without_oil := answer()).notna().sum() >= len(AREAS)

    server.down.clear()
    server.requests.clear()
    project.run()
    assert server.requests == server.asked("fred") != []
    assert "HTTP 403" not in report()
    assert f"{HICP}.PL" in report()
    assert not (first := answer()).equals(without_oil)
    complete = vintage_names(raw)[-1]

    publish_all(server, numbers)
    status, said = erpt(project, "refresh")
    assert (status, "oil WORLD: gained" in said) == (0, True)
    server.requests.clear()
    project.run()
    changes = pd.read_csv(project.results / "changes.csv")
    assert changes["before"].equals(first.rename("before"))
    assert changes["after"].equals(answer().rename("after"))
    assert f"Since the vintage {complete}" in report()

    project.settings["vintage"] = complete
    project.run("results/answer.csv")
    assert answer().equals(first)
    assert server.requests == []
    assert json.loads((raw / "latest.json").read_text())["vintage"] == vintage_names(raw)[-1]
    assert not any(FRED_KEY.encode() in content for content in files_in(tmp_path).values())


def test_without_a_network_the_run_stops_and_points_to_the_other_routes(server, tmp_path):
    project = Project(tmp_path, **QUICK, download_timeout=0.0001)  # one failure is then the last
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        for name in PATHS:
            address = f"http://127.0.0.1:{deaf.getsockname()[1]}"
            project.environment[f"ERPT_{name.upper()}_URL"] = address
        done = project.attempt("--cores", 8)
    assert done.returncode != 0
    assert "Eurostat: cannot be reached" in done.stdout
    assert "data=FOLDER" in done.stdout
    assert "Traceback" not in done.stdout
    assert vintage_names(project.results / "raw") == []
