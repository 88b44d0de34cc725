"""The regression's findings follow its tests."""

import pytest

from erpt.models.result import Estimates
from erpt.report.methods import regression_checks as checks
from erpt.report.methods.regression import at_answer_level
from tests.report import made_up


def job(spec="baseline", **quantities):
    rows = Estimates(variable="hicp", horizon=4, period="2013-Q1")
    for quantity, value in quantities.items():
        rows.add(quantity, value, value - 0.1, value + 0.1)
    return made_up.job(f"regression/{spec}/hicp", rows)


@pytest.mark.parametrize(
    ("difference", "p", "phrase"),
    [
        (0.3, 0.06, "no evidence that pass-through to consumer prices is larger for depreciations"),
        (0.3, 0.04, "is larger for depreciations: the difference is 0.30"),
        (-0.3, 0.001, "is smaller for depreciations"),
    ],
)
def test_a_split_is_a_finding_only_if_its_test_rejects(difference, p, phrase):
    tested = job(depreciation_difference=difference, depreciation_p=p)
    text = checks.splits_finding([tested]).text
    assert phrase in text
    assert ("no evidence" in text) == (p > 0.05)


@pytest.mark.parametrize(
    ("difference", "p", "phrase"),
    [(0.3, 0.5, "no evidence"), (0.3, 0.01, "has risen ("), (-0.3, 0.01, "prices has fallen")],
)
def test_a_rise_is_a_finding_only_if_its_test_rejects(difference, p, phrase):
    rows = Estimates(variable="hicp", horizon=4)
    rows.add("passthrough_rolling", [0.1, 0.2], 0, 1, period=["2013-Q1", "2014-Q1"])
    rows.add("rolling_difference", difference)
    rows.add("rolling_p", p)
    tested = made_up.job("regression/baseline/hicp", rows)
    assert phrase in checks.rolling_finding(tested).text
    [line] = checks.rolling("name", [tested]).chart.panels[0].lines
    assert line.bands[0].tolist() == [0.1, 0.2], "windows a year apart have no gaps between them"


def test_a_check_that_fails_says_so():
    gaps = {f"out_of_sample_{name}": 0.2 for name in ("own", "mean")}
    tested = job(
        **gaps, out_of_sample_zero=0.1, out_of_sample_pooled=0.15,
        placebo_miss=0.3, placebo_rotations=70, passthrough=0.5,
    )  # fmt: skip
    text = checks.out_of_sample_finding(tested).text
    assert "does not beat a guess of zero (0.100) and beats each country's own" in text
    assert "too narrow" in checks.placebo_finding(tested).text


def test_bands_are_widened_from_68_to_90_percent():
    value = at_answer_level(job(passthrough=0.5)).value("passthrough")
    assert value.upper == pytest.approx(0.5 + 0.1 * 1.644854 / 0.994458)
    assert value.job.level == 0.9


def test_the_worlds_averages_stand_beside_the_published_ones_without_the_euro_area():
    rows = Estimates(variable="cpi", horizon=4)
    for quantity in ("passthrough", "passthrough_own"):
        rows.add(quantity, [9.0, 0.1, 0.2, 0.4, 0.6], geo=["EA", "DE", "JP", "BR", "TR"])
    [table] = checks.published_averages("name", made_up.job("regression/world/cpi", rows))
    shown = [(row[1].value, row[2].value.estimate, row[-1].value) for row in table.rows]
    assert shown == [(2, pytest.approx(0.15), 0.066), (2, 0.5, 0.175)]
