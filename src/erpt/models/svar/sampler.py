"""The joint posterior of the reduced form and the rotation, as equally weighted draws."""

import logging
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Bools, Floats, Ints, generators
from erpt.core.resampling import evenly, resample
from erpt.models.svar.design import Design
from erpt.models.svar.dynamics import is_stable
from erpt.models.svar.identifier import Identifier
from erpt.models.svar.instrument import FirstStage
from erpt.models.svar.prior import NormalWishart
from erpt.models.svar.proposer import BATCH, Batch, Proposer
from erpt.models.svar.reduced_form import Chain
from erpt.models.svar.scheme import Scheme
from erpt.models.svar.spec import SvarSpec
from erpt.models.svar.volatility import VolatileChain

logger = logging.getLogger(__name__)

MAX_TRIES = 4096
SIBLINGS, SIBLINGS_UNDER_ZEROS = 0.7, 2.0
"""The aim for the number of other draws with which a draw shares its reduced form. Under zeros,
forms cost more, and it is the weights that limit the effective size."""
CERTAIN = 0.5
"""From this chance of success on, a second try adds too little. It may only repeat the first."""
PILOT_SUCCESSES = 100
PILOT_SHARE = 0.02
MIN_CHAIN_DRAWS = 10
MIN_STABLE_SHARE = 0.25
WEIGHT_WORTH = 0.7
"""A chain goes on until its weights are worth this share of the draws asked for."""
MAX_OVERSAMPLING = 10
REJECTED = 0.01


@dataclass(frozen=True)
class Posterior:
    """D equally weighted draws, chain after chain."""

    design: Design
    shocks: tuple[str, ...]
    coefficients: Floats
    """(D, n, k)"""
    factors: Floats
    """(D, n, n) Cholesky factors of the covariance."""
    columns: Floats
    """(D, s, n) each shock's column of the rotation."""
    impact: Floats
    """(D, n, s)"""
    tries: int
    """Rotations tried for each reduced form."""
    accepted: int
    acceptance: float
    weight_ess: float
    notes: tuple[str, ...]
    volatility: Floats
    """(D, m + 1) the scales of m named periods and their decay; (D, 0) without any."""
    first_stage: FirstStage | None
    all_stable: bool
    """Explosive draws were discarded."""

    @property
    def lags(self) -> Floats:
        """(D, n, n p)"""
        return self.coefficients[..., : self.design.lag_count]

    @cached_property
    def stable(self) -> Bools:
        """(D,) the draws that are not explosive."""
        if self.all_stable:
            return np.ones(len(self.impact), dtype=bool)
        # Neighbours often share their reduced form.
        new = np.append(True, np.diff(self.factors[:, 0, 0]) != 0)
        return np.asarray(is_stable(self.lags[new])[new.cumsum() - 1])

    @property
    def mostly_explosive(self) -> bool:
        """Too few draws are stable to stand for the posterior."""
        return bool(self.stable.mean() < MIN_STABLE_SHARE)


def sample_posterior(
    design: Design, prior: NormalWishart, scheme: Scheme, spec: SvarSpec, seed: int
) -> Posterior:
    """Draw `spec.draws`, or fewer with a note if the budget of rotations runs out."""
    identifier = Identifier.of(design, scheme, spec)
    kind = VolatileChain if design.volatile else Chain
    first, *others = generators(seed, spec.chains + 1)
    pilot_chain = kind(design, prior, first)
    chains = [pilot_chain.fork(rng) for rng in others]
    rows = identifier.rows(pilot_chain.draw(1))[0]
    identifier = replace(identifier, scheme=scheme.without_implied_zeros(rows))
    pilot = Proposer(pilot_chain, identifier, spec)
    budget = spec.max_rotations * spec.draws
    tries = _choose_tries(pilot, budget)
    logger.info("Trying %d rotations for each reduced form", tries)

    proposers = [Proposer(chain, identifier, spec) for chain in chains]
    wanted = math.ceil(spec.draws / spec.chains)
    runs = [_run_chain(proposer, tries, wanted, budget / spec.chains) for proposer in proposers]
    coefficients, factors, volatility, columns = _pool(runs)
    impact = factors @ columns.mT
    impact[:, scheme.impact_zeros()] = 0.0
    accepted = sum(run.accepted for run in runs)
    acceptance = accepted / sum(proposer.tried for proposer in proposers)
    # Each chain counts equally, so the variances of their means add.
    weight_ess = len(runs) ** 2 / sum(1 / run.weight_ess for run in runs)
    notes = _caveats(pilot, spec, len(impact), accepted, weight_ess)
    return Posterior(
        design,
        scheme.shocks,
        coefficients,
        factors,
        columns,
        impact,
        tries,
        accepted,
        acceptance,
        weight_ess,
        notes,
        volatility,
        identifier.proxy.first_stage if identifier.proxy else None,
        pilot.stable_only,
    )


