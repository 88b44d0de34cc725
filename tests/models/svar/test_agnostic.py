"""The shipped shock without a sign on prices: it finds a known pass-through, and none in noise."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from erpt.sources.demo import PRICES
from erpt.workflow.local import prepare
from erpt.workflow.plan import load_plan
from tests.models.svar.economy import select


@cache
def demo(job):
    prepared = prepare(job, data="demo", effort=0.04)
    return replace(prepared, spec=prepared.spec.model_copy(update={"placebos": 0, "horizon": 4}))


def on_noise(job, seed):
    noise = np.random.default_rng(seed).normal(size=len(job.sample)) * job.sample.fx.std()
    return replace(job, sample=job.sample.assign(fx=noise + 0 * job.sample.fx), seed=seed).fit()


def first_year(result, quantity, price):
    rows = select(result, quantity, variable=price, shock="exchange_rate", horizon=4)
    return rows[["estimate", "lower", "upper"]].to_numpy()[0]


@pytest.mark.parametrize("price", ["import_deflator", "hicp"])
def test_it_recovers_the_demos_passthrough_and_noise_fails_the_same_test(price):
    def recovers(result):
        estimate, lower, _ = first_year(result, "passthrough_held", price)
        return lower > 0 and estimate == pytest.approx(PRICES[price].passthrough, rel=0.25)

    job = demo("svarx/agnostic_latest/PL")
    assert recovers(job.fit())
    assert not any(recovers(on_noise(job, seed)) for seed in range(4))


def test_on_noise_it_finds_nothing_where_the_papers_signs_find_something():
    agnostic, signed = (
        np.array([first_year(on_noise(demo(job), s), "passthrough_impact", "hicp") for s in seeds])
        for job, seeds in [("svarx/agnostic/EA", range(12)), ("svarx/baseline/EA", range(4))]
    )
    medians, lower, upper = agnostic.T
    assert np.mean((lower < 0) & (upper > 0)) >= 0.68
    assert abs(medians.mean()) < 2.5 * medians.std(ddof=1) / np.sqrt(12)
    assert signed[:, 0].min() > abs(medians.mean())
    assert signed[:, 0].mean() > 2 * medians.std()


def test_a_users_further_table_for_the_five_shocks_does_not_reach_it():
    table = {"horizons": "long_run", "table": {"gdp": "+ . . . ."}}
    specs = {"svarx": {"baseline": {"restrictions": {"for_good": table}}}}
    jobs = load_plan({"data": "demo", "models": ["svarx"], "specs": specs}).jobs
    assert list(jobs["svarx/agnostic/EA"].spec.restrictions) == ["direction"]
    assert "for_good" in jobs["svarx/latest/EA"].spec.restrictions
