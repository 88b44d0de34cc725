"""Kilian and Murphy's oil market, 3 variables and 24 lags, with a bound on supply's elasticity."""

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement
from benchmarks.tight_schemes import race, simulated
from tests.models.svar.classics import OIL, OIL_FILE, read_oil

MONTHS = 540


def measure(data: str) -> Measurement:
    return race(data, OIL_FILE, read_oil, _simulate, OIL, peer_tries=(300, 2000))


def _simulate() -> pd.DataFrame:
    impact = np.array([[-1.5, 0.05, 0.05], [-0.3, 5.0, -4.0], [0.7, 5.0, 5.0]])
    shocks = np.random.default_rng(0).standard_normal((MONTHS, 3))
    return simulated(
        impact, [0.0, 0.95, 0.98], shocks, "1971-01", ["production", "activity", "price"]
    )
