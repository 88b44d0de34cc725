from dataclasses import replace

import pytest

from erpt.config.strict import BadValue
from erpt.models.panel_bvar.spec import PanelBvarSpec
from erpt.models.spec import JobContext

JOB = JobContext("CEE", ("fx", "ppi", "hicp"), (), (), ("CZ", "PL"), 12, effort=0.5)
SPEC = PanelBvarSpec(prices=("ppi", "hicp"))


def test_a_job_labels_the_average_and_scales_the_draws():
    spec = PanelBvarSpec.model_validate_json(SPEC.for_job(JOB).model_dump_json())
    assert (spec.geo, spec.draws) == ("CEE", SPEC.draws / 2)


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"variables": ("ppi", "hicp")}, "sample.variables"),
        ({"optional": ("fx",)}, "sample.variables"),
        ({"variables": ("fx", "hicp")}, "prices"),
        ({"differenced": ("hicp",)}, "prices"),
        ({"areas": ("CZ",)}, "sample.areas"),
        ({"unit": "CZ"}, "units"),
    ],
)
def test_a_sample_that_does_not_fit_is_refused(change, key):
    with pytest.raises(BadValue) as refusal:
        SPEC.for_job(replace(JOB, **change))
    assert refusal.value.key == key


@pytest.mark.parametrize(
    ("settings", "key"),
    [
        ({"exogenous": {"oil": [0]}}, "exogenous"),
        ({"exogenous": {"fx": [0]}}, "exogenous"),
        ({"exogenous": {"ppi": [0]}}, "prices"),
        ({"differenced": ["fx", "ppi", "hcip"]}, "differenced"),
        ({"differenced": JOB.variables, "annual": ["fx"]}, "annual"),
        ({"draws": 10**7}, "draws"),
        ({"lags": 60}, "lags"),
    ],
)
def test_settings_that_do_not_fit_are_refused(settings, key):
    spec = PanelBvarSpec(prices=SPEC.prices, **settings)
    with pytest.raises(BadValue) as refusal:
        spec.for_job(replace(JOB, variables=(*JOB.variables, *"abcde")))
    assert refusal.value.key == key


@pytest.mark.parametrize("prices", [("fx",), ("hicp", "hicp")])
def test_prices_are_distinct_and_not_the_exchange_rate(prices):
    with pytest.raises(ValueError, match="other than fx, each once"):
        PanelBvarSpec(prices=prices)
