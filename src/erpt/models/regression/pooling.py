"""What areas can learn from one another: random effects with correlated errors, and the mean."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import stdtr

from erpt.areas import EURO_SINCE
from erpt.core.arrays import Bools, Floats
from erpt.models.regression.data import Panel
from erpt.models.regression.least_squares import Estimate

FEWEST_AREAS = 8  # with fewer, flat priors say too little about the mean and the spread
SHRINKAGE = 0.5  # of the errors' correlations towards their mean: there are many for the periods
INFLATION_OFFSET = 2.0
SPREADS = np.geomspace(1e-3, 1e2, 96)  # the grid of tau, in units of the estimates' own scatter


@dataclass(frozen=True)
class Pool:
    scale: Floats
    """(A,) 2 plus mean annual inflation in percent, and at least 1."""
    counts: Bools
    """(A,) False for the euro area, if it is the sum of members that are in the pool."""

    @classmethod
    def of(cls, panel: Panel, within: Bools | None = None) -> Self:
        known = panel.present & (True if within is None else within)
        mean = np.where(known, panel.price, 0).sum(axis=1) / np.maximum(known.sum(axis=1), 1)
        members = any(area in EURO_SINCE for area in panel.areas)
        counts = np.array([area != "EA" or not members for area in panel.areas])
        return cls(np.maximum(INFLATION_OFFSET + panel.per_year * mean, 1.0), counts)

    def enough(self, usable: Bools) -> bool:
        return bool((usable & self.counts).sum() >= FEWEST_AREAS)

    def shrink(self, own: Estimate) -> tuple[Floats, Floats]:
        """Posterior means and standard deviations, each (A, K); `own`'s if there are too few.

        y ~ N(theta, V) and theta[i] ~ N(m0 + m1 x[i], (tau x[i])^2), with x the scale and flat
        priors on m and tau (Gelman et al., 2013, 5.4, with correlated errors). Each of the K
        figures is pooled by itself. An area that does not count has no say in m and tau, nor in
        any other area's estimate.
        """
        mean, sd = own.value.copy(), own.sd
        if not self.enough(own.usable):
            return mean, sd
        core = own.usable & self.counts
        for k in np.flatnonzero((sd[own.usable] > 0).all(axis=0)).tolist():
            inner = system = _System(own, k, core, self.scale)
            shared = inner.hyperparameters()
            if (own.usable > core).any():
                system = _System(own, k, own.usable, self.scale)
                mean[own.usable, k], sd[own.usable, k] = system.posterior(shared)
            mean[core, k], sd[core, k] = inner.posterior(shared)
        return mean, sd

    def average(self, own: Estimate, variance: Floats | None = None) -> "Average":
        """The mean of the first figure of `own`, weighted by one over `variance` (A,)."""
        variance = own.plain_variance[:, 0] if variance is None else variance
        taken = own.usable & self.counts & (variance > 0)
        weights = taken / np.where(taken, variance, 1.0)
        weights /= weights.sum()
        return Average(float(weights @ own.value[:, 0]), weights @ own.influence[..., 0])


@dataclass(frozen=True)
class Average:
    """One figure for the pool. Its influence is summed over areas, which allows common shocks."""

    value: float
    influence: Floats
    """(T,)"""

    def less(self, other: "Average") -> "Average":
        return Average(self.value - other.value, self.influence - other.influence)

    def sd(self, overlap: int = 0) -> float:
        """Driscoll and Kraay (1998), with Bartlett weights; never below that without overlap."""
        u = self.influence
        serial = sum((1 - k / (overlap + 1)) * (u[k:] @ u[:-k]) for k in range(1, overlap + 1))
        return float(np.sqrt(u @ u + 2 * max(serial, 0)))

    def p_value(self, overlap: int = 0) -> float:
        """Two-sided, of a true value of zero."""
        freedom = np.count_nonzero(self.influence) / (overlap + 1)
        return float(2 * stdtr(freedom, -abs(self.value) / self.sd(overlap)))


@dataclass(frozen=True)
class _Hyperparameters:
    """On a grid of G values of tau."""

    tau: Floats
    weights: Floats
    m: Floats
    """(G, 2)"""
    m_covariance: Floats
    """(G, 2, 2)"""


class _System:
    """Divided by x and turned to V's eigenvectors, the model is diagonal for every tau."""

    def __init__(self, own: Estimate, k: int, areas: Bools, scale: Floats) -> None:
        self.x = scale[areas]
        influence = own.influence[areas, :, k] / self.x[:, None]
        self.variances, self.basis = np.linalg.eigh(_steadied(influence @ influence.T))
        self.y = own.value[areas, k] / self.x @ self.basis
        self.z = self.basis.T @ np.column_stack([1 / self.x, np.ones(len(self.x))])

    def hyperparameters(self) -> _Hyperparameters:
        tau = SPREADS * np.sqrt(np.median(self.variances) + np.median(np.square(self.y)))
        precision = 1 / (self.variances + np.square(tau)[:, None])
        weighted = precision[..., None] * self.z
        information = self.z.T @ weighted
        # Areas that all have the same inflation leave m1 open, and it then does not matter.
        information *= 1 + 1e-9 * np.eye(2)
        m_covariance = np.linalg.inv(information)
        m = (m_covariance @ (self.y @ weighted)[..., None])[..., 0]
        misfit = (precision * np.square(self.y - m @ self.z.T)).sum(axis=1)
        log_density = np.log(precision).sum(axis=1) - np.linalg.slogdet(information)[1] - misfit
        weights = tau * np.exp((log_density - log_density.max()) / 2)  # the grid is even in logs
        return _Hyperparameters(tau, weights / weights.sum(), m, m_covariance)

    def posterior(self, shared: _Hyperparameters) -> tuple[Floats, Floats]:
        spread = np.square(shared.tau)[:, None]
        pull = self.variances / (self.variances + spread)
        means = (self.y - pull * (self.y - shared.m @ self.z.T)) @ self.basis.T
        slopes = self.basis @ (pull[..., None] * self.z)
        variances = (pull * spread) @ np.square(self.basis).T
        variances += ((slopes @ shared.m_covariance) * slopes).sum(axis=-1)
        mean = shared.weights @ means
        variance = shared.weights @ (variances + np.square(means - mean))
        return self.x * mean, self.x * np.sqrt(variance)


def _steadied(covariance: Floats) -> Floats:
    """Shrunk towards equal correlations (Ledoit and Wolf, 2004), which keeps the common error."""
    scale = np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))
    apart = ~np.eye(len(scale), dtype=bool)
    common = np.clip((covariance / scale)[apart].mean(), 0, 0.99)
    return np.asarray(covariance + SHRINKAGE * (scale * np.where(apart, common, 1) - covariance))
