"""Equilibrium pass-through (Masten, 2015, section 2): its estimate, tests and confidence set."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.cvar.johansen import Johansen, Vecm
from erpt.models.cvar.search import least_log_products
from erpt.models.cvar.spec import FX, CvarSpec

Pieces = list[tuple[float, float]]


@dataclass(frozen=True)
class PermanentShock:
    """A lasting 1% depreciation in which the price and r - 1 other variables move too."""

    name: str
    price: int
    fx: int
    depreciation: float
    """The change of the exchange rate variable: 1 or -1."""
    accompanying: tuple[int, ...]

    @property
    def rank(self) -> int:
        return len(self.accompanying) + 1

    def long_run(self, model: Vecm) -> Floats:
        """(..., n) the change k that solves k'beta = 0. Its price entry is the pass-through."""
        beta, moving = model.relations, [self.price, *self.accompanying]
        change = np.zeros(beta.shape[:-1])
        change[..., self.fx] = self.depreciation
        right = -self.depreciation * beta[..., self.fx, :, None]
        change[..., moving] = np.linalg.solve(beta[..., moving, :].mT, right)[..., 0]
        return change

    def likelihood_ratio(self, problem: Johansen, angle: float) -> Floats:
        """(...) LR statistic of "the pass-through is tan(angle)", with one degree of freedom.

        An angle can also say that it is infinite. With G the r changes allowed, the hypothesis is
        det(beta'G) = 0: a change in G's span is orthogonal to beta or, which is the same, a
        cointegrating vector is orthogonal to G. The smaller of the two spaces is searched.
        """
        rows, rank = problem.vectors.shape[-1], self.rank
        changes = np.eye(rows)[:, [self.price, *self.accompanying]]
        changes[[self.price, self.fx], 0] = math.sin(angle), self.depreciation * math.cos(angle)
        if rank <= rows - rank:
            return change_ratio(problem, rank, changes)
        return relation_ratio(problem, rank, changes)


def permanent_shocks(names: Sequence[str], spec: CvarSpec, rank: int) -> list[PermanentShock]:
    """One shock for each set of `rank` - 1 accompanying variables."""
    price, fx = names.index(spec.price_among(names)), names.index(FX)
    others = [i for i in range(len(names)) if i not in (price, fx)]
    depreciation = 1.0 if spec.fx_rise == "depreciation" else -1.0
    shocks = []
    for chosen in combinations(others, rank - 1):
        name = "+".join(spec.shocks.get(names[i], names[i]) for i in chosen) or "exchange_rate"
        shocks.append(PermanentShock(name, price, fx, depreciation, chosen))
    return shocks


def change_ratio(problem: Johansen, rank: int, changes: Floats) -> Floats:
    """LR statistic of "some combination of the columns of `changes` is orthogonal to beta"."""
    basis = np.linalg.qr(problem.vectors.mT @ changes).Q
    return problem.design.observations * _loss(problem.unexplained, basis, rank)


def relation_ratio(problem: Johansen, rank: int, changes: Floats) -> Floats:
    """LR statistic of "some cointegrating vector is orthogonal to all columns of `changes`".

    That vector is orthogonal to beta's complement, whose likelihood has beta's form with the
    reciprocals of 1 - lambda.
    """
    rows, columns = changes.shape
    basis = np.linalg.qr(problem.vectors.mT @ changes, mode="complete").Q[..., ::-1, columns:]
    reciprocals = 1 / problem.unexplained[..., ::-1]
    return problem.design.observations * _loss(reciprocals, basis, rows - rank)


def _loss(diagonal: Floats, basis: Floats, count: int) -> Floats:
    """What the best vector of `basis` (..., n1, size) costs, in log-determinant.

    A stack of bootstrap samples only serves for a quantile, so a rough search is enough for it.
    """
    rows, size = basis.shape[-2:]
    least = least_log_products(
        np.ascontiguousarray(diagonal.reshape(-1, rows)),
        np.ascontiguousarray(basis.mT.reshape(-1, size, rows)),
        count,
        rough=diagonal.ndim > 1,
    )
    free = np.log(diagonal[..., :count]).sum(axis=-1)
    return np.asarray(np.maximum(least.reshape(free.shape) - free, 0))


def confidence_set(
    problem: Johansen, shock: PermanentShock, estimate: float, critical: float
) -> Pieces:
    """The pass-throughs whose LR statistic is at most `critical`, as intervals.

    The betas that the test accepts form a connected set, so their pass-throughs form one arc of
    the line closed at infinity: an interval, two rays, or everything.
    """

    def excess(angle: float) -> float:
        return float(shock.likelihood_ratio(problem, angle)) - critical

    centre = math.atan(estimate)
    bounded = excess(math.pi / 2) > 0
    rejected = math.pi / 2 if bounded else _rejected_angle(excess, centre)
    if rejected is None:
        return [(-math.inf, math.inf)]
    upper = math.tan(_boundary(excess, centre, rejected))
    lower = math.tan(_boundary(excess, centre, rejected - math.pi))
    return [(lower, upper)] if bounded else [(-math.inf, upper), (lower, math.inf)]


def _rejected_angle(excess: Callable[[float], float], centre: float) -> float | None:
    """An angle with positive `excess`, which has one peak in the half turn after `centre`."""
    low, high = centre, centre + math.pi
    while high - low > 1e-7:
        angles = np.linspace(low, high, 8)
        values = [excess(angle) for angle in angles[1:-1]]
        peak = int(np.argmax(values))
        if values[peak] > 0:
            return float(angles[peak + 1])
        low, high = angles[peak], angles[peak + 2]
    return None


def _boundary(excess: Callable[[float], float], accepted: float, rejected: float) -> float:
    while abs(accepted - rejected) > 1e-11:
        middle = (accepted + rejected) / 2
        accepted, rejected = (accepted, middle) if excess(middle) > 0 else (middle, rejected)
    return accepted


def responses(model: Vecm, change: Floats, horizon: int) -> Floats:
    """(..., horizon + 1, n) levels after the impulse Gamma k; they converge to k = `change`."""
    n = change.shape[-1]
    state = np.zeros((*change.shape[:-1], model.in_levels.shape[-1]))
    state[..., :n] = change - np.matvec(model.gammas.sum(axis=-3), change)
    path = [state[..., :n]]
    for _ in range(horizon):
        path.append(np.matvec(model.in_levels, state))
        state = np.concatenate([path[-1], state[..., :-n]], axis=-1)
    return np.stack(path, axis=-2)
