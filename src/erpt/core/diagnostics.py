"""Convergence of a sampler: rank-normalised R-hat and effective sizes (Vehtari et al., 2021)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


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
    return Diagnostics(
        draws=chains * draws,
        rhat=float(np.max(array_stats.rhat(varying))),
        ess_bulk=float(np.min(array_stats.ess(varying, method="bulk"))),
        ess_tail=float(np.min(array_stats.ess(varying, method="tail", prob=(0.05, 0.95)))),
    )
