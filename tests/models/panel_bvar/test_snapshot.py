"""Real data. The reference values come from a separate plain sampler with the same priors."""

import numpy as np
import pandas as pd
import pytest

from erpt.workflow.local import prepare
from erpt.workflow.plan import load_plan
from tests import stages
from tests.models.panel_bvar.panels import rows
from tests.shared_data import shared

REFERENCE = {
    ("CEE", "ppi"): (0.23, 0.33, 0.28),
    ("CEE", "hicp"): (0.02, 0.18, 0.22),
    ("HU", "ppi"): (0.40, 0.54, 0.38),
    ("HU", "hicp"): (0.04, 0.33, 0.37),
    ("PL", "ppi"): (0.19, 0.30, 0.23),
    ("PL", "hicp"): (0.00, 0.12, 0.14),
}


def job(name, **changes):
    specs = {"panel_bvar": {name: changes}}
    return prepare(f"panel_bvar/{name}/CEE", data=str(shared("snapshot")), specs=specs)


def runs(result, geo, price):
    names = [f"passthrough_{run}" for run in ("short", "medium", "long")]
    return [rows(result, name, geo, price).estimate.item() for name in names]


def test_the_baseline_is_near_the_reference_and_has_converged():
    baseline = job("baseline")
    assert any("ppi (PL) stands in for ppi_total" in note for note in baseline.notes)
    result = baseline.fit()
    for (geo, price), expected in REFERENCE.items():
        np.testing.assert_allclose(runs(result, geo, price), expected, atol=0.02)
    assert result.diagnostics.rhat < 1.01
    assert min(result.diagnostics.ess_bulk, result.diagnostics.ess_tail) > 1000


def test_with_import_prices_passthrough_falls_along_the_pricing_chain():
    seven = job("import_prices", draws=1000)
    assert seven.sample.shape[1] == 3 * 7
    assert list(seven.sample)[2:5] == ["CZ.fx", "CZ.import_price", "CZ.ppi"]
    assert seven.sample["HU.import_price"].count() < seven.sample["CZ.import_price"].count()
    result = seven.fit()
    imports, ppi, hicp = (runs(result, "CEE", p)[0] for p in ("import_price", "ppi", "hicp"))
    assert 1 > imports > ppi > hicp > 0


@pytest.mark.parametrize(
    ("name", "span", "variables"),
    [
        ("since_2008", ("2008-01", "2014-06"), 6),
        ("no_rate", ("2001-01", "2014-06"), 5),
        ("latest", ("2001-01", "2019-06"), 6),
    ],
)
def test_the_variants_run_on_their_samples(name, span, variables):
    variant = job(name, draws=400)
    assert tuple(map(str, variant.sample.index[[0, -1]])) == span
    assert variant.sample.shape[1] == 4 * variables
    assert runs(variant.fit(), "CEE", "ppi")[0] > 0.1


def test_openness_is_near_the_papers_table_2(tmp_path):
    """The World Bank's annual shares, with a decade of revisions, stand for each quarter."""
    annual = pd.read_csv(shared("oracles/openness_annual.csv"))
    annual["series"] = annual.series.str.replace("s_to_gdp", "_share")
    data = tmp_path / "data"
    data.mkdir()
    for name in ("oil", "industrial_production", "fx_eur", "ppi", "hicp", "short_rate"):
        (data / f"{name}.csv").write_bytes(shared(f"snapshot/{name}.csv").read_bytes())
    quarters = [annual.assign(period=annual.period.astype(str) + f"-Q{q}") for q in range(1, 5)]
    pd.concat(quarters).to_csv(data / "shares.csv", index=False)
    run = {"data": str(data), "results": str(tmp_path / "out"), "effort": 0.05}
    stages.estimate(load_plan({**run, "models": ["panel_bvar/baseline", "panel_bvar/since_2008"]}))
    table = pd.read_parquet(tmp_path / "out/estimates.parquet")
    means = table.query("quantity == 'observed_mean' and variable == 'openness'").estimate
    np.testing.assert_allclose(means[:4], [76.6, 111.6, 131.7, 69.9], rtol=0.2)
    np.testing.assert_allclose(means[4:], [75.3, 135.8, 162.3, 85.3], rtol=0.05)
