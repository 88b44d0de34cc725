"""A structural VAR with drifting parameters and stochastic volatility."""

import logging
import os
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from erpt.core.arrays import Floats, generators
from erpt.core.bands import USUAL_LEVEL
from erpt.core.diagnostics import Diagnostics, diagnose
from erpt.core.resampling import evenly
from erpt.errors import BadValue, Inconclusive
from erpt.models.frame import checked_frame, far_out_notes
from erpt.models.result import Estimates, Fit
from erpt.models.svar.design import Design
from erpt.models.svar.estimation import set_up
from erpt.models.svar.restrictions import Table
from erpt.models.svar.scheme import Scheme
from erpt.models.tvp_svar.chains import Scaled, run_chain
from erpt.models.tvp_svar.identify import WEIGHING_TRIES, Identified, by_signs, recursively
from erpt.models.tvp_svar.responses import summarise_responses
from erpt.models.tvp_svar.spec import TvpSvarSpec
from erpt.models.tvp_svar.summaries import Posterior, summarise_decomposition, summarise_shocks

STORED_DRAWS = 100
NOTED_LOSS = 0.02
LONGEST_STANDSTILL = 12
THREADS = "ERPT_THREADS"

log = logging.getLogger(__name__)


def fit(sample: pd.DataFrame, spec: TvpSvarSpec, seed: int) -> Fit:
    """Estimate the VAR on the columns of `sample`. The parameters drift on through rows of NaN.

    It uses as many threads as `ERPT_THREADS` says, or one. The result does not depend on that.
    """
    design, scheme, notes = checked_design(sample, spec)
    table = Estimates(geo=spec.geo)
    with ThreadPoolExecutor(_threads()) as pool:
        posterior = sample_posterior(design, scheme, spec, seed, pool)
        monitored, caveats = summarise_responses(table, posterior, design, spec, pool)
    summarise_decomposition(table, posterior, design, spec)
    shocks = summarise_shocks(table, posterior, design, spec)
    if spec.confidence != USUAL_LEVEL:
        table.add("confidence_level", spec.confidence)

    lost = 1 - len(monitored) / sum(len(chain.matches) for chain in posterior.chains)
    if lost > NOTED_LOSS:
        notes.append(
            f"{lost:.0%} of the draws are dropped: at some date no rotation met the signs."
        )
    stored, diagnostics = _stored_draws(posterior, design), _diagnostics(posterior, monitored)
    return Fit(table.frame(), stored, diagnostics, (*notes, *caveats), shocks)


def _threads() -> int:
    given = os.environ.get(THREADS) or "1"
    if not given.isdecimal() or int(given) < 1:
        raise BadValue(THREADS, given, "a number of threads, 1 or more")
    return int(given)


def checked_design(sample: pd.DataFrame, spec: TvpSvarSpec) -> tuple[Design, Scheme, list[str]]:
    """The regression, the restrictions and warnings. All must suit the constant VAR too."""
    sample = checked_frame(sample)
    spec.check([*sample.columns, *(name for name in spec.optional if name not in sample)])
    if spec.recursive:
        # The prior is on a triangular system, which is then the structural one.
        sample = sample[[name for name in spec.recursive if name in sample]]
    design, scheme, notes = set_up(sample, spec.without_drift())
    _require_movement(design)
    return design, scheme, [*notes, *far_out_notes(sample)]


def _require_movement(design: Design) -> None:
    """Refuse a variable that stands still for long: its volatility there has no lower bound."""
    longest, periods = max(LONGEST_STANDSTILL, design.regressors.shape[1]), design.usable_periods
    for name, values in zip(design.variables, design.observed.T, strict=True):
        moves = np.abs(np.diff(values)) > 1e-9 * values.std()
        edges = np.flatnonzero(np.r_[True, moves, True])
        run = np.diff(edges).argmax()
        if edges[run + 1] - edges[run] > longest:
            raise Inconclusive(
                f"{name} is constant from {periods[edges[run]]} to {periods[edges[run + 1] - 1]}, "
                "so its volatility cannot be estimated there"
            )


def sample_posterior(
    design: Design, scheme: Scheme, spec: TvpSvarSpec, seed: int, pool: Executor
) -> Posterior:
    """Each chain has a random stream and a state of its own, so they may run in any order."""
    scaled = Scaled.of(design)

    def identified(rng: np.random.Generator) -> Identified:
        try:
            chain = run_chain(rng, scaled, spec)
        except np.linalg.LinAlgError:
            raise Inconclusive("singular covariance: a shock's variance falls to zero") from None
        log.info("a chain is done, of %d", spec.chains)
        if spec.recursive:
            return recursively(chain)
        return by_signs(rng, chain, scheme, design.usable_periods)

    return Posterior(list(pool.map(identified, generators(seed, spec.chains))), scheme.shocks)


def _diagnostics(posterior: Posterior, monitored: Floats) -> Diagnostics:
    matches = np.concatenate([chain.matches for chain in posterior.chains])
    return replace(
        diagnose(posterior.by_chain(monitored)),
        acceptance=float(matches.mean() / WEIGHING_TRIES),
        weight_ess=float(matches.sum() ** 2 / (matches**2).sum()),
    )


def _stored_draws(posterior: Posterior, design: Design) -> dict[str, NDArray[Any]]:
    thinned = evenly(len(posterior.shocks(0)), STORED_DRAWS)
    stored = {
        "periods": np.array(design.usable_periods),
        "variables": np.array(design.variables),
        "shocks": np.array(posterior.names),
    }
    for part in (posterior.coefficients, posterior.factors, posterior.impact):
        by_period = [part(t)[thinned].astype(np.float32) for t in range(len(design.observed))]
        stored[part.__name__] = np.stack(by_period, axis=1)
    return stored


def warm_up() -> None:
    sample = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 2)), columns=["a", "b"])
    signs = {"impact": Table(table={"a": "+"})}
    spec = TvpSvarSpec(shocks=("one",), restrictions=signs, draws=100, burn_in=20, chains=2)
    design, scheme, _ = checked_design(sample, spec)
    with ThreadPoolExecutor(1) as pool:
        posterior = sample_posterior(design, scheme, spec, 0, pool)
        summarise_responses(Estimates(), posterior, design, spec, pool)
