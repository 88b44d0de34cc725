"""Inference on each permanent shock: confidence set, complete pass-through, response bands."""

import logging
import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from erpt.core.arrays import Floats
from erpt.models.cvar.bootstrap import bootstrap_pvalue, replicate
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


def infer_passthrough(
    problem: Johansen, rank: int, shock: PermanentShock, spec: CvarSpec, rng: np.random.Generator
) -> Passthrough:
    logging.getLogger(__name__).info("bootstrapping the %s shock", shock.name)
    model = problem.at_rank(rank)
    change = shock.long_run(model)
    estimate = float(change[shock.price])
    ratios, paths = [], []
    for batch in replicate(problem.design, model, spec.replications, rng):
        ratios.append(shock.likelihood_ratio(batch, math.atan(estimate)))
        paths.append(_responses(batch.at_rank(rank), shock, spec.horizon))
    null_ratios = np.concatenate(ratios)
    tail = (1 - spec.confidence) / 2
    band = np.quantile(np.concatenate(paths), [tail, 1 - tail], axis=0)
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


def parity_tests(
    problem: Johansen, rank: int, shock: PermanentShock, foreign: int
) -> dict[str, Verdict]:
    """The two purchasing-power hypotheses of Masten (2015), section 3.

    `ppp`: a cointegrating vector has the coefficients 1, -1, -1 on prices, the exchange rate and
    foreign prices; above rank 2 one always has. `one_to_one`: the three can rise together alone.
    """
    price, fx, abroad = np.eye(len(problem.vectors))[[shock.price, shock.fx, foreign]]
    depreciation = shock.depreciation * fx
    tests = {}
    if rank <= 2:
        changes = np.column_stack([price + depreciation, price + abroad])
        tests["ppp"] = Verdict.chi_squared(float(relation_ratio(problem, rank, changes)), 3 - rank)
    together = (price + depreciation + abroad)[:, None]
    tests["one_to_one"] = Verdict.chi_squared(float(change_ratio(problem, rank, together)), rank)
    return tests
