"""What a program written against a released version may name is still there."""

import inspect
import pkgutil

import yaml

from erpt.models.result import Fit, Shock
from erpt.workflow.plan import load_plan
from tests.shared_data import ROOT

RELEASED = yaml.safe_load((ROOT / "tests/released.yaml").read_text())


def test_jobs_and_series():
    plan = load_plan({"data": "demo"})
    jobs = {f"{spec}/{unit}" for spec, units in RELEASED["jobs"].items() for unit in units.split()}
    assert jobs <= plan.jobs.keys()
    assert set(RELEASED["series"].split()) <= plan.settings.catalogue.keys()


def test_settings():
    for name, keys in RELEASED["settings"].items():
        assert set(keys.split()) <= pkgutil.resolve_name(name).model_fields.keys(), name


def test_arguments_keep_their_names_and_places():
    expected = {
        Fit: "estimates draws diagnostics notes shocks inconclusive",
        Shock: "periods median median_appreciation draws appreciation name",
    }
    for engine in ("svar", "tvp_svar", "cvar", "panel_bvar", "tvp_dfx", "tvp_univariate"):
        fit = pkgutil.resolve_name(f"erpt.models.{engine}.fit:fit")
        expected[fit] = "sample spec seed" + " shock" * (engine in ("tvp_dfx", "tvp_univariate"))
    for function, names in expected.items():
        assert " ".join(inspect.signature(function).parameters).startswith(names)
