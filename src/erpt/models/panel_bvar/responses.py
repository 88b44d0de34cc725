"""One area's VAR in each draw, and its responses. The draws are the last axis throughout."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.models.panel_bvar.state import Draws

# Draws that are propagated together, so that their coefficients stay in the processor's cache.
BLOCK = 256


@dataclass(frozen=True)
class Dynamics:
    coefficients: NDArray[np.float32]
    """(M, K, D)"""
    impact: Floats
    """(M, shocks, D) the Cholesky factor of the covariance."""

    @classmethod
    def of(cls, draws: Draws, area: int) -> Self:
        """The area after the last country is the average: the common mean and mean covariance."""
        average = area == draws.covariance.shape[1]
        covariance = draws.covariance.mean(axis=1) if average else draws.covariance[:, area]
        coefficients = np.moveaxis(draws.coefficients[:, area], 0, -1).copy()
        return cls(coefficients, np.moveaxis(np.linalg.cholesky(covariance), 0, -1).astype(float))

    def thinned(self, kept: slice) -> Self:
        return type(self)(self.coefficients[..., kept].copy(), self.impact[..., kept])

    def to_shock(self, shock: int, horizons: int) -> Floats:
        """(M, horizons, D) responses to one standard deviation that raises variable `shock`."""
        return self.to_impulses(self.impact[:, [shock]], horizons)

    def to_impulses(self, impulses: Floats, horizons: int) -> Floats:
        """(M, horizons, D) responses to `impulses` (M, periods, D) in the first periods."""
        responses = np.zeros((len(impulses), horizons, impulses.shape[-1]))
        responses[:, : impulses.shape[1]] = impulses[:, :horizons]
        _propagate(self.coefficients, responses)
        return responses


@kernel
def _propagate(coefficients: NDArray[np.float32], responses: Floats) -> None:
    m, horizons, draws = responses.shape
    for first in range(0, draws, BLOCK):
        last = min(first + BLOCK, draws)
        for h in range(1, horizons):
            for i in range(m):
                now = responses[i, h, first:last]
                for a in range(min(coefficients.shape[1], h * m)):
                    weight = coefficients[i, a, first:last]
                    earlier = responses[a % m, h - 1 - a // m, first:last]
                    for d in range(len(now)):
                        now[d] += weight[d] * earlier[d]
