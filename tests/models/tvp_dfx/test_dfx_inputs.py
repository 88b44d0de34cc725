"""Bad data and bad settings, for both models."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from erpt.config.strict import BadValue
from erpt.errors import Inconclusive, InputError, Skipped
from erpt.models.result import Shock
from erpt.models.spec import JobContext
from erpt.models.tvp_dfx.fit import fit as fit_factor
from erpt.models.tvp_dfx.panel import variance_prior
from erpt.models.tvp_dfx.spec import TvpDfxSpec
from erpt.models.tvp_univariate.fit import fit as fit_univariate
from erpt.notes import kind_of
from tests.models.tvp_dfx.economy import simulate

SPEC = TvpDfxSpec(sweeps=400)
JOB = JobContext("hicp_food", ("inflation",), ("inflation",), (), ("DE", "FR", "IT"), 4, 1.0)

BAD_SAMPLES = {
    "C1 is constant": (Inconclusive, lambda s: s.assign(C1=0.5)),
    "sample.C1 in .* a finite number": (
        BadValue,
        lambda s: s.assign(C1=s["C1"].replace(s["C1"].max(), np.inf)),
    ),
    "duplicated series: C0 and C4": (Inconclusive, lambda s: s.assign(C4=2 * s["C0"][30:] + 1)),
    "explosive series: C2": (Inconclusive, lambda s: s.assign(C2=s["C2"] + 1.1 ** np.arange(100))),
    "too few observations: C3 has 9": (Skipped, lambda s: s.assign(C3=s["C3"][-10:])),
    "too few observations: C3 has 0": (Skipped, lambda s: s.assign(C3=np.nan)),
    "overlap of inflation and the shock has 0": (Skipped, lambda s: s.set_axis(s.index + 200)),
    "oldest first": (BadValue, lambda s: s[::-1]),
    "this row is repeated": (BadValue, lambda s: s.iloc[[0, *range(100)]]),
    "these are dates": (BadValue, lambda s: s.assign(date=s.index.to_timestamp())),
    "names that are text": (BadValue, lambda s: s.set_axis(range(6), axis=1)),
    "no other text": (BadValue, lambda s: s.assign(C2=":")),
    "rows are missing": (InputError, lambda s: s.drop(s.index[40])),
    "PeriodIndex": (InputError, lambda s: s.reset_index(drop=True)),
}


@pytest.mark.parametrize("fit", [fit_factor, fit_univariate])
@pytest.mark.parametrize("reason", BAD_SAMPLES)
def test_bad_inflation_gets_a_named_reason(fit, reason):
    economy, (error, spoil) = simulate(), BAD_SAMPLES[reason]
    with pytest.raises(error, match=reason):
        fit(spoil(economy.sample), SPEC, 1, economy.shock)


@pytest.mark.parametrize(("value", "reason"), [(0.0, "is constant"), (np.inf, "holds an infinite")])
def test_a_bad_shock_gets_a_named_reason(value, reason):
    economy = simulate()
    shock = Shock.known(economy.shock_series * 0 + value, 1.0)
    with pytest.raises(Inconclusive, match=f"the shock {reason}"):
        fit_factor(economy.sample, SPEC, 1, shock)


@pytest.mark.parametrize("fit", [fit_factor, fit_univariate])
def test_dates_serve_as_periods_and_a_wild_value_gets_a_note(fit):
    economy = simulate()
    economy.sample.iloc[50, 2], economy.shock_series.iloc[20] = 9999, 30
    spec = SPEC.model_copy(update={"robust_noise": True})
    result = fit(economy.sample, spec, 1, economy.shock)
    [note] = (note for note in result.notes if kind_of(note) == "doubt")
    assert "C2 in 2010-Q3" in note
    assert "the shock in 2003-Q1" in note
    dated = Shock.known(economy.shock_series.to_timestamp(), economy.shock.median_appreciation)
    again = fit(economy.sample.to_timestamp(), spec, 1, dated)
    pd.testing.assert_frame_equal(again.estimates, result.estimates)


def test_a_repeated_period_of_the_shock_is_refused():
    economy = simulate()
    shock = Shock.known(economy.shock_series.iloc[[0, *range(100)]], 1.0)
    with pytest.raises(BadValue, match=r"shock\.periods: got '1998-Q1'"):
        fit_factor(economy.sample, SPEC, 1, shock)


@pytest.mark.parametrize("key", ["sweeps", "shock_draws", "chains", "trend_years", "confidence"])
def test_settings_have_limits(key):
    with pytest.raises(ValidationError, match=key):
        TvpDfxSpec(**{key: 10**9})


def test_a_units_effort_takes_sweeps_before_it_takes_shock_draws():
    spec = TvpDfxSpec(sweeps=60_000, shock_draws=1_000, unit_effort={"hicp_food": 0.5, "x": 0.1})
    found = [spec.for_job(replace(JOB, unit=unit)) for unit in ("hicp", "hicp_food", "x")]
    assert [(s.sweeps, s.shock_draws) for s in found] == [
        (60_000, 1_000),
        (30_000, 1_000),
        (6_000, 300),
    ]


def test_a_factor_needs_three_countries():
    economy = simulate(countries=2)
    with pytest.raises(Skipped, match="too few countries"):
        fit_factor(economy.sample, SPEC, 1, economy.shock)


def test_the_prior_follows_the_papers_rule():
    apart = np.tile([0.0, 0.5, 1.5], (80, 1))  # squared differences 0.25, 1 and 2.25
    excluded = np.full((5, 3), np.nan)
    assert variance_prior(np.vstack([apart, excluded]), SPEC) == pytest.approx(
        (8, 0.07, 8, 0.07, 0)
    )


def test_the_prior_stays_proper_for_countries_far_apart():
    assert variance_prior(np.tile([0.0, 9.0], (20, 1)), SPEC).drift_scale > 0


@pytest.mark.parametrize(
    ("settings", "key"),
    [
        ({"sweeps": 100}, "sweeps"),
        ({"shock_draws": 5_000}, "sweeps"),
        ({"shock_draws": 4, "chains": 8}, "shock_draws"),
    ],
)
def test_too_little_sampling_is_refused(settings, key):
    with pytest.raises(ValidationError, match=f"{key}: got"):
        TvpDfxSpec(**settings)


@pytest.mark.parametrize("change", [{"variables": ("a", "b")}, {"areas": ("DE", "FR")}])
def test_a_sample_of_the_wrong_shape_is_refused(change):
    with pytest.raises(BadValue, match=r"sample\."):
        SPEC.for_job(replace(JOB, **change))


@pytest.mark.parametrize("effort", [0.001, 0.37, 10.0])
def test_any_effort_leaves_a_valid_specification(effort):
    spec = TvpDfxSpec(shock_draws=1_000).for_job(replace(JOB, effort=effort))
    assert TvpDfxSpec.model_validate_json(spec.model_dump_json()) == spec
    assert (spec.variable, spec.sweeps // spec.shock_draws) == ("hicp_food", 20)


def test_robust_noise_for_one_unit_leaves_the_others_alone():
    spec = TvpDfxSpec(robust_noise=("hicp_core",))
    assert spec.for_job(JOB) == TvpDfxSpec().for_job(JOB)
    assert spec.for_job(replace(JOB, unit="hicp_core")).robust_noise is True


def test_annual_rates_are_not_cumulated():
    economy = simulate()
    result = fit_factor(
        economy.sample, SPEC.for_job(replace(JOB, differenced=())), 1, economy.shock
    )
    quantities = set(result.estimates["quantity"])
    assert "passthrough_recent" in quantities
    assert not quantities & {"passthrough_cumulated", "passthrough_long_run"}
