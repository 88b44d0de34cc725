"""From a frame and its settings to identified draws."""

from dataclasses import replace

import numpy as np
import pandas as pd

from erpt.core.regression import (
    companion_roots,
    require_full_rank,
    require_observations,
    require_variation,
)
from erpt.errors import BadValue, Inconclusive, Skipped
from erpt.models.svar.caveats import far_out, notes_on_settings
from erpt.models.svar.design import Design, build_design
from erpt.models.svar.prior import in_force, is_short, minnesota
from erpt.models.svar.sampler import Posterior, sample_posterior
from erpt.models.svar.scheme import Scheme
from erpt.models.svar.spec import SvarSpec

# With a unit root, T (root - 1) exceeds 2 in about one sample in a hundred (Dickey and Fuller).
EXPLOSIVE_MARGIN = 4.0


def identified_draws(sample: pd.DataFrame, spec: SvarSpec, seed: int) -> Posterior:
    """The posterior of a checked frame, with its notes. Raises `Skipped` or `Inconclusive`."""
    design, scheme, notes = set_up(sample, spec)
    posterior = sample_posterior(design, minnesota(design, spec), scheme, spec, seed)
    return replace(posterior, notes=(*notes, *posterior.notes))


def set_up(sample: pd.DataFrame, spec: SvarSpec) -> tuple[Design, Scheme, list[str]]:
    """Check the settings and the data. Returns the regression, the restrictions and warnings."""
    absent = [name for name in spec.optional if name not in sample]
    spec.check([*sample.columns, *absent])
    if spec.instrument and spec.instrument.column in absent:
        raise Skipped(f"the instrument {spec.instrument.column} is absent")
    variables, changes = spec.endogenous(sample.columns), spec.differenced or ()
    patterns = spec.patterns(variables, changes)
    try:
        spec.check_identification(patterns, variables, changes)
    except BadValue as error:
        raise Skipped(f"the restrictions need {', '.join(absent)} ({error})") from error
    design = build_design(sample, spec)
    _check_data(design, spec)
    _check_roots(sample, design, spec)
    notes = notes_on_settings(patterns, variables, spec)
    if (prior := in_force(design, spec.prior)) != spec.prior:
        notes.append(
            "The sample is too short for a flat prior on the covariance, so it has the weakest "
            f"proper one: `degrees: {prior.degrees:g}, scale: 1`. Results lean on the prior."
        )
    return design, Scheme.of(patterns, variables), notes


def _check_data(design: Design, spec: SvarSpec) -> None:
    """Raise `Skipped` or `Inconclusive` with the reason if the VAR cannot be estimated."""
    calm, n, width = design.calm, len(design.variables), design.lag_count
    count, k = calm.regressors.shape
    unshrunk = width if is_short(design) else 0
    needed = k - unshrunk + n + 2
    if not in_force(design, spec.prior).scale:
        try:
            require_observations(count, k + n + 2)
        except Skipped as error:
            remedy = "; a Minnesota prior, such as `prior: {tightness: 0.2}`, needs fewer"
            raise Skipped(f"{error}{remedy * (count >= needed)}") from None
    require_observations(count, needed)
    names = design.variables + [name for name, _ in design.sources[unshrunk:]]
    regressors = design.regressors[:, unshrunk : len(design.sources)]
    require_variation(design.observed, design.variables)
    require_full_rank(np.hstack([design.observed, regressors]), names, spec.constant)


def _check_roots(sample: pd.DataFrame, design: Design, spec: SvarSpec) -> None:
    calm, width = design.calm, design.lag_count
    regressors, observed = minnesota(design, spec).stacked(calm, 1.0)
    lengths = np.maximum(np.linalg.norm(regressors, axis=0), np.finfo(float).tiny)
    coefficients = np.linalg.lstsq(regressors / lengths, observed)[0]
    root = companion_roots(coefficients[:width] / lengths[:width, None])[0]
    if root > 1 + EXPLOSIVE_MARGIN / len(calm.observed):
        reason = f"explosive system: the largest estimated root is {root:.3f}"
        raise Inconclusive(". ".join([reason, *far_out(sample, design)]))
