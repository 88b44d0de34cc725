"""The answers' moves between two vintages, against the folder route on each set of numbers."""

import numpy as np
import pandas as pd
import pytest

from erpt.report.parts.blocks import Table, walk
from erpt.report.sections import changes as section
from erpt.sources.live import downloads
from erpt.sources.live.refresh import refresh
from erpt.sources.live.vintage_names import vintage_names
from erpt.workflow import live, slices
from erpt.workflow.local import prepare
from erpt.workflow.plan import load_plan
from tests.sources.live.publishing import publish_all, simulated

pytestmark = pytest.mark.usefixtures("never_stale")

JOB = "regression/baseline/hicp"
AREAS = ["CZ", "HU", "PL"]
SPECS = {"regression": {"baseline": {"checks": False, "sample": {"areas": AREAS}}}}


class Run:
    def __init__(self, server, folder):
        self.server, self.results = server, folder
        self.plan = load_plan({"models": [JOB], "specs": SPECS, "results": str(folder)})

    def refreshed(self, numbers):
        publish_all(self.server, numbers)
        refresh(self.results / "raw", self.plan.settings, self.plan.needed, accept_losses=True)
        return self

    def changes(self):
        for step in (live.fetch, live.write_series, live.write_changes):
            step(slices.changes(self.plan))
        return pd.read_csv(self.results / "changes.csv")


@pytest.fixture
def run(server, tmp_path):
    return Run(server, tmp_path)


def numbers(until="2030", revised=False):
    rows = simulated().query("series in ['hicp', 'neer', 'reer', 'oil'] and period < @until")
    rows = rows[rows["geo"].isin([*AREAS, "WORLD"])]
    changed = revised & rows["series"].eq("hicp") & rows["geo"].eq("PL") & rows["period"].ge("2015")
    return rows.assign(value=rows["value"] * np.where(changed, 1.05, 1))


def answers(rows, folder):
    folder.mkdir()
    rows.to_parquet(folder / "all.parquet")
    return prepare(JOB, data=str(folder), specs=SPECS).fit().tables["answer"]["estimate"]


def test_a_change_is_split_into_new_data_and_revision(run, tmp_path_factory):
    old, revised, new = numbers("2024"), numbers("2024", True), numbers(revised=True)
    table = run.refreshed(old).refreshed(new).changes()
    folder = tmp_path_factory.mktemp("folders")
    before, between, after = (
        answers(n, folder / str(i)) for i, n in enumerate([old, revised, new])
    )
    expected = {
        "before": before,
        "after": after,
        "change": after - before,
        "revision": between - before,
        "new_data": after - between,
    }
    for column, values in expected.items():
        np.testing.assert_allclose(table[column], values, atol=1e-12)
        assert values.abs().max() > 1e-3
    assert set(table["end_before"]) == {"2023-Q4"}

    built = section.build(run.results, ["PL"])
    poland = table.query("geo == 'PL' and months == 12").iloc[0]
    assert f"Poland, from {poland['before']:.3f} to {poland['after']:.3f}" in built.blocks[0].text
    tables = [block for block in walk(built.blocks) if isinstance(block, Table)]
    assert {row[0] for table in tables for row in table.rows} == {"Poland"}


def test_only_a_refresh_gives_something_to_compare_with(run):
    run.refreshed(numbers())
    downloads.complete(run.results / "raw", run.plan.settings, {"hicp": ["DE"]})
    assert run.changes().empty
    assert section.build(run.results) is None

    compared = vintage_names(run.results / "raw")[-1]
    run.refreshed(numbers(revised=True))
    downloads.complete(run.results / "raw", run.plan.settings, {"hicp": ["FR"]})
    table = run.changes()
    assert set(table["vintage_before"]) == {compared}
    assert (table["new_data"] == 0).all()


def test_an_area_that_had_no_answer_is_listed_as_such(run):
    table = run.refreshed(numbers().query("geo != 'HU'")).refreshed(numbers()).changes()
    assert table["before"].isna().equals(table["geo"] == "HU")
    assert (table["revision"].dropna() == 0).all()
    assert "Without an answer then: 1." in section.build(run.results).blocks[0].text
