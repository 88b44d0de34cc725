"""The worked examples of the method pages run, and give what the pages promise."""

import re
from dataclasses import replace

import numpy as np
import yaml

from erpt.sources.demo import PRICES
from erpt.workflow.local import prepare
from tests.shared_data import ROOT


def example(page, job):
    blocks = re.findall(r"```yaml\n(.*?)```", (ROOT / f"docs/methods/{page}.md").read_text(), re.S)
    [settings] = [yaml.safe_load(text) for text in blocks if f" {job.split('/')[1]}:" in text]
    return prepare(job, data="demo", effort=0.04, **settings)


def test_a_cointegrated_var_with_exogenous_variables():
    rows = example("cvar", "cvar/small_country/CZ").fit().estimates
    assert set(rows.query("quantity == 'alpha'").variable) == {"import_deflator", "fx"}
    assert "foreign_prices" in set(rows.query("quantity == 'beta'").variable)
    found = rows.query("quantity == 'passthrough'").iloc[0]
    assert 0 < found.lower < PRICES["import_deflator"].passthrough < found.upper


def test_a_cointegrated_var_with_a_named_shock():
    rows = example("cvar", "cvar/one_shock/EA").fit().estimates
    assert rows.query("quantity == 'passthrough'").shock.tolist() == ["boom"]


def test_a_panel_whose_currencies_do_not_move_oil():
    result = example("panel_bvar", "panel_bvar/visegrad/V3").fit()
    rows = result.estimates
    assert "oil" not in set(rows.query("quantity == 'irf_by_shock'").variable)
    assert set(rows.query("quantity == 'irf_exogenous'").shock) == {"oil"}
    assert rows.query("quantity == 'confidence_level'").estimate.item() == 0.9
    assert not any("shocks move it" in note for note in result.notes)


def test_a_scenario_that_a_monetary_shock_drives():
    job = example("svar-passthrough", "shock_dependent/latest/EA")
    job = replace(job, spec=job.spec.model_copy(update={"placebos": 0}))
    rows = job.fit().estimates.query("shock == 'monetary'")
    assert rows.query("quantity == 'scenario_path'").estimate.tolist() == [10, 10, *[8] * 6]
    assert np.isfinite(rows.query("quantity == 'scenario_inflation'").upper).sum() == 2 * 8
