"""Moves between the modes in which the factor's sign is reversed over a part of the sample.

Where countries hardly move together, the loadings can drift through zero, and the factor before
that date fits as well with either sign. Gibbs steps do not cross between the two. These steps
reverse the factor before each date in turn, with the loadings integrated out.
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import kernel
from erpt.models.tvp_dfx.state import EFFECT, PERSISTENCE, Data, State


@kernel
def reverse_starts(
    rng: np.random.Generator, data: Data, state: State, shock: Floats, work: Floats
) -> None:
    """Update the factor; the loadings must be drawn anew afterwards. `work` is (2, T + 1, L).

    Let (c, m) be the precision, and the precision times the mean, of a loading at date t given the
    data before t, and (c', m') those from the rest. A reversal negates m, which adds
    -2 m m' / (c + c') to the log likelihood.
    """
    y, mask, linked = data.y, data.observed.mask, data.linked
    (_, drift, noise, weight), (factor, common, _) = state
    periods, lanes = y.shape
    # Row t holds (c', m'), and the last row (c, m).
    precision, shift = work[0], work[1]
    for i in range(lanes):
        precision[periods, i], shift[periods, i] = 0.0, 0.0
    for t in range(periods - 1, -1, -1):
        weighted, square = weight[t] * factor[t], weight[t] * factor[t] * factor[t]
        for i in range(lanes):
            gain = drift[i] / (drift[i] + precision[periods, i])
            c = gain * precision[periods, i] + square * noise[i] * mask[t, i]
            m = gain * shift[periods, i] + weighted * noise[i] * y[t, i]
            precision[t, i], shift[t, i] = c, m
        for i in range(lanes):
            precision[periods, i], shift[periods, i] = precision[t, i], shift[t, i]

    for i in range(lanes):
        precision[periods, i], shift[periods, i] = 1.0, 0.0
    # The shock's effect keeps its sign, so what the earlier periods say for it turns against it.
    agreement = 0.0
    for t in range(1, periods):
        weighted, overlap = weight[t - 1] * factor[t - 1], 0.0
        square = weighted * factor[t - 1]
        for i in range(lanes):
            c = precision[periods, i] + square * noise[i] * mask[t - 1, i]
            gain = drift[i] / (drift[i] + c)
            m = gain * (shift[periods, i] + weighted * noise[i] * y[t - 1, i])
            precision[periods, i], shift[periods, i] = gain * c, m
            overlap += m * shift[t, i] / (gain * c + precision[t, i])
        carried = linked[t] * common[PERSISTENCE, t] * factor[t - 1]
        push = linked[t] * common[EFFECT, t] * shock[t]
        loss = 2.0 * (overlap + agreement + (factor[t] - push) * carried)
        if loss < 30.0 and rng.random() * (1.0 + math.exp(loss)) < 1.0:
            agreement, carried = -agreement, -carried
            for earlier in range(t):
                factor[earlier] = -factor[earlier]
            for i in range(lanes):
                shift[periods, i] = -shift[periods, i]
        agreement += (factor[t] - carried) * push
