"""The factor model with drifting parameters and an exogenous shock (TVP-DFX).

Leiva-Leon, Martinez-Martin and Ortega (2020), equations 5 to 10.
"""

from functools import partial

import numpy as np
import pandas as pd

from erpt.core.arrays import generators
from erpt.errors import Skipped
from erpt.models.result import Fit, Shock
from erpt.models.tvp_dfx import sampler
from erpt.models.tvp_dfx.chains import Draws, Schedule, plan, run_chains
from erpt.models.tvp_dfx.panel import Panel, prepare_panel, variance_prior
from erpt.models.tvp_dfx.spec import MIN_FACTOR_COUNTRIES, TvpDfxSpec
from erpt.models.tvp_dfx.steps import Prior
from erpt.models.tvp_dfx.summary import Summary


def fit(sample: pd.DataFrame, spec: TvpDfxSpec, seed: int, shock: Shock) -> Fit:
    """`sample` holds one column of inflation, in percent a period, for each country."""
    if sample.shape[1] < MIN_FACTOR_COUNTRIES:
        raise Skipped(
            f"too few countries: the sample has {sample.shape[1]}, "
            f"a common factor needs {MIN_FACTOR_COUNTRIES}"
        )
    panel = prepare_panel(sample, shock, spec)
    schedule = plan(spec, len(panel.shocks))
    draws = draw_posterior(panel, variance_prior(panel.inflation, spec), schedule, seed)

    summary = Summary(panel, shock, spec, schedule)
    summary.add_path("factor", draws["factor"])
    summary.add_path("common_effect", draws["common_effect"] / np.float32(panel.shock_size))
    summary.add_path("persistence", draws["persistence"])
    for country in range(len(panel.countries)):
        loading = np.ascontiguousarray(draws["loading"][:, :, country])
        summary.add_path("loading", loading, country)
        summary.add_country(country, loading * draws["common_effect"], draws["persistence"])
        unit = np.float32(panel.spread[country] / panel.shock_size)
        _add_change(summary, country, unit * loading, draws["common_effect"])
    return summary.fit(draws)


def draw_posterior(panel: Panel, prior: Prior, schedule: Schedule, seed: int) -> dict[str, Draws]:
    """Draws on the standardised scale, with the factor's sign set so that loadings sum positive."""
    data = sampler.Data.of(panel.inflation, panel.shocks[0])
    start = partial(sampler.starting_state, data)
    advance = partial(sampler.advance, data, prior, sampler.Work.of(data))
    draws = run_chains(start, advance, panel.shocks, schedule, seed)
    common = draws.pop("common")
    draws["factor"] = draws["factor"][:, 0]
    draws["persistence"] = common[:, sampler.PERSISTENCE]
    draws["common_effect"] = common[:, sampler.EFFECT]
    flipped = np.tensordot(draws["loading"], data.seen.astype(np.float32)) < 0
    for name in ("factor", "loading", "common_effect"):
        draws[name][flipped] *= -1
    return draws


def _add_change(summary: Summary, country: int, own: Draws, common: Draws) -> None:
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
    summary.add_number("sensitivity_change", change, country, period)
    summary.add_number("sensitivity_change_country", (change + tilt) / 2, country, period)
    summary.add_number("sensitivity_change_common", (change - tilt) / 2, country, period)


def warm_up() -> None:
    (rng,) = generators(0, 1)
    shock = rng.standard_normal(8)
    data = sampler.Data.of(rng.standard_normal((8, 3)), shock)
    state = sampler.starting_state(data, rng)
    sampler.advance(data, Prior(3.0, 1.0), sampler.Work.of(data), state, shock, rng, 1)
