"""Runs a sampler's chains, on one path of the shock or on many in turn.

To pool over shock draws, each chain visits its own share of them. At each it goes on from where it
was, drops the burn-in and keeps the rest, so inflation never updates the shock (a cut posterior;
Plummer, 2015). Every chain then aims at the same mixture: R-hat and effective sizes keep their
meaning, and count the sampling of shocks as well as the Gibbs sampler's memory.
"""

import logging
import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats, Ints, generators
from erpt.models.tvp_dfx.spec import DriftSpec

Draws = NDArray[np.float32]

# Sweeps are thinned to at most this many draws, which bounds the memory of a job.
MAX_DRAWS = 2_000
# A chain that pools has only a short burn-in for each shock draw, so it settles first.
SETTLING_SWEEPS = 500
# Paths of the placebos' shocks to visit, and the sweeps at each.
PLACEBO_VISITS, PLACEBO_SWEEPS = 240, 30

logger = logging.getLogger(__name__)


class State(Protocol):
    def arrays(self) -> dict[str, Floats]: ...


S = TypeVar("S", bound=State)


@dataclass(frozen=True)
class Schedule:
    visits: Ints
    """(chains, visits) the shock path of each visit."""
    settling: int
    """Sweeps dropped before a chain's first visit."""
    dropped: int
    """Sweeps dropped at the start of a visit."""
    draws: int
    """Draws kept in a visit."""
    thinning: int
    """Sweeps from one kept draw to the next."""

    @property
    def shock_of_draw(self) -> Ints:
        return np.repeat(self.visits.ravel(), self.draws)

    @property
    def sweeps(self) -> int:
        each_visit = self.dropped + self.draws * self.thinning
        return len(self.visits) * self.settling + self.visits.size * each_visit


def plan(spec: DriftSpec, shock_paths: int) -> Schedule:
    """Share `spec.sweeps` among chains and shock paths; the paths are spread evenly, in order."""
    pooled = spec.shock_draws is not None and shock_paths > 1
    visits = spec.chains * ((spec.shock_draws or 0) // spec.chains if pooled else 1)
    sweeps = spec.sweeps // visits
    kept = max(round(sweeps * (1 - spec.burn_in)), 1)
    thinning = min(math.ceil(kept * visits / MAX_DRAWS), kept)
    draws = kept // thinning
    paths = (np.arange(visits) * shock_paths // visits).reshape(spec.chains, -1)
    settling = SETTLING_SWEEPS if pooled else 0
    return Schedule(paths, settling, sweeps - draws * thinning, draws, thinning)


def plan_placebos(spec: DriftSpec, shock_paths: int) -> Schedule:
    """A short run: a placebo only has to show the size of the effect."""
    visits = max(min(PLACEBO_VISITS, spec.sweeps // PLACEBO_SWEEPS), 8)
    short = {"shock_draws": visits, "sweeps": visits * PLACEBO_SWEEPS, "burn_in": 0.5, "chains": 2}
    return plan(spec.model_copy(update=short), shock_paths)


def run_chains(
    start: Callable[[np.random.Generator], S],
    advance: Callable[[S, Floats, np.random.Generator, int], None],
    shocks: Floats,
    schedule: Schedule,
    seed: int,
) -> dict[str, Draws]:
    """Each array of the state, with a first axis of draws that runs chain by chain.

    `advance(state, shock, rng, sweeps)` updates a state in place. `shocks` is (D, T).
    """
    shocks = np.ascontiguousarray(np.nan_to_num(shocks))
    streams = generators(seed, len(schedule.visits))
    states = [start(rng) for rng in streams]
    total = schedule.visits.size * schedule.draws
    kept = {name: np.empty((total, *a.shape), np.float32) for name, a in states[0].arrays().items()}
    row = 0
    for state, rng, visits in zip(states, streams, schedule.visits, strict=True):
        arrays = state.arrays()
        advance(state, shocks[visits[0]], rng, schedule.settling)
        for path, draw in product(visits, range(schedule.draws)):
            sweeps = schedule.thinning + (0 if draw else schedule.dropped)
            advance(state, shocks[path], rng, sweeps)
            for name, array in arrays.items():
                kept[name][row] = array
            row += 1
            if row % max(total // 8, 1) == 0:
                logger.info("%d of %d draws", row, total)
    return kept
