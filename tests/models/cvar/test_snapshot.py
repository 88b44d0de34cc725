"""The shipped specifications on real data."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.seasonal import STL

from erpt.models.cvar.fit import fit
from erpt.workflow.local import prepare
from tests.models.cvar.systems import rows, values
from tests.shared_data import shared

TRACE = [81.21, 47.07, 27.04, 12.97, 5.65]
PASSTHROUGH = [-1.6, 0.32, -0.74]


def job(name):
    return prepare(f"cvar/{name}", data=str(shared("snapshot")))


def test_awm_is_near_the_reference_values():
    """The next test explains the gap."""
    found = job("awm/EA").fit()
    assert_allclose(values(found, "trace"), TRACE, atol=0.6)
    assert_allclose(values(found, "passthrough"), PASSTHROUGH, rtol=0.2)
    assert rows(found, "passthrough").shock.tolist() == ["nominal", "financial", "real"]
    assert not values(found, "identified").any()


def test_awm_equals_them_if_seasonal_adjustment_sees_the_years_after_the_sample():
    awm = job("awm/EA")
    series = pd.read_csv(shared("snapshot/awm.csv")).query("series == 'awm_hex'")
    logs = 100 * np.log(series.set_index("period").value)
    adjusted = logs - STL(logs.to_numpy(), period=4, seasonal=9).fit().seasonal
    sample = awm.sample.assign(awm_hex=adjusted["1990-Q1":"2012-Q4"].to_numpy())
    found = fit(sample, awm.spec, awm.seed)
    assert_allclose(values(found, "trace"), TRACE, atol=0.005)
    assert_allclose(values(found, "passthrough"), PASSTHROUGH, rtol=0.02)


def test_an_outlier_in_the_excluded_window_changes_no_estimate(tmp_path):
    for name in ("gdp", "hicp", "hicp_core", "neer", "reer", "short_rate", "overnight_rate"):
        table = pd.read_csv(shared(f"snapshot/{name}.csv"))
        table.loc[table.period.isin(["2020-Q2", "2020-05", "2021-06"]), "value"] *= 0.7
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    clean, planted = job("latest/FR").fit(), prepare("cvar/latest/FR", data=str(tmp_path)).fit()
    assert clean.inconclusive is None
    pd.testing.assert_frame_equal(clean.estimates, planted.estimates, rtol=1e-9)


@pytest.mark.parametrize(("geo", "expected"), [("DE", 0.53), ("CZ", 0.69)])
def test_import_prices_are_near_the_reference_values(geo, expected):
    found = job(f"imports/{geo}").fit()
    assert values(found, "passthrough") == pytest.approx(expected, abs=0.03)
    assert (values(found, "identified"), values(found, "rank_assumed"), found.flag) == (1, 1, "")


def test_irelands_negative_ratio_is_neither_identified_nor_to_be_quoted():
    found = job("country/IE").fit()
    assert values(found, "passthrough") < -1
    assert values(found, "identified") == 0
    assert "moves away from equilibrium" in found.flag


def test_with_oil_import_prices_follow_the_rate_and_not_a_rotated_one():
    def finds_an_effect(prepared, sample):
        found = fit(sample, prepared.spec.model_copy(update={"replications": 599}), prepared.seed)
        return not found.flag and (rows(found, "passthrough").lower > 0).any()

    placebos = []
    for geo in ("EA", "DE", "IT"):
        prepared = job(f"imports_oil/{geo}")
        assert finds_an_effect(prepared, prepared.sample)
        moves = np.diff(prepared.sample.fx)
        rates = (np.r_[0, np.roll(moves, shift).cumsum()] for shift in range(10, 74, 6))
        placebos += [finds_an_effect(prepared, prepared.sample.assign(fx=fx)) for fx in rates]
    assert np.mean(placebos) <= 0.10
