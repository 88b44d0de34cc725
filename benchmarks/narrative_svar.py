"""Uhlig's monetary model, 6 variables and 12 lags, with the narrative of October 1979."""

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement
from benchmarks.tight_schemes import race, simulated
from tests.models.svar.classics import UHLIG, UHLIG_FILE, read_uhlig

NAMES = ("gdp", "deflator", "commodities", "total_reserves", "nonborrowed", "fed_funds")
MONTHS, OCTOBER_1979 = 515, 177


def measure(data: str) -> Measurement:
    return race(data, UHLIG_FILE, read_uhlig, _simulate, UHLIG, peer_tries=(30, 100, 300))


def _simulate() -> pd.DataFrame:
    """About as tight as the real data: 30% of tries meet the signs, and 3% the narrative too."""
    impact = np.diag([0.5, 0.15, 3.0, 2.0, 2.0, 0.4])
    shocks = np.random.default_rng(0).standard_normal((MONTHS, len(NAMES)))
    shocks[OCTOBER_1979, -1] = 5.0
    return simulated(impact, [0.97] * len(NAMES), shocks, "1965-01", NAMES)
