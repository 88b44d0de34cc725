import numpy as np
import pandas as pd
import pytest

from erpt.errors import BadValue, InputError
from erpt.models.frame import as_periods, checked_frame, counted_rows, far_out_notes

QUARTERS = pd.period_range("2000Q1", periods=80, freq="Q")
MONTHS = pd.period_range("2000-01", periods=80, freq="M")
INDEXES = {
    "quarters": QUARTERS,
    "month ends": MONTHS.to_timestamp(how="end").normalize(),
    "quarter starts": QUARTERS.to_timestamp(),
    "text": pd.Index(QUARTERS.strftime("%Y-Q%q")),
    "text of days": pd.Index(MONTHS.strftime("%Y-%m-%d")),
    "day first": pd.Index(MONTHS.to_timestamp().strftime("%d.%m.%Y")),
    "month first": pd.Index(MONTHS.to_timestamp().strftime("%m/%d/%Y")),
    "names": pd.Index(MONTHS.strftime("%b-%Y")),
    "Stata's": pd.Index([f"{month.year}m{month.month}" for month in MONTHS]),
    "quarter first": pd.Index(QUARTERS.strftime("Q%q %Y")),
    "digits": pd.Index(MONTHS.strftime("%Y%m").astype(int)),
    "decimal years": pd.Index(2000 + np.arange(80) / 12),
    "years": pd.Index(range(1940, 2020)),
    "counter": pd.RangeIndex(80),
}


def frame(index=QUARTERS):
    values = np.random.default_rng(0).normal(size=(len(index), 2))
    return pd.DataFrame(values, index, ["fx", "cpi"])


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_rows_must_be_consecutive_and_oldest_first(index):
    good = frame(index)
    pd.testing.assert_frame_equal(checked_frame(good), good)
    for rows, cause in [
        (range(79, -1, -1), "oldest first"),
        ([*range(30), *range(31, 80)], "rows are missing"),
        ([*range(31), *range(30, 80)], "repeated"),
    ]:
        with pytest.raises(BadValue, match=cause):
            checked_frame(good.iloc[list(rows)])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda f: f.set_axis(pd.bdate_range("2000-01-03", periods=80)), "daily or weekly"),
        (lambda f: f.set_axis(pd.period_range("2000", periods=80, freq="W")), "daily or weekly"),
        (lambda f: f.reset_index(names="when"), r"set_index\('when'\)"),
        (lambda f: f.assign(year=f.index.year), r"set_index\('year'\)"),
        (lambda f: f.astype(object).replace(f.iloc[3, 1], ":"), "cpi in 2000-Q4: got ':'"),
        (lambda f: f.replace(f.iloc[3, 1], -np.inf), "cpi in 2000-Q4.*finite"),
        (lambda f: f[["fx", "cpi", "fx"]], "'fx'.*repeated"),
        (lambda f: f.set_axis([0, 1], axis=1), "names that are text"),
        (lambda f: f.to_numpy(), "DataFrame"),
    ],
)
def test_a_refusal_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        checked_frame(change(frame()))


def test_an_unused_column_may_hold_anything_but_its_dates_must_be_in_order():
    dated = frame().reset_index(names="date").assign(remark="none")
    assert list(checked_frame(dated, ["fx", "cpi"])) == ["fx", "cpi"]
    with pytest.raises(BadValue, match=r"sample\.date.*oldest first"):
        checked_frame(dated[::-1].reset_index(drop=True), ["fx", "cpi"])


def test_dates_in_any_spelling_give_the_same_periods():
    for name in ("quarters", "quarter starts", "text"):
        assert as_periods(INDEXES[name]).equals(QUARTERS)
    for name in ("month ends", "text of days", "day first", "month first", "names", "digits"):
        assert as_periods(INDEXES[name]).equals(MONTHS)
    assert as_periods(INDEXES["counter"]) is None


def test_lags_after_a_blank_row_do_not_count():
    data = frame()[:9].copy()
    data.iloc[4] = np.nan
    assert np.flatnonzero(counted_rows(data, 2)).tolist() == [2, 3, 7, 8]


@pytest.mark.parametrize("levels", [False, True])
def test_only_a_value_far_out_gets_a_note(levels):
    data = frame().cumsum() if levels else frame()
    data["dummy"] = np.arange(80) == 7
    assert not far_out_notes(data)
    data.loc["2010Q2", "cpi"] = 9999
    [note] = far_out_notes(data)
    assert note.kind == "doubt"
    assert "cpi in 2010-Q2" in note
