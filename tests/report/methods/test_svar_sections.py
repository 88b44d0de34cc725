from dataclasses import replace

import numpy as np
import pytest

from erpt.models.result import Estimates
from erpt.models.svar.spec import SvarSpec
from erpt.report.methods import svar_identification, svar_impact, svar_readings, svar_responses
from erpt.report.output.typeset import shown
from erpt.report.parts.blocks import Text, walk
from tests.report import made_up
from tests.report.made_up import changed, estimate_blocks, findings

SIGNED = {"shocks": ["exchange_rate"], "restrictions": {"impact": {"table": {"hicp": "-"}}}}


def svar(name, settings=SIGNED, periods="", **quantities):
    """Each quantity is an estimate, or that with its band, at every horizon."""
    rows = Estimates(geo=name.rpartition("/")[2], shock="exchange_rate")
    rows.add("placebos", 8)
    for quantity, values in ({"irf": 1, "passthrough": 0.5} | quantities).items():
        bands = (values, values - 0.01, values + 0.01) if np.ndim(values) == 0 else values
        variable = "passthrough" if quantity == "not_identified" else "hicp"
        rows.add(quantity, *np.outer(bands, np.ones(20)), horizon=range(20), variable=variable)
    return made_up.job(name, rows, settings=settings, periods=periods)


def section(*jobs):
    return list(walk(jobs[0].method.section(made_up.results(*jobs)).blocks))


def prose(*jobs):
    return " ".join(block.text for block in section(*jobs) if isinstance(block, Text))


def named(name, *jobs):
    return next(block for block in section(*jobs) if getattr(block, "name", "") == name)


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


@pytest.mark.parametrize("model", ["svarx", "pricing_chain", "shock_dependent", "svar"])
@pytest.mark.parametrize(
    ("estimate", "verdict"),
    [(0.15, "within that range"), (0.35, "above all of them"), (0.05, "nearer to zero")],
)
def test_an_estimate_is_judged_against_its_placebos(model, estimate, verdict):
    job = svar(
        f"{model}/baseline/EA",
        passthrough_impact=estimate,
        passthrough_impact_placebo=0.2,
        passthrough_impact_placebo_range=(0.2, 0.1, 0.3),
    )
    text = prose(job)
    assert f"is {estimate:.2f} on the data, and 0.20 on exchange rates that have no link" in text
    assert verdict in text
    assert ("no evidence" in text) == (estimate < 0.3)
    assert "excludes zero" not in text
    lines = [
        line
        for b in section(job)
        if hasattr(b, "chart")
        for p in b.chart.panels
        for line in p.drawn
    ]
    assert [line.bands[0, 4] for line in lines if line.label == "Placebo"] == [0.2]


@pytest.mark.parametrize(("estimate", "verdict"), [(-0.05, "nearer to zero"), (-0.4, "below all")])
def test_a_negative_estimate_is_judged_by_its_size(estimate, verdict):
    job = svar(
        "svar/mine/EA",
        passthrough_impact=estimate,
        passthrough_impact_placebo=-0.2,
        passthrough_impact_placebo_range=(-0.2, -0.3, -0.1),
    )
    assert verdict in prose(job)


@pytest.mark.parametrize(
    ("settings", "signed"),
    [
        (SIGNED, True),
        ({**SIGNED, "restrictions": {"impact": {"table": {"hicp": ".", "fx": "+"}}}}, False),
        ({"shocks": ["a", "exchange_rate"], "recursive": ["fx", "hicp"]}, True),
        ({"shocks": ["exchange_rate", "a"], "recursive": ["fx", "hicp"]}, False),
    ],
)
def test_a_direction_that_a_sign_sets_is_called_an_assumption(settings, signed):
    job = svar("svar/mine/EA", settings, passthrough_impact=0.2)
    assert ("an assumption, not a finding" in svar_impact.by_shock_finding(job).text) == signed


@pytest.mark.parametrize("model", ["svarx", "pricing_chain", "shock_dependent"])
def test_the_newest_sample_stands_beside_its_twin_with_the_periods_that_count(model):
    latest = svar(
        f"{model}/latest/EA", periods="2000-Q4 to 2019-Q4, 2022-Q2", passthrough_impact=0.3
    )
    twin = svar(f"{model}/no_surge/EA", periods="2000-Q4 to 2019-Q4", passthrough_impact=0.1)
    text = prose(svar(f"{model}/baseline/EA", passthrough_impact=0.2), latest, twin)
    assert "0.30 (68% band 0.29 to 0.31) on 2000-Q4 to 2019-Q4, 2022-Q2. Without" in text
    assert "0.10 (68% band 0.09 to 0.11) on 2000-Q4 to 2019-Q4." in text


def test_a_twin_that_has_nothing_to_leave_out_is_not_shown():
    jobs = [
        svar(f"shock_dependent/{spec}/PL", passthrough_impact=0.3)
        for spec in ("non_euro", "non_euro_no_surge")
    ]
    for table in ("shocks-impact-hicp", "shocks-hicp"):
        assert [row[1] for row in named(table, *jobs).rows] == ["non_euro"]
    [panel] = named("shocks-impact-hicp-PL", *jobs).chart.panels
    assert [line.label for line in panel.drawn] == ["Data"]


@pytest.mark.parametrize("model", ["svarx", "pricing_chain", "shock_dependent", "svar"])
def test_a_scenario_is_shown_whichever_specification_has_it(model):
    path = {"scenario_path": 10, "scenario_shock": 4, "scenario_effect": 0.7}
    jobs = svar(f"{model}/baseline/EA"), svar(f"{model}/latest/EA", **path)
    assert "(latest, euro's effective rate), the exchange rate shock leaves" in prose(*jobs)
    assert "4.0 standard deviations, which is rare" in prose(*jobs)
    assert named(f"{model}-latest-EA-scenario-effect", *jobs).jobs == [jobs[1]]


