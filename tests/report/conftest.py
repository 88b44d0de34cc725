"""One small run on the simulated economy, with every model and with awkward names."""

from pathlib import Path

import pytest

from erpt.report import slices as report_slices
from erpt.report.draw.stage import write_figures
from erpt.report.results import read_results
from erpt.report.stage import write_report
from erpt.workflow import slices
from erpt.workflow.estimate import run_job
from erpt.workflow.merge import merge
from erpt.workflow.plan import load_plan
from erpt.workflow.samples import write_samples
from erpt.workflow.series import write_series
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
MODELS = [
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
    return load_plan(
        {"data": "demo", "effort": 0.02, "results": folder, "models": MODELS, "specs": specs}
    )


@pytest.fixture(scope="session")
def estimated(plan):
    """The stages in one process, which spares a start for each job."""
    write_series(slices.series(plan))
    for model in dict.fromkeys(job.model for job in plan.jobs.values()):
        write_samples(slices.samples(plan, model))
        for job in plan.of(model):
            run_job(slices.estimation(plan, job))
    merge(slices.merge(plan))
    return read_results(plan.results, report_slices.figures(plan)["context"])


@pytest.fixture(scope="session")
def folder(plan, estimated):
    write_figures(report_slices.figures(plan))
    write_report(report_slices.report(plan))
    return Path(plan.results)
