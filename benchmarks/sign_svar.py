"""Effective accepted draws a second under the five-shock sign table, against tsecon.

Both sides compute responses to horizon 19 and their quantiles. Ours also pays for its set-up, pilot
and burn-in, and its draws count by the smallest bulk effective size of an impact response. tsecon's
count in full. It has no exogenous variables, so both run without oil. Its acceptances are too rare
to time closely, so its best setting is the one that tries most rotations a second.
"""

import numpy as np
import tsecon

from benchmarks.harness import Measurement, cpu_seconds
from erpt.core.diagnostics import diagnose
from erpt.core.selection import row_bands
from erpt.models.svar.dynamics import responses
from erpt.models.svar.fit import set_up, warm_up
from erpt.models.svar.prior import minnesota
from erpt.models.svar.restrictions import SYMBOLS
from erpt.models.svar.sampler import Posterior, sample_posterior
from erpt.workflow.local import Prepared, prepare

REPEATS = 3
PEER_TRIES = (50, 400, 4000)
PEER_TIGHTNESS = 10.0
PEER_TRIAL_ROTATIONS, PEER_ROTATIONS = 100_000, 2_000_000


def measure(data: str) -> Measurement:
    job = prepare("svarx/no_oil/EA", data=data)
    _, effective, seconds = time_ours(job, quantiles=True)
    best = max(PEER_TRIES, key=lambda tries: _run_peer(job, tries, PEER_TRIAL_ROTATIONS)[1])
    theirs, _ = _run_peer(job, best, PEER_ROTATIONS)
    return Measurement(
        f"tsecon, {best} tries a draw", effective / seconds, theirs, "effective draws a second"
    )


def time_ours(job: Prepared, quantiles: bool) -> tuple[Posterior, float, float]:
    """The posterior, its effective size, and the median time of a run."""

    def run() -> Posterior:
        design, scheme, _ = set_up(job.sample, job.spec)
        prior = minnesota(design, job.spec)
        posterior = sample_posterior(design, prior, scheme, job.spec, job.seed)
        for paths in responses(posterior.lags, posterior.impact, job.spec.horizon):
            if quantiles:
                row_bands(paths)
        return posterior

    warm_up()
    runs = [cpu_seconds(run) for _ in range(REPEATS)]
    posterior, impact = runs[0][0], runs[0][0].impact
    effective = diagnose(impact.reshape(job.spec.chains, -1, impact[0].size)).ess_bulk
    assert effective
    return posterior, effective, float(np.median([seconds for _, seconds in runs]))


def _run_peer(job: Prepared, tries: int, rotations: int) -> tuple[float, float]:
    """Accepted draws and rotations a second."""
    _, scheme, _ = set_up(job.sample, job.spec)
    restrictions = [
        (scheme.variables.index(response.variable), shock, response.horizon, SYMBOLS[sign])
        for shock, signs in enumerate(scheme.signs)
        for response, sign in zip(scheme.restricted, signs, strict=True)
        if sign
    ]
    result, seconds = cpu_seconds(
        lambda: tsecon.sign_restricted_svar(
            job.sample.to_numpy(),
            restrictions,
            lags=job.spec.lags,
            horizon=job.spec.horizon,
            n_draws=rotations // tries,
            max_tries=tries,
            lambda1=PEER_TIGHTNESS,
        )
    )
    counts = result["diagnostics"]
    return counts["accepted"] / seconds, counts["rotations_tried"] / seconds
