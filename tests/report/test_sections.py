"""The sections on the simulated run, as it is and with jobs taken away or changed."""

from dataclasses import replace

import numpy as np
import pytest

from erpt.models.registry import MODELS
from erpt.report import page
from erpt.report.answer.exhibits import answer
from erpt.report.blocks import Figure, Table, Text, walk, warnings
from erpt.report.contents import estimate_blocks, method_sections
from erpt.report.sections import health


@pytest.fixture
def render(monkeypatch, tmp_path):
    """The page without its pictures."""
    monkeypatch.setattr(page, "_encoded", lambda path: "")

    def rendered(results):
        sections = [*method_sections(results), health.build(results)]
        return page.render(results, answer(results), sections, tmp_path, {})

    return rendered


def changed(results, change):
    """With each job replaced by `change(job)`, and its curves handed over."""
    jobs = []
    for job in results.jobs:
        new = replace(change(job))
        curves = {q: [replace(c, job=new) for c in own] for q, own in new.quantities.items()}
        object.__setattr__(new, "quantities", curves)
        jobs.append(new)
    return replace(results, jobs=jobs)


def findings(results):
    return " ".join(
        b.text for b in walk(estimate_blocks(results)) if isinstance(b, Text) and b.jobs
    )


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


def test_findings_change_sides_with_the_estimates(estimated):
    def mirror(job):
        quantities = {
            quantity: [replace(c, bands=-c.bands[[0, 2, 1]]) for c in curves]
            if quantity.startswith("passthrough")
            else curves
            for quantity, curves in job.quantities.items()
        }
        return replace(job, quantities=quantities)

    late = estimated.of("panel_bvar")[0].curves("passthrough_long", variable="hicp")
    names = {"CZ": "Czechia", "HU": "Hungary", "PL": "Poland", "RO": "Romania"}
    low, *_, high = (
        names[c.geo] for c in sorted(late, key=lambda c: c.bands[0, 0]) if c.geo in names
    )
    assert f"lowest in {low} and highest in {high}" in findings(estimated)
    assert f"lowest in {high} and highest in {low}" in findings(changed(estimated, mirror))


@pytest.mark.parametrize(
    ("sizes", "phrase"), [((3, 2, 1), "median falls"), ((1, 3, 2), "does not fall")]
)
def test_the_order_along_the_chain_is_computed(estimated, sizes, phrase):
    def plant(job):
        curves = job.curves("passthrough_impact_corrected")
        planted = [
            replace(c, bands=np.full_like(c.bands, size))
            for c, size in zip(curves, sizes, strict=False)
        ]
        return (
            replace(job, quantities={**job.quantities, "passthrough_impact_corrected": planted})
            if job.model == "pricing_chain"
            else job
        )

    assert phrase in findings(changed(estimated, plant))


def test_the_bars_of_a_decomposition_add_up_to_the_data(estimated):
    figure = next(
        b
        for b in walk(estimate_blocks(estimated))
        if getattr(b, "name", "") == "svarx-decomposition-EA"
    )
    for panel, job in zip(figure.chart.panels, estimated.of("svarx"), strict=True):
        total = sum(bar.bands[0] for bar in panel.bars)
        np.testing.assert_allclose(
            total[~np.isnan(total)], job.curve("observed", variable="fx").bands[0], atol=1e-6
        )
    assert np.isnan(total).any(), "the pandemic is a gap in the latest sample, not a straight line"


def test_health_shows_stand_ins_and_stale_series_unfolded(estimated):
    stale = np.where(estimated.inventory["series"] == "oil", "True", "False")
    notes = ("a stands in for b in 2020-Q1", "the sample ends in 2020-Q2, set by a")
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
