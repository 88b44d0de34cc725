import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.stats import beta

from erpt.models.svar.design import build_design
from erpt.models.svar.fit import fit
from erpt.models.svar.prior import minnesota
from erpt.models.svar.spec import SvarSpec
from erpt.models.svar.volatility import scale_paths
from tests.models.svar.economy import IMPACT, LAGS, NAMES, bands_of, specification, values
from tests.shared_data import shared

RECURSIVE = {"tables": {}, "recursive": NAMES, "prices": ["hicp"]}


def with_pandemic(periods, scales):
    """The errors are `scales` times their usual size from 2020-Q1, 12 quarters before the end."""
    shocks = np.random.default_rng(0).normal(size=(periods, 3))
    shocks[-12:] *= np.reshape(scales, (12, 1))
    data = np.zeros((periods, 3))
    for t in range(2, periods):
        data[t] = LAGS @ data[t - 2 : t][::-1].ravel() + IMPACT @ shocks[t]
    return pd.DataFrame(data, pd.period_range(end="2022Q4", periods=periods, freq="Q"), NAMES)


def test_the_scales_follow_their_marginal_posterior_in_closed_form():
    sample = with_pandemic(50, 1 + 14 * 0.6 ** np.arange(12))
    spec = specification(**RECURSIVE, volatility={"periods": ["2020-Q1"]}, draws=16_000, horizon=1)
    scale, decay = np.meshgrid(np.geomspace(2, 200, 120), np.linspace(0.005, 0.995, 100))
    paths = np.ones((*scale.shape, 48))
    paths[..., -12:] = 1 + (scale[..., None] - 1) * decay[..., None] ** np.arange(12)
    design = build_design(sample, spec)
    data = np.hstack([design.regressors, design.observed]) / paths[..., None]
    logs = np.log(np.abs(np.linalg.qr(data, mode="r").diagonal(axis1=-2, axis2=-1)))
    # Under a flat prior: the product of the scales^-n, |X'X|^-n/2 and |S|^-(T - k)/2.
    density = -3 * (np.log(paths).sum(-1) + logs[..., :7].sum(-1)) - 41 * logs[..., 7:].sum(-1)
    weights = np.exp(density - density.max()) / scale * beta.pdf(decay, 3.0357, 1.5089)
    result = fit(sample, spec, seed=0)
    for grid, found in [
        (scale, bands_of(result, "volatility_scale", period="2020-Q1")),
        (decay, bands_of(result, "volatility_decay")),
    ]:
        exact = np.quantile(grid, [0.5, 0.16, 0.84], weights=weights, method="inverted_cdf")
        assert_allclose(found.ravel(), exact, rtol=0.08)


def test_scales_recover_what_the_pandemic_would_spoil():
    sample = with_pandemic(300, np.append([20, 80], 1 + 29 * 0.5 ** np.arange(10)))
    volatility = {"periods": ["2020-Q1", "2020-Q2", "2020-Q3"]}
    scaled = fit(sample, specification(**RECURSIVE, volatility=volatility), seed=0)
    plain = fit(sample, specification(**RECURSIVE), seed=0)
    truth = np.linalg.cholesky(IMPACT @ IMPACT.T)
    expected = np.array([truth, LAGS[:, :3] @ truth]).ravel()
    assert_allclose(values(scaled, "irf")[:18], expected, atol=0.25)
    assert np.abs(values(plain, "irf")[:18] - expected).max() > 2
    assert "Outliers" in plain.notes[0]
    assert not scaled.notes
    assert_allclose(
        values(scaled, "decomposition_mean").reshape(298, 3, -1).sum(axis=2), sample[2:]
    )


def test_a_dummy_may_fall_on_a_scaled_period():
    sample = with_pandemic(100, np.append([20, 30], np.ones(10)))
    sample["lockdown"] = 1.0 * (sample.index == "2020Q1")
    settings = {"volatility": {"periods": ["2020-Q1", "2020-Q2"]}, "exogenous": {"lockdown": [0]}}
    result = fit(sample, specification(**RECURSIVE, **settings), seed=0)
    truth = np.linalg.cholesky(IMPACT @ IMPACT.T)
    assert_allclose(values(result, "irf", horizon=0), truth.ravel(), atol=0.4)


@pytest.fixture
def lenza_primiceri():
    sample = pd.read_csv(shared("oracles/lenza_primiceri.csv"), index_col="period")[:"2020-05"]
    sample = (100 * np.log(sample)).assign(unemployment=sample.unemployment)
    spec = SvarSpec(
        shocks=list(sample),
        recursive=list(sample),
        lags=13,
        differenced=[],
        prior={"tightness": 1, "degrees": 9, "scale": 1},
        volatility={"periods": ["2020-03", "2020-04", "2020-05"]},
        draws=400,
        chains=2,
        horizon=1,
    )
    return sample, spec


MODES = np.array([16.8, 68.6, 20.6])


def test_the_scaled_regression_has_lenza_and_primiceris_modes_under_their_prior(lenza_primiceri):
    design = build_design(*lenza_primiceri)
    prior = minnesota(design, lenza_primiceri[1])

    def cost(logs):
        tightness, *scales = np.exp(logs)
        paths = scale_paths(design, np.array([*scales, 0.8]))
        data = np.hstack(prior.stacked(design.divided_by(paths), 1 / tightness))
        data = np.vstack([data, np.hstack([np.zeros((7, 92)), np.sqrt(prior.scale)])])
        roots = np.log(np.abs(np.linalg.qr(data, mode="r").diagonal()))
        misfit = 7 * (roots[:92].sum() + 91 * logs[0] + logs[1:].sum())
        misfit += (len(paths) + 9) * roots[92:].sum()
        # Pareto priors of the scales, and a gamma with mode 0.2 and deviation 0.4 for tightness.
        return misfit + 2 * logs[1:].sum() - 0.6404 * logs[0] + tightness / 0.3123

    found = minimize(cost, np.log([0.2, 10, 10, 10]), tol=1e-2, options={"eps": 1e-5})
    assert_allclose(np.exp(found.x[1:]), MODES, rtol=0.03)


@pytest.mark.full_calibration
def test_our_bands_hold_lenza_and_primiceris_modes(lenza_primiceri):
    sample, spec = lenza_primiceri
    prior = spec.prior.model_copy(update={"tightness": 0.2})
    result = fit(sample, spec.model_copy(update={"prior": prior, "draws": 4000}), seed=0)
    _, lower, upper = bands_of(result, "volatility_scale")
    assert ((lower < MODES) & (upper > MODES)).all()
