"""What the restrictions alone give: the same model on exchange rates that have no link to the data.

A placebo is the exchange rate's own changes, rotated through time. It keeps their size, their fat
tails and their autocorrelation, and loses their timing.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from erpt.core.ratios import opened
from erpt.errors import Inconclusive
from erpt.models.result import Estimates, Shock
from erpt.models.svar.dynamics import responses
from erpt.models.svar.estimation import identified_draws
from erpt.models.svar.passthrough import Passthrough, add_paths, corrected
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.shocks import summarise_shocks
from erpt.models.svar.spec import FX, SvarSpec

# Of the sample, at either end. A shorter rotation would leave the real rate among the lags.
MARGIN = 0.15


def placebo_samples(sample: pd.DataFrame, count: int, differenced: bool) -> list[pd.DataFrame]:
    """`sample` with `fx` rotated by each of `count` evenly spread steps. Gaps stay in place."""
    values = sample[FX].to_numpy()
    present = values[~np.isnan(values)]
    changes = present if differenced else np.diff(present)
    shares = MARGIN + (1 - 2 * MARGIN) * (np.arange(count) + 0.5) / count
    samples = []
    for step in np.unique(np.round(shares * len(changes)).astype(int)):
        rotated, column = np.roll(changes, step), values.copy()
        column[~np.isnan(values)] = rotated if differenced else np.cumsum([present[0], *rotated])
        samples.append(sample.assign(**{FX: column}))
    return samples


def placebo_posteriors(
    sample: pd.DataFrame, spec: SvarSpec, seed: int
) -> tuple[list[Posterior], list[str]]:
    """The posterior of each placebo that has one, and a note on those that do not."""
    if not spec.placebos:
        return [], []
    if FX not in spec.endogenous(sample.columns):
        return [], [f"There are no placebos, since no endogenous variable is named {FX}."]
    few = spec.model_copy(update={"draws": spec.placebo_draws, "chains": 2})
    samples = placebo_samples(sample, spec.placebos, FX in (spec.differenced or ()))
    seeds = np.random.SeedSequence([seed, len(samples)]).generate_state(len(samples))
    posteriors, failures = [], []
    for placebo, own_seed in zip(samples, seeds, strict=True):
        try:
            posteriors.append(identified_draws(placebo, few, int(own_seed)))
        except Inconclusive as reason:
            failures.append(reason)
    counted = f"{len(failures)} of the {len(samples)} placebo exchange rates"
    return posteriors, [f"No estimate on {counted}: {reason}." for reason in failures[:1]]


def placebo_shocks(posteriors: Sequence[Posterior], spec: SvarSpec) -> dict[str, tuple[Shock, ...]]:
    """By name, each placebo's shock."""
    each = [summarise_shocks(Estimates(), posterior, spec) for posterior in posteriors]
    return {name: tuple(own[name] for own in each if name in own) for name in spec.shocks}


def summarise_placebos(table: Estimates, posteriors: Sequence[Posterior], spec: SvarSpec) -> None:
    """Add the bands of all placebos' draws together, and the range of their medians."""
    if not posteriors:
        return
    table.add("placebos", len(posteriors))
    count = max(len(posterior.impact) for posterior in posteriors)
    each = [_levels(posterior, count, spec) for posterior in posteriors]
    together = Passthrough({name: np.dstack([own[name] for own in each]) for name in each[0]}, spec)
    if not together.prices:
        return
    pooled = together.per_impact()
    medians = [Passthrough(levels, spec).per_impact()[0] for levels in each]
    spread = np.quantile(medians, [0.5, 0, 1], axis=0)
    quantities = {
        "passthrough_impact_placebo": pooled,
        "passthrough_impact_placebo_range": opened(spread, np.isinf(pooled[1])),
    }
    for quantity, bands in (quantities | corrected(quantities, spec)).items():
        add_paths(table, quantity, bands, together.prices, posteriors[0].shocks)


def _levels(posterior: Posterior, count: int, spec: SvarSpec) -> dict[str, NDArray[np.float32]]:
    """(H, s, count) level responses of the exchange rate and the prices.

    A placebo that ran out of rotations repeats its draws, so that it does not count for less.
    """
    draws = np.arange(count) * len(posterior.impact) // count
    paths = np.array([*responses(posterior.lags[draws], posterior.impact[draws], spec.horizon)])
    return {
        name: (path.cumsum(axis=0) if name in (spec.differenced or ()) else path).astype(np.float32)
        for name, path in zip(posterior.design.variables, paths.swapaxes(0, 1), strict=True)
        if name in (FX, *spec.prices)
    }
