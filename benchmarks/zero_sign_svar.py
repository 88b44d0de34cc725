"""Effective draws a second under the six-shock table, against the same algorithm in NumPy.

The peer has every saving that is not compilation or the Gibbs step's change of basis: it matches
columns, ends a try at its first misfit, shares first columns and tries as many rotations for each
reduced form. Its draws are thus as correlated as ours, and are credited with the same effective
share. Both compute responses to horizon 19; only ours pays for a pilot, burn-in and resampling.
"""

from itertools import islice

import numpy as np

from benchmarks.harness import Measurement, cpu_seconds
from benchmarks.sign_svar import time_ours
from erpt.core.arrays import Floats
from erpt.models.svar.fit import set_up
from erpt.models.svar.null_spaces import first_column_sharing
from erpt.models.svar.prior import minnesota
from erpt.workflow.local import Prepared, prepare
from tests.models.svar import twin

PEER_SWEEPS = 2000


def measure(data: str) -> Measurement:
    job = prepare("shock_dependent/baseline/EA", data=data)
    posterior, effective, seconds = time_ours(job, quantiles=False)
    accepted, peer_seconds = cpu_seconds(lambda: len(_run_peer(job, posterior.tries)))
    return Measurement(
        "our own plain twin: the same algorithm in NumPy",
        effective / seconds,
        accepted * effective / posterior.accepted / peer_seconds,
        "effective draws a second",
    )


def _run_peer(job: Prepared, tries: int) -> list[tuple[Floats, float]]:
    """The responses and the weight of each accepted draw."""
    design, scheme, _ = set_up(job.sample, job.spec)
    rng, n = np.random.default_rng(job.seed), len(design.variables)
    sharing = first_column_sharing(tries, len(scheme.shocks))
    sweeps = twin.gibbs(rng, design, minnesota(design, job.spec))
    draws = []
    for coefficients, covariance in islice(sweeps, PEER_SWEEPS):
        lags = coefficients[:, : design.lag_count]
        companion = twin.companion(lags)
        if np.abs(np.linalg.eigvals(companion)).max() >= 1:
            continue
        factor = np.asarray(np.linalg.cholesky(covariance), dtype=float)
        rows = twin.restricted(scheme, lags, factor)
        for columns, weight in twin.null_space_rotations(rng, rows, scheme, tries, sharing):
            paths = np.zeros((job.spec.horizon + 1, len(companion), len(columns)))
            paths[0, :n] = factor @ columns.T
            for horizon in range(job.spec.horizon):
                paths[horizon + 1] = companion @ paths[horizon]
            draws.append((paths[:, :n], weight))
    return draws
