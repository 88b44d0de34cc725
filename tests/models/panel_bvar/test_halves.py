import numpy as np
import pytest
from scipy.signal import lfilter

from erpt.models.panel_bvar.fit import fit
from erpt.models.panel_bvar.halves import split_pvalues
from tests.models.panel_bvar.panels import changed, rows, simulate


def test_the_test_keeps_its_size_on_autocorrelated_ratios_and_finds_a_drift():
    normals = lfilter([1], [1, -0.6], np.random.default_rng(0).standard_normal((2, 600, 2000)))
    assert (split_pvalues(normals[0] / normals[1], 4) < 0.05).mean() == pytest.approx(
        0.05, abs=0.025
    )
    drifting = normals[0] + np.tile(np.linspace(1, 0, 500), 4)
    assert (split_pvalues(drifting, 4) < 0.05).mean() > 0.95


def test_early_and_late_draws_lie_around_each_runs_estimate():
    result = fit(simulate([300, 300])[0], changed(draws=2000), 0)
    runs = [
        rows(result, f"passthrough_{run}").estimate.item() for run in ("short", "medium", "long")
    ]
    first, last = (rows(result, f"split_{part}") for part in ("first", "last"))
    assert first.horizon.tolist() == [2, 23, 59]
    np.testing.assert_allclose([first.estimate, last.estimate], [runs, runs], atol=0.015)
    assert (first.estimate.to_numpy() != last.estimate.to_numpy()).all()
