"""The hierarchical panel VAR of Nalban (2015): pass-through by country and on average."""

import logging
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from erpt.core.arrays import Floats, generators
from erpt.core.bands import bands
from erpt.core.diagnostics import diagnose
from erpt.core.regression import companion_roots
from erpt.errors import Inconclusive, InputError, Skipped
from erpt.models.panel_bvar.data import Panel, read_panel, statistics
from erpt.models.panel_bvar.responses import exchange_rate_responses
from erpt.models.panel_bvar.sampler import run_chain
from erpt.models.panel_bvar.spec import PanelBvarSpec
from erpt.models.panel_bvar.state import Draws, Prior, Statistics
from erpt.models.result import Estimates, Fit

YEARS = 5
RUNS_IN_QUARTERS = {"short": (0, 1), "medium": (4, 8), "long": (16, 20)}
DENSITY_POINTS = 101
STORED_DRAWS = 1000
# A root this large multiplies a response by 1.25 a year, and by three over the five years.
EXPLOSIVE_ANNUAL_ROOT = 1.25

log = logging.getLogger(__name__)


def fit(sample: pd.DataFrame, spec: PanelBvarSpec, seed: int) -> Fit:
    """`sample` is monthly or quarterly, with columns `AREA.variable` in the Cholesky order."""
    per_year = _periods_per_year(sample.index)
    panel = read_panel(sample, spec.lags)
    prices = _prices(panel, spec)
    draws, acceptance = sample_posterior(statistics(list(panel.countries.values())), spec, seed)
    geos = [*panel.countries, spec.geo]
    notes = _check_stability(draws, geos, per_year)

    table, sqrt_tau = Estimates(), np.sqrt(draws.tau)
    monitored = [sqrt_tau]
    for index, geo in enumerate(geos):
        average = index == len(panel.countries)
        covariance = draws.covariance.mean(axis=1) if average else draws.covariance[:, index]
        responses = exchange_rate_responses(
            draws.coefficients[:, index], covariance, panel.variables.index("fx"), YEARS * per_year
        )
        responses *= 1 if spec.fx_rise == "depreciation" else -1
        monitored += _add_geo(table, geo, responses, panel.variables, prices, spec)
    table.add("sqrt_tau", *bands(sqrt_tau), geo=spec.geo)
    _add_density(table, sqrt_tau, spec.geo)

    by_chain = np.column_stack(monitored).reshape(spec.chains, -1, len(monitored))
    thinned = slice(None, None, -(-len(sqrt_tau) // STORED_DRAWS))
    stored = {name: value[thinned].astype(np.float32) for name, value in draws._asdict().items()}
    stored |= {"geo": np.array(geos), "variable": np.array(panel.variables)}
    diagnostics = replace(diagnose(by_chain), acceptance=acceptance)
    return Fit(table.frame(), stored, diagnostics, (*panel.notes, *notes))


def sample_posterior(data: Statistics, spec: PanelBvarSpec, seed: int) -> tuple[Draws, float]:
    """The draws, chain after chain, and the share of proposals for tau that were accepted.

    The chains' starts run from nearly pooled to nearly separate countries.
    """
    length = -(-spec.draws // spec.chains)
    draws = Draws.empty(spec.chains * length, data)
    taus, accepted = np.geomspace(1e-6, 1.0, spec.chains), 0
    for chain, rng in enumerate(generators(seed, spec.chains)):
        kept = Draws._make(array[chain * length : (chain + 1) * length] for array in draws)
        try:
            accepted += run_chain(rng, data, Prior(), taus[chain], spec.burn_in, kept)
        except np.linalg.LinAlgError:
            raise Inconclusive("singular covariance: the series are almost collinear") from None
        log.info("chain %d of %d done", chain + 1, spec.chains)
    return draws, accepted / len(draws.tau)


def warm_up() -> None:
    columns = [f"{area}.{name}" for area in "AB" for name in ("fx", "hicp")]
    noise = np.random.default_rng(0).standard_normal((40, len(columns)))
    data = statistics(list(read_panel(pd.DataFrame(noise, columns=columns), 1).countries.values()))
    draws, _ = sample_posterior(data, PanelBvarSpec(prices=("hicp",), draws=100), 0)
    exchange_rate_responses(draws.coefficients[:, 0], draws.covariance[:, 0], 0, 2)


def _periods_per_year(index: pd.Index) -> int:
    if not isinstance(index, pd.PeriodIndex) or index.freqstr[0] not in "MQ":
        raise InputError("the sample needs a monthly or quarterly PeriodIndex")
    return 12 if index.freqstr[0] == "M" else 4


def _prices(panel: Panel, spec: PanelBvarSpec) -> list[str]:
    """The specification's prices that the sample has: an optional one may have been dropped."""
    prices = [price for price in spec.prices if price in panel.variables]
    if "fx" not in panel.variables or not prices:
        raise Skipped(
            f"pass-through needs fx and one of {', '.join(spec.prices)}; "
            f"the sample has {', '.join(panel.variables)}"
        )
    if spec.geo in panel.countries:
        raise InputError(f"the average's label {spec.geo} is also a country of the panel")
    return prices


def _check_stability(draws: Draws, geos: Sequence[str], per_year: int) -> list[str]:
    """Refuse a clearly explosive posterior mean, and note one that is only just so."""
    notes = []
    for geo, mean in zip(geos, draws.coefficients.mean(axis=0, dtype=float), strict=True):
        root = companion_roots(mean.T)[0]
        if root**per_year > EXPLOSIVE_ANNUAL_ROOT:
            raise Inconclusive(f"explosive system: the largest root for {geo} is {root:.3f}")
        if root > 1:
            notes.append(
                f"The largest root for {geo} is {root:.3f}: its responses do not die out, "
                "so its long-run pass-through is unreliable"
            )
    return notes


def _add_geo(
    table: Estimates,
    geo: str,
    responses: Floats,
    variables: Sequence[str],
    prices: Sequence[str],
    spec: PanelBvarSpec,
) -> list[Floats]:
    """Add one area's rows from (M, horizons, D) responses to a depreciation.

    Returns the draws of its short-, medium- and long-run pass-through.
    """
    horizons = range(responses.shape[1])
    labels = {"geo": geo, "shock": "exchange_rate"}
    irf = bands(responses.astype(np.float32), axis=-1)
    table.add("irf", *irf, variable=variables, horizon=horizons, **labels)

    depreciation = responses[variables.index("fx")].cumsum(axis=0)
    depreciation *= 1 if spec.fx_rise == "depreciation" else -1
    ratios = responses[[variables.index(price) for price in prices]].cumsum(axis=1) / depreciation
    table.add("passthrough", *bands(ratios, axis=-1), variable=prices, horizon=horizons, **labels)

    per_quarter = len(horizons) // (4 * YEARS)
    runs = []
    for name, (first, last) in RUNS_IN_QUARTERS.items():
        run = ratios[:, first * per_quarter : last * per_quarter].mean(axis=1)
        table.add(f"passthrough_{name}", *bands(run, axis=-1), variable=prices, **labels)
        runs += list(run)
    return runs


def _add_density(table: Estimates, sqrt_tau: Floats, geo: str) -> None:
    """A Gaussian kernel density with Silverman's bandwidth, reflected at zero."""
    spread = min(float(sqrt_tau.std()), np.ptp(np.quantile(sqrt_tau, [0.25, 0.75])) / 1.34)
    width = 0.9 * spread * len(sqrt_tau) ** -0.2
    low, high = np.quantile(sqrt_tau, [0.001, 0.999])
    grid = np.linspace(max(low - 3 * width, 0.0), high + 3 * width, DENSITY_POINTS)
    mirrored = np.concatenate([sqrt_tau, -sqrt_tau])
    kernel_sums = np.array([np.exp(-0.5 * ((x - mirrored) / width) ** 2).sum() for x in grid])
    density = kernel_sums / (len(sqrt_tau) * width * np.sqrt(2 * np.pi))
    table.add("sqrt_tau_grid", grid, geo=geo, horizon=range(DENSITY_POINTS))
    table.add("sqrt_tau_density", density, geo=geo, horizon=range(DENSITY_POINTS))
