"""Effective draws of pass-through a second, against our own plain twin: the paper's five steps.

Four countries, seven variables, three lags. Core consumer prices take the place of import prices,
which not every country has. Each side's figure is the median over the short, medium and long run
of each price and area. Our time includes the set-up and the burn-in; the twin's leaves its burn-in
out. Neither includes the responses, which cost both the same for each draw that is kept.
"""

import numpy as np
from arviz_stats.base import array_stats

from benchmarks.harness import Measurement, cpu_seconds
from erpt.core.arrays import Floats
from erpt.models.panel_bvar.data import read_panel, statistics
from erpt.models.panel_bvar.fit import read_as, warm_up
from erpt.models.panel_bvar.passthrough import Passthrough, Reading
from erpt.models.panel_bvar.responses import Dynamics
from erpt.models.panel_bvar.sampler import sample_posterior
from erpt.models.panel_bvar.state import Draws
from erpt.workflow.local import prepare
from tests.models.panel_bvar.twin import five_steps

CORE = {"import_price": {"series": "hicp_core", "transform": "log_annual"}}
PEER_SWEEPS, PEER_BURN_IN = 9000, 1000


def effective_draws(draws: Draws, chains: int, reading: Reading) -> Floats:
    """(areas, runs, prices)"""
    areas = range(draws.coefficients.shape[1])
    runs = np.array([Passthrough.of(Dynamics.of(draws, a), reading).run_means() for a in areas])
    return np.asarray(array_stats.ess(runs.reshape(*runs.shape[:-1], chains, -1), method="bulk"))


def rates(data: str) -> tuple[Floats, Floats]:
    """Our effective draws a second of each figure, and the twin's."""
    specs = {"panel_bvar": {"baseline": {"sample": {"variables": CORE}}}}
    job = prepare("panel_bvar/baseline/CEE", data=data, specs=specs)
    panel = read_panel(job.sample, job.spec)
    countries, (reading, _) = list(panel.countries.values()), read_as(job.sample, panel, job.spec)

    warm_up()
    (draws, _), seconds = cpu_seconds(
        lambda: sample_posterior(statistics(countries), job.spec, job.seed)
    )
    rng = np.random.default_rng(job.seed)
    (twin, _), twin_seconds = cpu_seconds(lambda: five_steps(rng, countries, PEER_SWEEPS))
    twin_seconds *= 1 - PEER_BURN_IN / PEER_SWEEPS
    kept = Draws._make(array[PEER_BURN_IN:] for array in twin)
    ours = effective_draws(draws, job.spec.chains, reading) / seconds
    return ours, effective_draws(kept, 2, reading) / twin_seconds


def measure(data: str) -> Measurement:
    ours, theirs = rates(data)
    return Measurement(
        "our own plain twin: the paper's five steps in NumPy",
        float(np.median(ours)),
        float(np.median(theirs)),
        "effective draws of pass-through a second",
    )
