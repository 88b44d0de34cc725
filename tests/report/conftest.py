"""One small run on the simulated economy, with every model and with awkward names."""

from pathlib import Path

import pytest

from erpt.report import slices as report_slices
from erpt.report.load import read_results
from erpt.workflow.plan import load_plan
from tests import stages
from tests.report.names import AWKWARD

OWN_SVAR = {
    "title": AWKWARD,
    "units": ["PL"],
    "sample": {
        "frequency": "M",
        "variables": {"output": {"series": "industrial_production"}, "cost": {"series": "ppi"}},
    },
    "shocks": ["boom", "squeeze"],
    "recursive": ["output", "cost"],
}
FEW = {"sample": {"areas": ["DE", "ES", "FR", "IT"]}}
SCENARIO = {"PL": [7.0], "FR": [-4.0]}
MODELS = [
    "regression/baseline/hicp",
    "regression/baseline/import_deflator",
    "svarx/latest",
    "tvp_svar/baseline",
    "tvp_dfx/baseline/hicp",
    "tvp_univariate/baseline/hicp",
    "pricing_chain/baseline/EA",
    "pricing_chain/baseline/DE",
    "shock_dependent/baseline/EA",
    "cvar/awm",
    "cvar/country/DE",
    "cvar/country/PL",
    "panel_bvar/baseline",
    "svar",
]


@pytest.fixture(scope="session")
def plan(tmp_path_factory):
    specs = {
        "svar": {"mine": OWN_SVAR},
        "cvar": {"awm": {"restrictions": {"exogenous": ["a[2,1] = 0", "a[2,2] = 0"]}}},
        "tvp_dfx": {"baseline": FEW},
        "svarx": {"baseline": {"title": AWKWARD}},
    }
    folder = str(tmp_path_factory.mktemp("results"))
    run = {"data": "demo", "effort": 0.02, "results": folder, "scenario": SCENARIO}
    return load_plan({**run, "models": MODELS, "specs": specs})


@pytest.fixture(scope="session")
def estimated(plan):
    stages.estimate(plan)
    return read_results(plan.results, report_slices.figures(plan)["context"])


@pytest.fixture(scope="session")
def folder(plan, estimated):
    stages.report(plan)
    return Path(plan.results)
