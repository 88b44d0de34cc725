"""Real data. The reference values come from a separate plain sampler with the same priors."""

import numpy as np
import pytest

from erpt.workflow.local import prepare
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
    result = job("baseline").fit()
    for (geo, price), expected in REFERENCE.items():
        np.testing.assert_allclose(runs(result, geo, price), expected, atol=0.02)
    assert result.diagnostics.rhat < 1.01
    assert min(result.diagnostics.ess_bulk, result.diagnostics.ess_tail) > 1000


def test_with_import_prices_passthrough_falls_along_the_pricing_chain():
    seven = job("baseline", sample={"areas": ["CZ", "HU", "PL"]}, draws=1000)
    assert seven.sample.shape[1] == 3 * 7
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
