"""Real data: the results of independent flat-prior samplers, and a published oracle."""

import json
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from erpt.models.svar.dynamics import responses
from erpt.models.svar.spec import SvarSpec
from erpt.workflow.local import prepare
from tests.models.svar.economy import posterior_of, select
from tests.shared_data import shared


@cache
def fitted(job, effort=1.0):
    return prepare(job, data=str(shared("snapshot")), effort=effort).fit()


def estimate(result, quantity, **labels):
    return select(result, quantity, **labels).estimate.item()


@pytest.mark.parametrize(
    ("spec", "effort", "shares"),
    [
        ("baseline", 1.0, [0.18, 0.25, 0.18, 0.22, 0.17]),
        ("signs_4", 0.2, [0.17, 0.24, 0.18, 0.27, 0.14]),
    ],
)
def test_svarx_shares_of_the_exchange_rates_variance(spec, effort, shares):
    rows = select(fitted(f"svarx/{spec}/EA", effort), "fevd", variable="fx", horizon=19)
    assert_allclose(rows.estimate, shares, atol=0.015)


def test_svarx_exchange_rate_shock():
    result, labels = fitted("svarx/baseline/EA", 1.0), {"shock": "exchange_rate", "horizon": 0}
    assert estimate(result, "irf", variable="fx", **labels) == pytest.approx(1.67, rel=0.05)
    assert estimate(result, "irf", variable="hicp", **labels) == pytest.approx(-0.107, rel=0.05)
    assert estimate(result, "passthrough", **labels) == pytest.approx(0.065, rel=0.06)
    mean = select(result, "decomposition_mean", variable="fx")
    sizes = mean.pivot(index="period", columns="shock", values="estimate").abs()
    shares = sizes.exchange_rate / sizes.sum(axis=1)
    assert sizes.exchange_rate.sum() / sizes.sum().sum() == pytest.approx(0.19, abs=0.02)
    assert (shares.iloc[-24:] > 0.5).sum() <= 1


def test_pricing_chain_after_a_year():
    rows = select(fitted("pricing_chain/baseline/EA"), "passthrough_impact", horizon=3)
    assert rows.variable.tolist() == ["import_deflator", "ppi", "hicp"]
    assert_allclose(rows.estimate, [0.40, 0.39, 0.15], atol=0.02)


@pytest.mark.parametrize(
    ("geo", "price", "ratios", "tolerance"),
    [
        ("EA", "hicp", [-0.10, 0.07, 0.10], 0.015),
        ("EA", "import_deflator", [0.02, 0.50, 0.49], 0.04),
        ("DE", "hicp", [-0.15, 0.16, 0.20], 0.02),
    ],
)
def test_shock_dependent_ratios_after_a_year(geo, price, ratios, tolerance):
    rows = select(
        fitted(f"shock_dependent/baseline/{geo}"), "passthrough", variable=price, horizon=4
    )
    found = rows.set_index("shock").estimate[["demand", "exchange_rate", "monetary"]]
    assert_allclose(found, ratios, atol=tolerance)


def test_the_foreign_block_never_responds_to_domestic_demand_or_supply():
    job = prepare("shock_dependent/baseline/DE", data=str(shared("snapshot")), effort=0.04)
    posterior = posterior_of(job.sample, job.spec)
    paths = np.array([*responses(posterior.lags, posterior.impact, 40)])
    foreign = paths[:, posterior.design.variables.index("foreign_prices")]
    moved = [shock for j, shock in enumerate(posterior.shocks) if foreign[:, j].any()]
    assert moved == ["global_demand", "global_supply", "exchange_rate", "monetary"]


@pytest.mark.parametrize(
    "job",
    ["pricing_chain/baseline/EA", "shock_dependent/baseline/EA", "shock_dependent/baseline/DE"],
)
def test_baselines_converge(job):
    diagnostics = fitted(job).diagnostics
    assert diagnostics.rhat < 1.05
    assert min(diagnostics.ess_bulk, diagnostics.ess_tail, diagnostics.weight_ess) > 400


@pytest.mark.parametrize(("weighting", "key"), [("arw2018", "arw_weights"), ("none", "unweighted")])
def test_the_optimism_shock_of_arias_rubio_ramirez_and_waggoner(weighting, key):
    expected = json.loads(shared("oracles/optimism_expected.json").read_text())
    sample = pd.read_csv(shared("oracles/optimism.csv"), index_col="date")
    spec = SvarSpec(
        shocks=["optimism"],
        restrictions={"impact": {"table": {"productivity": "0", "stock_prices": "+"}}},
        lags=4,
        weighting=weighting,
        # Their flat conjugate prior leaves the covariance T degrees of freedom, not T - k.
        prior={"tightness": 1e6, "degrees": 21},
        draws=60_000,
    )
    posterior = posterior_of(sample, spec)
    paths = responses(posterior.lags, posterior.impact, 40)
    chosen = [path[:, 0] for horizon, path in enumerate(paths) if horizon in expected["horizons"]]
    found = np.quantile(chosen, expected["probs"], axis=-1).transpose(2, 1, 0)
    oracle = np.array([expected[key]["irf_shock1"][name] for name in sample.columns])
    assert_allclose(found[1, 0], oracle[1, 0], atol=0.05)
    widths = np.ptp(oracle, axis=2, keepdims=True)
    assert np.all(np.abs(found - oracle) <= 0.02 * widths + 1e-9)
    share = posterior.weight_ess / posterior.accepted
    assert share == pytest.approx(expected[key]["ess"] / expected[key]["draws"], abs=0.01)
