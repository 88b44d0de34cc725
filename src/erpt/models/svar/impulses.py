"""Responses and variance shares of the posterior draws."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Bools, Floats
from erpt.core.bands import ratio_bands
from erpt.core.selection import row_bands
from erpt.models.result import Estimates
from erpt.models.svar.dynamics import propagate, responses
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.spec import FX, SvarSpec


@dataclass(frozen=True)
class Impulses:
    """What later summaries need from the responses."""

    levels: dict[str, NDArray[np.float32]]
    """(H, s, D) level responses of the exchange rate and the prices: the only paths kept."""
    shares: Floats
    """(n, s, D) variance shares at the last horizon."""
    target: int
    """The stable draw whose responses are closest to the medians (Fry and Pagan, 2011)."""


class Sizes:
    """Scales the responses to shocks of a chosen size.

    An instrumented shock always has one, since only then are its bands valid for a weak
    instrument. By default it is the median impact of a standard deviation.
    """

    def __init__(self, posterior: Posterior, spec: SvarSpec) -> None:
        self._sizes: dict[int, tuple[int, float]] = {}
        self._impact, variables = posterior.impact, posterior.design.variables
        if spec.instrument:
            shock = spec.shocks.index(spec.instrument.shock)
            row = variables.index(spec.instrument.variable)
            self._sizes[shock] = row, float(np.median(np.abs(self._impact[:, row, shock])))
        for name, size in spec.size.items():
            self._sizes[spec.shocks.index(name)] = variables.index(size.variable), size.impact
        self._level = spec.confidence

    def rescale(self, bands: Floats, paths: Floats) -> None:
        """Overwrite the (3, n, s) `bands` of the (n, s, D) `paths` where a shock has a size."""
        for shock, (row, size) in self._sizes.items():
            divisor = self._impact[:, row, shock]
            bands[..., shock] = ratio_bands(size * paths[:, shock], divisor, self._level)
            # These are exact, however unsure the divisor is.
            bands[:, (paths[:, shock] == divisor).all(axis=1), shock] = size
            bands[:, ~paths[:, shock].any(axis=1), shock] = 0.0

    def factors(self, draw: int) -> Floats:
        """(s,) the size of each shock in one draw, in standard deviations."""
        factors = np.ones(self._impact.shape[2])
        for shock, (row, size) in self._sizes.items():
            factors[shock] = size / self._impact[draw, row, shock]
        return factors


def summarise_impulses(table: Estimates, posterior: Posterior, spec: SvarSpec) -> Impulses:
    """Add the responses and the variance shares, one horizon at a time."""
    count, n, s = posterior.impact.shape
    variables, lags, sizes = posterior.design.variables, posterior.lags, Sizes(posterior, spec)
    differenced = np.isin(variables, spec.differenced or ())
    # Any complete set of shocks gives the forecast error's whole variance.
    impact = posterior.impact if s == n else np.dstack([posterior.impact, posterior.factors])
    keep = [name for name in (FX, *spec.prices) if name in variables]
    levels = {name: np.empty((spec.horizon + 1, s, count), np.float32) for name in keep}
    # For the variables as they are, then for their levels.
    irf, fevd = np.empty((2, 2, 3, spec.horizon + 1, n, s))
    squares, distance = np.zeros((2, n, impact.shape[2], count)), np.zeros(count)
    paths = _with_levels(responses(lags, impact, spec.horizon), differenced)
    for horizon, (plain, level) in enumerate(paths):
        for kind, path in [(1, level), (0, plain)]:
            squares[kind] += path**2
            shares = squares[kind, :, :s] / squares[kind, :, -n:].sum(axis=1, keepdims=True)
            share_bands = row_bands(shares, spec.confidence)
            fevd[kind, :, horizon] = shares.mean(axis=-1), *share_bands[1:]
            irf[kind, :, horizon] = bands = row_bands(path[:, :s], spec.confidence)
            sizes.rescale(irf[kind, :, horizon], path[:, :s])
        distance += _distance(plain[:, :s], bands[0])
        for name in keep:
            levels[name][horizon] = level[variables.index(name), :s]
    if not posterior.mostly_explosive:
        distance[~posterior.stable] = np.inf
    target = int(distance.argmin())
    impact = posterior.impact[[target]] * sizes.factors(target)
    single = np.array([*responses(lags[[target]], impact, spec.horizon)])[..., 0]

    cells: dict[str, Any] = {"variable": variables, "shock": posterior.shocks}
    labels: dict[str, Any] = {"horizon": range(spec.horizon + 1), **cells}
    table.add("irf", *irf[0], **labels)
    table.add("irf_target", single, **labels)
    table.add("fevd", *fevd[0], **labels)
    table.add("fevd_median", *share_bands, horizon=spec.horizon, **cells)
    if spec.differenced is not None:
        table.add("irf_level", *irf[1], **labels)
        single_level = np.where(differenced[:, None], single.cumsum(axis=0), single)
        table.add("irf_level_target", single_level, **labels)
        table.add("fevd_level", *fevd[1], **labels)
    _summarise_exogenous(table, posterior, spec, differenced)
    return Impulses(levels, shares, target)


def _with_levels(paths: Iterator[Floats], differenced: Bools) -> Iterator[tuple[Floats, Floats]]:
    """Each of the (n, m, D) `paths`, with the same cumulated for the `differenced` variables."""
    level = None
    for plain in paths:
        level = np.zeros_like(plain) if level is None else level
        level[~differenced] = 0.0
        level += plain
        yield plain, level


def _summarise_exogenous(
    table: Estimates, posterior: Posterior, spec: SvarSpec, differenced: Bools
) -> None:
    """Add the responses to a rise of one in each exogenous variable, for one period."""
    design = posterior.design
    sources = design.sources[design.lag_count :]
    names = list(dict.fromkeys(name for name, _ in sources))
    if not names:
        return

    def push(horizon: int) -> Floats:
        inputs = np.zeros((len(design.variables), len(names), len(posterior.impact)))
        for regressor, (name, lag) in enumerate(sources, start=design.lag_count):
            if lag == horizon:
                inputs[:, names.index(name)] = posterior.coefficients[..., regressor].T
        return inputs

    horizons = range(spec.horizon + 1)
    paths = _with_levels(propagate(posterior.lags, map(push, horizons)), differenced)
    bands = np.array([[row_bands(path, spec.confidence) for path in pair] for pair in paths])
    plain, level = bands.transpose(1, 2, 0, 3, 4)
    labels: dict[str, Any] = {"horizon": horizons, "variable": design.variables, "shock": names}
    table.add("irf_exogenous", *plain, **labels)
    if spec.differenced is not None:
        table.add("irf_exogenous_level", *level, **labels)


def _distance(draws: Floats, medians: Floats) -> Floats:
    """(D,) squared distance of (n, s, D) `draws` from their medians, in standard deviations."""
    spread = draws.std(axis=-1)
    moves = spread > 1e-9 * spread.max(axis=1, keepdims=True)
    gaps = (draws[moves] - medians[moves, None]) / spread[moves, None]
    distance: Floats = np.einsum("cd,cd->d", gaps, gaps)
    return distance
