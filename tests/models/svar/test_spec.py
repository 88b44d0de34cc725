import subprocess
import sys

import pytest
import yaml
from pydantic import ValidationError

from erpt.config.strict import BadValue
from erpt.errors import InputError
from erpt.models.spec import JobContext
from erpt.models.svar.restrictions import LONG_RUN, Response, confusable
from erpt.models.svar.spec import SvarSpec
from erpt.workflow.plan import load_plan
from tests.models.svar.economy import NAMES, SIGNS, specification

JOB = JobContext("DE", tuple(NAMES), ("gdp", "fx"), (), (), periods_per_year=4, effort=0.1)


def refusal(tables=None, **settings):
    """The one `BadValue` that these settings meet, in validation or against the sample."""
    try:
        specification(tables, **settings).for_job(JOB)
    except ValidationError as error:
        (only,) = error.errors()
        return only["ctx"]["error"]
    except BadValue as error:
        return error
    raise AssertionError("accepted")


def test_tables_read_as_an_economist_writes_them():
    spec = SvarSpec.model_validate(
        yaml.safe_load("""
        shocks: [supply, demand]
        restrictions:
          early: {horizons: 0-1, table: {gdp: "+    +", rate: [., "-"]}}
          later: {horizons: 3, response: plain, table: {gdp: "+."}}
          summed: {horizons: 2, response: cumulated, table: {rate: "- ."}}
          for_good: {horizons: long_run, table: {gdp: ". 0"}}
        """)
    )
    early = {Response("gdp", 0, False): 1, Response("gdp", 1, True): 1}
    assert spec.patterns(["gdp", "rate"], differenced=["gdp"]) == {
        "supply": {**early, Response("gdp", 3, False): 1, Response("rate", 2, True): -1},
        "demand": {
            **early,
            Response("rate", 0, False): -1,
            Response("rate", 1, False): -1,
            Response("gdp", LONG_RUN, True): 0,
        },
    }


def test_a_lone_zero_may_be_a_number():
    spec = specification({0: {"gdp": 0, "fx": "+"}}, shocks=["one"])
    assert spec.patterns(NAMES, ())["one"][Response("gdp", 0, False)] == 0


@pytest.mark.parametrize(
    ("tables", "settings", "words"),
    [
        ({0: {**SIGNS, "fx": "+ +"}}, {}, "table.fx: got '+ +'; allowed: 3 symbols"),
        ({0: {**SIGNS, "fx": "+ ? +"}}, {}, "fx: got '+ ? +'"),
        ({0: {**SIGNS, "ppi": "+ + +"}}, {}, "got 'ppi'; allowed: gdp, hicp, fx"),
        ({"3-1": SIGNS}, {}, "got '3-1'"),
        ({-1: SIGNS}, {}, "got -1"),
        ({0: SIGNS, "0-2": {"gdp": "- . ."}}, {}, "+ for supply on gdp at horizon 0"),
        ({0: {"gdp": "0 0 0", "fx": "+ + +"}}, {}, "too many zeros: 1 for exchange_rate"),
        ({0: SIGNS, "1-3": {"gdp": "0 . ."}}, {}, "too many zeros: 3 for supply"),
        ({0: {"gdp": "+ + 0"}}, {}, "no sign for exchange_rate"),
        ({0: {"gdp": "+ + + +"}}, {"shocks": list("abcd")}, "at most 3"),
        (None, {"shocks": ["a", "a", "b"]}, "each shock once"),
        (None, {"shocks": ["a", "b", "constant"]}, "got 'constant'"),
        (None, {"exogenous": {"oil": [1]}}, "exogenous: got 'oil'"),
        (None, {"exogenous": {"fx": [1]}}, "got 'fx'; allowed: gdp, hicp"),
        (None, {"exogenous": {"fx": [1, 1]}}, "each value once"),
        (None, {"foreign": ["world"]}, "foreign: got 'world'"),
        (None, {"prices": ["fx"]}, "prices: got 'fx'"),
        (None, {"fx_rise": None}, "fx_rise"),
        (None, {"recursive": NAMES}, "not both"),
        ({}, {"recursive": ["gdp", "fx"], "shocks": ["a", "b"]}, "all of gdp, hicp, fx"),
        (None, {"varying_horizon": 20}, "0 to 19"),
        ({0: {"fx": "+"}}, {"shocks": ["a"], "varying_horizon": 4}, "a shock for each variable"),
    ],
)
def test_bad_settings_get_one_message(tables, settings, words):
    assert words in str(refusal(tables, **settings))


@pytest.mark.parametrize("settings", [{"prices": ["hicp"]}, {"tables": {"0-1": SIGNS}}])
def test_outside_the_workflow_levels_are_not_guessed(settings):
    with pytest.raises(BadValue, match="differenced"):
        specification(differenced=None, **settings).check(NAMES)


def test_a_job_fills_in_what_it_knows_and_survives_json():
    general = specification(differenced=None, draws=10_000, correction={"DE": 0.5, "FR": 0.4})
    spec = general.for_job(JOB)
    assert (spec.geo, spec.correction, spec.draws) == ("DE", 0.5, 1000)
    assert spec.differenced == ("gdp", "fx")
    assert SvarSpec.model_validate_json(spec.model_dump_json()) == spec


@pytest.mark.parametrize(
    ("rows", "alike"),
    [
        ({"gdp": "+ +", "hicp": "+ -"}, False),
        ({"gdp": "+ +", "hicp": "+ ."}, True),
        ({"gdp": "+ -", "hicp": "+ -"}, True),
        ({"gdp": "+ .", "hicp": ". +"}, True),
        ({"gdp": "+ 0", "hicp": "+ +"}, False),
        ({"gdp": "0 0", "hicp": "+ +"}, True),
    ],
)
def test_finds_shocks_that_cannot_be_told_apart(rows, alike):
    patterns = specification({0: rows}, shocks=["a", "b"]).patterns(NAMES, ())
    assert confusable(patterns) == [("a", "b")] * alike


def test_a_short_row_in_a_variant_names_its_key():
    variant = {"restrictions": {"short_run": {"table": {"fx": "+ +"}}}}
    with pytest.raises(InputError, match=r"svarx\.neer\.restrictions\.short_run\.table\.fx"):
        load_plan({"data": "demo", "specs": {"svarx": {"neer": variant}}})


def test_both_models_of_comunale_and_kunovac_use_the_same_trade_weights():
    jobs = load_plan({"data": "demo", "models": ["pricing_chain", "shock_dependent"]}).jobs
    for geo in ("EA", "DE", "FR", "IT", "ES"):
        one, other = jobs[f"pricing_chain/baseline/{geo}"], jobs[f"shock_dependent/baseline/{geo}"]
        assert one.sample.variables["foreign_prices"] == other.sample.variables["foreign_prices"]
        assert one.spec.correction == other.spec.correction


def test_the_settings_import_nothing_slow():
    code = "import sys, erpt.models.svar.spec; print({'numba', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
