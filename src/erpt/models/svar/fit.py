"""A Bayesian structural VAR, identified by signs and zeros on its responses."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from erpt.config.strict import BadValue
from erpt.core.bands import PROBABILITIES
from erpt.core.diagnostics import Diagnostics, diagnose
from erpt.core.resampling import evenly
from erpt.errors import Skipped
from erpt.models.result import Estimates, Fit
from erpt.models.svar.decomposition import summarise_decomposition
from erpt.models.svar.design import Design, build_design, check_data
from erpt.models.svar.impulses import Impulses, summarise_impulses
from erpt.models.svar.passthrough import Passthrough
from erpt.models.svar.reduced_form import minnesota
from erpt.models.svar.restrictions import Pattern, Table, check_patterns, confusable
from erpt.models.svar.sampler import Posterior, sample_posterior
from erpt.models.svar.scheme import Scheme
from erpt.models.svar.shocks import STORED_DRAWS, summarise_shocks
from erpt.models.svar.spec import FX, SvarSpec

logger = logging.getLogger(__name__)

MONITORED = 24


def fit(sample: pd.DataFrame, spec: SvarSpec, seed: int) -> Fit:
    """Estimate the VAR on the columns of `sample`. Rows with NaN are left out, also as lags."""
    design, scheme, notes = set_up(sample, spec)
    posterior = sample_posterior(design, minnesota(design, spec), scheme, spec, seed)
    caveats = [*posterior.notes, *_explosive_draws(posterior)]
    for note in caveats:
        logger.warning(note)

    logger.info("Summarising %d draws", len(posterior.impact))
    table = Estimates(geo=spec.geo)
    impulses = summarise_impulses(table, posterior, spec)
    passthrough = Passthrough(impulses.levels, spec)
    passthrough.summarise(table, posterior.shocks)
    summarise_decomposition(table, posterior, impulses.target, passthrough, spec)
    shocks = summarise_shocks(table, posterior, spec)
    return Fit(
        estimates=table.frame(),
        draws=_stored_draws(posterior),
        diagnostics=_diagnostics(posterior, impulses, passthrough, spec),
        notes=(*notes, *caveats),
        shocks=shocks,
    )


def set_up(sample: pd.DataFrame, spec: SvarSpec) -> tuple[Design, Scheme, list[str]]:
    """Check the settings and the data. Returns the regression, the restrictions and warnings."""
    absent = [name for name in spec.optional if name not in sample]
    spec.check([*sample.columns, *absent])
    design = build_design(sample, spec)
    patterns = spec.patterns(design.variables, spec.differenced or ())
    try:
        check_patterns(patterns, len(design.variables))
    except BadValue as error:
        raise Skipped(f"the restrictions need {', '.join(absent)} ({error})") from error
    check_data(design)
    notes = _warnings(patterns, design, spec)
    for note in notes:
        logger.warning(note)
    return design, Scheme.of(patterns, design.variables), notes


def _warnings(patterns: Mapping[str, Pattern], design: Design, spec: SvarSpec) -> list[str]:
    notes = []
    if pairs := confusable(patterns):
        named = ", or ".join(f"{first} from {second}" for first, second in pairs)
        notes.append(
            f"The restrictions cannot tell {named}: the same responses can meet the signs of both."
        )
    if FX in design.variables and not spec.prices:
        notes.append("No pass-through is reported, since `prices` names no variable.")
    levels = [name for name in (FX, *spec.prices) if name not in (spec.differenced or ())]
    if 0 < len(levels) <= len(spec.prices):
        notes.append(
            f"Pass-through takes {', '.join(levels)} for a log level, and cumulates the others."
        )
    return notes


def _explosive_draws(posterior: Posterior) -> list[str]:
    """A note once there are enough to move the 68% bands."""
    share = 1 - posterior.stable.mean()
    if share < PROBABILITIES.min():
        return []
    omitted = ", and no mean decomposition is given" if posterior.mostly_explosive else ""
    return [
        f"{share:.0%} of the draws are explosive, which widens the bands of late responses and of "
        f"the decomposition{omitted}. `stable: true` discards them."
    ]


def _diagnostics(
    posterior: Posterior, impulses: Impulses, passthrough: Passthrough, spec: SvarSpec
) -> Diagnostics:
    """Monitors a spread of impact responses, variance shares and ratios at two horizons."""
    count, chains = len(posterior.impact), spec.chains
    ratios = [passthrough.at(horizon) for horizon in (0, min(4, spec.horizon))]
    kinds = [posterior.impact.T, impulses.shares, *ratios]
    quantities = np.concatenate([kind.reshape(-1, count) for kind in kinds])
    # Restrictions can make a quantity constant, or a ratio undefined.
    quantities = quantities[np.ptp(quantities, axis=1) > 1e-9 * np.abs(quantities).max(axis=1)]
    monitored = quantities[evenly(len(quantities), MONITORED)].T
    diagnostics = diagnose(monitored.reshape(chains, count // chains, -1))
    return replace(diagnostics, acceptance=posterior.acceptance, weight_ess=posterior.weight_ess)


def _stored_draws(posterior: Posterior) -> dict[str, NDArray[Any]]:
    design, stored = posterior.design, evenly(len(posterior.impact), STORED_DRAWS)
    factors = posterior.factors[stored]
    return {
        "variables": np.array(design.variables),
        "regressors": np.array([*(f"{name}.{lag}" for name, lag in design.sources), "constant"]),
        "shocks": np.array(posterior.shocks),
        "coefficients": posterior.coefficients[stored].astype(np.float32),
        "covariance": (factors @ factors.mT).astype(np.float32),
        "impact": posterior.impact[stored].astype(np.float32),
    }


def warm_up() -> None:
    """Compile every kernel."""
    sample = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 2)), columns=["a", "b"])
    for row in ("+ .", "+ 0"):
        table = Table(horizons="0", table={"a": row, "b": ". +"})
        spec = SvarSpec(shocks=("one", "two"), restrictions={"impact": table}, draws=100)
        design = build_design(sample, spec)
        scheme = Scheme.of(spec.patterns(design.variables, ()), design.variables)
        posterior = sample_posterior(design, minnesota(design, spec), scheme, spec, seed=0)
    summarise_impulses(Estimates(), posterior, spec)
