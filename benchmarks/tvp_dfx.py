"""Sweeps a second of the factor model, against the paper's six steps on statsmodels' smoother."""

from typing import Any

import numpy as np
from statsmodels.tsa.statespace.mlemodel import MLEModel
from statsmodels.tsa.statespace.simulation_smoother import SIMULATION_STATE

from benchmarks.harness import Measurement, cpu_seconds
from erpt.core.arrays import Floats
from erpt.models.tvp_dfx.chains import plan
from erpt.models.tvp_dfx.fit import draw_posterior, warm_up
from erpt.models.tvp_dfx.panel import prepare_panel, variance_prior
from erpt.models.tvp_dfx.state import FRESH_VARIANCE
from erpt.models.tvp_dfx.steps import Prior
from erpt.workflow.local import prepare

PEER_SWEEPS = 400
ROUNDS = 3


def measure(data: str) -> Measurement:
    """Ours is the baseline job's whole run of chains, with its ridge moves and stored draws."""
    job = prepare("tvp_dfx/baseline/hicp", data=data)
    assert job.shock is not None
    panel = prepare_panel(job.sample, job.shock, job.spec)
    prior, schedule = variance_prior(panel.inflation, job.spec), plan(job.spec, 1)
    peer = PeerSampler(panel.inflation, panel.shocks[0], prior)
    warm_up()
    peer.run(1)
    ours = theirs = 0.0
    for _ in range(ROUNDS):
        ours += cpu_seconds(lambda: draw_posterior(panel, prior, schedule, job.seed))[1]
        theirs += cpu_seconds(lambda: peer.run(PEER_SWEEPS))[1]
    return Measurement(
        "our own plain twin, on statsmodels' smoother",
        ROUNDS * schedule.sweeps / ours,
        ROUNDS * PEER_SWEEPS / theirs,
        "sweeps a second",
    )


class Smoother:
    """One of statsmodels' simulation smoothers, on a model that is built once."""

    def __init__(self, y: Floats, states: int, first_variance: float, **options: Any) -> None:
        self._model: Any = MLEModel(y, k_states=states)
        self._model.initialize_known(np.zeros(states), first_variance * np.eye(states))
        for name in ("transition", "selection", "state_cov"):
            self._model[name] = np.eye(states)
        self._model["obs_cov"] = np.eye(self._model.k_endog)
        self._options = options
        self._smoother: Any = None

    def draw(self, **matrices: Floats) -> Floats:
        for name, matrix in matrices.items():
            self._model[name] = matrix
        if self._smoother is None:  # it can only be made once the matrices have their shapes
            self._smoother = self._model.simulation_smoother(**self._options)
        self._smoother.simulate()
        return np.array(self._smoother.simulated_state)


class PeerSampler:
    """The layout that statsmodels runs fastest: all loadings in one call of its Cholesky factor
    algorithm, and each period's observations collapsed into one for the factor. The factor takes
    the Kalman smoother, as the other gives wrong means for its time-varying equation.

    The single series enter as intercepts, which can be changed without rebuilding a model.
    """

    def __init__(self, inflation: Floats, shock: Floats, prior: Prior) -> None:
        periods, n = inflation.shape
        self._y, self._seen = np.nan_to_num(inflation.T), ~np.isnan(inflation.T)
        self._shock, self._prior = np.nan_to_num(shock), prior
        self._rng = np.random.default_rng(0)
        self._factor = Smoother(
            np.zeros(periods), 1, FRESH_VARIANCE, simulation_output=SIMULATION_STATE
        )
        self._loadings = Smoother(np.nan_to_num(inflation), n, 1.0, method="cfa")
        self._common = Smoother(np.zeros(periods), 2, 1.0, method="cfa")
        self._design = np.zeros((n, n, periods), order="F")
        self.loading, self.common = np.full((n, periods), 0.5), np.zeros((2, periods))
        self._noise, self._drift = np.full(n, 0.5), np.full(n, 0.01)
        self._common_drift = np.full(2, 0.01)

    def run(self, sweeps: int) -> None:
        n, periods = self._y.shape
        for _ in range(sweeps):
            factor = self._draw_factor()
            self._design[np.diag_indices(n)] = self._seen * factor
            self.loading = self._loadings.draw(
                design=self._design, obs_cov=np.diag(self._noise), state_cov=np.diag(self._drift)
            )
            self._drift = self._variances(np.diff(self.loading), periods - 1)
            residuals = self._seen * (self._y - self.loading * factor)
            self._noise = self._variances(residuals, self._seen.sum(axis=1))
            regressors = np.zeros((1, 2, periods))
            regressors[0, :, 1:] = factor[:-1], self._shock[1:]
            self.common = self._common.draw(
                obs_intercept=-factor[None],
                design=regressors,
                state_cov=np.diag(self._common_drift),
            )
            self._common_drift = self._variances(np.diff(self.common), periods - 1)

    def _draw_factor(self) -> Floats:
        scaled = self._seen * self.loading / self._noise[:, None]
        root = np.sqrt((scaled * self.loading).sum(axis=0))
        factor: Floats = self._factor.draw(
            obs_intercept=-(scaled * self._y).sum(axis=0)[None] / root,
            design=root[None, None],
            transition=np.roll(self.common[0], -1)[None, None],
            state_intercept=np.roll(self.common[1] * self._shock, -1)[None],
        )[0]
        return factor

    def _variances(self, terms: Floats, count: Any) -> Floats:
        squares = self._prior.drift_scale + (terms**2).sum(axis=1)
        return np.asarray(
            squares / self._rng.chisquare(self._prior.drift_degrees + count, len(terms))
        )
