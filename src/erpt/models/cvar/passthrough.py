"""Inference on each permanent shock: confidence set, complete pass-through, response bands."""

import logging
import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import chdtri

from erpt.core.arrays import Floats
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
    """(3, horizons, n): the estimate, and the lower and upper end of its band."""
    null_ratios: Floats
    """(B,) bootstrap LR statistics of a pass-through that is true in the bootstrap samples."""

    @property
    def estimate(self) -> float:
        return float(self.change[self.shock.price])

    @property
    def identified(self) -> bool:
        return bool(np.isfinite(self.pieces).all())


@dataclass(frozen=True)
class Replications:
    """The bootstrap of the chosen model, which all its shocks share."""

    batches: list[Johansen]
    models: list[Vecm]
    """One stack for each batch."""
    second_level: list[tuple[Vecm, Johansen]]
    """A few replications' models, each with samples of its own."""

    @classmethod
    def draw(cls, problem: Johansen, rank: int, count: int, rng: np.random.Generator) -> Self:
        batches = list(replicate(problem.design, problem.at_rank(rank), count, rng))
        parents = batches[0].factor[: math.isqrt(count)]
        second_level = replicate_again(problem, rank, parents, count // len(parents), rng)
        return cls(batches, [batch.at_rank(rank) for batch in batches], list(second_level))

    def null_ratios(self, shock: PermanentShock, model: Vecm) -> Floats:
        """(B,) LR statistics of the pass-through that is true in the samples from `model`.

        A fitted model adjusts faster than the true one, which makes them too small. Fitting again
        repeats that error, so they are raised by the ratio of their mean to the second level's.
        """
        first = np.concatenate([_true_ratios(shock, model, batch) for batch in self.batches])
        second = np.mean([_true_ratios(shock, *pair) for pair in self.second_level])
        return np.asarray(first * max(first.mean() / second, 1))


def _true_ratios(shock: PermanentShock, model: Vecm, samples: Johansen) -> Floats:
    return shock.likelihood_ratio(samples, math.atan(shock.long_run(model)[shock.price]))


def infer_passthrough(
    problem: Johansen, shock: PermanentShock, replications: Replications, spec: CvarSpec
) -> Passthrough:
    logging.getLogger(__name__).info("inference on the %s shock", shock.name)
    model = problem.at_rank(shock.rank)
    change = shock.long_run(model)
    estimate = float(change[shock.price])
    paths = [_responses(models, shock, spec.horizon) for models in replications.models]
    tail = (1 - spec.confidence) / 2
    band = np.quantile(np.concatenate(paths), [tail, 1 - tail], axis=0)
    null_ratios = replications.null_ratios(shock, model)
    critical = _critical_value(null_ratios, spec)
    complete = Verdict.chi_squared(float(shock.likelihood_ratio(problem, math.atan(1))), 1)
    calibrated = max(float(bootstrap_pvalue(complete.statistic, null_ratios)), complete.pvalue)
    return Passthrough(
        shock=shock,
        change=change,
        pieces=confidence_set(problem, shock, estimate, critical),
        critical_value=critical,
        complete=complete,
        complete_bootstrap_pvalue=calibrated,
        responses=np.stack([_responses(model, shock, spec.horizon), *band]),
        null_ratios=null_ratios,
    )


def _responses(model: Vecm, shock: PermanentShock, horizon: int) -> Floats:
    return responses(model, shock.long_run(model), horizon)


def _critical_value(null_ratios: Floats, spec: CvarSpec) -> float:
    """The bootstrap may only raise the chi-squared value.

    It gives less where the estimate is near 0 / 0, which says little about the other values tested.
    """
    asymptotic = float(chdtri(1, 1 - spec.confidence))
    if spec.critical_values == "asymptotic":
        return asymptotic
    return max(float(np.quantile(null_ratios, spec.confidence, method="weibull")), asymptotic)


def parity_tests(problem: Johansen, shock: PermanentShock, foreign: int) -> dict[str, Verdict]:
    """The two purchasing-power hypotheses of Masten (2015), section 3.

    `ppp`: a cointegrating vector has the coefficients 1, -1, -1 on prices, the exchange rate and
    foreign prices; above rank 2 one always has. `one_to_one`: the three can rise together alone.
    """
    price, fx, abroad = np.eye(len(problem.vectors))[[shock.price, shock.fx, foreign]]
    depreciation = shock.depreciation * fx
    rank, tests = shock.rank, {}
    if rank <= 2:
        changes = np.column_stack([price + depreciation, price + abroad])
        tests["ppp"] = Verdict.chi_squared(float(relation_ratio(problem, rank, changes)), 3 - rank)
    together = (price + depreciation + abroad)[:, None]
    tests["one_to_one"] = Verdict.chi_squared(float(change_ratio(problem, rank, together)), rank)
    return tests
