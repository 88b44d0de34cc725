"""Variables and series that do not share the sample's span."""

import numpy as np
import pytest

from erpt.periods import period_texts
from tests.series.test_sample import PANDEMIC, build, index, rows

PRICE = rows("p", "DE", "2012-Q1", index(44))


def test_a_whole_variable_keeps_excluded_periods_and_its_unfinished_quarter():
    months = index(143)  # to November 2023
    variables = {"p": {"series": "p"}, "fx": {"series": "e", "whole": True}}
    data = [PRICE, rows("e", "DE", "2012-01", months)]
    sample = build(data, variables, exclude=PANDEMIC)
    assert not sample.frame["fx"].hasnans
    assert sample.frame["p"]["2020Q1":"2021Q3"].isna().all()
    assert str(sample.frame["p"].last_valid_index()) == "2022Q4"
    expected = 100 * np.log(months[-2:].mean() / months[-5:-2].mean())
    assert sample.frame["fx"]["2023Q4"] == pytest.approx(expected)
    assert any("incomplete" in note and "2023-10 to 2023-11" in note for note in sample.notes)
    assert str(build(data, variables, end="2018").frame.index[-1]) == "2018Q4"


def test_a_shorter_variable_does_not_cut_the_sample():
    variables = {"p": {"series": "p"}, "z": {"series": "z", "transform": "level", "shorter": True}}
    frame = build([PRICE, rows("z", "DE", "2015-Q1", np.arange(12.0))], variables).frame
    assert len(frame) == 43
    assert period_texts(frame["z"].dropna().index[[0, -1]]) == ["2015-Q1", "2017-Q4"]


def test_another_series_is_taken_whole_or_not_at_all():
    variables = {"p": {"series": "broad", "otherwise": "p"}}
    sample = build([PRICE], variables)
    assert len(sample.frame) == 43
    assert "p is used where there is no broad" in sample.notes
    assert len(build([PRICE, rows("broad", "DE", "2012-Q1", index(20))], variables).frame) == 19


@pytest.mark.parametrize(("start", "noted"), [("2013", True), ("2018", False)])
def test_a_break_inside_the_sample_is_a_doubt(start, noted):
    flagged = PRICE.assign(flag=np.where(PRICE["period"] == "2017-Q1", "bd", ""))
    notes = build([flagged], {"p": {"series": "p"}}, start=start).notes
    doubts = [note for note in notes if note.kind == "doubt"]
    assert doubts == ["p (DE) is flagged by its publisher for a break in 2017-Q1"] * noted
