import numpy as np
import pytest

from erpt.models.result import Estimates
from erpt.report.methods.registry import METHODS
from erpt.report.parts.blocks import Text, walk
from tests.report import made_up

GEOS = ["DE", "ES", "FR"]
SIGNED = {"shocks": ["exchange_rate"], "restrictions": {"impact": {"table": {"hicp": "-"}}}}
QUARTERS = ["2019-Q3", "2019-Q4", "2022-Q1"]


def drifting(name, before=-0.1, since=-0.1, year=0.2, placebo=None, **changes):
    rows = Estimates(variable="hicp", shock="exchange_rate")

    def add(quantity, size, **labels):
        values = np.full([len(v) for v in (GEOS, *labels.values()) if not isinstance(v, str)], size)
        rows.add(quantity, values, values - 0.02, values + 0.02, geo=GEOS, **labels)

    for quantity in ("sensitivity", "passthrough"):
        add(quantity, since, period=QUARTERS)
        add(f"{quantity}_recent", since, period=QUARTERS[0])
    add("sensitivity_before", before, period="2009-Q4")
    add("sensitivity_since", since, period="2010-Q1")
    add("sensitivity_change", since - before, period="2010-Q1")
    add("passthrough_cumulated", year, horizon=range(5), period=QUARTERS[0])
    if placebo is not None:
        add("passthrough_cumulated_placebo", placebo, horizon=range(5), period=QUARTERS[0])
    facts = {"given_shock": "exchange_rate", "shock_source": "svarx/baseline/EA"}
    return made_up.job(f"{name}/hicp", rows, **facts | changes)


def section(*jobs):
    return list(walk(jobs[0].method.section(made_up.results(*jobs)).blocks))


def prose(*jobs):
    texts = (block.text for block in section(*jobs) if isinstance(block, Text))
    return " ".join(texts).replace("\N{MINUS SIGN}", "-")


def named(name, *jobs):
    return next(block for block in section(*jobs) if getattr(block, "name", "") == name)


@pytest.mark.parametrize("sign", [-1, 1])
@pytest.mark.parametrize("survives", [False, True])
def test_whether_the_rise_survives_is_computed(sign, survives):
    text = prose(
        drifting("tvp_dfx/baseline", 0.05 * sign, 0.15 * sign),
        drifting("tvp_dfx/detrended", 0.1 * sign, (0.1 + 0.1 * survives) * sign),
    )
    assert ("The rise survives" in text) == survives
    assert ("The rise does not survive" in text) == ("disinflation" in text) != survives


def test_wider_bands_alone_do_not_refute_a_rise():
    jobs = drifting("tvp_dfx/baseline", -0.05, -0.15), drifting("tvp_dfx/detrended", -0.005, -0.015)
    assert "too wide to tell" in prose(*jobs)
    assert "disinflation" not in prose(*jobs)


def test_a_rise_that_was_not_checked_says_so():
    assert "run tvp_dfx/detrended" in prose(drifting("tvp_dfx/baseline", -0.05, -0.15))
    assert "run tvp_dfx/detrended" not in prose(drifting("tvp_dfx/baseline"))


def test_the_univariate_check_is_quoted():
    jobs = drifting("tvp_dfx/baseline", -0.05, -0.15), drifting("tvp_univariate/baseline", -0.3)
    expected = "gives -0.30 before 2010 and -0.10 from then on, with a clear rise in none of the 3"
    assert expected in prose(*jobs)


def test_a_fall_in_the_monetary_sensitivity_is_found():
    jobs = drifting("tvp_dfx/baseline"), drifting("tvp_dfx/monetary", -0.3, -0.1)
    assert "a clear fall in size in all 3 countries" in prose(*jobs)
    assert named("drift-monetary", *jobs).jobs == [jobs[1]]


@pytest.mark.parametrize(("placebo", "count"), [(0.19, "none of the 3"), (0.1, "all 3")])
def test_the_evidence_is_the_placebo_and_not_a_band_away_from_zero(placebo, count):
    source = made_up.job("svarx/baseline/EA", settings=SIGNED)
    text = prose(drifting("tvp_dfx/baseline", placebo=placebo), source)
    assert f"the placebo's band in {count} countries" in text
    assert "a band away from zero is no evidence" in text
    assert "no evidence" not in prose(drifting("tvp_dfx/baseline", shock_source=None))


def test_every_latest_figure_has_its_twin_and_the_periods_that_count():
    jobs = (
        drifting("tvp_dfx/detrended"),
        drifting("tvp_dfx/latest", year=0.3, placebo=0.15),
        drifting("tvp_dfx/no_surge", year=0.1),
    )
    for block in section(*jobs):
        if jobs[1] in getattr(block, "jobs", ()):
            assert jobs[2] in block.jobs, block
    marks = named("drift-year", *jobs).chart.rows[0].marks[-1]
    found = {mark.label: mark.value.estimate for mark in marks}
    assert found == {"Data": 0.3, "Without the surge": 0.1, "Placebo": 0.15}
    assert "latest, at the coefficients of 2019-Q3 to 2019-Q4, 2022-Q1," in prose(*jobs)


def test_only_estimates_pooled_over_the_shock_open_the_report():
    specs = ["baseline", "robust_noise", "monetary", "shock_uncertainty", "detrended", "latest"]
    opening = {
        model: [spec for spec in specs if METHODS[model].opens(drifting(f"{model}/{spec}"))]
        for model in ("tvp_dfx", "tvp_univariate")
    }
    assert opening == {"tvp_dfx": ["detrended", "latest"], "tvp_univariate": ["shock_uncertainty"]}


def test_the_drifting_svar_quotes_no_ratio_that_is_not_identified():
    rows = Estimates(geo="EA", variable="hicp", shock="exchange_rate", horizon=4)
    rows.add("passthrough", [7.7, 7.7], 7.6, 7.8, period=QUARTERS[:2])
    rows.add("passthrough_impact", [7.7, 0.2], [-np.inf, 0.1], [np.inf, 0.3], period=QUARTERS[:2])
    text = prose(made_up.job("tvp_svar/baseline/EA", rows, settings=SIGNED))
    assert "is not identified by the data in 2019-Q3 and 0.20 (68% band" in text
    assert "no finding" in text
