from dataclasses import replace

import pytest

from erpt.config.strict import BadValue
from erpt.models.spec import JobContext
from erpt.models.tvp_svar.spec import TvpSvarSpec
from tests.models.tvp_svar.economy import spec

JOB = JobContext("DE", ("fx", "hicp"), ("hicp",), (), (), 4, effort=0.5)


def test_a_job_fills_in_what_the_workflow_knows():
    completed = spec(differenced=None, draws=4000).for_job(JOB)
    restored = TvpSvarSpec.model_validate_json(completed.model_dump_json())
    assert (restored.geo, restored.differenced, restored.draws) == ("DE", ("hicp",), 2000)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"restrictions": {"a": {"table": {"fx": "+ 0"}}}}, "takes no zeros"),
        ({"restrictions": {"a": {"horizons": "long_run", "table": {"fx": "+ +"}}}}, "no long run"),
        ({"recursive": ("fx", "hicp")}, "no `restrictions`"),
        ({"recursive": ("fx",), "restrictions": {}}, "one variable for each shock"),
        ({"draws": 10**9}, "draws"),
        ({"keep": 10**9}, "keep"),
        ({"lags": 10**4}, "lags"),
        ({"horizons": (4, 0)}, "rising order"),
        ({"prices": ("hicp", "hicp")}, "once"),
        ({"shocks": ("demand", "initial")}, "any name but"),
    ],
)
def test_what_the_model_cannot_do_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        spec(**change)


@pytest.mark.parametrize(
    ("variables", "key"), [(("fx",), "sample.variables"), (("fx", "gdp"), "prices")]
)
def test_a_sample_that_does_not_fit_is_refused(variables, key):
    with pytest.raises(BadValue) as refusal:
        spec(differenced=(), restrictions={"a": {"table": {"fx": "+ +"}}}).for_job(
            replace(JOB, variables=variables)
        )
    assert refusal.value.key == key


def test_a_model_that_would_take_days_is_refused():
    variables = ("fx", "hicp", *(f"x{i}" for i in range(13)))
    with pytest.raises(BadValue, match="2,715 coefficients would drift"):
        spec(lags=12).for_job(replace(JOB, variables=variables))
