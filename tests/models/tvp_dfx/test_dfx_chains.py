from dataclasses import dataclass

import numpy as np
import pytest

from erpt.models.result import Shock
from erpt.models.tvp_dfx.chains import MAX_DRAWS, plan, run_chains
from erpt.models.tvp_dfx.fit import fit
from erpt.models.tvp_dfx.spec import TvpDfxSpec
from tests.models.tvp_dfx.economy import rows, simulate


@pytest.mark.parametrize(
    ("settings", "paths"),
    [
        ({}, 1),
        ({"sweeps": 1_000_000}, 1),
        ({"shock_draws": 1_000}, 3_000),
        ({"shock_draws": 40}, 1),
    ],
)
def test_the_schedule_spends_the_sweeps_asked_for(settings, paths):
    spec = TvpDfxSpec(**settings)
    schedule = plan(spec, paths)
    assert schedule.sweeps - spec.chains * schedule.settling == spec.sweeps
    assert MAX_DRAWS / 2 <= len(schedule.shock_of_draw) <= MAX_DRAWS


@dataclass
class Recorder:
    """Holds the shock that it last saw, and for how many sweeps in a row."""

    values: np.ndarray

    def arrays(self):
        return {"values": self.values}

    def advance(self, shock, rng, sweeps):
        self.values[:] = shock[0], sweeps + (self.values[1] if self.values[0] == shock[0] else 0)


def test_every_draw_is_kept_after_its_own_shocks_burn_in():
    schedule = plan(TvpDfxSpec(shock_draws=100, sweeps=4_000), 300)
    shocks = np.arange(300.0)[:, None]
    draws = run_chains(lambda _: Recorder(np.zeros(2)), Recorder.advance, shocks, schedule, 0)
    seen, sweeps = draws["values"].T
    np.testing.assert_array_equal(seen, schedule.shock_of_draw)
    np.testing.assert_array_equal(np.unique(seen), np.arange(0, 300, 3))
    assert sweeps.min() > 20


def pooled(economy, draws, appreciation):
    shock = Shock(economy.shock.periods, np.median(draws, axis=0), 1.0, draws, appreciation)
    return fit(economy.sample, TvpDfxSpec(shock_draws=len(draws), sweeps=8_000), 1, shock)


def test_pooling_mixes_the_posteriors_of_the_shock_draws():
    """Half the draws are the true shock and half are noise, which the data must not weed out."""
    economy, rng = simulate(), np.random.default_rng(5)
    draws = rng.normal(size=(200, len(economy.sample)))
    draws[::2] = economy.shock.median
    result = pooled(economy, draws, np.ones(200))
    alone = fit(economy.sample, TvpDfxSpec(sweeps=4_000), 1, economy.shock)

    def mean_effect(kept):
        return (kept["loading"][..., 5] * kept["common_effect"]).mean(axis=1)

    effect, on_truth = mean_effect(result.draws), result.draws["shock_draw"] % 2 == 0
    assert effect[on_truth].mean() == pytest.approx(mean_effect(alone.draws).mean(), rel=0.05)
    assert effect[~on_truth].mean() == pytest.approx(0, abs=0.03)
    assert result.diagnostics.rhat < 1.05


def test_each_draw_is_divided_by_its_own_appreciation():
    """Flipping a draw's sign together with its appreciation describes the same shock."""
    economy, signs = simulate(), np.resize([1.0] * 24 + [-1.0], 200)
    result = pooled(economy, np.outer(signs, economy.shock.median), signs)
    flipped = result.draws["shock_draw"] % 25 == 24
    assert (result.draws["common_effect"][flipped].mean(axis=1) > 0).all()
    # The flipped draws fall outside the sensitivity's band, but inside the pass-through's.
    lower = rows(result, "passthrough_mean")["lower"].to_numpy()
    assert (lower > -rows(result, "sensitivity_mean")["upper"].to_numpy()).all()


def test_diagnostics_flag_too_few_shock_draws():
    economy = simulate()
    draws = economy.shock.median + np.random.default_rng(6).normal(size=(4, len(economy.sample)))
    diagnostics = pooled(economy, draws, np.ones(4)).diagnostics
    assert diagnostics.rhat > 1.05
    assert diagnostics.ess_bulk < 400
