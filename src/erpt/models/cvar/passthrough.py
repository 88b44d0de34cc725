"""Inference on each permanent shock: confidence set, complete pass-through, response bands."""

import logging
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import chdtri

from erpt.core.arrays import Floats
from erpt.core.bands import bands
from erpt.models.cvar.bootstrap import bootstrap_pvalue, replicate, replicate_again
from erpt.models.cvar.equilibrium import (
    PermanentShock,
    Pieces,
    change_ratio,
    confidence_set,
    relation_ratio,
    responses,
)
from erpt.models.cvar.johansen import Johansen, Vecm
from erpt.models.cvar.misspecification import Verdict
from erpt.models.cvar.spec import CvarSpec

# Under parity the price rises by two when the exchange rate and foreign prices both rise by one.
LARGEST_PASSTHROUGH = 2.0


@dataclass(frozen=True)
class Passthrough:
    shock: PermanentShock
    change: Floats
    """(n,) the long-run change k."""
    pieces: Pieces
    critical_value: float
    complete: Verdict
    complete_bootstrap_pvalue: float
    responses: Floats
    """(3, horizons, n): the estimate and the ends of its band, infinite if not identified."""
    null_ratios: Floats
    """(B,) bootstrap LR statistics of a pass-through that is true in the bootstrap samples."""

    @property
    def estimate(self) -> float:
        return float(self.change[self.shock.price])

    @property
    def identified(self) -> bool:
        return _identifies(self.pieces)


def _identifies(pieces: Pieces) -> bool:
    """A set that is wide and reaches impossible values has a denominator that is nearly zero.

    That it happens to be bounded then says little. Wide is more than from none to complete.
    """
    lower, upper = pieces[0][0], pieces[-1][1]
    return upper - lower <= 1 or max(-lower, upper) <= LARGEST_PASSTHROUGH


@dataclass(frozen=True)
class Replications:
    """The bootstrap of the chosen model, which all its shocks share."""

    rank: int
    samples: Johansen
    parents: Vecm
    """The models of the first few samples."""
    second_level: Johansen
    """Samples from each of those."""

    @classmethod
    def draw(cls, problem: Johansen, rank: int, count: int, rng: np.random.Generator) -> Self:
        batches = replicate(problem.design, problem.at_rank(rank), count, rng)
        samples = Johansen(problem.design, np.concatenate([batch.factor for batch in batches]))
        few = math.isqrt(count)
        parents = Johansen(problem.design, samples.factor[:few])
        second_level = replicate_again(problem, rank, parents, count // few, rng)
        return cls(rank, samples, parents.at_rank(rank), second_level)

    @cached_property
    def models(self) -> Vecm:
        return self.samples.at_rank(self.rank)

    def null_ratios(self, shock: PermanentShock, estimate: float) -> Floats:
        """(B,) LR statistics of `estimate`, the pass-through that is true in the samples.

        A fitted model adjusts faster than the true one, which makes them too small. Fitting again
        repeats that error, so they are raised by the ratio of their mean to the second level's.
        """
        first = shock.likelihood_ratio(self.samples, math.atan(estimate))
        truths = shock.long_run(self.parents)[:, [shock.price]]
        second = shock.likelihood_ratio(self.second_level, np.arctan(truths))
        return np.asarray(first * max(first.mean() / second.mean(), 1))


def infer_passthrough(
    problem: Johansen, shock: PermanentShock, replications: Replications, spec: CvarSpec
) -> Passthrough:
    logging.getLogger(__name__).info("inference on the %s shock", shock.name)
    model = problem.at_rank(shock.rank)
    change = shock.long_run(model)
    estimate = float(change[shock.price])
    null_ratios = replications.null_ratios(shock, estimate)
    critical = _critical_value(null_ratios, spec)
    pieces = confidence_set(problem, shock, estimate, critical)
    complete = Verdict.chi_squared(float(shock.likelihood_ratio(problem, math.atan(1))), 1)
    calibrated = max(float(bootstrap_pvalue(complete.statistic, null_ratios)), complete.pvalue)
    path = responses(model, change, spec.horizon)
    band = np.full_like(path, -np.inf), np.full_like(path, np.inf)
    if _identifies(pieces):
        paths = responses(replications.models, shock.long_run(replications.models), spec.horizon)
        band = tuple(bands(paths, axis=-1, level=spec.confidence)[1:])
    return Passthrough(
        shock=shock,
        change=change,
        pieces=pieces,
        critical_value=critical,
        complete=complete,
        complete_bootstrap_pvalue=calibrated,
        responses=np.stack([path, *band]),
        null_ratios=null_ratios,
    )


def _critical_value(null_ratios: Floats, spec: CvarSpec) -> float:
    """The bootstrap may only raise the chi-squared value.

    It gives less where the estimate is near 0 / 0, which says little about the other values tested.
    """
    asymptotic = float(chdtri(1, 1 - spec.confidence))
    if spec.critical_values == "asymptotic":
        return asymptotic
    return max(float(np.quantile(null_ratios, spec.confidence, method="weibull")), asymptotic)


def parity_tests(
    problem: Johansen, shock: PermanentShock, foreign: int
) -> tuple[dict[str, Verdict], Floats | None]:
    """The two purchasing-power hypotheses of Masten (2015), and the vector (n1,) of equation 6.

    `ppp`: a cointegrating vector has the coefficients 1, -1, -1 on prices, the exchange rate and
    foreign prices; above rank 2 one always has. `one_to_one`: the three can rise together alone.
    """
    price, fx, abroad = np.eye(len(problem.vectors))[[shock.price, shock.fx, foreign]]
    depreciation = shock.depreciation * fx
    rank, tests, vector = shock.rank, {}, None
    if rank <= 2:
        changes = np.column_stack([price + depreciation, price + abroad])
        statistic, vector = relation_ratio(problem, rank, changes)
        tests["ppp"] = Verdict.chi_squared(float(statistic), 3 - rank)
        vector = vector / vector[shock.price]
    together = (price + depreciation + abroad)[:, None]
    tests["one_to_one"] = Verdict.chi_squared(float(change_ratio(problem, rank, together)), rank)
    return tests, vector
