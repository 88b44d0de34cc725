"""The Gibbs sampler of the factor model (Leiva-Leon, Martinez-Martin and Ortega, 2020, A.1)."""

from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.core.normals import fill_normal
from erpt.core.smoothers import draw_autoregression, draw_random_walk_pair
from erpt.models.tvp_dfx.reversal import reverse_starts
from erpt.models.tvp_dfx.ridge import rescale_all, rescale_stretches
from erpt.models.tvp_dfx.state import EFFECT, FRESH_VARIANCE, PERSISTENCE, Data, State
from erpt.models.tvp_dfx.steps import Prior, draw_precision, update_regressions

# Rescaling stretches more often costs more time than it gains in effective draws.
STRETCH_INTERVAL = 3


class Work(NamedTuple):
    """Scratch space, so that a sweep allocates nothing."""

    countries: Floats
    periods: Floats
    regressors: Floats
    messages: Floats

    @classmethod
    def of(cls, data: Data) -> Self:
        periods, lanes = data.y.shape
        shapes = (periods + 2, lanes), (6, periods), (2, periods), (2, periods + 1, lanes)
        return cls(*map(np.empty, shapes))


@kernel
def advance(
    data: Data,
    prior: Prior,
    work: Work,
    state: State,
    shock: Floats,
    rng: np.random.Generator,
    sweeps: int,
) -> None:
    """Run `sweeps` sweeps on `state`, in place. `shock` is (T,), with 0 where it is missing."""
    countries, common = state
    linked, n = data.linked, len(data.observed.by_country)
    for sweep in range(sweeps):
        _update_factor(rng, data, state, shock, work.periods)
        if data.reversals:
            reverse_starts(rng, data, state, shock, work.messages)
        update_regressions(
            rng, prior, data.y, data.observed, common.factor, countries, work.countries
        )
        _update_common(rng, prior, linked, state, shock, work)
        rescale_all(rng, prior, n, linked, state, shock)
        if sweep % STRETCH_INTERVAL == 0:
            rescale_stretches(rng, n, linked, state, shock, work.periods)


@kernel
def _update_factor(
    rng: np.random.Generator, data: Data, state: State, shock: Floats, work: Floats
) -> None:
    """Step 1, with each period's observations collapsed into two sums."""
    y, mask, linked = data.y, data.observed.mask, data.linked
    (loading, _, noise, weight), (factor, common, _) = state
    precision, shift, slope, intercept, variance = work[0], work[1], work[2], work[3], work[4]
    for t in range(len(linked)):
        c, m = 0.0, 0.0
        for i in range(len(noise)):
            scaled = loading[t, i] * noise[i]
            c += scaled * loading[t, i] * mask[t, i]
            m += scaled * y[t, i]
        precision[t], shift[t] = weight[t] * c, weight[t] * m
        slope[t] = linked[t] * common[PERSISTENCE, t]
        intercept[t] = linked[t] * common[EFFECT, t] * shock[t]
        variance[t] = 1.0 if linked[t] else FRESH_VARIANCE
    fill_normal(rng, factor)
    draw_autoregression(precision, shift, slope, intercept, variance, factor, work[5])


@kernel
def _update_common(
    rng: np.random.Generator, prior: Prior, linked: Floats, state: State, shock: Floats, work: Work
) -> None:
    """Steps 5 and 6, with independent drift variances."""
    factor, common, drift = state.common
    regressors, periods = work.regressors, len(factor)
    for t in range(periods):
        regressors[PERSISTENCE, t] = linked[t] * factor[max(t - 1, 0)]
        regressors[EFFECT, t] = linked[t] * shock[t]
    fill_normal(rng, common.reshape(2 * periods))
    draw_random_walk_pair(factor, regressors, drift, common, work.periods)
    for j in range(2):
        squares = prior.drift_scale
        for t in range(periods - 1):
            step = common[j, t + 1] - common[j, t]
            squares += step * step
        drift[j] = draw_precision(rng, prior.drift_degrees + periods - 1, squares)
