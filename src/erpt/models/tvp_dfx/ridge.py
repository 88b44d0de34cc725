"""Moves along the ridge on which the loadings trade scale with the factor.

Multiplying factor[t] by a number and dividing loading[t] by it leaves the fit as it is, so Gibbs
steps, which hold one of them fixed, creep along this direction. These Metropolis steps on the
multiplier leave the posterior unchanged (Liu and Sabatti, 2000).
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.models.tvp_dfx.state import EFFECT, FRESH_VARIANCE, PERSISTENCE, Common, State
from erpt.models.tvp_dfx.steps import Prior

STEPS = 3
SHORTEST_REACH, LONGEST_REACH = 6, 24


@kernel
def rescale_all(
    rng: np.random.Generator, prior: Prior, n: int, linked: Floats, state: State, shock: Floats
) -> None:
    """Multiply the factor and the effect by sqrt(s), and divide the loadings by it.

    Their drift variances follow, so the standardised steps stay as they are. What is left of the
    posterior, with the Jacobian, gives log s the density s^p exp(-(a s + b / s) / 2).
    """
    (loading, loading_precision, _, _), (factor, common, common_precision) = state
    periods, lanes = loading.shape
    a = common[EFFECT, 0] * common[EFFECT, 0]
    b = prior.drift_scale * common_precision[EFFECT]
    for t in range(periods):
        expected = common[PERSISTENCE, t] * factor[max(t - 1, 0)] + common[EFFECT, t] * shock[t]
        innovation = factor[t] - linked[t] * expected
        a += innovation * innovation * (1.0 if linked[t] else 1.0 / FRESH_VARIANCE)
    for i in range(n):
        a += prior.drift_scale * loading_precision[i]
        b += loading[0, i] * loading[0, i]
    p = 0.5 * (periods + (n - 1) * (prior.drift_degrees - 1.0))

    # The curvature at the mode sets the step. It is the same all along the ridge.
    step = 2.4 / math.sqrt(math.sqrt(p * p + a * b))
    s = 1.0
    for _ in range(STEPS):
        jump = step * rng.standard_normal()
        proposal = s * math.exp(jump)
        gain = p * jump - 0.5 * (a * (proposal - s) + b / proposal - b / s)
        if rng.random() < math.exp(gain):
            s = proposal

    root, flat = math.sqrt(s), loading.reshape(periods * lanes)
    for t in range(periods):
        factor[t] *= root
        common[EFFECT, t] *= root
    for j in range(len(flat)):
        flat[j] /= root
    for i in range(n):
        loading_precision[i] *= s
    common_precision[EFFECT] /= s


@kernel
def rescale_stretches(
    rng: np.random.Generator, n: int, linked: Floats, state: State, shock: Floats, work: Floats
) -> None:
    """Rescale overlapping stretches of periods in turn, each by a multiplier whose log is a tent.

    With loading[t] multiplied by u[t], minus twice the log prior of the loadings is the sum of
    own[t] u[t]^2 - 2 cross[t] u[t] u[t-1], so a proposal costs nothing for each country.
    """
    (loading, drift, _, _), common = state
    periods, lanes = loading.shape
    own, cross, u = work[0], work[1], work[2]
    for t in range(periods):
        squares, products, before = 0.0, 0.0, max(t - 1, 0)
        for i in range(lanes):
            scaled = drift[i] * loading[t, i]
            squares += scaled * loading[t, i]
            products += scaled * loading[before, i]
        own[t] = squares * (2.0 if 0 < t < periods - 1 else 1.0)
        cross[t] = products if t else 0.0
        u[t] = 1.0
    for i in range(n):
        own[0] += loading[0, i] * loading[0, i]

    reach = int(SHORTEST_REACH + (LONGEST_REACH - SHORTEST_REACH) * rng.random())
    # About twice the posterior spread of the tent's slope, for loadings of a typical size.
    step = 2.0 / (reach * math.sqrt(n * (80.0 / reach + reach)))
    for peak in range(-int(reach * rng.random()), periods + reach - 1, reach):
        slope = step * rng.standard_normal()
        _try_tent(peak, reach, slope, rng.random(), n, linked, common, shock, work)

    for t in range(periods):
        multiplier = u[t]
        for i in range(lanes):
            loading[t, i] *= multiplier


@kernel
def _try_tent(
    peak: int,
    reach: int,
    slope: float,
    uniform: float,
    n: int,
    linked: Floats,
    common: Common,
    shock: Floats,
    work: Floats,
) -> None:
    """One Metropolis step that multiplies u, and divides the factor, by exp(tent)."""
    factor, coefficient, _ = common
    own, cross, u, multiplier = work[0], work[1], work[2], work[3]
    first, stop = max(peak - reach + 1, 0), min(peak + reach + 1, len(factor))
    gain, last = 0.0, 1.0
    for t in range(first, stop):
        height, before = slope * (reach - abs(t - peak)), max(t - 1, 0)
        now = multiplier[t] = math.exp(height)
        carried = linked[t] * coefficient[PERSISTENCE, t] * factor[before]
        push = linked[t] * coefficient[EFFECT, t] * shock[t]
        old, new = factor[t] - carried - push, factor[t] / now - carried / last - push
        gain -= 0.5 * (new * new - old * old) * (1.0 if linked[t] else 1.0 / FRESH_VARIANCE)
        gain -= 0.5 * own[t] * u[t] * u[t] * (now * now - 1.0)
        gain += cross[t] * u[t] * u[before] * (now * last - 1.0)
        gain += (n - 1) * height  # the Jacobian
        last = now
    if uniform < math.exp(gain):
        for t in range(first, stop):
            u[t] *= multiplier[t]
            factor[t] /= multiplier[t]
