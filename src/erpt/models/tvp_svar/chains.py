"""The reduced form: its scaled data, its prior, and the draws of several chains."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats
from erpt.core.autoregression import own_lag_deviations
from erpt.models.svar.design import Design
from erpt.models.tvp_svar.sampler import (
    Data,
    State,
    advance,
    covariance_factors,
    orthogonal_residuals,
    reduced_residuals,
)
from erpt.models.tvp_svar.spec import Drift, TvpSvarSpec
from erpt.models.tvp_svar.walk import Walk, WalkPrior

# Of first coefficients and contemporaneous terms, and of first log standard deviations.
FIRST_DEVIATION, FIRST_VOLATILITY_DEVIATION = 2.0, 1.0


@dataclass(frozen=True)
class Scaled:
    """The data less `centre` and over `scale`, from its first usable period to its last."""

    data: Data
    centre: Floats
    scale: Floats

    @classmethod
    def of(cls, design: Design) -> Self:
        centre = design.observed.mean(axis=0)
        scale = own_lag_deviations(design.observed, design.regressors[:, :-1])
        seen = np.trim_zeros(design.usable)
        outcomes = np.zeros((len(seen), len(centre)))
        regressors = np.zeros((len(seen), design.regressors.shape[1]))
        outcomes[seen] = (design.observed - centre) / scale
        regressors[seen] = design.regressors
        regressors[seen, :-1] -= np.tile(centre, design.lags)
        regressors[seen, :-1] /= np.tile(scale, design.lags)
        return cls(Data(outcomes, regressors, seen), centre, scale)


@dataclass(frozen=True)
class Chain:
    """D draws over the T usable periods, in the data's own units."""

    coefficients: NDArray[np.float32]
    """(D, T, n, k) with the constant last."""
    factors: NDArray[np.float32]
    """(D, T, n, n) Cholesky factors of the residual covariance."""
    errors: NDArray[np.float32]
    """(D, T, n) residuals, over those factors."""


def initial_state(data: Data, drift: Drift) -> State:
    """The prior, with every path at its mean."""
    periods, n = data.outcomes.shape
    spread = np.append(data.regressors[data.seen, :-1].std(axis=0), 1.0)
    rows = np.arange(n).cumsum()

    def walk(first: float, step: Floats, edges: list[int]) -> Walk:
        prior = WalkPrior(np.full(len(step), first), step, drift.weight, np.array(edges))
        return Walk.flat(prior, periods)

    return State(
        walk(FIRST_DEVIATION, np.tile(drift.coefficients / spread, n), [0, n * len(spread)]),
        walk(FIRST_DEVIATION, np.full(rows[-1], drift.relations), list(rows)),
        walk(FIRST_VOLATILITY_DEVIATION, np.full(n, drift.volatility), [0, n]),
    )


def run_chain(rng: np.random.Generator, scaled: Scaled, spec: TvpSvarSpec) -> Chain:
    data, state = scaled.data, initial_state(scaled.data, spec.drift)
    # Each chain starts from volatilities of its own, a factor of about three apart.
    state.volatilities.path[:] = rng.standard_normal(len(scaled.scale))
    advance(rng, data, state, spec.burn_in // 2, False)
    advance(rng, data, state, spec.burn_in - spec.burn_in // 2, True)

    sweeps = -(-spec.draws // spec.chains)
    count = min(sweeps, -(-spec.keep // spec.chains))
    kept = [np.empty((count, *part.shape), np.float32) for part in _reduced_form(data, state)]
    for row in range(count):
        advance(rng, data, state, (row + 1) * sweeps // count - row * sweeps // count, True)
        for array, part in zip(kept, _reduced_form(data, state), strict=True):
            array[row] = part
    return _in_own_units(Chain(*kept), scaled)


def _reduced_form(data: Data, state: State) -> tuple[Floats, Floats, Floats]:
    """One draw of the fields of `Chain`, for the scaled data."""
    outcomes, regressors, seen = data
    coefficients, relations, h = (walk.path for walk in state)
    residuals = reduced_residuals(outcomes, regressors, coefficients)
    return (
        coefficients[seen].reshape(-1, outcomes.shape[1], regressors.shape[1]),
        covariance_factors(relations, h)[seen],
        (orthogonal_residuals(residuals, relations) * np.exp(-h))[seen],
    )


def _in_own_units(chain: Chain, scaled: Scaled) -> Chain:
    """Undo the centring and scaling, in place."""
    coefficients, factors = chain.coefficients, chain.factors
    lags = coefficients.shape[-1] // len(scaled.scale)
    factors *= scaled.scale[:, None]
    coefficients *= scaled.scale[:, None] / np.append(np.tile(scaled.scale, lags), 1.0)
    for draw in coefficients:
        draw[..., -1] += scaled.centre - draw[..., :-1] @ np.tile(scaled.centre, lags)
    return chain
