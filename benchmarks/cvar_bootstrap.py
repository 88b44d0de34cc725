"""The wild-bootstrap rank test, simulation included, against tsecon's Johansen test alone."""

import numpy as np
import tsecon

from benchmarks.harness import Measurement, cpu_seconds
from erpt.core.arrays import generators
from erpt.models.cvar.design import make_design
from erpt.models.cvar.fit import warm_up
from erpt.models.cvar.johansen import Johansen
from erpt.models.cvar.rank import null_statistics
from erpt.workflow.local import prepare

ROUNDS = 10
PEER_CALLS = 2000


def measure(data: str) -> Measurement:
    job = prepare("cvar/awm/EA", data=data)
    spec, levels = job.spec, np.ascontiguousarray(job.sample.to_numpy())
    (rng,) = generators(job.seed, 1)
    warm_up()

    def ours() -> np.ndarray:
        problem = Johansen.of(make_design(job.sample, spec, spec.lags))
        for rank in range(levels.shape[1]):  # every replication: a job may stop early
            list(null_statistics(problem, rank, spec.replications, rng))
        return np.asarray(problem.rank_statistics()[0])

    def theirs() -> np.ndarray:
        for _ in range(PEER_CALLS):
            result = tsecon.johansen(levels, k_ar_diff=spec.lags - 1)
        return np.asarray(result["trace_stat"])

    our_seconds = their_seconds = 0.0
    for _ in range(ROUNDS):
        our_trace, seconds = cpu_seconds(ours)
        our_seconds += seconds
        their_trace, seconds = cpu_seconds(theirs)
        their_seconds += seconds
        np.testing.assert_allclose(our_trace, their_trace, rtol=1e-5)
    return Measurement(
        peer="tsecon, Johansen test without simulation",
        ours=ROUNDS * spec.replications * levels.shape[1] / our_seconds,
        theirs=ROUNDS * PEER_CALLS / their_seconds,
        unit="replications a second",
    )
