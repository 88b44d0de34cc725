"""What the benchmarks of tightly identified SVARs share: the race against vectorised NumPy.

The peer is our own plain twin. It draws reduced forms in batches straight from the flat posterior,
rotates each by batched QR, lets columns change sign, makes each check only on the draws that passed
the last, and weights a narrative by 1,000 simulations. It runs at the best of several numbers of
rotations for each form. Both sides are timed up to their accepted draws of all the parameters, and
count by the smallest bulk effective size of a response on impact or at horizon 24. Only ours pays
for its set-up, pilot, burn-in and resampling.

The papers' data is read from `oracles` beside the data folder. Without it, data is simulated.
"""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from time import process_time

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement, cpu_seconds
from erpt.core.arrays import Floats
from erpt.core.diagnostics import diagnose
from erpt.core.resampling import resample
from erpt.models.svar.estimation import identified_draws, set_up
from erpt.models.svar.fit import warm_up
from erpt.models.svar.spec import SvarSpec
from tests.models.svar import rejection

ROUNDS = 8
PEER_BATCH = 50_000
PEER_SECONDS = 4.0


def race(
    data: str,
    file: str,
    read: Callable[[Path], pd.DataFrame],
    simulate: Callable[[], pd.DataFrame],
    spec: SvarSpec,
    peer_tries: Sequence[int],
) -> Measurement:
    path = Path(data).parent / "oracles" / file
    sample, label = (read(path), "") if path.exists() else (simulate(), ", simulated data")
    warm_up()
    peers, effective, seconds = [Peer(sample, spec, tries) for tries in peer_tries], 0.0, 0.0
    # By turns, so that both sides meet the same load on the machine.
    for seed in range(ROUNDS):
        posterior, spent = cpu_seconds(partial(identified_draws, sample, spec, seed))
        effective += _effective(posterior.lags, posterior.impact, spec)
        seconds += spent
        del posterior
        for peer in peers:
            peer.run_until((seed + 1) * PEER_SECONDS / ROUNDS)
    theirs, tries = max((peer.rate(), peer.tries) for peer in peers)
    name = f"our plain rejection in vectorised NumPy, {tries} tries a draw{label}"
    return Measurement(name, effective / seconds, theirs, "effective draws a second")


class Peer:
    def __init__(self, sample: pd.DataFrame, spec: SvarSpec, tries: int) -> None:
        self.tries, self._spec, self._rng = tries, spec, np.random.default_rng(0)
        self._design, self._scheme, _ = set_up(sample, spec)
        self._forms = rejection.flat_posterior(self._rng, self._design, PEER_BATCH // tries)
        self._batches: list[rejection.Draws] = []
        self._seconds = 0.0

    def run_until(self, seconds: float) -> None:
        model = self._design, self._scheme, self._spec
        while self._seconds < seconds:
            start = process_time()
            self._batches.append(rejection.reject(self._rng, next(self._forms), *model, self.tries))
            self._seconds += process_time() - start

    def rate(self) -> float:
        coefficients, impact, weights = map(np.concatenate, zip(*self._batches, strict=True))
        picks = resample(self._rng, weights, len(weights))
        lags = coefficients[picks, :, : self._design.lag_count]
        identified = impact[picks, :, : len(self._spec.shocks)]
        return _effective(lags, identified, self._spec) / self._seconds


def _effective(lags: Floats, impact: Floats, spec: SvarSpec) -> float:
    draws = rejection.responses(lags, impact, spec.horizon)[:, [0, -1]]
    count = len(draws) // 2
    effective = diagnose(draws[: 2 * count].reshape(2, count, -1)).ess_bulk
    assert effective
    return effective


def simulated(
    impact: Floats, persistence: Sequence[float], shocks: Floats, start: str, names: Sequence[str]
) -> pd.DataFrame:
    """A monthly VAR(1) whose variables depend on their own lags, given (T, n) `shocks`."""
    values = shocks @ impact.T
    for t in range(1, len(values)):
        values[t] += persistence * values[t - 1]
    return pd.DataFrame(values, pd.period_range(start, periods=len(values), freq="M"), list(names))
