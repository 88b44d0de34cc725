import pytest

from erpt.errors import InputError
from erpt.workflow.plan import load_plan


def jobs(**settings):
    return load_plan({"data": "demo", **settings}).jobs


def test_a_country_gets_the_full_runs_jobs_that_speak_to_it_and_no_others():
    every, polish = jobs(), jobs(countries=["poland"])
    assert polish == {name: job for name, job in every.items() if "PL" in job.areas}
    assert {"regression", "cvar", "panel_bvar"} <= {job.model for job in polish.values()}
    assert "regression/world/cpi" not in every


def test_a_job_brings_the_one_whose_shock_it_needs():
    assert {"tvp_dfx/baseline/hicp", "svarx/baseline/EA"} <= jobs(countries="DEU").keys()
    assert not {"svarx/lags_1/EA", "cvar/country/FR"} & jobs(countries="DEU").keys()


def test_a_country_outside_the_eu_asks_for_the_world():
    plan = load_plan({"data": "demo", "countries": ["Turkey", "BR", "TR"]})
    assert list(plan.jobs) == ["regression/world/cpi"]
    assert plan.settings.countries == ("TR", "BR")
    assert "regression/world/cpi" not in jobs(models="regression")


def test_a_scenario_reaches_only_the_jobs_of_its_country():
    usual, changed = jobs(), jobs(scenario={"Poland": [10, 0, -2]})
    assert changed["regression/baseline/hicp"].spec.scenario == {"PL": (10, 0, -2)}
    assert all("PL" in job.areas for name, job in changed.items() if job != usual[name])


def test_a_folder_may_hold_a_country_that_no_specification_lists(tmp_path):
    assert jobs(data=str(tmp_path), countries=["KE"])["regression/own/cpi"].areas == ("KE",)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"countries": ["Polnad"]}, "did you mean Poland"),
        ({"countries": ["Kenya"]}, "files: {cpi"),
        ({"countries": ["BR"], "models": ["cvar"]}, "the chosen models cover"),
        ({"scenario": {"PL": [1], "Poland": [2]}}, "each country once"),
        ({"scenario": {"PL": [1] * 9}}, "at most 8"),
        ({"scenario": {"BR": [10]}}, "scenario.*BR"),
        ({"effort": 1e6}, "effort.*1000"),
        ({"effort": 1000}, r"draws: got .* at most [\d,]+"),
        ({"results": "out/{x}"}, "without braces"),
    ],
)
def test_refusals(settings, cause):
    with pytest.raises(InputError, match=cause):
        jobs(**settings)


def test_a_year_is_a_period():
    specs = {"svarx": {"baseline": {"sample": {"start": 1999, "end": "2015"}}}}
    sample = jobs(models="svarx/baseline", specs=specs)["svarx/baseline/EA"].sample
    assert (sample.start, sample.end) == ("1999-01", "2015-12")
