"""One regression with a drifting effect of the shock for each country.

Leiva-Leon, Martinez-Martin and Ortega (2020), equation 11: a check on the factor model that
assumes nothing about comovement.
"""

from functools import partial

import numpy as np
import pandas as pd

from erpt.core.arrays import generators
from erpt.core.regression import lagged
from erpt.models.result import Fit, Shock
from erpt.models.tvp_dfx.chains import Draws, Schedule, plan, run_chains
from erpt.models.tvp_dfx.panel import Panel, prepare_panel, variance_prior
from erpt.models.tvp_dfx.steps import Prior
from erpt.models.tvp_dfx.summary import Summary
from erpt.models.tvp_univariate import sampler
from erpt.models.tvp_univariate.spec import TvpUnivariateSpec


def fit(sample: pd.DataFrame, spec: TvpUnivariateSpec, seed: int, shock: Shock) -> Fit:
    """`sample` holds one column of inflation, in percent a period, for each country."""
    panel = prepare_panel(sample, shock, spec)
    schedule, prior = plan(spec, len(panel.shocks)), variance_prior(panel.inflation, spec)
    draws = draw_posterior(panel, prior, schedule, seed)
    summary = Summary(panel, shock, spec, schedule)
    for country in range(len(panel.countries)):
        summary.add_number("persistence", draws["persistence"][:, country], country)
        summary.add_country(country, *_effects(draws, country))
    summary.add_placebo(lambda own, short: draw_posterior(own, prior, short, seed + 1), _effects)
    return summary.fit(draws)


def draw_posterior(panel: Panel, prior: Prior, schedule: Schedule, seed: int) -> dict[str, Draws]:
    """Draws on the standardised scale."""
    data = sampler.Data.of(panel.inflation, lagged(panel.inflation, [1]), panel.shocks[0])
    advance = partial(sampler.advance, data, prior, sampler.Work.of(data))
    draws = run_chains(partial(sampler.State.start, data), advance, panel.shocks, schedule, seed)
    for name in draws.keys() - {"weight"}:
        draws[name] = draws[name][..., : len(panel.countries)]
    return draws


def _effects(draws: dict[str, Draws], country: int) -> tuple[Draws, Draws]:
    effect = draws["effect"][:, :, country]
    return effect, np.broadcast_to(draws["persistence"][:, country, None], effect.shape)


def warm_up() -> None:
    (rng,) = generators(0, 1)
    shock = rng.standard_normal(8)
    data = sampler.Data.of(rng.standard_normal((8, 3)), rng.standard_normal((8, 3)), shock)
    prior, state = Prior(3.0, 1.0, 3.0, 1.0, 0.0), sampler.State.start(data, rng)
    sampler.advance(data, prior, sampler.Work.of(data), state, shock, rng, 1)
