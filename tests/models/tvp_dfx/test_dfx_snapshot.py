"""The shipped specifications on real data, against an independent sampler's results."""

from functools import cache

import numpy as np
import pytest

from erpt.areas import EURO_SINCE
from erpt.models.tvp_dfx.panel import prepare_panel, variance_prior
from erpt.workflow.local import prepare
from tests.models.tvp_dfx.economy import rows, value
from tests.shared_data import shared

LARGEST = ["DE", "FR", "IT", "ES"]
# Mean headline sensitivity to 2009, and from 2010.
REFERENCE = {
    "baseline": [[-0.024, -0.029, -0.038, -0.073], [-0.069, -0.088, -0.148, -0.193]],
    "shock_uncertainty": [[-0.012, -0.014, -0.019, -0.039], [-0.041, -0.056, -0.094, -0.125]],
}


@cache
def job(name):
    return prepare(name, data=str(shared("snapshot")))


@cache
def result(name):
    return job(name).fit()


def assert_converged(fit):
    assert fit.diagnostics.rhat < 1.05
    assert min(fit.diagnostics.ess_bulk, fit.diagnostics.ess_tail) > 400


@pytest.mark.parametrize("spec", REFERENCE)
def test_headline_is_near_the_reference(spec):
    fit = result(f"tvp_dfx/{spec}/hicp")
    found = rows(fit, "sensitivity")
    means = found.groupby([found["period"] >= "2010", "geo"])["estimate"].mean().unstack()
    # The reference has its own draws of the shock, from a flat prior.
    np.testing.assert_allclose(means[LARGEST], REFERENCE[spec], rtol=0.2, atol=0.003)
    assert_converged(fit)


def test_the_prior_has_about_23_degrees_of_freedom():
    headline = job("tvp_dfx/baseline/hicp")
    panel = prepare_panel(headline.sample, headline.shock, headline.spec)
    assert panel.inflation.shape == (91, 18)
    assert variance_prior(panel.inflation, headline.spec).drift_degrees == pytest.approx(23, abs=1)


def test_core_is_near_zero():
    fit = result("tvp_dfx/baseline/hicp_core")
    assert max(abs(value(fit, "sensitivity_mean", geo)) for geo in LARGEST) < 0.03
    assert_converged(fit)


def test_latest_has_todays_members_and_a_factor_that_is_inflation():
    name = "tvp_dfx/latest/hicp"
    fit, sample = result(name), job(name).sample.dropna(how="all")
    assert set(rows(fit, "passthrough_recent")["geo"]) == set(EURO_SINCE)
    factor = rows(fit, "factor")
    assert not factor["period"].between("2020-Q1", "2021-Q2").any()
    # As close as the reference's factor is to inflation on the paper's sample.
    assert np.corrcoef(factor["estimate"], sample.median(axis=1))[0, 1] > 0.7
    assert_converged(fit)
