"""The estimate of ours that a selection in config/published names."""

from collections.abc import Callable

import numpy as np

from erpt.report.methods.svar_parts import contributions
from erpt.report.parts.results import Curve, Job, Results, Value
from erpt.report.replication.published import Selection

RECENT_YEARS = 6
MEAN = "mean"
"""As `geo`: the plain mean over a job's areas."""


def job_of(chosen: Selection, results: Results) -> Job | None:
    job = results.job(chosen.model, chosen.spec, chosen.unit)
    return job if job and job.quantities else None


def curve_of(chosen: Selection, results: Results) -> Curve | None:
    job = job_of(chosen, results)
    curve = job.curve(chosen.quantity + chosen.suffix, **chosen.labels) if job else None
    return curve and (curve.only(curve.periods == chosen.period) if chosen.period else curve)


def ours(chosen: Selection, results: Results) -> Value | None:
    """In the paper's sign and unit."""
    job, quantity = job_of(chosen, results), chosen.quantity + chosen.suffix
    if job is None:
        return None
    if quantity in DERIVED:
        number = DERIVED[quantity](job, chosen.shock or "")
        return None if number is None else Value(job, number * chosen.scale)
    if chosen.geo == MEAN:
        own = [curve.bands[0].item() for curve in job.curves(quantity)]
        return Value(job, float(np.mean(own)) * chosen.scale) if own else None
    value = _one(chosen, results)
    if value and (
        error := _one(chosen.model_copy(update={"quantity": quantity, "suffix": "_se"}), results)
    ):
        value = Value(
            job, value.estimate, value.estimate - error.estimate, value.estimate + error.estimate
        )
    return value and value.times(chosen.scale)


def _one(chosen: Selection, results: Results) -> Value | None:
    curve = curve_of(chosen, results)
    if curve is None or not len(curve.horizons):
        return None
    if chosen.horizon is not None:
        return curve.at(chosen.horizon)
    [only] = curve.values()
    return only


def _share_of_moves(job: Job, shock: str) -> float | None:
    sizes = contributions(job).abs().sum()
    return float(sizes[shock] / sizes.sum()) if shock in sizes else None


def _recently_dominant(job: Job, shock: str) -> float | None:
    sizes = contributions(job).abs().tail(RECENT_YEARS * job.per_year)
    return float((sizes[shock] > sizes.sum(axis=1) / 2).mean()) if shock in sizes else None


def _aggregate_impact(job: Job, _: str) -> float | None:
    """The mean common effect, from units of the factor to euro area inflation per 1%."""
    effect, factor, actual = (job.curve(q) for q in ("common_effect", "factor", "observed"))
    per_one, per_shock = (job.curves(q) for q in ("passthrough_mean", "sensitivity_mean"))
    if not (effect and factor and actual and per_one):
        return None
    fitted, seen = factor.series().align(actual.series(), join="inner")
    slope = fitted.cov(seen) / fitted.cov(fitted)
    return float(effect.bands[0].mean() * slope * per_one[0].bands[0, 0] / per_shock[0].bands[0, 0])


DERIVED: dict[str, Callable[[Job, str], float | None]] = {
    "share_of_moves": _share_of_moves,
    "recently_dominant": _recently_dominant,
    "aggregate_impact": _aggregate_impact,
}
