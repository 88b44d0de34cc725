"""The samples and answers that jobs get by the live route, without Snakemake."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from erpt.notes import announcements
from erpt.series.sample import Sampler
from erpt.series.store import SeriesStore
from erpt.sources.live import downloads
from erpt.sources.live.collect import collect_live, to_download
from erpt.sources.live.vintage_names import vintage_names
from erpt.workflow import slices
from erpt.workflow.local import prepare
from erpt.workflow.plan import load_plan
from tests.sources.live.protocols import page
from tests.sources.live.publishing import COLUMNS, folder, publish_all, simulated
from tests.sources.live.server import PATHS

pytestmark = pytest.mark.usefixtures("never_stale")

WORLD, BASELINE = "regression/world/cpi", "regression/baseline/hicp"
RELEASED = Path(__file__).with_name("released_vintage.tar.xz")
"""Stored by commit 1789614 for svarx/baseline and pricing_chain/baseline, from simulated numbers
on the loopback server; `observations.csv` is what that commit read from it."""


def observations_of(plan, raw):
    vintage = downloads.complete(raw, plan.settings, to_download(plan.settings, plan.needed))
    return collect_live(raw, vintage, plan.settings, plan.needed)[0]


def sample_of(plan, name, observations):
    sampler = Sampler(SeriesStore(observations), plan.settings.seasonal, slices.adjusted(plan))
    sample = sampler.build(plan.jobs[name].sample, plan.jobs[name].unit)
    assert not sample.skipped
    return sample.frame


def simulated_world():
    numbers = simulated().query("series in ['cpi', 'neer_broad', 'reer_broad', 'oil']")
    numbers = numbers.query("geo in ['WORLD', 'EA', 'EL', 'PL', 'UK', 'BR'] and period >= '2001'")
    return numbers.assign(series=numbers["series"].str.removesuffix("_broad"))


@pytest.mark.parametrize(
    "numbers",
    [simulated_world, pytest.param(lambda: folder("world"), marks=pytest.mark.full_calibration)],
    ids=["demo", "real"],
)
def test_the_bis_route_equals_the_folder_route_whatever_else_runs(server, tmp_path, numbers):
    numbers = numbers()
    (tmp_path / "data").mkdir()
    numbers.to_parquet(tmp_path / "data/world.parquet")
    with announcements():
        expected = prepare(WORLD, data=str(tmp_path / "data")).sample
    publish_all(server, numbers.replace({"series": {"neer": "neer_broad", "reer": "reer_broad"}}))

    alone = load_plan({"countries": ["Brazil"]})
    assert list(alone.jobs) == [WORLD]
    got = sample_of(alone, WORLD, observations_of(alone, tmp_path))
    pd.testing.assert_frame_equal(got, expected, check_exact=True)
    assert len(server.asked(PATHS["BIS"])) == len(server.requests) - len(server.asked("fred")) == 3

    publish_all(server, simulated().query("series in ['hicp', 'neer', 'reer'] and geo == 'PL'"))
    both = load_plan({"models": [BASELINE, WORLD]})
    got = sample_of(both, WORLD, observations_of(both, tmp_path))
    pd.testing.assert_frame_equal(got, expected, check_exact=True)


def test_the_regression_has_its_sample_with_fred_down(server, tmp_path):
    publish_all(server, simulated().query("series in ['hicp', 'neer', 'reer'] and geo == 'PL'"))
    server.down["fred"] = page(504, "Gateway time-out")
    plan = load_plan({"models": [BASELINE]})
    with pytest.raises(downloads.Outage) as caught:
        observations_of(plan, tmp_path)
    observations = collect_live(tmp_path, caught.value.vintage, plan.settings, plan.needed)[0]
    assert list(sample_of(plan, BASELINE, observations)) == [
        "PL.price",
        "PL.fx",
        "PL.foreign_prices",
    ]


def own_file(tmp_path, geo):
    numbers = simulated().query("series in ['hicp', 'neer'] and geo == 'PL'").assign(geo=geo)
    numbers.replace({"series": {"hicp": "cpi"}}).to_csv(tmp_path / "own.csv", index=False)
    return dict.fromkeys(("cpi", "neer"), str(tmp_path / "own.csv"))


def test_a_country_that_no_provider_has_needs_no_network(server, tmp_path):
    plan = load_plan({"countries": ["Georgia"], "files": own_file(tmp_path, "GE")})
    observations = observations_of(plan, tmp_path / "raw")
    assert list(sample_of(plan, "regression/own/cpi", observations)) == ["GE.price", "GE.fx"]
    downloads.complete(tmp_path / "raw", plan.settings, {"reer": ["GE"], "reer_broad": ["GE"]})
    assert server.requests == []


def test_a_users_series_inherits_nothing_from_ours_of_the_same_name(server, tmp_path):
    entry = {"frequency": "M", "kind": "index", "areas": ["TR", "BR"]}
    plan = load_plan({"catalogue": {"cpi": entry}, "files": own_file(tmp_path, "TR")})
    downloads.complete(tmp_path, plan.settings, to_download(plan.settings, {"cpi": ["TR", "BR"]}))
    assert server.requests == []


def test_a_vintage_of_the_first_release_serves_its_jobs_offline(server, tmp_path):
    shutil.unpack_archive(RELEASED, tmp_path, filter="data")
    (vintage,) = vintage_names(raw := tmp_path / "raw")
    models = ["svarx/baseline", "pricing_chain/baseline"]
    plan = load_plan({"vintage": vintage, "models": [*models, "regression/baseline/hicp_goods"]})
    with announcements() as said:
        observations = collect_live(raw, vintage, plan.settings, plan.needed)[0]
    expected = pd.read_csv(tmp_path / "observations.csv", keep_default_na=False)
    pd.testing.assert_frame_equal(observations[COLUMNS], expected)
    assert all(len(sample_of(plan, f"{name}/EA", observations)) > 40 for name in models)
    assert [(note.kind, "hicp_goods" in note) for note in said] == [("absence", True)]
    assert server.requests == []
