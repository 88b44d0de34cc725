"""Responses to every shock and exogenous variable, and the shocks' shares of variance."""

from collections.abc import Mapping, Sequence

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.bands import bands
from erpt.models.panel_bvar.data import Country
from erpt.models.panel_bvar.passthrough import SHOCK, Passthrough, Reading
from erpt.models.panel_bvar.responses import Dynamics
from erpt.models.panel_bvar.spec import FX
from erpt.models.panel_bvar.state import Draws
from erpt.models.result import Estimates


def add_shocks(table: Estimates, geo: str, dynamics: Dynamics, found: Passthrough) -> None:
    """The exchange rate shock has all the draws of `found`, the others those of `dynamics`."""
    reading = found.reading
    variables, horizons = reading.variables, reading.horizons
    shocks = [SHOCK if variable == FX else variable for variable in variables]
    year_ends = [0, *horizons[reading.per_year - 1 :: reading.per_year]]
    summed = np.greater_equal.outer(year_ends, horizons).astype(float)
    summaries, variances = [], []
    for index, variable in enumerate(variables):
        responses = dynamics.to_shock(index, len(horizons))
        summaries.append(_summary(found.responses if variable == FX else responses, reading))
        variances.append(summed @ np.square(responses))
    irf = summaries[variables.index(FX)]
    table.add("irf", *irf, geo=geo, shock=SHOCK, variable=variables, horizon=horizons)
    irfs = np.stack(summaries, axis=1)
    table.add("irf_by_shock", *irfs, geo=geo, shock=shocks, variable=variables, horizon=horizons)
    shares = (np.array(variances) / sum(variances)).mean(axis=-1)
    table.add("fevd", shares, geo=geo, shock=shocks, variable=variables, horizon=year_ends)


def draw_exogenous(rng: np.random.Generator, countries: Sequence[Country], draws: Draws) -> Floats:
    """(N + 1, M, Q - 1, D) the exogenous regressors' coefficients (Nalban, 2015, equation 9).

    The average, which comes last, has the countries' mean.
    """
    drawn = []
    for index, country in enumerate(countries):
        solver = np.linalg.pinv(country.fixed)[1:]
        outcomes, regressors = (solver @ country.outcomes).T, (solver @ country.regressors).T
        mean = outcomes - draws.coefficients[:, index] @ regressors
        noise = np.linalg.cholesky(draws.covariance[:, index]) @ rng.standard_normal(mean.shape)
        drawn.append(mean + noise @ np.linalg.cholesky(solver @ solver.T).T)
    return np.moveaxis(np.array([*drawn, np.mean(drawn, axis=0)]), 1, -1)


def add_exogenous(
    table: Estimates,
    geo: str,
    dynamics: Dynamics,
    coefficients: Floats,
    lags: Mapping[str, Sequence[int]],
    reading: Reading,
) -> None:
    """Responses to one unit of each variable for one period, by `coefficients` (M, Q - 1, D)."""
    first = 0
    for name, own in lags.items():
        impulses = np.zeros((len(coefficients), max(own) + 1, coefficients.shape[-1]))
        impulses[:, list(own)] = coefficients[:, first : first + len(own)]
        first += len(own)
        summary = _summary(dynamics.to_impulses(impulses, len(reading.horizons)), reading)
        table.add(
            "irf_exogenous",
            *summary,
            geo=geo,
            shock=name,
            variable=reading.variables,
            horizon=reading.horizons,
        )


def _summary(responses: Floats, reading: Reading) -> Floats:
    return bands(responses.astype(np.float32), axis=-1, level=reading.level)
