"""The structural shocks of the posterior draws."""

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.resampling import evenly
from erpt.core.selection import row_bands
from erpt.models.result import Estimates, Shock
from erpt.models.svar.dynamics import draws_last
from erpt.models.svar.passthrough import appreciation_sign
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.spec import FX, SvarSpec

STORED_DRAWS = 1000


class Residuals:
    """What the chosen `draws` leave unexplained, one observation at a time."""

    def __init__(self, posterior: Posterior, draws: slice) -> None:
        self._design = posterior.design
        self.coefficients = draws_last(posterior.coefficients[draws])
        inverse = np.linalg.inv(posterior.factors[draws])
        self._recover = draws_last(posterior.columns[draws] @ inverse)

    def at(self, t: int) -> tuple[Floats, Floats]:
        """The (n, D) reduced-form errors and the (s, D) structural shocks."""
        errors = self._design.observed[t, :, None] - self._design.regressors[t] @ self.coefficients
        return errors, np.einsum("snd,nd->sd", self._recover, errors)


def summarise_shocks(table: Estimates, posterior: Posterior, spec: SvarSpec) -> dict[str, Shock]:
    """Add `shock`, and return each shock for a second stage."""
    design, names = posterior.design, posterior.shocks
    residuals = Residuals(posterior, slice(None))
    stored = evenly(len(posterior.impact), STORED_DRAWS)
    positions = np.flatnonzero(design.usable)
    periods = tuple(design.periods[positions[0] : positions[-1] + 1])
    positions -= positions[0]
    quantiles = np.full((3, len(periods), len(names)), np.nan)
    draws = np.full((len(names), len(stored), len(periods)), np.nan)
    for t, position in enumerate(positions):
        _, shocks = residuals.at(t)
        quantiles[:, position], draws[..., position] = (
            row_bands(shocks, spec.confidence),
            shocks[:, stored],
        )
    table.add("shock", *quantiles[:, positions], period=design.usable_periods, shock=names)
    if FX in design.variables:
        moves = appreciation_sign(spec) * posterior.impact[:, design.variables.index(FX)].T
    else:
        moves = np.zeros((len(names), len(posterior.impact)))
    return {
        name: Shock(
            periods, quantiles[0, :, j], float(np.median(move)), draws[j], move[stored], name
        )
        for j, (name, move) in enumerate(zip(names, moves, strict=True))
    }
