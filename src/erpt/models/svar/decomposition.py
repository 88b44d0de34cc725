"""The historical decomposition, and what follows from it."""

from collections.abc import Iterator

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.result import Estimates
from erpt.models.svar.dynamics import draws_last, propagate
from erpt.models.svar.episodes import Episodes
from erpt.models.svar.passthrough import Passthrough, summary
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.shocks import Residuals
from erpt.models.svar.spec import FX, SvarSpec
from erpt.models.svar.varying import Varying

# On all draws this would take half of a job's time. Neighbours often share their reduced form, so
# every fourth draw tells much of what all do.
MAX_THINNING = 4
ENOUGH_DRAWS = 2500


class Decomposition:
    """Splits the data into m parts that add up to it, in each of the chosen `draws`.

    The parts are the shocks, those left unidentified, each exogenous variable, the constant and
    the initial conditions. All start afresh after an excluded window, whose shocks are unknown.
    """

    def __init__(self, posterior: Posterior, draws: slice) -> None:
        self._design = design = posterior.design
        self._residuals = Residuals(posterior, draws)
        self._lags, self._impact = posterior.lags[draws], draws_last(posterior.impact[draws])
        unidentified = ["unidentified"] if len(posterior.shocks) < len(design.variables) else []
        self.parts = [*posterior.shocks, *unidentified, *dict.fromkeys(design.drivers), "initial"]

    def __iter__(self) -> Iterator[Floats]:
        """(n, m, D) for each observation."""
        design = self._design
        positions = np.flatnonzero(design.usable)
        for run in np.split(np.arange(len(positions)), np.flatnonzero(np.diff(positions) > 1) + 1):
            start = np.zeros((design.lags, len(design.variables), len(self.parts), len(self._lags)))
            before = design.regressors[run[0], : design.lag_count]
            start[:, :, -1] = before.reshape(design.lags, -1, 1)
            yield from propagate(self._lags, map(self._inputs, run), list(start))

    def _inputs(self, t: int) -> Floats:
        n, s, count = self._impact.shape
        errors, shocks = self._residuals.at(t)
        inputs = np.zeros((n, len(self.parts), count))
        np.multiply(self._impact, shocks, out=inputs[:, :s])
        if s < n:
            inputs[:, s] = errors - inputs[:, :s].sum(axis=1)
        for regressor, name in enumerate(self._design.drivers, start=self._design.lag_count):
            value = self._design.regressors[t, regressor]
            inputs[:, self.parts.index(name)] += value * self._residuals.coefficients[:, regressor]
        return inputs


def summarise_decomposition(
    table: Estimates, posterior: Posterior, target: int, passthrough: Passthrough, spec: SvarSpec
) -> list[str]:
    """Add the decompositions (of the `target` draw too) and what follows. Returns notes."""
    design, s = posterior.design, len(posterior.shocks)
    step = min(max(len(posterior.impact) // ENOUGH_DRAWS, 1), MAX_THINNING)
    draws = slice(target % step, None, step)
    decomposition = Decomposition(posterior, draws)
    # An explosive draw's parts grow without bound and cancel. One such draw can swamp a mean.
    stable = posterior.stable[draws]
    varying, episodes = Varying(posterior, draws, passthrough, spec), Episodes(posterior, spec)
    quantiles, means, singles = [], [], []
    for t, parts in enumerate(decomposition):
        quantiles.append(summary(parts, spec))
        means.append(parts[..., stable].sum(axis=-1) / max(stable.sum(), 1))
        singles.append(parts[..., target // step].copy())
        if FX in design.variables:
            of_fx = parts[design.variables.index(FX)]
            varying.add(t, of_fx[:s])
            episodes.add(t, of_fx[:, stable])

    periods, variables, names = design.usable_periods, design.variables, decomposition.parts
    bands = np.stack(quantiles, axis=1)
    table.add("observed", design.observed, period=periods, variable=variables)
    table.add("decomposition", *bands, period=periods, variable=variables, shock=names)
    if not posterior.mostly_explosive:
        table.add("decomposition_mean", means, period=periods, variable=variables, shock=names)
        episodes.summarise(table)
    table.add("decomposition_target", singles, period=periods, variable=variables, shock=names)
    rows = [variables.index(price) for price in passthrough.prices]
    without = design.observed[:, rows, None] - bands[[0, 2, 1]][:, :, rows, :s]
    table.add(
        "counterfactual", *without, period=periods, variable=passthrough.prices, shock=names[:s]
    )
    varying.summarise(table)
    return episodes.notes
