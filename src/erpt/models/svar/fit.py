"""A Bayesian structural VAR, identified by signs and zeros on its responses."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from erpt.config.strict import BadValue
from erpt.core.arrays import Floats
from erpt.core.diagnostics import Diagnostics, diagnose
from erpt.errors import Skipped
from erpt.models.result import Estimates, Fit
from erpt.models.svar.design import Design, build_design, check_data
from erpt.models.svar.history import (
    STORED_DRAWS,
    History,
    summarise_decomposition,
    summarise_shocks,
)
from erpt.models.svar.impulses import Impulses, summarise_impulses
from erpt.models.svar.passthrough import summarise_passthrough
from erpt.models.svar.reduced_form import minnesota
from erpt.models.svar.restrictions import Pattern, Table, check_patterns, confusable
from erpt.models.svar.sampler import Posterior, evenly, sample_posterior
from erpt.models.svar.scheme import Scheme
from erpt.models.svar.spec import FX, SvarSpec

logger = logging.getLogger(__name__)

MONITORED = 24


def fit(sample: pd.DataFrame, spec: SvarSpec, seed: int) -> Fit:
    """Estimate the VAR on the columns of `sample`. Rows with NaN are left out, also as lags."""
    design, scheme, notes = set_up(sample, spec)
    posterior = sample_posterior(design, minnesota(design, spec), scheme, spec, seed)
    for note in posterior.notes:
        logger.warning(note)

    table = Estimates(geo=spec.geo)
    keep = [name for name in (FX, *spec.prices) if name in design.variables]
    impulses = summarise_impulses(table, posterior, design, scheme.shocks, spec, keep)
    ratios = summarise_passthrough(table, impulses.levels, scheme.shocks, spec)
    history = History(posterior, design, scheme.shocks)
    summarise_decomposition(table, history, impulses.target, _to_weight(ratios, spec), spec)
    shocks = summarise_shocks(table, history, spec)
    return Fit(
        estimates=table.frame(),
        draws=_stored_draws(posterior, design, scheme),
        diagnostics=_diagnostics(posterior, impulses, ratios, spec.chains),
        notes=(*notes, *posterior.notes),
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
    return notes


def _to_weight(ratios: Mapping[str, Floats], spec: SvarSpec) -> dict[str, Floats]:
    """The (s, D) ratios behind `passthrough_varying`, if it is wanted and every shock has one."""
    if spec.varying_horizon is None:
        return {}
    chosen = {price: ratio[spec.varying_horizon] for price, ratio in ratios.items()}
    return {price: ratio for price, ratio in chosen.items() if not np.isnan(ratio).any()}


def _diagnostics(
    posterior: Posterior, impulses: Impulses, ratios: Mapping[str, Floats], chains: int
) -> Diagnostics:
    """Monitors a spread of impact responses, variance shares and ratios at two horizons."""
    count = len(posterior.impact)
    some_ratios = [ratio[[0, min(4, len(ratio) - 1)]] for ratio in ratios.values()]
    kinds = [posterior.impact.T, impulses.shares, *some_ratios]
    quantities = np.concatenate([kind.reshape(-1, count) for kind in kinds])
    quantities = quantities[np.ptp(quantities, axis=1) > 1e-9 * np.abs(quantities).max(axis=1)]
    monitored = quantities[evenly(len(quantities), MONITORED)].T
    diagnostics = diagnose(monitored.reshape(chains, count // chains, -1))
    return replace(diagnostics, acceptance=posterior.acceptance, weight_ess=posterior.weight_ess)


def _stored_draws(posterior: Posterior, design: Design, scheme: Scheme) -> dict[str, NDArray[Any]]:
    stored = evenly(len(posterior.impact), STORED_DRAWS)
    factors = posterior.factors[stored]
    return {
        "variables": np.array(design.variables),
        "regressors": np.array([*(f"{name}.{lag}" for name, lag in design.sources), "constant"]),
        "shocks": np.array(scheme.shocks),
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
    summarise_impulses(Estimates(), posterior, design, scheme.shocks, spec, keep=[])
