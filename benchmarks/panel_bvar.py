"""Effective draws of tau a second, against the paper's five Gibbs steps in NumPy.

Four countries, seven variables, three lags. Where a country has no import prices, core consumer
prices take their place, to keep that size. Our time includes the set-up and the burn-in; the
peer's leaves its burn-in out.
"""

import numpy as np

from benchmarks.harness import Measurement, cpu_seconds
from erpt.core.diagnostics import diagnose
from erpt.models.panel_bvar.data import read_panel, statistics
from erpt.models.panel_bvar.fit import sample_posterior, warm_up
from erpt.workflow.local import prepare
from tests.models.panel_bvar.twin import five_steps

JOB = "panel_bvar/baseline/CEE"
CORE = {"import_price": {"series": "hicp_core", "transform": "log_annual"}}
PEER_SWEEPS, PEER_BURN_IN = 13_000, 1000


def measure(data: str) -> Measurement:
    job = prepare(JOB, data=data)
    if "RO.import_price" not in job.sample:
        specs = {"panel_bvar": {"baseline": {"sample": {"variables": CORE}}}}
        job = prepare(JOB, data=data, specs=specs)
    countries = list(read_panel(job.sample, job.spec.lags).countries.values())

    warm_up()
    (draws, _), seconds = cpu_seconds(
        lambda: sample_posterior(statistics(countries), job.spec, job.seed)
    )
    ours = diagnose(draws.tau.reshape(job.spec.chains, -1, 1)).ess_bulk

    rng = np.random.default_rng(job.seed)
    (tau, _, _), peer_seconds = cpu_seconds(lambda: five_steps(rng, countries, PEER_SWEEPS))
    peer_seconds *= 1 - PEER_BURN_IN / PEER_SWEEPS
    theirs = diagnose(tau[PEER_BURN_IN:].reshape(2, -1, 1)).ess_bulk
    assert ours
    assert theirs
    return Measurement(
        "the paper's five steps in NumPy",
        ours / seconds,
        theirs / peer_seconds,
        "effective draws of tau a second",
    )