def test_a_users_assumptions_are_spelt_out():
    spec = SvarSpec(
        shocks=["exchange_rate", "monetary"],
        restrictions={"a": {"horizons": "0-1", "table": {"fx": "+ .", "hicp": "- ."}}},
        bounds=[
            {"shock": "exchange_rate", "share_of": "fx", "above": 0.5},
            {"shock": "exchange_rate", "variable": "hicp", "over": "fx", "above": -1, "below": 0},
        ],
        narrative=[{"shock": "exchange_rate", "period": "2008-Q4", "sign": "-"}],
        instrument={"shock": "monetary", "column": "surprise", "variable": "rate"},
    )
    job = made_up.job("svar/mine/EA", settings=spec.model_dump(mode="json"))
    own, monetary = (row[1].split("; ") for row in svar_identification.table("", "", job).rows)
    assert own == [
        "at horizons 0 to 1 it raises the exchange rate, lowers consumer prices",
        "on impact its share of the variance of the exchange rate is above 0.5",
        "on impact the response of consumer prices over that of the exchange rate is above "
        "\N{MINUS SIGN}1 and below 0",
        "in 2008-Q4 it was negative",
    ]
    assert "instrument surprise" in monetary[0]


def test_a_weak_instrument_is_said_beside_what_it_spoils():
    open_ = (0.5, -np.inf, np.inf)
    instrument = {"shock": "exchange_rate", "column": "surprise", "variable": "hicp"}
    job = svar(
        "svar/mine/EA",
        {"shocks": ["exchange_rate"], "instrument": instrument},
        **dict.fromkeys(["irf", "passthrough", "passthrough_impact"], open_),
        not_identified=0.3,
        fevd=0.3,
    )
    for quantity, f in {"first_stage_f": 12.0, "first_stage_f_robust": 1.4}.items():
        [curve] = job.curves("fevd")
        job.quantities[quantity] = [replace(curve, bands=np.array([[f], [np.nan], [np.nan]]))]
    assert "weak for consumer prices (F = 12.0, robust 1.4)" in prose(job)
    assert "are not identified, and are not drawn" in prose(job)
    assert "instrument is weak" in named("svar-mine-EA-variance", job).note
    assert not shown(named("svar-mine-EA-passthrough", job).rows[0][2]).remark


def test_a_differenced_variable_has_the_variance_shares_of_its_change_and_its_level():
    job = svar("svar/mine/EA", SIGNED | {"differenced": ["hicp"]}, fevd=0.74, fevd_level=0.39)
    rows = named("svar-mine-EA-variance", job).rows
    assert [(name, shown(share).main) for name, share in rows] == [
        ("Consumer prices, change", "74"),
        ("Consumer prices, level", "39"),
    ]


def test_a_members_sentence_and_figure_are_both_corrected():
    job = svar(
        "pricing_chain/baseline/DE", passthrough_impact=0.4, passthrough_impact_corrected=0.2
    )
    assert "the change in percent is 0.20" in prose(job)
    assert named("chain-impact", job).chart.panels[0].drawn[0].bands[0, 4] == 0.2


def test_a_ratio_that_is_not_identified_keeps_its_number_only_in_the_papers_own_table():
    job = svar("shock_dependent/baseline/EA", passthrough_impact=0.2, not_identified=0.3)
    printed = shown(named("shocks-hicp", job).rows[0][2])
    assert (printed.main, printed.remark) == ("0.50", "not identified")
    assert named("shocks-ratios", job).chart.panels[0].remark == "not identified at 0 to 19"
    assert all(value.unbounded for value in next(svar_readings.ratios(job)).values)


def test_a_speed_without_a_final_response_is_said_to_be_unidentified():
    def text(band):
        return prose(svar("pricing_chain/baseline/EA", passthrough_impact=0.2, speed=(1.31, *band)))

    assert "is 131% for consumer prices" in text((1, 2))
    assert "speed is not identified" not in text((1, 2))
    assert "speed is not identified" in text((-np.inf, np.inf))


def test_the_speed_in_the_sentence_is_that_of_the_plotted_medians(estimated):
    blocks = estimated.of("pricing_chain")[0].method.section(estimated).blocks
    figure = next(b for b in walk(blocks) if getattr(b, "name", "") == "chain-impact")
    for panel in figure.chart.panels:
        median = panel.drawn[0].bands[0]
        assert f"{median[4] / median[-1]:.0%} for {panel.title.lower()}" in findings(estimated)


def test_responses_are_scaled_to_an_appreciation_of_one_percent_after_a_year(estimated):
    job = estimated.job("shock_dependent", "baseline", "EA")
    chart = svar_responses.per_appreciation("", "", job).chart
    row = chart.row_titles.index("Exchange rate") * chart.columns
    for panel in chart.panels[row : row + chart.columns]:
        median, lower, upper = panel.drawn[0].bands[:, 4]
        assert median == pytest.approx(1)
        assert lower < 1 < upper
        assert panel.title.endswith("*") == (lower < 0)


@pytest.mark.parametrize(("band", "side"), [((0.1, 0.3), "is above"), ((-0.1, 0.3), "includes")])
def test_the_agnostic_model_has_its_own_name_and_verdict(band, side):
    job = svar("svarx/agnostic_latest/PL", {}, passthrough_impact=(0.2, *band))
    assert f"{side} zero for Poland" in prose(job)
    [reading] = job.method.on_impact(job)
    assert (reading.label, reading.imposed, job.method.opens(job)) == ("Agnostic SVAR", False, True)
