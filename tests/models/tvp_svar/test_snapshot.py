import numpy as np
import pytest

from erpt.models.svar.fit import fit as fit_constant
from erpt.workflow.local import prepare
from tests.shared_data import shared


def snapshot_job(**settings):
    return prepare("tvp_svar/baseline/EA", data=str(shared("snapshot")), **settings)


def test_the_exchange_rate_shock_is_close_to_the_constant_svars():
    job = snapshot_job(effort=0.05)
    drifting = job.fit().shocks["exchange_rate"]
    constant = fit_constant(job.sample, job.spec.without_drift(), 0).shocks["exchange_rate"]
    assert drifting.periods == constant.periods
    assert np.corrcoef(drifting.median, constant.median)[0, 1] > 0.9


@pytest.mark.full_calibration
def test_the_baseline_converges():
    diagnostics = snapshot_job().fit().diagnostics
    assert diagnostics.rhat < 1.05
    assert min(diagnostics.ess_bulk, diagnostics.ess_tail) > 400
