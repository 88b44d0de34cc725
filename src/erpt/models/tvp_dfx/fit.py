"""The factor model with drifting parameters and an exogenous shock (TVP-DFX).

Leiva-Leon, Martinez-Martin and Ortega (2020), equations 5 to 10.
"""

from functools import partial

import numpy as np
import pandas as pd

from erpt.core.arrays import Floats, generators
from erpt.errors import Inconclusive, Skipped
from erpt.models.result import Fit, Shock
from erpt.models.tvp_dfx import sampler
from erpt.models.tvp_dfx.chains import Draws, Schedule, plan, run_chains
from erpt.models.tvp_dfx.panel import Panel, prepare_panel, variance_prior
from erpt.models.tvp_dfx.spec import MIN_FACTOR_COUNTRIES, TvpDfxSpec
from erpt.models.tvp_dfx.state import Data, State
from erpt.models.tvp_dfx.steps import Prior
from erpt.models.tvp_dfx.summary import Summary

# The share of a country's variance above which one step of its loading is no longer a slow drift.
MAX_DRIFT_SHARE = 0.1
ANNEALING_VARIANCES, ANNEALING_SWEEPS = np.geomspace(2.0, 0.3, 10), 30


def fit(sample: pd.DataFrame, spec: TvpDfxSpec, seed: int, shock: Shock) -> Fit:
    """`sample` holds one column of inflation, in percent a period, for each country."""
    panel = prepare_panel(sample, shock, spec)
    if len(panel.countries) < MIN_FACTOR_COUNTRIES:
        raise Skipped(
            f"too few countries: the sample has {len(panel.countries)}, "
            f"a common factor needs {MIN_FACTOR_COUNTRIES}"
        )
    schedule, prior = plan(spec, len(panel.shocks)), variance_prior(panel.inflation, spec)
    draw = partial(draw_posterior, prior=prior, reversals=spec.reversals)
    draws = draw(panel, schedule=schedule, seed=seed)
    _require_common_factor(draws)

    summary = Summary(panel, shock, spec, schedule)
    summary.add_path("factor", draws["factor"])
    summary.add_path("common_effect", draws["common_effect"] / np.float32(panel.shock_size))
    summary.add_path("persistence", draws["persistence"])
    for country in range(len(panel.countries)):
        loading = np.ascontiguousarray(draws["loading"][:, :, country])
        summary.add_path("loading", loading, country)
        summary.add_country(country, *_effects(draws, country))
        unit = np.float32(panel.spread[country] / panel.shock_size)
        _split_change(summary, country, unit * loading, draws["common_effect"])
    summary.add_placebo(lambda own, short: draw(own, schedule=short, seed=seed + 1), _effects)
    return summary.fit(draws)


def _effects(draws: dict[str, Draws], country: int) -> tuple[Draws, Draws]:
    return draws["loading"][:, :, country] * draws["common_effect"], draws["persistence"]


def draw_posterior(
    panel: Panel, prior: Prior, schedule: Schedule, seed: int, reversals: bool = False
) -> dict[str, Draws]:
    """Draws on the standardised scale, with the factor's sign set so that loadings sum positive."""
    data = Data.of(panel.inflation, panel.shocks[0])
    start = partial(_annealed_start, data, prior, np.nan_to_num(panel.shocks[0]))
    advance = partial(
        sampler.advance, data._replace(reversals=reversals), prior, sampler.Work.of(data)
    )
    draws = run_chains(start, advance, panel.shocks, schedule, seed)
    total = np.tensordot(draws["loading"], data.observed.mask.astype(np.float32))
    for name in ("factor", "loading", "common_effect"):
        np.multiply(draws[name].T, np.copysign(1, total), out=draws[name].T)
    for name in ("loading", "loading_precision", "noise_precision"):
        draws[name] = draws[name][..., : len(panel.countries)]
    return draws


def _annealed_start(data: Data, prior: Prior, shock: Floats, rng: np.random.Generator) -> State:
    """Let the data in gradually, by pinning the noise variances ever lower.

    From a cold start, a chain can be trapped with the factor's sign reversed over a few years.
    """
    state, work = State.start(data, rng), sampler.Work.of(data)
    for variance in ANNEALING_VARIANCES:
        pinned = Prior(prior.drift_degrees, prior.drift_scale, 1e4, 1e4 * float(variance), 0.0)
        sampler.advance(data, pinned, work, state, shock, rng, ANNEALING_SWEEPS)
    return state


def _require_common_factor(draws: dict[str, Draws]) -> None:
    """Refuse a fit in which a large factor, times the loadings' steps, stands in for the noise."""
    drift = np.mean(draws["factor"] ** 2, axis=1, keepdims=True) / draws["loading_precision"]
    absorbed = drift > np.maximum(1 / draws["noise_precision"], MAX_DRIFT_SHARE)
    if absorbed.mean() > 0.5:
        raise Inconclusive(
            "degenerate factor: the drift of the loadings has absorbed most countries' own "
            "inflation, so the factor is not common inflation. Set `robust_noise: true`, or a "
            "smaller `prior_variance`"
        )


def _split_change(summary: Summary, country: int, own: Draws, common: Draws) -> None:
    """Split the change at the split year in the mean of `own` times `common`, both (draws, T).

    Between two dates, each part's change is weighted by the other's midpoint. The mean over all
    pairs of an earlier and a later date adds up exactly, in every draw.
    """
    windows = summary.windows(country)
    if "before" not in windows or "since" not in windows:
        return
    (own_before, common_before, before), (own_since, common_since, since) = (
        [path[:, windows[name]].mean(axis=1) for path in (own, common, own * common)]
        for name in ("before", "since")
    )
    change, tilt = since - before, own_since * common_before - own_before * common_since
    period = summary.date("since", windows["since"])
    summary.add_number("sensitivity_change_country", (change + tilt) / 2, country, period)
    summary.add_number("sensitivity_change_common", (change - tilt) / 2, country, period)


def warm_up() -> None:
    (rng,) = generators(0, 1)
    shock = rng.standard_normal(8)
    data = Data.of(rng.standard_normal((8, 3)), shock)
    prior = Prior(3.0, 1.0, 3.0, 1.0, 0.0)
    sampler.advance(data, prior, sampler.Work.of(data), State.start(data, rng), shock, rng, 1)
