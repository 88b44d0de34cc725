"""A Bayesian structural VAR, identified by signs, zeros, bounds, narratives or an instrument."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from erpt.core.arrays import Floats
from erpt.core.bands import USUAL_LEVEL
from erpt.core.diagnostics import Diagnostics, diagnose
from erpt.core.resampling import evenly
from erpt.core.selection import row_bands
from erpt.models.frame import checked_frame
from erpt.models.result import Estimates, Fit
from erpt.models.svar.caveats import far_out
from erpt.models.svar.estimation import identified_draws
from erpt.models.svar.estimation import set_up as set_up
from erpt.models.svar.findings import summarise_findings
from erpt.models.svar.identification import Narrative
from erpt.models.svar.impulses import summarise_impulses
from erpt.models.svar.restrictions import Table
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.shocks import STORED_DRAWS, summarise_shocks
from erpt.models.svar.spec import Prior, SvarSpec
from erpt.models.svar.volatility import scale_paths

logger = logging.getLogger(__name__)

MONITORED = 24
WEAK_F = 10
"""The rule of thumb of Staiger and Stock (1997)."""


def fit(sample: pd.DataFrame, spec: SvarSpec, seed: int) -> Fit:
    """Estimate the VAR on the columns of `sample`. Rows with NaN are left out, also as lags."""
    sample = checked_frame(sample)
    posterior = identified_draws(sample, spec, seed)
    logger.info("Summarising %d draws", len(posterior.impact))
    table = Estimates(geo=spec.geo)
    if spec.confidence != USUAL_LEVEL:
        table.add("confidence_level", spec.confidence)
    impulses = summarise_impulses(table, posterior, spec)
    findings = summarise_findings(table, sample, spec, seed, posterior, impulses)
    _summarise_volatility(table, posterior, spec)
    shocks = {
        name: replace(shock, placebos=findings.placebos.get(name, ()))
        for name, shock in summarise_shocks(table, posterior, spec).items()
    }
    notes = (
        *far_out(sample, posterior.design),
        *posterior.notes,
        *_explosive_draws(posterior, spec),
        *_summarise_first_stage(table, posterior, spec),
        *findings.notes,
    )
    for note in notes:
        logger.warning(note)
    return Fit(
        estimates=table.frame(),
        draws=_stored_draws(posterior),
        diagnostics=_diagnostics(posterior, [impulses.shares, *findings.monitored], spec.chains),
        notes=notes,
        shocks=shocks,
    )


def _summarise_volatility(table: Estimates, posterior: Posterior, spec: SvarSpec) -> None:
    design = posterior.design
    if design.volatile:
        first = design.volatile[0]
        scales = row_bands(scale_paths(design, posterior.volatility).T[first:], spec.confidence)
        table.add("volatility_scale", *scales, period=design.usable_periods[first:])
        table.add("volatility_decay", *row_bands(posterior.volatility[:, -1], spec.confidence))


def _summarise_first_stage(table: Estimates, posterior: Posterior, spec: SvarSpec) -> list[str]:
    """Add the instrument's strength for each variable. Returns a note if it is weak."""
    stage, variables = posterior.first_stage, posterior.design.variables
    if stage is None or spec.instrument is None:
        return []
    shock, variable = spec.instrument.shock, spec.instrument.variable
    table.add("first_stage_f", stage.f, variable=variables, shock=shock)
    table.add("first_stage_f_robust", stage.robust_f, variable=variables, shock=shock)
    table.add("first_stage_periods", stage.periods, shock=shock)
    plain, robust = stage.f[variables.index(variable)], stage.robust_f[variables.index(variable)]
    if min(plain, robust) >= WEAK_F:
        return []
    return [
        f"The instrument is weak: its first-stage F for {variable} is {plain:.1f} (robust "
        f"{robust:.1f}). The bands of the responses to {shock} allow for that, and may be "
        "infinite. Those of variance shares, decompositions and other shocks do not."
    ]


def _explosive_draws(posterior: Posterior, spec: SvarSpec) -> list[str]:
    """A note once there are enough to move the bands."""
    share = 1 - posterior.stable.mean()
    if share < (1 - spec.confidence) / 2:
        return []
    omitted = ", and no mean decomposition is given" if posterior.mostly_explosive else ""
    return [
        f"{share:.0%} of the draws are explosive, which widens the bands of late responses and of "
        f"the decomposition{omitted}. `stable: true` discards them."
    ]


def _diagnostics(posterior: Posterior, others: list[Floats], chains: int) -> Diagnostics:
    """Monitors a spread of the impact responses and of the `others`, which are (..., D)."""
    count, kinds = len(posterior.impact), [posterior.impact.T, *others]
    quantities = np.concatenate([kind.reshape(-1, count) for kind in kinds])
    # Restrictions can make a quantity constant, or a ratio undefined.
    quantities = quantities[np.ptp(quantities, axis=1) > 1e-9 * np.abs(quantities).max(axis=1)]
    monitored = quantities[evenly(len(quantities), MONITORED)].T
    diagnostics = diagnose(monitored.reshape(chains, count // chains, -1))
    return replace(diagnostics, acceptance=posterior.acceptance, weight_ess=posterior.weight_ess)


def _stored_draws(posterior: Posterior) -> dict[str, NDArray[Any]]:
    design, stored = posterior.design, evenly(len(posterior.impact), STORED_DRAWS)
    factors = posterior.factors[stored]
    regressors = [f"{name}.{lag}" for name, lag in design.sources]
    regressors += design.drivers[len(design.sources) - design.lag_count :]
    return {
        "variables": np.array(design.variables),
        "regressors": np.array(regressors),
        "shocks": np.array(posterior.shocks),
        "coefficients": posterior.coefficients[stored].astype(np.float32),
        "covariance": (factors @ factors.mT).astype(np.float32),
        "impact": posterior.impact[stored].astype(np.float32),
    }


def warm_up() -> None:
    """Compile every kernel."""
    sample = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 2)), columns=["a", "b"])
    narrative = Narrative(shock="one", period="9", variable="a", contribution="largest")
    for row, cross in [("+ .", 1.0), ("+ 0", 0.5)]:
        spec = SvarSpec(
            shocks=("one", "two"),
            restrictions={"impact": Table(horizons="0", table={"a": row, "b": ". +"})},
            narrative=(narrative,),
            prior=Prior(cross=cross),
            draws=100,
        )
        posterior = identified_draws(sample, spec, seed=0)
    summarise_impulses(Estimates(), posterior, spec)
