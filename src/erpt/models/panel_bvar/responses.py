"""Responses to the exchange rate shock of a Cholesky ordering."""

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats
from erpt.core.jit import kernel


def exchange_rate_responses(
    coefficients: NDArray[np.float32], covariance: Floats, fx: int, horizons: int
) -> Floats:
    """(M, horizons, D) responses to a shock of one standard deviation that raises variable `fx`.

    `coefficients` is (D, M, K) and `covariance` (D, M, M).
    """
    impact = np.linalg.cholesky(covariance)[:, :, fx]
    responses = np.zeros((impact.shape[1], horizons, len(impact)))
    responses[:, 0] = impact.T
    _propagate(np.ascontiguousarray(coefficients.transpose(1, 2, 0)), responses)
    return responses


@kernel
def _propagate(coefficients: NDArray[np.float32], responses: Floats) -> None:
    """The draws are the last axis of both arrays, so that the inner loop is vectorised."""
    m, horizons, draws = responses.shape
    for h in range(1, horizons):
        for i in range(m):
            for a in range(min(coefficients.shape[1], h * m)):
                earlier = responses[a % m, h - 1 - a // m]
                for d in range(draws):
                    responses[i, h, d] += coefficients[i, a, d] * earlier[d]
