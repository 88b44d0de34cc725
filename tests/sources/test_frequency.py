import numpy as np
import pandas as pd
import pytest

from erpt.errors import InputError
from erpt.periods import period_texts
from erpt.sources.frequency import merged_flags, to_frequency


def counted(periods):
    return pd.Series(np.arange(len(periods), dtype=float), periods, name="oil")


def days(first, last, step="B"):
    return pd.date_range(first, last, freq=step).to_period("D")


@pytest.mark.parametrize(
    ("observed", "months"),
    [
        (days("1999-01-04", "1999-02-26"), ["1999-01", "1999-02"]),  # from after New Year's Day
        (days("2024-02-01", "2024-03-28"), ["2024-02", "2024-03"]),  # to before Good Friday
        (days("2019-01-10", "2019-03-20"), ["2019-02"]),
        (days("2019-01-01", "2019-03-31", "D"), ["2019-01", "2019-02", "2019-03"]),
        (
            days("2019-01-01", "2019-02-07").append(days("2019-03-01", "2019-03-31")),
            ["2019-01", "2019-03"],
        ),
        (days("2019-01-04", "2019-03-22", "7D"), ["2019-01", "2019-02"]),
        (days("2019-01-11", "2019-03-29", "7D"), ["2019-02", "2019-03"]),
        (days("2019-01-31", "2019-01-31"), []),
    ],
)
def test_only_whole_months_are_kept(observed, months):
    assert period_texts(to_frequency(counted(observed), "M").index) == months


def test_a_quarter_is_the_mean_of_three_months_and_the_rest_is_reported(caplog):
    monthly = counted(pd.period_range("2019-02", "2019-12", freq="M"))
    monthly["2019-08"] = np.nan
    quarterly = to_frequency(monthly[::-1], "Q")
    assert dict(zip(period_texts(quarterly.index), quarterly, strict=True)) == {
        "2019-Q2": 3,
        "2019-Q4": 9,
    }
    assert "oil: left out 2019-Q1, 2019-Q3" in caplog.text


def test_months_weigh_equally_in_a_quarter_of_days():
    observed = days("2019-01-01", "2019-03-31")
    assert to_frequency(pd.Series(observed.month**2.0, observed), "Q").tolist() == [14 / 3]


def test_coarser_data_is_refused():
    with pytest.raises(InputError, match="oil: the data is quarterly, but the series is monthly"):
        to_frequency(counted(pd.period_range("2019Q1", "2019Q4", freq="Q")), "M")


def test_a_mean_carries_the_flags_of_its_parts():
    flags = pd.Series(["p", "", "ep", "", "", ""], pd.period_range("2019-01", periods=6, freq="M"))
    assert merged_flags(flags, pd.period_range("2019Q1", periods=2, freq="Q")) == ["ep", ""]
