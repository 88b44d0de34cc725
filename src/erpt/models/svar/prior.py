"""The prior of the VAR's coefficients and covariance."""

from dataclasses import dataclass

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.autoregression import own_lag_deviations
from erpt.models.svar.design import Design
from erpt.models.svar.spec import Prior, SvarSpec


@dataclass(frozen=True)
class NormalWishart:
    """B[i, r] ~ N(mean[i, r], 1 / precision[i, r]); Sigma ~ IW(scale, degrees)."""

    mean: Floats
    by_equation: Floats
    by_regressor: Floats
    scale: Floats
    degrees: float
    tightening: Floats | None = None
    """(n, k) a further factor of the precision."""

    @property
    def precision(self) -> Floats:
        product = np.outer(self.by_equation, self.by_regressor)
        return product if self.tightening is None else product * self.tightening

    def stacked(self, design: Design, weight: float) -> tuple[Floats, Floats]:
        """The regressors and the observations, over k rows that stand for `weight` times the prior.

        With a weight of one, least squares is near the posterior mean.
        """
        rows = weight * np.diag(np.sqrt(self.by_regressor))
        return np.vstack([design.regressors, rows]), np.vstack(
            [design.observed, rows @ self.mean.T]
        )


def is_short(design: Design) -> bool:
    """Whether the covariance would lack a posterior mean under flat priors."""
    count, k = design.calm.regressors.shape
    return bool(count < k + len(design.variables) + 2)


def in_force(design: Design, given: Prior) -> Prior:
    """The `given` prior, unless a short sample could be fitted exactly under it.

    Where it shrinks the coefficients, it then gets the weakest covariance prior that has a mean.
    """
    if given.scale or not given.shrinks or not is_short(design):
        return given
    degrees = max(given.degrees, len(design.variables) + 2)
    return given.model_copy(update={"degrees": degrees, "scale": 1.0})


def minnesota(design: Design, spec: SvarSpec) -> NormalWishart:
    """Standard deviation tightness / lag * s_i / s_j for variable j in equation i.

    s is the error of an AR(1), and another variable's lags have `cross` times that. Levels centre
    on a random walk, all else on zero. The prior of the constant, dummies and trends is flat.
    """
    n, calm, width = len(design.variables), design.calm, design.lag_count
    prior = in_force(design, spec.prior)
    errors = own_lag_deviations(calm.observed, calm.regressors[:, :n])
    spreads = np.append(np.tile(errors, design.lags), calm.regressors[:, width:].std(axis=0))
    spreads[: len(design.sources)] *= [max(lag, 1) for _, lag in design.sources]
    spreads[design.deterministic] = 0.0
    mean, tightening = np.zeros(design.dropped.shape), np.ones(design.dropped.shape)
    mean[:, :n] = np.diag([name not in (spec.differenced or ()) for name in design.variables])
    tightening[:, :width] = np.tile(np.where(np.eye(n), 1.0, prior.cross**-2), design.lags)
    return NormalWishart(
        mean=mean,
        by_equation=errors**-2.0,
        by_regressor=(spreads / prior.tightness) ** 2,
        scale=prior.scale * np.diag(errors**2),
        degrees=prior.degrees,
        tightening=None if prior.cross == 1 else tightening,
    )
