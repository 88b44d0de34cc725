"""Equilibrium pass-through (Masten, 2015, section 2): its estimate, tests and confidence set."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import brentq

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

    def likelihood_ratio(self, problem: Johansen, angle: Floats | float) -> Floats:
        """(...) LR statistic of "the pass-through is tan(angle)", with one degree of freedom.

        An angle can also say that it is infinite. With G the r changes allowed, the hypothesis is
        det(beta'G) = 0: a change in G's span is orthogonal to beta or, which is the same, a
        cointegrating vector is orthogonal to G. The smaller of the two spaces is searched.
        """
        rows, rank = problem.vectors.shape[-1], self.rank
        changes = np.zeros((*np.shape(angle), rows, rank))
        changes[..., [self.price, *self.accompanying], range(rank)] = 1
        changes[..., self.price, 0] = np.sin(angle)
        changes[..., self.fx, 0] = self.depreciation * np.cos(angle)
        if rank <= rows - rank:
            return change_ratio(problem, rank, changes)
        return relation_ratio(problem, rank, changes)[0]


def permanent_shocks(names: Sequence[str], spec: CvarSpec, rank: int) -> list[PermanentShock]:
    """The named shocks that fit `rank`, or else one for each set of `rank` - 1 other variables."""
    price = spec.price_among(names)
    others = [name for name in names if name not in (price, FX)]
    chosen = spec.permanent_shocks or {
        "+".join(spec.shocks.get(name, name) for name in moving) or "exchange_rate": moving
        for moving in combinations(others, rank - 1)
    }
    depreciation = 1.0 if spec.fx_rise == "depreciation" else -1.0
    at = names.index
    return [
        PermanentShock(name, at(price), at(FX), depreciation, tuple(map(at, moving)))
        for name, moving in chosen.items()
        if len(moving) == rank - 1
    ]


def change_ratio(problem: Johansen, rank: int, changes: Floats) -> Floats:
    """LR statistic of "some combination of the columns of `changes` is orthogonal to beta"."""
    basis = np.linalg.qr(problem.vectors.mT @ changes).Q
    return problem.design.observations * _loss(problem.unexplained, basis, rank)[0]


def relation_ratio(problem: Johansen, rank: int, changes: Floats) -> tuple[Floats, Floats]:
    """LR statistic of "some cointegrating vector is orthogonal to `changes`", and that vector.

    That vector is orthogonal to beta's complement, whose likelihood has beta's form with the
    reciprocals of 1 - lambda.
    """
    rows, columns = changes.shape[-2:]
    basis = np.linalg.qr(problem.vectors.mT @ changes, mode="complete").Q[..., ::-1, columns:]
    reciprocals = 1 / problem.unexplained[..., ::-1]
    loss, vector = _loss(reciprocals, basis, rows - rank)
    return problem.design.observations * loss, np.matvec(problem.vectors, vector[..., ::-1])


def _loss(diagonal: Floats, basis: Floats, count: int) -> tuple[Floats, Floats]:
    """What the best vector of `basis` (..., n1, size) costs in log-determinant, and that vector.

    A stack of bootstrap samples only serves for a quantile, so a rough search is enough for it.
    """
    rows, size = basis.shape[-2:]
    least, best = least_log_products(
        np.ascontiguousarray(diagonal.reshape(-1, rows)),
        np.ascontiguousarray(basis.mT.reshape(-1, size, rows)),
        count,
        rough=diagonal.ndim > 1,
    )
    free = np.log(diagonal[..., :count]).sum(axis=-1)
    loss = np.asarray(np.maximum(least.reshape(free.shape) - free, 0))
    return loss, best.reshape(diagonal.shape)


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
    upper = math.tan(brentq(excess, centre, rejected, xtol=1e-11))
    lower = math.tan(brentq(excess, centre, rejected - math.pi, xtol=1e-11))
    return [(lower, upper)] if bounded else [(-math.inf, upper), (lower, math.inf)]


def _rejected_angle(excess: Callable[[float], float], centre: float) -> float | None:
    """An angle with positive `excess`, which has one peak in the half turn after `centre`."""
    low, high = centre, centre + math.pi
    while high - low > 1e-4:
        angles = np.linspace(low, high, 8)
        values = [excess(angle) for angle in angles[1:-1]]
        peak = int(np.argmax(values))
        if values[peak] > 0:
            return float(angles[peak + 1])
        low, high = angles[peak], angles[peak + 2]
    return None


def responses(model: Vecm, change: Floats, horizon: int) -> Floats:
    """(horizon + 1, n, ...) levels after the impulse Gamma k; they converge to k = `change`.

    The samples are the last axis, along which the products are vectorised.
    """
    lags = model.gammas.shape[-3] + 1
    coefficients = np.moveaxis(model.in_levels, (-2, -1), (0, 1)).copy()
    # Newest first, so that each period's lags lie side by side behind it.
    path = np.zeros((horizon + lags, *np.moveaxis(change, -1, 0).shape))
    path[horizon] = np.moveaxis(change - np.matvec(model.gammas.sum(axis=-3), change), -1, 0)
    for row in range(horizon, 0, -1):
        past = path[row : row + lags].reshape(coefficients.shape[1:])
        np.einsum("ij...,j...->i...", coefficients, past, out=path[row - 1])
    return path[horizon::-1]
