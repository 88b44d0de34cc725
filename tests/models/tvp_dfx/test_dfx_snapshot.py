"""The shipped specifications on real data, against an independent sampler's results."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from erpt.areas import EURO_SINCE
from erpt.models.tvp_dfx.panel import prepare_panel, variance_prior
from erpt.workflow.local import prepare
from erpt.workflow.plan import load_plan
from tests.models.tvp_dfx.economy import rows, value
from tests.shared_data import shared

LARGEST = ["DE", "FR", "IT", "ES"]
# Mean headline sensitivity to 2009, and from 2010.
REFERENCE = {
    "baseline": [[-0.024, -0.029, -0.038, -0.073], [-0.069, -0.088, -0.148, -0.193]],
    "shock_uncertainty": [[-0.012, -0.014, -0.019, -0.039], [-0.041, -0.056, -0.094, -0.125]],
}


WINDOWS = ("before", "since")
FOUNDERS = ["AT", "BE", "DE", "ES", "FI", "FR", "IE", "IT", "LU", "NL", "PT"]
HEADLINE = "tvp_dfx/baseline/hicp"


@cache
def job(name):
    """Those on the headline job's sample and shock take them from it."""
    data = str(shared("snapshot"))
    if name == HEADLINE:
        return prepare(name, data=data)
    if name.endswith("/hicp") and "latest" not in name:
        own = load_plan({"data": data}, {"models": [name]}).jobs[name]
        return replace(job(HEADLINE), spec=own.spec, seed=own.seed, module=own.engine.fit_module)
    return prepare(name, data=data, specs={"svarx": {"baseline": {"placebos": 0, "draws": 4000}}})


@cache
def result(name):
    return job(name).fit()


def means(fit, quantity="sensitivity"):
    return np.array([[value(fit, f"{quantity}_{w}", geo) for geo in LARGEST] for w in WINDOWS])


def short(sample, **settings):
    spec = job(HEADLINE).spec.model_copy(update={"sweeps": 8_000, "placebo": False, **settings})
    return replace(job(HEADLINE), sample=sample, spec=spec).fit()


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


def test_least_squares_on_the_median_shock_is_near_the_reference():
    """The reference has no lag of inflation. Without it, these data give its figures."""
    expected = [[-0.22, -0.18, -0.14, -0.22], [-0.19, -0.16, -0.19, -0.31]]
    sample, shock = job(HEADLINE).sample[LARGEST], job(HEADLINE).shock.median
    late = sample.index.year >= 2010
    without_lag = [np.polyfit(shock[w], sample[w], 1)[0] for w in (~late, late)]
    np.testing.assert_allclose(without_lag, expected, atol=0.015)
    np.testing.assert_allclose(means(result(HEADLINE), "least_squares"), expected, atol=0.05)


def test_the_factor_model_agrees_with_least_squares_only_without_trends():
    def inside(spec, window):
        fit = result(f"tvp_dfx/{spec}/hicp")
        ours, plain = (
            rows(fit, f"{quantity}_{window}").set_index("geo").loc[LARGEST]
            for quantity in ("sensitivity", "least_squares")
        )
        return ours["estimate"].between(plain["lower"], plain["upper"])

    assert not inside("baseline", "before").any()
    assert all(inside("detrended", window).all() for window in WINDOWS)


def test_without_linear_trends_the_median_shock_gives_the_reference():
    expected = [[-0.13, -0.16, -0.10, -0.20], [-0.13, -0.14, -0.15, -0.24]]
    found = means(short(job(HEADLINE).sample, trend_years=200))
    np.testing.assert_allclose(found, expected, atol=0.025)


def test_without_the_late_joiners_the_papers_model_gives_the_reference():
    expected = [[-0.14, -0.17, -0.11, -0.22], [-0.12, -0.15, -0.18, -0.27]]
    np.testing.assert_allclose(means(short(job(HEADLINE).sample[FOUNDERS])), expected, atol=0.025)


def test_the_rise_is_in_the_papers_model_alone():
    def rises(name):
        return (rows(result(name), "sensitivity_change")["upper"] < 0).mean()

    assert rises(HEADLINE) > 0.5
    assert rises("tvp_dfx/detrended/hicp") < 0.2
    assert rises("tvp_univariate/baseline/hicp") < 0.2
    assert_converged(result("tvp_dfx/detrended/hicp"))


def test_the_median_shock_doubles_the_univariate_effect():
    median, pooled = (
        means(result(f"tvp_univariate/{spec}/hicp")).mean()
        for spec in ("baseline", "shock_uncertainty")
    )
    assert median / pooled == pytest.approx(2, abs=0.3)


def test_the_signs_alone_give_a_passthrough_whose_band_excludes_zero():
    found = rows(result(HEADLINE), "passthrough_cumulated_placebo").query("horizon == 4")
    assert len(found) == 18
    assert (found["lower"] > 0).mean() > 0.5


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
    # The factor has no trend, and the countries' median has.
    assert np.corrcoef(factor["estimate"], sample.median(axis=1))[0, 1] > 0.7
    assert_converged(fit)
