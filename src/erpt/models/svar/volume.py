"""The volume-element weights of Arias, Rubio-Ramirez and Waggoner (2018), in closed form.

They give the structural parameters of A(L) y_t = e_t the surface measure of the set on which the
zero-restricted responses F vanish. By the coarea formula, that is the distribution conditioned on
F = 0 times sqrt(det(DF DF')), so no numerical derivative is needed. The responses are
Theta(L) = A(L)^-1, hence d Theta = -Theta dA Theta.
"""

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.svar.dynamics import long_run, responses
from erpt.models.svar.restrictions import LONG_RUN, Response
from erpt.models.svar.scheme import Scheme


def volume_element(scheme: Scheme, lags: Floats, factors: Floats, columns: Floats) -> Floats:
    """(D,) the `arw2018` weight over the `conditional` one.

    `lags` is (D, n, n p), `factors` (D, n, n) and `columns` (D, s, n).
    """
    last = max(0, *(response.horizon for response in scheme.restricted))
    paths = np.array([*responses(lags, factors, last)]).transpose(0, 3, 1, 2)
    final = long_run(lags, factors) if scheme.has_long_run else factors
    order = lags.shape[2] // lags.shape[1]
    gradients = []
    for shock, row in np.argwhere(scheme.zeros):
        response = scheme.restricted[row]
        variable = scheme.variables.index(response.variable)
        gradients.append(_gradient(response, variable, columns[:, shock], paths, final, order))
    rows = scheme.rows(lags, factors)
    conditioning = sum(_log_volume(rows[:, zeros]) for zeros in scheme.zeros)
    element: Floats = np.exp(_log_volume(np.stack(gradients, axis=1)) - conditioning)
    return element


def _gradient(
    response: Response, variable: int, column: Floats, paths: Floats, final: Floats, order: int
) -> Floats:
    """(D, (p + 1) n n) derivative of one response by A_0 to A_p, up to a rotation of their rows.

    `paths` (H, D, n, n) and `final` (D, n, n) are responses to the Cholesky shocks.
    """
    count, n = column.shape
    gradient = np.zeros((count, order + 1, n, n))
    if response.horizon == LONG_RUN:
        gradient += np.einsum("da,db->dab", final[:, variable], np.matvec(final, column))[:, None]
    else:
        left, right = paths[:, :, variable], np.matvec(paths, column)
        right = right.cumsum(axis=0) if response.cumulated else right
        for lag in range(min(order, response.horizon) + 1):
            steps = response.horizon - lag
            gradient[:, lag] = np.einsum("hda,hdb->dab", left[: steps + 1], right[steps::-1])
    return gradient.reshape(count, (order + 1) * n * n)


def _log_volume(vectors: Floats) -> Floats:
    """log sqrt(det(V V')) for (D, m, size) `vectors`."""
    volume: Floats = 0.5 * np.linalg.slogdet(vectors @ vectors.mT).logabsdet
    return volume
