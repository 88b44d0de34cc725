"""A shock measured by an external instrument.

The shock's impact is proportional to Gamma, the covariance of the instrument with the errors
(Stock and Watson, 2012; Mertens and Ravn, 2013). The estimate of Gamma is normal however weak the
instrument is, and so is any linear combination of the responses to it (Montiel Olea, Stock and
Watson, 2021). Each reduced form thus gets a normal draw of Gamma, whose sign is never turned.
"""

from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.regression import require_observations, require_variation
from erpt.models.svar.design import Design
from erpt.models.svar.identification import Instrument
from erpt.models.svar.scheme import unit_length

MIN_OVERLAP = 20
MOST_MISFIT = 600.0
"""Beyond it, the squares of the weights would round to zero."""


class FirstStage(NamedTuple):
    """Each variable's least-squares residual, regressed on the instrument and a constant."""

    periods: int
    f: Floats
    """(n,)"""
    robust_f: Floats
    """(n,) with errors robust to heteroskedasticity (HC1)."""


class Proxy:
    """The normal distribution of Gamma, up to scale, in the direction that raises `variable`."""

    def __init__(self, design: Design, instrument: Instrument) -> None:
        values, (count, k) = design.instrument, design.regressors.shape
        assert values is not None
        seen, n = ~np.isnan(values), len(design.variables)
        require_observations(count, k + n + 2, "the first stage")
        require_observations(int(seen.sum()), max(MIN_OVERLAP, n + 2), instrument.column)
        require_variation(values[:, None], [instrument.column])
        centred = np.where(seen, values - values[seen].mean(), 0.0)
        basis = np.linalg.qr(design.regressors).Q
        residuals = design.observed - basis @ (basis.T @ design.observed)
        self.first_stage = _first_stage(residuals[seen], centred[seen])

        # Only the part of the instrument that the regressors leave is correlated with residuals,
        # whose squares fall short of the errors' by their leverage (HC2).
        terms = residuals * (centred - basis @ (basis.T @ centred))[:, None]
        left = np.maximum(1 - np.vecdot(basis, basis), 1e-9)
        total = terms.sum(axis=0)
        self.mean = total * np.copysign(1, total[design.variables.index(instrument.variable)])
        self.root = np.linalg.qr(terms / np.sqrt(left)[:, None]).R.T

    def draw(
        self, rng: np.random.Generator, factors: Floats, rows: Floats, zeros: Bools
    ) -> tuple[Floats, Floats]:
        """The shock's (S, n) column for each of the `factors`, and (S,) weights.

        Gamma is conditioned on the shock's `zeros` among the (S, R, n) `rows`, and the weight is
        the likelihood of those zeros under the reduced form.
        """
        count, n, _ = factors.shape
        inverse = np.linalg.inv(factors)
        mean, root = inverse @ self.mean, inverse @ self.root
        # Opposite pairs put the median of a ratio at its instrumental-variables estimate.
        noise = rng.standard_normal((count, n))
        noise[1::2] = -noise[:-1:2]
        span, triangle = np.linalg.qr((rows[:, zeros] @ root).mT)
        gaps = np.linalg.solve(triangle.mT, rows[:, zeros] @ mean[..., None])[..., 0]
        noise -= np.matvec(span, np.vecmat(noise, span) + gaps)
        misfit = np.minimum(np.vecdot(gaps, gaps), MOST_MISFIT)
        return unit_length(mean + np.matvec(root, noise)), np.exp(-misfit / 2)


def _first_stage(residuals: Floats, centred: Floats) -> FirstStage:
    count, squares = len(centred), centred @ centred
    slopes = centred @ residuals / squares
    errors = residuals - residuals.mean(axis=0) - np.outer(centred, slopes)
    plain = (errors**2).sum(axis=0) / (count - 2) / squares
    robust = centred**2 @ errors**2 * count / (count - 2) / squares**2
    return FirstStage(count, slopes**2 / plain, slopes**2 / robust)
