"""A structural VAR with drifting parameters and stochastic volatility, identified by signs."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from erpt.core.arrays import Floats, generators
from erpt.core.diagnostics import Diagnostics, diagnose
from erpt.core.resampling import evenly
from erpt.errors import Inconclusive
from erpt.models.result import Estimates, Fit
from erpt.models.svar.design import Design
from erpt.models.svar.fit import set_up
from erpt.models.svar.restrictions import Response, Table
from erpt.models.tvp_svar.chains import Scaled, run_chain
from erpt.models.tvp_svar.identify import WEIGHING_TRIES, identify
from erpt.models.tvp_svar.matching import encode
from erpt.models.tvp_svar.spec import TvpSvarSpec
from erpt.models.tvp_svar.summaries import (
    Posterior,
    summarise_decomposition,
    summarise_responses,
    summarise_shocks,
)

STORED_DRAWS = 100
NOTED_LOSS = 0.02
LONGEST_STANDSTILL = 12

log = logging.getLogger(__name__)


def fit(sample: pd.DataFrame, spec: TvpSvarSpec, seed: int) -> Fit:
    """Estimate the VAR on the columns of `sample`. The parameters drift on through rows of NaN."""
    design, notes = checked_design(sample, spec)
    posterior = sample_posterior(design, spec, seed)
    table = Estimates(geo=spec.geo)
    monitored = summarise_responses(table, posterior, design, spec)
    summarise_decomposition(table, posterior, design, spec)
    shocks = summarise_shocks(table, posterior, design, spec)

    lost = 1 - len(monitored) / sum(len(chain.matches) for chain in posterior.chains)
    if lost > NOTED_LOSS:
        notes.append(
            f"{lost:.0%} of the draws are dropped: at some date no rotation met the signs."
        )
    stored = _stored_draws(posterior, design, spec)
    return Fit(table.frame(), stored, _diagnostics(posterior, monitored), tuple(notes), shocks)


def checked_design(sample: pd.DataFrame, spec: TvpSvarSpec) -> tuple[Design, list[str]]:
    """The regression and warnings. Settings and data must suit the constant VAR too."""
    spec.check([*sample.columns, *(name for name in spec.optional if name not in sample)])
    design, _, notes = set_up(sample, spec.without_drift())
    _require_movement(design)
    return design, notes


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


def sample_posterior(design: Design, spec: TvpSvarSpec, seed: int) -> Posterior:
    impacts = [Response(name, 0, cumulated=False) for name in design.variables]
    patterns = spec.patterns(design.variables, ()).values()
    signs = encode(np.array([[pattern.get(r, 0) for r in impacts] for pattern in patterns]))
    scaled, chains = Scaled.of(design), []
    for number, rng in enumerate(generators(seed, spec.chains), start=1):
        try:
            chain = run_chain(rng, scaled, spec)
        except np.linalg.LinAlgError:
            raise Inconclusive("singular covariance: a shock's variance falls to zero") from None
        chains.append(identify(rng, chain, signs, design.usable_periods))
        log.info("chain %d of %d done", number, spec.chains)
    return Posterior(chains)


def _diagnostics(posterior: Posterior, monitored: Floats) -> Diagnostics:
    matches = np.concatenate([chain.matches for chain in posterior.chains])
    return replace(
        diagnose(posterior.by_chain(monitored)),
        acceptance=float(matches.mean() / WEIGHING_TRIES),
        weight_ess=float(matches.sum() ** 2 / (matches**2).sum()),
    )


def _stored_draws(
    posterior: Posterior, design: Design, spec: TvpSvarSpec
) -> dict[str, NDArray[Any]]:
    thinned = evenly(len(posterior.shocks(0)), STORED_DRAWS)
    stored = {
        "periods": np.array(design.usable_periods),
        "variables": np.array(design.variables),
        "shocks": np.array(spec.shocks),
    }
    for part in (posterior.coefficients, posterior.factors, posterior.impact):
        by_period = [part(t)[thinned].astype(np.float32) for t in range(len(design.observed))]
        stored[part.__name__] = np.stack(by_period, axis=1)
    return stored


def warm_up() -> None:
    sample = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 2)), columns=["a", "b"])
    signs = {"impact": Table(table={"a": "+"})}
    spec = TvpSvarSpec(shocks=("one",), restrictions=signs, draws=100, burn_in=20, chains=2)
    design, _ = checked_design(sample, spec)
    summarise_responses(Estimates(), sample_posterior(design, spec, 0), design, spec)
