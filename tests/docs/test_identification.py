"""Each example of docs/identification.md does what its text says."""

import numpy as np
import pandas as pd
import pytest
import yaml

from erpt.workflow.local import prepare
from tests.docs.test_manual import blocks
from tests.models.svar.economy import bands_of, select, values
from tests.shared_data import ROOT

EXAMPLES = {
    next(iter(settings["specs"]["svarx"])): settings
    for settings in map(yaml.safe_load, blocks(ROOT / "docs/identification.md", "yaml"))
}


def run(name):
    return prepare(f"svarx/{name}/EA", data="demo", effort=0.04, **EXAMPLES[name]).fit()


def test_bounds():
    result = run("bounded")
    assert bands_of(result, "fevd", shock="exchange_rate", variable="fx", horizon=0)[1] > 0.5
    gdp, hicp, *_ = values(result, "irf_level_target", shock="monetary", horizon=3)
    assert 0 < hicp / gdp < 1


def test_narratives():
    result = run("purchases")
    shock = result.shocks["monetary"]
    assert (shock.draws[:, shock.periods.index("2015-Q1")] < 0).all()
    assert result.diagnostics.weight_ess > 200


def test_an_instrument(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rate = prepare("svarx/baseline/EA", data="demo").sample["rate"]
    surprise = rate.diff()["2002":] + np.random.default_rng(0).normal(0, 0.05, len(rate["2002":]))
    dates = surprise.index.strftime("%Y-Q%q")
    pd.DataFrame({"date": dates, "surprise": surprise}).to_csv("surprise.csv", index=False)
    result = run("instrumented")
    assert values(result, "first_stage_f", variable="rate") > 10
    assert values(result, "first_stage_periods") == len(surprise)
    assert select(result, "observed").period.min() < "2000"
    assert values(result, "irf", variable="rate", horizon=0) == 0.25


def test_the_pandemic():
    result = run("scaled")
    assert bands_of(result, "volatility_scale", period="2020-Q2")[1] > 2
    assert len(select(result, "shock", period="2020-Q2")) == 5


def test_size_level_and_prior():
    result = run("ten_percent")
    assert values(result, "irf", variable="fx", horizon=0) == pytest.approx(-10)
    assert values(result, "confidence_level") == 0.9
    assert "constant" not in result.draws["regressors"]
    assert set(select(result, "irf_exogenous_level").shock) == {"oil"}
