"""Sweeps a second with five variables and two lags, against puremacro's stochastic-volatility VAR.

The peer's model is the smaller one: its contemporaneous terms are constant, and its volatilities
drift independently. Both times cover the reduced form and the storing of draws, and no rotations.
"""

import numpy as np
from puremacro.var.tvp import tvp_var_sv_fit

from benchmarks.harness import Measurement, cpu_seconds
from erpt.core.arrays import generators
from erpt.models.tvp_svar.chains import Scaled, run_chain
from erpt.models.tvp_svar.fit import checked_design, warm_up
from erpt.workflow.local import prepare

PEER_SWEEPS = 200


def measure(data: str) -> Measurement:
    job = prepare("tvp_svar/baseline/EA", data=data)
    scaled = Scaled.of(checked_design(job.sample, job.spec)[0])
    warm_up()
    _, seconds = cpu_seconds(lambda: run_chain(generators(job.seed, 1)[0], scaled, job.spec))

    values, rng = job.sample.to_numpy(), np.random.default_rng(job.seed)
    _, peer_seconds = cpu_seconds(
        lambda: tvp_var_sv_fit(values, job.spec.lags, n_draws=PEER_SWEEPS, burn=0, rng=rng)
    )
    sweeps = job.spec.workload() / job.spec.chains
    return Measurement("puremacro", sweeps / seconds, PEER_SWEEPS / peer_seconds, "sweeps a second")
