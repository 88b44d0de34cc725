from dataclasses import replace

import pytest
from pydantic import ValidationError

from erpt.config.strict import BadValue
from erpt.models.cvar.spec import CvarSpec
from erpt.models.spec import JobContext
from tests.models.cvar.systems import NAMES, SHOCKS

JOB = JobContext("DE", tuple(NAMES), (), (), (), 4, 1.0)


def test_a_completed_specification_survives_json():
    given = CvarSpec(lags="hq", rank=2, shocks=SHOCKS, restrictions={"weak": ["a[gdp] = 0"]})
    spec = given.for_job(replace(JOB, effort=0.01))
    assert (spec.geo, spec.replications) == ("DE", 199)
    assert CvarSpec.model_validate_json(spec.model_dump_json()) == spec


@pytest.mark.parametrize(
    "settings", [{"lags": 0}, {"lags": "sic"}, {"rank": True}, {"rank": -1}, {"lags": 10**6}]
)
def test_lags_and_rank_are_numbers_or_named_rules(settings):
    with pytest.raises(ValidationError, match="a whole number from"):
        CvarSpec(**settings)


@pytest.mark.parametrize(
    ("settings", "job", "key"),
    [
        ({"rank": 6}, {}, "rank"),
        ({"price": "cpi"}, {}, "price"),
        ({"price": "fx"}, {}, "price"),
        ({"foreign_prices": "world"}, {}, "foreign_prices"),
        ({"shocks": {"output": "real"}}, {}, "shocks"),
        ({"shocks": {"gdp": "rate"}}, {}, "shocks"),
        ({"dummies": ["2008-10"]}, {}, "dummies"),
        ({"significance": 0.001, "replications": 99}, {}, "replications"),
        ({"rank": 1, "restrictions": {"h": ["b[2,1] = 0"]}}, {}, "restrictions.h"),
        ({"restrictions": {"h": ["b[trend] = 0"]}}, {}, "restrictions.h"),
        ({"exogenous": {"oil": [0]}}, {}, "exogenous"),
        ({"exogenous": {"fx": [0]}}, {}, "exogenous"),
        ({"exogenous": {"gdp": [1, 1]}}, {}, "exogenous.gdp"),
        ({"exogenous": {"gdp": [0]}, "exogenous_long_run": ["gdp"]}, {}, "exogenous_long_run"),
        ({"exogenous": {"gdp": [0]}, "rank": "asymptotic"}, {}, "rank"),
        ({"exogenous": {"gdp": [0]}, "rank": 5}, {}, "rank"),
        (
            {"exogenous_long_run": ["gdp"]},
            {"differenced": ("gdp",)},
            "sample.variables.gdp.transform",
        ),
        ({"permanent_shocks": {"s": ["oil"]}}, {}, "permanent_shocks.s"),
        ({"permanent_shocks": {"s": ["gdp"]}, "rank": 3}, {}, "permanent_shocks.s"),
        ({"rank": 5}, {"variables": (*NAMES, *"abcde")}, "permanent_shocks"),
        ({"replications": 10**7, "lags": 8}, {}, "replications"),
        ({}, {"variables": ("fx",)}, "sample.variables"),
        ({}, {"differenced": ("fx",)}, "sample.variables.fx.transform"),
        ({}, {"optional": ("hicp",)}, "sample.variables.hicp.optional"),
        ({"rank": 5}, {"optional": ("gdp",)}, "rank"),
        (
            {"restrictions": {"h": ["a4 = 0"]}},
            {"optional": ("gdp",)},
            "sample.variables.gdp.optional",
        ),
    ],
)
def test_settings_that_do_not_fit_the_sample_name_their_key(settings, job, key):
    with pytest.raises(BadValue) as raised:
        CvarSpec(**settings).for_job(replace(JOB, **job))
    assert raised.value.key == key
