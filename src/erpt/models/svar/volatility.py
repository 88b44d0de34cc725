"""Errors that are scaled up in named periods, by factors that then decay.

The model and priors are those of Lenza and Primiceri (2022): u_t ~ N(0, s_t^2 Sigma). Each named
period has its own s, Pareto(1, 1) a priori. After the last, s - 1 shrinks by a factor in each
period, whose prior is a beta with mode 0.8 and standard deviation 0.2. Both live on fine grids.
"""

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.svar.design import Design
from erpt.models.svar.prior import NormalWishart
from erpt.models.svar.reduced_form import Chain, ReducedForms, conditionals

SCALES = np.geomspace(1, 10_000, 1000)
DECAYS = (np.arange(100) + 0.5) / 100
SCALE_PRIOR = -np.log(SCALES)
DECAY_PRIOR = 2.0357 * np.log(DECAYS) + 0.5089 * np.log1p(-DECAYS)
START = 100.0
"""Large scales at first keep the named periods from drawing the coefficients to themselves."""
SWEEPS = 16
"""The sweeps between two draws of the scales, each of which costs a new basis."""


def scale_paths(design: Design, volatility: Floats) -> Floats:
    """(..., T) the scale of each observation, given (..., m + 1) named scales and their decay."""
    paths = np.ones((*volatility.shape[:-1], len(design.observed)))
    paths[..., design.volatile] = volatility[..., :-1]
    last = design.volatile[-1]
    paths[..., last:] = _decayed(volatility[..., -2], volatility[..., -1], _ages(design))
    return paths


def _ages(design: Design) -> Floats:
    """The periods since the last named one, for it and each later observation."""
    positions = np.flatnonzero(design.usable)[design.volatile[-1] :]
    return np.asarray(positions - positions[0], dtype=np.float64)


def _decayed(scale: Floats, decay: Floats, ages: Floats) -> Floats:
    paths: Floats = 1 + (scale[..., None] - 1) * decay[..., None] ** ages
    return paths


class VolatileChain(Chain):
    """A chain that alternates between the scales and the VAR on the data divided by them."""

    BURN_IN = 25 * SWEEPS

    def __init__(self, design: Design, prior: NormalWishart, rng: np.random.Generator) -> None:
        self._design, self._prior, self._ages = design, prior, _ages(design)
        self._dropped = design.dropped
        self._start(rng)

    def _start(self, rng: np.random.Generator) -> None:
        self._volatility = np.append(np.full(len(self._design.volatile), START), rng.choice(DECAYS))
        self._rescale()
        super()._start(rng)

    def _rescale(self) -> None:
        scaled = self._design.divided_by(scale_paths(self._design, self._volatility))
        self._model = conditionals(scaled, self._prior)

    def draw(self, count: int) -> ReducedForms:
        blocks = []
        for done in range(0, count, SWEEPS):
            self._draw_scales()
            self._rescale()
            forms = super().draw(size := min(SWEEPS, count - done))
            blocks.append(forms._replace(volatility=np.tile(self._volatility, (size, 1))))
        return ReducedForms._make(map(np.concatenate, zip(*blocks, strict=True)))

    def _draw_scales(self) -> None:
        design, state, ages = self._design, self._volatility, self._ages
        errors = design.observed - design.regressors @ self._coefficients.T
        squares = (np.linalg.solve(self._factor, errors.T) ** 2).sum(axis=0)
        for place, row in enumerate(design.volatile[:-1]):
            state[place] = SCALES[self._pick(SCALE_PRIOR, SCALES[:, None], squares[[row]])]
        later = squares[design.volatile[-1] :]
        state[-2] = SCALES[self._pick(SCALE_PRIOR, _decayed(SCALES, state[-1], ages), later)]
        state[-1] = DECAYS[self._pick(DECAY_PRIOR, _decayed(state[-2], DECAYS, ages), later)]

    def _pick(self, log_prior: Floats, paths: Floats, squares: Floats) -> int:
        """One of G points, given their (G, t) `paths` and the shocks' (t,) sums of squares."""
        n = len(self._factor)
        log_posterior = log_prior - n * np.log(paths).sum(axis=1) - paths**-2 @ squares / 2
        return int(np.argmax(log_posterior + self.rng.gumbel(size=len(log_prior))))
