import pytest

from erpt.config.load import merged, read_yaml
from erpt.config.settings import Settings
from erpt.errors import InputError
from erpt.paths import CONFIG
from erpt.workflow import slices
from erpt.workflow.plan import load_plan


def baseline(model="svarx", **changes):
    return {"specs": {model: {"baseline": changes}}}


def variable(name, **changes):
    return baseline(sample={"variables": {name: changes}})


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"sede": 3}, ["sede", "3", "did you mean seed"]),
        ({"seed": "one"}, ["seed", "'one'", "integer"]),
        ({"seasonal": "x12"}, ["seasonal", "'x12'", "'stl' or 'x13'"]),
        ({"effort": 0}, ["effort", "greater than 0"]),
        ({"data": "live", "vintage": "2026-11-31"}, ["vintage", "'2026-11-31'", "calendar"]),
        ({"data": "nowhere"}, ["data", "'nowhere'", "live, demo"]),
        ({"models": ["cvr"]}, ["models", "'cvr'", "cvar"]),
        ({"models": ["cvar/awn"]}, ["models", "'cvar/awn'", "cvar/awm"]),
        ({"models": ["svar"]}, ["models", "have a specification"]),
        ({"files": {"hcip": "x.csv"}}, ["files", "'hcip'", "hicp"]),
        ({"files": {"hicp": "x.csv"}}, ["files.hicp.path", "'x.csv'", "exists"]),
        ({"specs": {"svax": {}}}, ["specs.svax", "did you mean svarx"]),
        ({"specs": {"svarx": {"no_oli": None}}}, ["specs.svarx", "'no_oli'", "no_oil"]),
        (baseline(lgas=3), ["specs.svarx.baseline.lgas", "3", "did you mean lags"]),
        (baseline(lags=0), ["specs.svarx.baseline.lags", "0"]),
        (baseline(units=["XX"]), ["specs.svarx.baseline.units", "'XX'", "DE"]),
        (baseline(units=[False]), ["units", 'write "NO"']),
        (baseline(extends="latest"), ["extends", "does not extend"]),
        (baseline(extends="nothing"), ["extends", "'nothing'", "no_oil"]),
        (baseline(sample={"end": "1990-Q1"}), ["sample.end", "'1990-Q1'", "1995-Q1"]),
        (baseline(sample={"end": "2019Q5"}), ["sample.end", "'2019Q5'", "2019-Q2"]),
        (baseline(fx_rise="depreciation"), ["fx_rise", "'depreciation'", "appreciation"]),
        (variable("hicp", series="cpx"), ["variables.hicp.series", "'cpx'", "hicp_core"]),
        (variable("hicp", serie="hicp"), ["variables.hicp.serie", "did you mean series"]),
        (variable("hicp", geo="GR"), ["variables.hicp.geo", "'GR'", "EL"]),
        (variable("rate", transform="log"), ["rate.transform", "'log'", "level or diff"]),
        (variable("hicp", transform="log_annual"), ["hicp.transform", "fx's, log_diff"]),
        (baseline("tvp_dfx", shock={"name": "fx"}), ["shock.name", "'fx'", "exchange_rate"]),
        (baseline("tvp_dfx", shock={"source": "svarx/x"}), ["shock.source", "svarx/baseline"]),
        (baseline("panel_bvar", sample={"areas": ["CZ", "XX"]}), ["sample.areas", "'XX'"]),
    ],
)
def test_one_message_gives_the_key_the_value_and_what_is_allowed(settings, expected):
    with pytest.raises(InputError) as error:
        load_plan({"data": "demo"}, settings)
    message = str(error.value)
    assert "\n" not in message
    assert [part for part in expected if part not in message] == []


def test_a_change_is_checked_even_if_its_model_is_not_run():
    with pytest.raises(InputError, match="lgas"):
        load_plan({"models": ["cvar"]}, baseline(lgas=3))


def test_the_default_file_agrees_with_the_types():
    assert Settings.model_validate(read_yaml(CONFIG / "default.yaml")) == Settings()


def test_models_bring_what_they_need_and_no_more():
    jobs = load_plan({"models": ["tvp_dfx/baseline/hicp", "cvar/awm"]}).jobs
    assert list(jobs) == ["svarx/baseline/EA", "tvp_dfx/baseline/hicp", "cvar/awm/EA"]


@pytest.mark.parametrize("off", [None, "null"])
def test_a_specification_that_is_off_can_still_be_extended(off):
    jobs = load_plan({"models": "panel_bvar", "specs": {"panel_bvar": {"baseline": off}}}).jobs
    names = {job.spec_name for job in jobs.values()}
    assert "baseline" not in names
    assert names >= {"since_2008", "no_rate", "latest"}


def test_a_variable_with_a_new_series_inherits_nothing_but_its_place():
    base = {"variables": {"fx": {"series": "fx_eur", "geo": "US"}, "p": {"series": "hicp"}}}
    changes = {"variables": {"p": {"adjust": True}, "fx": {"series": "neer"}}}
    assert list(merged(base, changes)["variables"].items()) == [
        ("fx", {"series": "neer"}),
        ("p", {"series": "hicp", "adjust": True}),
    ]


def test_a_jobs_slice_does_not_depend_on_the_other_jobs():
    whole, name = load_plan({}), "cvar/country/DE"
    alone = load_plan({"specs": {"cvar": {"country": {"units": ["DE"]}}}, "models": "cvar/country"})
    assert slices.estimation(whole, whole.jobs[name]) == slices.estimation(alone, alone.jobs[name])
    assert len({job.seed for job in whole.jobs.values()}) == len(whole.jobs)