def _choose_tries(pilot: Proposer, budget: int) -> int:
    """The number of rotations for each reduced form, from draws that are then discarded.

    It must be the same for every form. Too few waste forms; too many yield draws that share one.
    """
    tries, accepted, pairs = 16, 0, 0.0
    while accepted < PILOT_SUCCESSES and pilot.effort < PILOT_SHARE * budget:
        successes = np.bincount(pilot.batch(tries).origins)
        accepted += int(successes.sum())
        pairs += int(successes @ (successes - 1)) / (tries - 1)
        tries = min(4 * tries, MAX_TRIES)
    if not accepted:
        raise pilot.give_up(accepted)
    # The chance that a try succeeds, given that another did on the same form.
    chance = max(pairs / accepted, accepted / pilot.tried)
    siblings = SIBLINGS_UNDER_ZEROS if pilot.identifier.scheme.zeros.any() else SIBLINGS
    return min(max(round(siblings / chance), 1), MAX_TRIES) if chance < CERTAIN else 1


class Run(NamedTuple):
    """One chain's accepted draws."""

    batches: list[Batch]
    picks: Ints
    """Equally weighted ones among them."""
    accepted: int
    weight_ess: float


def _run_chain(proposer: Proposer, tries: int, wanted: int, budget: float) -> Run:
    """Accept `wanted` draws, or more until their weights are worth enough; then resample."""
    batches: list[Batch] = []
    accepted, total, squares, effective = 0, 0.0, 0.0, 0.0
    while accepted < wanted or effective < WEIGHT_WORTH * wanted:
        if accepted >= MAX_OVERSAMPLING * wanted or proposer.effort >= budget:
            break
        # To thin out a surplus would split the opposite pairs of an instrument's draws.
        exact = proposer.identifier.proxy and tries == 1 and 0 < wanted - accepted < BATCH
        count = max(wanted - accepted, MIN_CHAIN_DRAWS) if exact else BATCH
        batches.append(batch := proposer.batch(tries, count))
        accepted += len(batch.weights)
        total += float(batch.weights.sum())
        squares += float(batch.weights @ batch.weights)
        effective = total**2 / squares if accepted else 0.0
        if len(batches) % 200 == 0:
            logger.info("Accepted %d draws of this chain's %d", accepted, wanted)
    if accepted < MIN_CHAIN_DRAWS:
        raise proposer.give_up(accepted)
    logger.info("A chain accepted %d of %d rotations", accepted, proposer.tried)
    weights = np.concatenate([batch.weights for batch in batches])
    return Run(
        batches, resample(proposer.chain.rng, weights, min(wanted, accepted)), accepted, effective
    )


def _pool(runs: list[Run]) -> list[Floats]:
    """The picked forms' parts and columns, chain after chain, with a single copy of each.

    Chains are thinned to the shortest if the budget cut some short.
    """
    length, first = min(len(run.picks) for run in runs), runs[0].batches[0]
    pooled = [np.empty((len(runs) * length, *p.shape[1:])) for p in (*first.forms, first.columns)]
    done = 0
    for run in runs:
        picks = run.picks[evenly(len(run.picks), length)]
        for batch in run.batches:
            own = picks[(picks >= 0) & (picks < len(batch.weights))]
            parts = [*((part, batch.origins[own]) for part in batch.forms), (batch.columns, own)]
            for whole, (part, rows) in zip(pooled, parts, strict=True):
                part.take(rows, axis=0, out=whole[done : done + len(own)], mode="clip")
            picks, done = picks - len(batch.weights), done + len(own)
    return pooled


def _caveats(
    pilot: Proposer, spec: SvarSpec, draws: int, accepted: int, weight_ess: float
) -> tuple[str, ...]:
    notes = []
    if draws < spec.draws:
        notes.append(
            f"`max_rotations` ran out at {draws:,} of {spec.draws:,} draws: {pilot.explanation()}."
        )
    if weight_ess < accepted * WEIGHT_WORTH / MAX_OVERSAMPLING:
        notes.append(
            f"The weights collapsed: {accepted:,} accepted draws are worth {weight_ess:,.0f} "
            "equally weighted ones."
        )
    if spec.instrument and pilot.instrument_against_zeros() < REJECTED:
        notes.append(
            f"The instrument contradicts the zeros of {spec.instrument.shock}, which hold all the "
            "same. Either they are wrong, or it measures other shocks too."
        )
    if pilot.explosive > pilot.drawn / 2:
        notes.append(f"{pilot.explosive / pilot.drawn:.0%} of draws were explosive and discarded.")
    return tuple(notes)
