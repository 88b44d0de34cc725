"""Convergence of a sampler: rank-normalised R-hat and effective sizes (Vehtari et al., 2021)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats

TAILS = (0.05, 0.95)


@dataclass(frozen=True)
class Diagnostics:
    """The worst value over the monitored quantities. None where it does not apply."""

    draws: int | None = None
    rhat: float | None = None
    ess_bulk: float | None = None
    ess_tail: float | None = None
    acceptance: float | None = None
    weight_ess: float | None = None


def diagnose(monitored: NDArray[np.floating]) -> Diagnostics:
    """Diagnostics of `monitored`: (chains, draws, quantities). Constant quantities are left out."""
    from arviz_stats.base import array_stats  # slow to import, and only samplers need it

    chains, draws, _ = monitored.shape
    varying = np.moveaxis(monitored[..., np.ptp(monitored, axis=(0, 1)) > 0], -1, 0)
    values = np.ascontiguousarray(varying, dtype=np.float64)
    # ArviZ would rank each quantity three times, which is most of its work. Split chains have no
    # middle draw.
    even = np.delete(values, [draws // 2] * (draws % 2), axis=-1)
    bulk = _normal_scores(even)
    folded = _normal_scores(np.abs(even - np.median(even, axis=(1, 2), keepdims=True)))
    tails = values <= np.quantile(values, TAILS, axis=(1, 2), keepdims=True)
    rhats = [array_stats.rhat(scores, method="split") for scores in (bulk, folded)]
    return Diagnostics(
        draws=chains * draws,
        rhat=float(np.max(np.where(rhats[1] > rhats[0], rhats[1], rhats[0]))),
        ess_bulk=float(np.min(array_stats.ess(bulk, method="mean"))),
        ess_tail=float(np.min(array_stats.ess(tails.astype(np.float64), method="mean"))),
    )


def _normal_scores(values: Floats) -> Floats:
    """Of the ranks over all chains, which ties share: (quantities, chains, draws)."""
    from scipy.special import ndtri

    size = values[0].size
    by_twice_the_rank = ndtri((np.arange(2, 2 * size + 1) / 2 - 3 / 8) / (size + 1 / 4))
    scores = np.empty((len(values), size))
    for row, out in zip(values.reshape(scores.shape), scores, strict=True):
        order = np.argsort(row)
        ordered = row[order]
        edges = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1], [True]]))
        out[order] = np.repeat(by_twice_the_rank[edges[:-1] + edges[1:] - 1], np.diff(edges))
    return scores.reshape(values.shape)
