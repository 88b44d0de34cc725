"""The sections on the simulated run, as it is and with jobs taken away or changed."""

from dataclasses import replace

import numpy as np
import pytest

from erpt.models.registry import MODELS
from erpt.notes import Note
from erpt.report.answer.opening import opening
from erpt.report.draw.scene import Scene
from erpt.report.output import page
from erpt.report.parts.blocks import Figure, Table, walk, warnings
from erpt.report.sections import health
from erpt.report.sections.contents import method_sections
from tests.report.made_up import changed, estimate_blocks


@pytest.fixture
def render(monkeypatch):
    """The page without its pictures."""
    monkeypatch.setattr(page, "bare", lambda chart: Scene(1, 1))

    def rendered(results):
        sections = [*method_sections(results), health.build(results)]
        return page.render(results, opening(results), sections, {})

    return rendered


@pytest.mark.parametrize("model", MODELS)
def test_the_page_builds_without_a_model_and_with_it_alone(estimated, render, model):
    without = render(replace(estimated, jobs=[j for j in estimated.jobs if j.model != model]))
    alone = render(replace(estimated, jobs=estimated.of(model)))
    assert f"<td>{model}/" not in without
    assert f"<td>{model}/" in alone


@pytest.mark.parametrize("models", [*([model] for model in MODELS), list(MODELS)], ids="+".join)
def test_the_page_gives_the_reason_for_a_skipped_model(estimated, render, models):
    def skip(job):
        empty = {"status": "skipped", "reason": "no tea", "start": "", "end": "", "quantities": {}}
        return replace(job, **empty) if job.model in models else job

    assert "Skipped: no tea" in render(changed(estimated, skip))


def test_a_flag_follows_its_job_and_no_other(estimated):
    results = changed(
        estimated, lambda job: replace(job, flag="R-hat 1.2" * (job.model == "pricing_chain"))
    )
    blocks = [b for b in walk(estimate_blocks(results)) if isinstance(b, Figure | Table)]
    flagged = {block.name for block in blocks if warnings(block, simulated=False)}
    own = {block.name for block in blocks if block.name.startswith("chain-")}
    assert flagged == own - {"chain-specifications"} | {"answer"}


def test_health_shows_stand_ins_and_stale_series_unfolded(estimated):
    stale = np.where(estimated.inventory["series"] == "oil", "True", "False")
    notes = (Note("a for b", "patch"), Note("b stands in for a", "span"))
    results = changed(estimated, lambda job: replace(job, notes=notes))
    section = health.build(replace(results, inventory=estimated.inventory.assign(stale=stale)))
    tables = {block.name: block for block in section.blocks if isinstance(block, Table)}
    assert [row[0] for row in tables["series-stale"].rows] == ["oil"]
    assert [row[1] for row in tables["stand-ins"].rows] == [notes[0]]


def test_health_names_a_series_that_a_provider_lacks(estimated):
    inventory = estimated.inventory.copy()
    lacking = (inventory["series"] == "hicp") & (inventory["geo"] == "DE")
    inventory.loc[lacking, ["start", "end", "adjusted"]] = ""
    blocks = health.build(replace(estimated, inventory=inventory)).blocks
    tables = {block.name: block for block in blocks if isinstance(block, Table)}
    [row] = tables["series-missing"].rows
    assert {"hicp", "Germany", "not available"} <= set(row)
    assert all(row[-1][0].isdigit() for row in tables["sources"].rows)


def test_the_page_leads_with_what_is_amiss_in_the_run(estimated, render):
    plain = replace(estimated, jobs=estimated.of("svar"), run={**estimated.run, "effort": 1})
    notices = [Note("FRED <failed>", "outage"), Note("Inverted?", "doubt"), Note("No X", "absence")]
    amiss = replace(
        plain,
        notices=notices,
        run={**plain.run, "effort": 0.1, "made": "2031-05-06T07:08:09Z"},
        inventory=plain.inventory.assign(source="FRED DEXUSEU"),
    )
    top = [
        "is incomplete",
        "FRED &lt;failed&gt;",
        "Quick run, with 10%",
        "Inverted?",
        "2031-05-06<",
    ]
    below = ["No X", "not endorsed or certified by the Federal Reserve Bank"]
    start, _, rest = render(amiss).partition('class="headline"')
    assert [text for text in top if text not in start] == []
    assert [text for text in below if text not in rest] == []
    assert not any(map(render(plain).count, top + below))
