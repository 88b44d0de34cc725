import numpy as np
import pytest
from arviz_stats.base import array_stats

from erpt.core.diagnostics import diagnose

RNG = np.random.default_rng(0)
CHAINS = {
    "mixed": RNG.normal(size=(4, 200, 3)),
    "unequal spreads": RNG.normal(size=(2, 200, 3)) * [[[1]], [[3]]],
    "slow, tied and of odd length": RNG.normal(size=(3, 101, 3)).cumsum(axis=1).round(),
    "too short": RNG.normal(size=(2, 3, 2)),
}


@pytest.mark.parametrize("chains", CHAINS.values(), ids=CHAINS)
def test_ranking_once_gives_the_figures_of_arviz_own_route(chains):
    found, quantities = diagnose(chains), np.moveaxis(chains, -1, 0)
    expected = [
        array_stats.rhat(quantities).max(),
        array_stats.ess(quantities, method="bulk").min(),
        array_stats.ess(quantities, method="tail", prob=(0.05, 0.95)).min(),
    ]
    np.testing.assert_allclose([found.rhat, found.ess_bulk, found.ess_tail], expected, rtol=1e-10)
