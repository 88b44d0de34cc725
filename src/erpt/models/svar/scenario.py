"""A structural scenario: the exchange rate follows a given path, because one shock makes it.

Antolin-Diaz, Petrella and Rubio-Ramirez (2021), with one driving shock. Its values then follow one
by one: each closes the gap between the path and where the exchange rate would otherwise be.
"""

import numpy as np
import pandas as pd

from erpt.core.arrays import Floats
from erpt.errors import BadValue
from erpt.models.frame import as_periods, periods_a_year
from erpt.models.result import Estimates
from erpt.models.svar.dynamics import draws_last, propagate, responses
from erpt.models.svar.passthrough import (
    appreciation_sign,
    corrected,
    lacks_sign,
    reversed_share,
    summary,
)
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.spec import FX, SvarSpec
from erpt.models.svar.volatility import scale_paths
from erpt.periods import period_texts

YEARS = 2


class Driver:
    """One shock's responses over H periods, and the values of it that a path takes."""

    def __init__(self, posterior: Posterior, shock: str, spec: SvarSpec, length: int) -> None:
        variables = posterior.design.variables
        impact = posterior.impact[..., [posterior.shocks.index(shock)]]
        self.prices = [name for name in spec.prices if name in variables]
        self._variables, self._spec = variables, spec
        paths = np.array([*responses(posterior.lags, impact, length - 1)])[:, :, 0]
        self.depreciation, self.price_levels = self.levels(paths)

    def levels(self, paths: Floats) -> tuple[Floats, Floats]:
        """The (H, D) depreciation and the (H, prices, D) price levels of (H, n, D) `paths`."""
        differenced = np.isin(self._variables, self._spec.differenced or ())
        levels = np.where(differenced[:, None], paths.cumsum(axis=0), paths)
        fx, *prices = (self._variables.index(name) for name in (FX, *self.prices))
        return -appreciation_sign(self._spec) * levels[:, fx], levels[:, prices]

    def shocks(self, depreciation: Floats) -> Floats:
        """The (H, D) values that bring about a cumulated `depreciation`, (H, 1) or (H, D)."""
        values = np.zeros_like(self.depreciation)
        for t in range(len(values)):
            so_far = (self.depreciation[t:0:-1] * values[:t]).sum(axis=0)
            values[t] = (depreciation[t] - so_far) / self.depreciation[0]
        return values

    def effect(self, shocks: Floats) -> Floats:
        """(H, prices, D) what the (H, D) `shocks` add to the price levels."""
        steps = range(len(shocks))
        return np.array(
            [(self.price_levels[t::-1] * shocks[: t + 1, None]).sum(axis=0) for t in steps]
        )


def summarise_scenario(
    table: Estimates, sample: pd.DataFrame, posterior: Posterior, spec: SvarSpec, seed: int
) -> list[str]:
    """Add `passthrough_held` and the `scenario_*` quantities. Returns notes."""
    scenario, periods = spec.scenario, as_periods(sample.index)
    if scenario is None or not set(spec.prices) & set(sample):
        return []
    if periods is None:
        raise BadValue("sample.index", str(sample.index[0]), "months or quarters, for a `scenario`")
    per_year = periods_a_year(periods)
    length = max(YEARS * per_year, len(scenario.path))
    driver = Driver(posterior, scenario.shock, spec, length)
    first = driver.depreciation[0]
    if not first.all() or lacks_sign(reversed_share(first), spec):
        return [
            f"There is no scenario: the shock {scenario.shock} does not move the exchange rate "
            "in a clear direction on impact."
        ]

    def add(quantity: str, bands: Floats, variable: str | list[str] = driver.prices) -> None:
        table.add(quantity, *bands, horizon=range(length), variable=variable, shock=scenario.shock)

    held = driver.effect(driver.shocks(np.ones((length, 1))))
    lasting = {
        "passthrough_held": summary(held, spec),
        "scenario_unit": summary(_annual(held, per_year), spec),
    }
    for quantity, bands in (lasting | corrected(lasting, spec)).items():
        add(quantity, bands)
    if not scenario.path:
        return []

    path = np.pad(scenario.path, (0, length - len(scenario.path))).cumsum()
    shocks = driver.shocks(path[:, None])
    add("scenario_path", path[None], FX)
    add("scenario_shock", summary(shocks, spec), FX)
    add("scenario_effect", summary(_annual(driver.effect(shocks), per_year), spec))

    recent = sample.iloc[-max(per_year, *(lag for _, lag in posterior.design.sources)) :]
    known = recent[[*dict.fromkeys(name for name, _ in posterior.design.sources)]].notna()
    if not ({FX, *driver.prices} <= set(spec.differenced or ()) and known.all(axis=None)):
        return [
            "The scenario gives no `scenario_inflation`, which needs the exchange rate and prices "
            "as changes, and a last year of data without gaps."
        ]
    rng = np.random.default_rng([seed, length])
    depreciation, levels = driver.levels(forecasts(sample, posterior, length, rng))
    levels += driver.effect(driver.shocks(path[:, None] - depreciation))
    past = sample[driver.prices].to_numpy()[-per_year:].cumsum(axis=0)[..., None]
    past = np.broadcast_to(past - past[-1], (per_year, *levels.shape[1:]))
    table.add(
        "scenario_inflation",
        *summary(_annual(np.concatenate([past, levels]), per_year)[per_year:], spec),
        period=period_texts(pd.period_range(periods[-1] + 1, periods=length)),
        variable=driver.prices,
        shock=scenario.shock,
    )
    return []


def forecasts(
    sample: pd.DataFrame, posterior: Posterior, length: int, rng: np.random.Generator
) -> Floats:
    """(H, n, D) one simulated future of each draw, with exogenous variables at their means."""
    design = posterior.design
    count, n, _ = posterior.factors.shape
    others = draws_last(posterior.coefficients[..., design.lag_count :])
    regressors = np.ones((length, len(design.drivers)))
    for column, (name, lag) in enumerate(design.sources[design.lag_count :]):
        known = sample[name].to_numpy()[len(sample) - lag :]
        regressors[:, column] = np.append(known, np.full(length, sample[name].mean()))[:length]
    errors = np.einsum("dij,hdj->hid", posterior.factors, rng.standard_normal((length, count, n)))
    if design.volatile:
        excess = scale_paths(design, posterior.volatility)[:, -1] - 1
        errors *= (
            1 + excess * posterior.volatility[:, -1] ** np.arange(1, length + 1)[:, None, None]
        )
    inputs = np.ascontiguousarray(np.einsum("hk,nkd->hnd", regressors, others) + errors)
    last = sample[design.variables].to_numpy()[::-1][: design.lags]
    history = list(np.repeat(last[:, :, None, None], count, axis=-1))
    return np.array([*propagate(posterior.lags, inputs[:, :, None], history)])[:, :, 0]


def _annual(levels: Floats, per_year: int) -> Floats:
    """The changes over a year of (H, ...) `levels` that start from zero."""
    changes = levels.copy()
    changes[per_year:] -= levels[:-per_year]
    return changes
