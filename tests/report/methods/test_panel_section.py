from dataclasses import replace

import numpy as np

from erpt.report.methods.panel_bvar import METHOD, build
from erpt.report.parts.blocks import Figure, Table, walk
from tests.report.made_up import changed, findings, results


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


def test_the_section_has_every_shock_the_halves_and_openness(estimated):
    shown = {b.name: b for b in walk(build(estimated).blocks) if isinstance(b, Figure | Table)}
    assert len(shown["panel-CEE-shocks"].chart.panels) == 6 * 6
    assert len(shown["panel-CEE-halves"].rows) == 5 * 2
    assert all(20 < cell.value.estimate < 300 for cell in shown["panel-CEE-openness"].rows[0][1:])
    opening = {
        (r.geo, r.variable) for r in METHOD.on_impact(estimated.of("panel_bvar")[0]) if r.year
    }
    assert ("PL", "hicp") in opening


def test_an_average_over_fewer_countries_says_so(estimated):
    job = estimated.of("panel_bvar")[0]
    fewer = {q: [c for c in curves if c.geo != "RO"] for q, curves in job.quantities.items()}
    blocks = walk(build(results(job, replace(job, spec="import_prices", quantities=fewer))).blocks)
    figure = next(b for b in blocks if getattr(b, "name", "").endswith("average-import_prices"))
    assert figure.note == f"Baseline: {job.span}. With import prices: {job.span}, without Romania."


def test_a_ratio_that_is_not_identified_is_not_quoted(estimated):
    def opened(job):
        ends = np.array([[0], [-np.inf], [np.inf]])
        late = [replace(c, bands=c.bands + ends) for c in job.curves("passthrough_long")]
        return replace(job, quantities=job.quantities | {"passthrough_long": late})

    text = findings(changed(results(*estimated.of("panel_bvar")), opened))
    assert "not identified by the data in the fifth year" in text
    assert "lowest in" not in text


def test_the_sample_without_the_surge_stands_beside_the_latest(estimated):
    job = estimated.of("panel_bvar")[0]
    spans = {"latest": "2001-04 to 2025-12", "no_surge": "2001-04 to 2019-12"}
    twins = [replace(job, spec=spec, periods=periods) for spec, periods in spans.items()]
    assert "Without the surge, 2001-04 to 2019-12" in findings(results(job, *twins))
